"""A lower bound in LaTeX, as a claim and its proof. The numbers are never rounded."""

from collections.abc import Iterable, Iterator

from adversary._features.lower_bound import sentences
from adversary._features.lower_bound.result import Intervals, LowerBound
from adversary._render import latex_text, tex
from adversary._results import captions

_COMMA = r",\allowbreak "


def _region(region: Intervals) -> str:
    parts = [part.replace("{", r"\{").replace("}", r"\}") for part in sentences.intervals(region, tex.number)]
    union = r" \cup ".join(parts) or r"\emptyset"
    return f"${union}$"


_NOTATION = sentences.Notation(latex_text.math, _region, lambda number: f"$P_{{{number + 1}}}$", first=1)


def proof(result: LowerBound) -> str:
    if result.bound == 1:
        return "No lower bound above $1$ was found.\n"
    if result.steps:
        argument = _list("enumerate", sentences.steps(result, _NOTATION))
    else:
        argument = latex_text.paragraph([sentences.ending(result, _NOTATION)])
    return _opening(result) + _list("itemize", _profiles(result)) + argument


def _opening(result: LowerBound) -> str:
    question = result.question
    first = result.profiles[0]
    shared = [f"$n = {len(first.groups)}$ agents"]
    if any(first.alphas):
        shared.append(latex_text.indexed(r"\alpha", first.alphas))
    shared += latex_text.parameters(first)
    ratio = sentences.ratio_below(result, latex_text.math)
    objective = tex.escape(captions.objective(question.setting))
    return latex_text.paragraph(
        [
            f"In the {tex.escape(question.setting.model)} model with private {sentences.what_is_private(question)},",
            f"no {sentences.which_mechanisms(question)} has {ratio} for the {objective}.",
            sentences.supposition(result, _NOTATION),
            f"They have {', and '.join(shared)}.",
        ]
    )


def _profiles(result: LowerBound) -> Iterator[str]:
    for number, profile in enumerate(result.profiles):
        text = f"{_NOTATION.profile(number)} has the locations $({_COMMA.join(map(str, profile.locations))})$"
        if len(profile.alphas) > 1:
            text += f" and the groups $({_COMMA.join(str(group + 1) for group in profile.groups)})$"
        text += f". Its optimum is {latex_text.math(result.optima[number])}"
        if result.allowed:
            text += f", so the facility is in {_region(result.allowed[number])}"
        yield f"{text}."


def _list(environment: str, items: Iterable[str]) -> str:
    body = "".join(latex_text.paragraph([r"\item", item]) for item in items)
    return f"\\begin{{{environment}}}\n{body}\\end{{{environment}}}\n"
