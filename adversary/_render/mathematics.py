"""Formulas inside labels and names.

Users' text stays text, dollar signs included. Only on request does `marked` turn each `$...$` into a formula, which
then stands between two characters that Unicode keeps for a program's own use. So it survives in any sentence that is
built around it, until a figure or a table takes the `pieces` apart.
"""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from adversary._characters import one_line
from adversary._errors import InputError, shortened

_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_MARKED = re.compile(f"{_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}")
_DOLLAR = re.compile(r"(?<!\\)\$")
_LONGEST = 200  # characters of one formula
_FIRST_STAND_IN = 0xF0000  # of a private plane of Unicode
_SYNONYMS = {"le": "leq", "ge": "geq", "tfrac": "frac"}  # that LaTeX has and matplotlib may lack


def formula(code: str) -> str:
    """LaTeX's code for math mode, as a part of a label."""
    return f"{_OPEN}{code}{_CLOSE}"


def marked(text: str, what: str) -> str:
    r"""The user's text with each `$...$` as a formula, and `\$` as a dollar sign. `what` names the option."""
    parts = _DOLLAR.split(text)
    if len(parts) % 2 == 0:
        raise InputError(rf"{what}: {_shown(text)} has a $ that is not closed. Close it, or write \$ for the sign.")
    for code in parts[1::2]:
        if problem := _problem(code):
            raise InputError(f"{what}: cannot set ${_shown(code)}$: {problem}. Correct it, or drop --math.")
    return "".join(formula(part) if k % 2 else part.replace(r"\$", "$") for k, part in enumerate(parts))


def _shown(text: str) -> str:
    """For a message. A repr would double each backslash."""
    return one_line(shortened(text, 60))


@lru_cache(maxsize=256)
def _problem(code: str) -> str | None:
    """Why matplotlib or LaTeX would fail on the formula."""
    if not code.strip() or len(code) > _LONGEST:
        return f"it needs 1 to {_LONGEST} characters"
    if unfit := re.search(r"(?<!\\)[%#&]|[^ -~]", code):
        return f"LaTeX takes no {unfit[0]!r} there"
    from matplotlib.mathtext import MathTextParser

    try:
        MathTextParser("path").parse(for_matplotlib(code))
    except (ValueError, RecursionError) as error:
        unknown = re.search(r"Unknown symbol: (\\\w+)", str(error))
        return f"{unknown[1]} is unknown" if unknown else "a brace or an argument is missing or misplaced"
    return None


def for_matplotlib(code: str) -> str:
    """The formula between dollar signs, in the spelling that matplotlib knows."""
    return "$" + re.sub(r"(?<=\\)[a-z]+", lambda name: _SYNONYMS.get(name[0], name[0]), code) + "$"


def has_formula(text: str) -> bool:
    return any(is_formula for _, is_formula in pieces(text))


def pieces(text: str) -> Iterator[tuple[str, bool]]:
    """Each stretch of text and each formula's code, with whether it is a formula. One that is damaged is text."""
    for k, part in enumerate(_MARKED.split(text)):
        yield part, k % 2 == 1 and _problem(part) is None


def rewritten(text: str, plain: Callable[[str], str] = str, math: Callable[[str], str] = "${}$".format) -> str:
    """The text with one function applied to its plain stretches, and another to its formulas."""
    return "".join(math(part) if is_formula else plain(part) for part, is_formula in pieces(text))


def masked(text: str) -> tuple[str, dict[int, str]]:
    """The text with one character for each formula, so that no line breaks in it; and the table that undoes this."""
    formulas: dict[int, str] = {}

    def stand_in(code: str) -> str:
        number = _FIRST_STAND_IN + len(formulas)
        formulas[number] = formula(code)
        return chr(number)

    return rewritten(text, math=stand_in), formulas
