"""A bound for lotteries in LaTeX, as a claim and its proof. The numbers are never rounded."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

from adversary._domains.outcome import Place
from adversary._domains.spaces.element import element_text
from adversary._features.lower_bound.certificate import Term, WeightedLie
from adversary._features.lower_bound.lotteries import sentences
from adversary._features.lower_bound.result import LowerBound
from adversary._features.lower_bound.statement import theorem, throughout
from adversary._render import figure_text, latex_text, tex


def _element(element: Place[Fraction]) -> str:
    return latex_text.math(element) if isinstance(element, Fraction) else tex.escape(element_text(element))


_NOTATION = sentences.Notation(latex_text.math, _element, first=1)


def proof(result: LowerBound) -> str:
    if result.bound <= 1:
        return "No lower bound above $1$ was found for lotteries.\n"
    certificate = sentences.certificate_in(result)
    parts = [
        _opening(result),
        _list(_profile(result, number) for number in range(len(result.profiles))),
        latex_text.paragraph([_symbols(result), "These lies do not gain in expectation."]),
        _list(_lie(result, lie) for lie in certificate.lies),
        _adding_up(result),
        _list(_term(result, number, term) for number, term in enumerate(certificate.terms)),
        _ending(result),
    ]
    if result.lotteries is not None:
        hint = "These lotteries are the best on those profiles, among those under which no lie between them gains."
        outcomes = [f"{_name(k)}: {sentences.lottery(draws, _NOTATION)}." for k, draws in enumerate(result.lotteries)]
        parts += ["\n", latex_text.paragraph([hint]), _list(outcomes)]
    return "".join(parts)


def _name(number: int) -> str:
    return f"$P_{{{number + 1}}}$"


def _opening(result: LowerBound) -> str:
    return latex_text.paragraph(
        [
            theorem(result, sentences.claim(result, latex_text.math)),
            "Suppose that one has the ratio $r$.",
            sentences.about_order(result),
            throughout(result),
            "Consider these profiles.",
        ]
    )


def _profile(result: LowerBound, number: int) -> str:
    profile = result.profiles[number]
    reports = [f"the locations ({', '.join(map(_element, profile.locations))})"]
    if len(profile.alphas) > 1:
        reports.append(f"the groups ({', '.join(f'${group + 1}$' for group in profile.groups)})")
    reports += [f"{tex.escape(name)} ({', '.join(map(_element, xs))})" for name, xs in profile.attributes.items()]
    return (
        f"{_name(number)} has {figure_text.listed(reports)}. Its optimum is {latex_text.math(result.optima[number])}."
    )


def _letter(result: LowerBound) -> str:
    return "c" if sentences.sense(result) > 0 else "u"


def _has_parts(result: LowerBound) -> bool:
    return any(len(term.weights) > 1 for term in sentences.certificate_in(result).terms)


def _symbols(result: LowerBound) -> str:
    letter = _letter(result)
    goal = f"{letter.upper()}_{{k,j}}" if _has_parts(result) else f"{letter.upper()}_k"
    objective = "the $j$-th of the terms over which the objective ranges" if _has_parts(result) else "the objective"
    limit = r"\le r \cdot \mathrm{OPT}_k" if sentences.sense(result) > 0 else r"\ge \mathrm{OPT}_k / r"
    return (
        f"Let $E_k$ be the expectation under its lottery on $P_k$. In $P_k$, let ${letter}_{{k,i}}$ be the "
        f"{result.question.setting.values} of agent $i$, and ${goal}$ {objective}, so that $E_k[{goal}] {limit}$."
    )


def _value(result: LowerBound, lie: WeightedLie) -> str:
    return f"{_letter(result)}_{{{lie.truth + 1},{lie.agent + 1}}}"


def _lie(result: LowerBound, lie: WeightedLie) -> str:
    value = _value(result, lie)
    relation = r"\le" if sentences.sense(result) > 0 else r"\ge"
    report = sentences.false_report(result, lie, _NOTATION._replace(element=element_text))
    return (
        f"In {_name(lie.truth)}, agent {lie.agent + 1} can report {tex.escape(report)}, which gives {_name(lie.lie)}. "
        f"So $E_{{{lie.truth + 1}}}[{value}] - E_{{{lie.lie + 1}}}[{value}] {relation} 0$, with weight ${lie.weight}$."
    )


def _adding_up(result: LowerBound) -> str:
    _, optima = sentences.totals(result)
    limit = rf"\le {optima} \cdot r" if sentences.sense(result) > 0 else rf"\ge ({optima}) / r"
    if sentences.certificate_in(result).finite:
        why = "Each $F_k$ is given at every outcome that is allowed."
    else:
        why = "Each $F_k$ is given at its kinks: where outcomes are allowed between two of them, it is linear."
    return latex_text.paragraph(
        [
            "Add up these inequalities with their weights, and those of the ratio with the weights below.",
            rf"That gives $\sum_k E_k[F_k] {limit}$.",
            why,
        ]
    )


def _term(result: LowerBound, number: int, term: Term) -> str:
    sense = sentences.sense(result)
    values = [f"{latex_text.math(at.value * sense)} at {sentences.site(at, _NOTATION)}" for at in term.sums]
    formula = " ".join(_summands(result, number, term)).removeprefix("+ ") or "0"
    extreme = f"at {'least' if sense > 0 else 'most'} {latex_text.math(term.floor * sense)}"
    return f"$F_{{{number + 1}}} = {formula}$ is {figure_text.listed(values)}. So it is {extreme}."


def _summands(result: LowerBound, number: int, term: Term) -> Iterator[str]:
    for part, weight in enumerate(term.weights, 1):
        index = f"{number + 1},{part}" if _has_parts(result) else number + 1
        if weight:
            yield f"+ {_factor(weight)}{_letter(result).upper()}_{{{index}}}"
    for lie in sentences.certificate_in(result).lies:
        if number in (lie.truth, lie.lie):
            yield f"{'+' if number == lie.truth else '-'} {_factor(lie.weight)}{_value(result, lie)}"


def _factor(weight: Fraction) -> str:
    return "" if weight == 1 else str(weight)


def _ending(result: LowerBound) -> str:
    floors, optima = sentences.totals(result)
    inequality = rf"{floors} \le {optima} \cdot r" if sentences.sense(result) > 0 else rf"{floors} \ge ({optima}) / r"
    ending = "which no $r$ satisfies" if result.bound == math.inf else rf"and so $r \ge {tex.number(result.bound)}$"
    return latex_text.paragraph([f"Hence ${inequality}$, {ending}."])


def _list(items: Iterable[str]) -> str:
    body = "".join(latex_text.paragraph([r"\item", item]) for item in items)
    return f"\\begin{{itemize}}\\raggedright\n{body}\\end{{itemize}}\n" if body else ""
