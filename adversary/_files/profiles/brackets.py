"""Text with brackets and quotes in it, such as `(0, 1/3)` or `'far, far away'`."""

import ast
import re
import warnings

from adversary._errors import InputError, brief

HIDDEN = "\0"  # stands for a character within brackets or quotes

_QUOTED = re.compile(r"""(?<![\w'"])(?:'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+")""")
_OPENING = re.compile(r"""[(\[{'"]""")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_WORDS = {"True": True, "False": False, "None": None}
_DEEPEST = 20  # brackets within brackets


def masked(text: str) -> str:
    """The text at its own length, with what stands in quotes or brackets hidden. The outermost brackets stay."""
    if _OPENING.search(text) is None:
        return text
    text = _QUOTED.sub(lambda match: HIDDEN * len(match[0]), text)
    pieces = []
    depth = 0
    for piece in re.split(r"([][(){}])", text):
        if piece in _CLOSING.values():
            depth = max(depth - 1, 0)
        pieces.append(HIDDEN * len(piece) if depth else piece)
        if piece in _CLOSING:
            depth += 1
        if depth > _DEEPEST:
            raise InputError(f"More than {_DEEPEST} brackets are open at once. Check that each one is closed.")
    return "".join(pieces)


def is_open(text: str) -> bool:
    """Whether the text starts with a bracket, and does not close it."""
    return text.startswith(tuple(_CLOSING)) and set(masked(text)[1:]) <= {HIDDEN}


def split(text: str, separator: str | re.Pattern[str], most: int = 0) -> list[str]:
    """Like `re.split` with `maxsplit`, but never within quotes or brackets."""
    matches = list(re.finditer(separator, masked(text)))[: most or None]
    starts = [0, *(match.end() for match in matches)]
    ends = [*(match.start() for match in matches), len(text)]
    return [text[start:end] for start, end in zip(starts, ends)]


def inside(text: str) -> str | None:
    """What stands within the brackets, if one pair holds all the text."""
    is_enclosed = text.startswith(tuple(_CLOSING)) and masked(text).replace(HIDDEN, "") == text[0] + _CLOSING[text[0]]
    return text[1:-1] if is_enclosed and text.endswith(_CLOSING[text[0]]) else None


def parse_value(text: str) -> object:
    """The inverse of `data_text`, except that numbers stay text. Any brackets make a tuple."""
    text = text.strip()
    if _QUOTED.fullmatch(text):
        return _unquoted(text)
    within = inside(text)
    if within is None:
        return _WORDS.get(text, text)
    return parse_tuple(within, ";" if ";" in masked(within) else ",")


def parse_tuple(text: str, separator: str) -> tuple[object, ...]:
    """The values between the separators. One more may stand at the end, as in `(0,)`."""
    parts = split(text.strip(), separator)
    if not parts[-1].strip():
        parts.pop()
    return tuple(map(parse_value, parts))


def _unquoted(text: str) -> str:
    try:
        with warnings.catch_warnings(action="ignore"):  # Python warns of an unknown escape, and keeps it as typed.
            return str(ast.literal_eval(text))
    except (SyntaxError, ValueError):
        raise InputError(f"Cannot read the label {brief(text)}. Within quotes, double each backslash.") from None
