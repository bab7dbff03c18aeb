"""An instance as a paragraph of mathematics, and as TikZ."""

import math
from collections.abc import Sequence
from fractions import Fraction

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._features.evaluate.picture import picture_of
from adversary._features.evaluate.result import Instance, InstanceResult, instance_of
from adversary._features.evaluate.text import name_of_best
from adversary._numbers.types import Value
from adversary._questions.records import Values
from adversary._render import figure_text, latex_text, terminal_text, tex, tikz
from adversary._render.scenes.as_tikz import as_tikz
from adversary._render.scenes.compose import needs_scene
from adversary._results import captions
from adversary._results.evidence import float_caveat

_MOST_COSTS = 8  # different ones that are spelt out


def paragraph(result: InstanceResult) -> str:
    return latex_text.paragraph(sentences(instance_of(result), tex.escape(captions.title(result.mechanism))))


def sentences(instance: Instance, name: str) -> list[str]:
    """The profile, both outcomes and the score. `name` is the mechanism's, in LaTeX."""
    result = instance.assessment
    setting = instance.setting
    objective = tex.escape(captions.objective(setting))
    is_random = isinstance(result.outcome, Lottery)
    scored = objective
    if is_random and setting.lottery == "ex-ante":
        scored = f"{objective}, taken over these expectations,"
    elif is_random:
        scored = f"expected {objective}"
    costs = _costs(result.costs, setting.values, expected=is_random)
    optimal_costs = _costs(result.optimal_costs, setting.values, expected=False)
    best = "An optimal solution" if result.optimum_exact else "Another solution"
    return [
        latex_text.introduce(instance.profile, setting),
        f"{name} {latex_text.decision(result.outcome, setting, latex_text.rounded)},",
        f"where {costs}the {scored} is {latex_text.rounded(result.value)}.",
        f"{best} {latex_text.decision(result.optimal_outcome, setting, latex_text.rounded)},",
        f"where {optimal_costs}the {objective} is {latex_text.rounded(result.optimum)}.",
        f"Hence the {instance.measure} of {name} on this instance is {_score(instance)}.",
        _limit(instance),
        float_caveat(result),
    ]


def _costs(costs: Sequence[Value], values: Values, expected: bool) -> str:
    """The clause that lists the agents' costs, or nothing if there are too many."""
    if len(list(terminal_text.alike(costs))) > _MOST_COSTS:
        return ""
    symbol, noun = ("c", "costs") if values == "cost" else ("u", "utilities")
    if expected:
        noun = f"expected {noun}"
    return f"the agents' {noun} are {latex_text.indexed(symbol, costs, may_round=True)}, and "


def _score(instance: Instance) -> str:
    """The ratio or the gap, with the division or subtraction that gives it."""
    facts = instance.assessment
    larger, smaller = facts.value, facts.optimum
    if instance.setting.values == "utility":
        larger, smaller = smaller, larger
    if instance.score == math.inf:
        return "infinite"
    at_least = "" if facts.optimum_exact else "at least "
    if not (isinstance(larger, Fraction) and isinstance(smaller, Fraction)):
        return f"{at_least}{latex_text.amount(instance.score)}"
    if smaller and not all(map(terminal_text.is_short, (larger, smaller))):  # The working would be unreadable.
        return f"{at_least}{latex_text.amount(instance.score)}"
    if instance.measure == "gap":
        working = f"{larger} - ({smaller})" if smaller < 0 else f"{larger} - {smaller}"
    elif smaller == 0:
        return "$1$"
    else:
        working = r" \big/ ".join(str(x) if x.denominator == 1 else f"({x})" for x in (larger, smaller))
    return f"{at_least}${working} = {tex.with_decimal(instance.score)}$"


def _limit(instance: Instance) -> str:
    if instance.limit is None or instance.approaches is None:
        return ""
    end = "grows without bound" if instance.limit == math.inf else f"tends to {latex_text.amount(instance.limit)}"
    moves = figure_text.listed(_moves(instance.profile, instance.approaches))
    return f"Along the straight path on which {moves}, the {instance.measure} {end}."


def _moves(start: Profile[Fraction], end: Profile[Fraction]) -> list[str]:
    """Each number that differs between the two profiles, with what it tends to."""
    moves = []
    for symbol, firsts, lasts in (("x", start.locations, end.locations), (r"\alpha", start.alphas, end.alphas)):
        for index, (first, last) in enumerate(zip(firsts, lasts), 1):
            if first != last and isinstance(last, Fraction):
                moves.append(rf"${symbol}_{{{index}}} \to {last}$")
            elif first != last:
                moves.append(f"agent {index} tends to {figure_text.point(end.space, last, latex_text.NOTATION)}")
    for name, values in end.attributes.items():
        for run, (was, value) in terminal_text.alike(zip(start.attributes[name], values)):
            if was != value:
                whose = tex.escape(f"the {name} of {figure_text.agents(run)}")
                moves.append(f"{whose} tends to {latex_text.NOTATION.element(value)}")
    for name, last in end.parameters.items():
        if start.parameters[name] != last:
            moves.append(rf"{tex.escape(name)} ${{}}\to {last}$")
    return moves


def picture(result: InstanceResult) -> str:
    instance = instance_of(result)
    if needs_scene(instance.setting):
        return as_tikz(picture_of(result, with_values=True))
    objective = tex.escape(captions.objective(instance.setting))

    def caption(look: tikz.Triangle, who: str, outcome: PublicOutcome, value: Value) -> str:
        return f"{tikz.triangle(look)}{who} {figure_text.outcome(outcome, tikz.math)}: {objective} {tikz.math(value)}"

    lines, base = tikz.line(instance.profile, 0, [(result.optimal_outcome, "other"), (result.outcome, "chosen")])
    groups = set(instance.profile.groups)
    notes = [
        tikz.group_key(instance.profile, groups),
        caption("chosen", tex.escape(captions.title(result.mechanism)), result.outcome, result.value),
        caption("other", name_of_best(result), result.optimal_outcome, result.optimum),
    ]
    return tikz.picture(groups, [*lines, tikz.note(base - 24, notes)])
