"""A lower bound in LaTeX, as a claim and its proof. The numbers are never rounded."""

from collections.abc import Iterable, Iterator, Sequence

from adversary._features.lower_bound import sentences
from adversary._features.lower_bound.adaptive.latex import argument_latex
from adversary._features.lower_bound.intervals import Intervals
from adversary._features.lower_bound.result import LowerBound, best_bound, shown_argument
from adversary._features.lower_bound.statement import theorem, throughout
from adversary._render import latex_text, tex

_COMMA = r",\allowbreak "


def _region(region: Intervals) -> str:
    parts = [part.replace("{", r"\{").replace("}", r"\}") for part in sentences.intervals(region, tex.number)]
    union = r" \cup ".join(parts) or r"\emptyset"
    return f"${union}$"


def _listed(values: Sequence[str]) -> str:
    separator = _COMMA if len(values) > 4 else ", "
    return f"$({separator.join(values)})$"


_NOTATION = sentences.Notation(
    latex_text.math, _region, lambda number: f"$P_{{{number + 1}}}$", "${}$".format, _listed, tex.escape, first=1
)


def proof(result: LowerBound) -> str:
    if best_bound(result) == 1:
        return "No lower bound above $1$ was found.\n"
    if adaptive := shown_argument(result):
        return argument_latex(result, adaptive, _claim(result), throughout(result), _NOTATION)
    if result.steps:
        argument = _list("enumerate", sentences.steps(result, _NOTATION))
    else:
        argument = latex_text.paragraph([sentences.ending(result, _NOTATION)])
    return _opening(result) + _list("itemize", _profiles(result)) + argument


def _claim(result: LowerBound) -> str:
    ratio = sentences.ratio_below(result, latex_text.math)
    return theorem(result, f"{sentences.which_mechanisms(result.question)} has {ratio}")


def _opening(result: LowerBound) -> str:
    return latex_text.paragraph([_claim(result), sentences.supposition(result, _NOTATION), throughout(result)])


def _profiles(result: LowerBound) -> Iterator[str]:
    for number, profile in enumerate(result.profiles):
        text = f"{_NOTATION.profile(number)} has {sentences.describe(profile, _NOTATION)}"
        text += f". Its optimum is {latex_text.math(result.optima[number])}"
        if result.allowed:
            text += f", so the facility is in {_region(result.allowed[number])}"
        yield f"{text}."


def _list(environment: str, items: Iterable[str]) -> str:
    body = "".join(latex_text.paragraph([r"\item", item]) for item in items)
    return f"\\begin{{{environment}}}\n{body}\\end{{{environment}}}\n"
