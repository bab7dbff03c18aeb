"""An adaptive argument in sentences, which a terminal and LaTeX share."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from adversary._features.lower_bound import sentences
from adversary._features.lower_bound.adaptive_steps import Adaptive, AdaptiveStep, Linear, MovingInterval
from adversary._features.lower_bound.intervals import Interval
from adversary._features.lower_bound.result import LowerBoundOptions
from adversary._features.lower_bound.sentences import Notation
from adversary._render import figure_text
from adversary._results import captions

_T = Linear(Fraction(1), Fraction(0))


def formula(x: Linear) -> str:
    """As people write it: `1/2`, `t`, `3t/4`, `t - 1/10` or `(1 - t)/2`."""
    if not x.slope:
        return str(x.constant)
    denominator = math.lcm(x.slope.denominator, x.constant.denominator)
    if x.constant and x.slope.denominator == denominator > 1:
        return f"({formula(Linear(x.slope * denominator, x.constant * denominator))})/{denominator}"
    size = abs(x.slope)
    term = f"{size.numerator}t" if size.numerator > 1 else "t"
    if size.denominator > 1:
        term += f"/{size.denominator}"
    if not x.constant:
        return term if x.slope > 0 else f"-{term}"
    if x.slope < 0:
        return f"{x.constant} - {term}"
    return f"{term} + {x.constant}" if x.constant > 0 else f"{term} - {-x.constant}"


def condition(case: Interval, at_most: str) -> str:
    """`t = 0` or `0 < t ≤ 1/2`, with this sign for ≤."""
    if case.low == case.high:
        return f"t = {case.low}"
    left = at_most if case.low_included else "<"
    right = at_most if case.high_included else "<"
    return f"{case.low} {left} t {right} {case.high}"


def moves(steps: Sequence[AdaptiveStep]) -> list[list[AdaptiveStep]]:
    """A case's steps in runs, in each of which agents make the same change with the same effect."""

    def effect(step: AdaptiveStep) -> tuple[object, ...]:
        new = step.locations if step.changes == "location" else sentences.column(step.example, step.changes)
        return step.changes, new[step.agent], step.left, step.uses_ratio

    return [list(run) for _, run in groupby(steps, key=effect)]


def opening(argument: Adaptive, notation: Notation) -> str:
    """The sentences that name t, and say what the first profile alone allows."""
    t = notation.formula("t")
    first = sentences.describe(argument.profile, notation)
    allowed = notation.region(argument.allowed)
    return (
        f"Suppose that one has. Let {t} be where it puts the facility for {first}. "
        f"The optimum is {notation.number(argument.optimum)}, so {t} is in {allowed}."
    )


def case_steps(
    steps: Sequence[AdaptiveStep], argument: Adaptive, question: LowerBoundOptions, notation: Notation
) -> Iterator[str]:
    """For each move, the change and where it leaves the facility. The last also has the contradiction."""
    place: Sequence[MovingInterval] = (MovingInterval(_T, _T, True, True),)
    case = steps[0].case
    if case.low == case.high:
        only = Linear(Fraction(0), case.low)
        place = (MovingInterval(only, only, True, True),)
    for run in moves(steps):
        last = run[-1]
        text = f"{_change(run, notation)} {_consequence(run, place, notation)}"
        if last is steps[-1] and last.left:
            text += f" {_contradiction(last, argument, question, notation)}"
        yield text
        place = last.left


def _change(run: Sequence[AdaptiveStep], notation: Notation) -> str:
    last = run[-1]
    numbers = figure_text.listed([str(step.agent + notation.first) for step in run])
    who = f"Agent {numbers} reports" if len(run) == 1 else f"One by one, agents {numbers} report"
    if last.changes != "location":
        return f"{who} {sentences.reported(last.example, last.agent, last.changes, notation)}."
    locations = [formula(x) for x in last.locations]
    return f"{who} location {notation.formula(locations[last.agent])}, which gives {notation.listed(locations)}."


def _consequence(run: Sequence[AdaptiveStep], before: Sequence[MovingInterval], notation: Notation) -> str:
    last = run[-1]
    reason = "Neither this change nor its reverse may gain" if len(run) == 1 else "No change may gain, nor its reverse"
    if last.uses_ratio:
        reason += ", and the ratio is below the bound"
    if not last.left:
        return f"{reason}. That leaves no place for the facility, a contradiction."
    places = []
    for part in last.left:
        if part.low == part.high:
            places.append(f"at {notation.formula(formula(part.low))}")
        else:
            ends = f"{formula(part.low)}, {formula(part.high)}"
            places.append(f"in {notation.formula('(['[part.low_included] + ends + ')]'[part.high_included])}")
    return f"{reason}, so the facility {'stays' if last.left == before else 'is'} {' or '.join(places)}."


def _contradiction(last: AdaptiveStep, argument: Adaptive, question: LowerBoundOptions, notation: Notation) -> str:
    ratio = "infinite" if argument.bound == math.inf else f"at least {notation.number(argument.bound)}"
    if last.value is None or last.optimum is None:
        return f"There the ratio is {ratio}, a contradiction."
    is_one_place = len(last.left) == 1 and last.left[0].low == last.left[0].high
    relation = "" if is_one_place else "at least " if question.setting.values == "cost" else "at most "
    objective = notation.text(captions.objective(question.setting))
    value, optimum = (notation.formula(formula(x)) for x in (last.value, last.optimum))
    reason = f"There the {objective} is {relation}{value} and the optimum is {optimum}"
    return f"{reason}, so the ratio is {ratio}, a contradiction."
