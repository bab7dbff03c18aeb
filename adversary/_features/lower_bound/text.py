"""A lower bound in a terminal, as an argument to follow."""

import math
from collections.abc import Iterator
from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._domains.spaces.element import element_text
from adversary._features.lower_bound import sentences
from adversary._features.lower_bound.adaptive.text import argument_text
from adversary._features.lower_bound.intervals import Intervals
from adversary._features.lower_bound.result import (
    LowerBound,
    LowerBoundOptions,
    best_bound,
    first_profile,
    shown_argument,
)
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._results import captions


def _region(region: Intervals) -> str:
    return " or ".join(sentences.intervals(region, terminal_text.short)) or "nowhere"


_NOTATION = sentences.Notation(
    terminal_text.short, _region, "P{}".format, str, lambda values: f"({', '.join(values)})", str, first=0
)


def show(result: LowerBound) -> Iterator[Block]:
    question = result.question
    yield heading(question)
    evaluations = result.evaluations + result.adaptive_evaluations
    effort = f"{terminal_text.count(evaluations, 'evaluation')} with seed {result.effort.seed}"
    if best_bound(result) == 1:
        yield bold(f"No lower bound above 1 was found in {effort}.")
        yield "That does not show that an optimal mechanism is strategyproof."
        yield "A larger --budget may find a bound."
        return
    yield bold(f"No {sentences.which_mechanisms(question)} has {sentences.ratio_below(result, terminal_text.number)}.")
    yield from which_size(result)
    yield ""
    caveat = "" if best_bound(result) == math.inf else "; other profiles may give a higher one"
    if adaptive := shown_argument(result):
        yield from argument_text(result, adaptive, shared_numbers(adaptive.profile, "Throughout,"), _NOTATION)
        yield ""
        yield f"Exact arithmetic confirms this bound for every t. It was found in {effort}{caveat}."
        if result.bound > 1:
            profiles = terminal_text.count(len(result.profiles), "profile")
            yield f"The best set without t has {profiles}, and gives {terminal_text.number(result.bound)}."
        return
    yield f"{sentences.supposition(result, _NOTATION)} {shared_numbers(result.profiles[0])}"
    yield ""
    yield _profiles(result)
    yield ""
    for number, step in enumerate(sentences.steps(result, _NOTATION), 1):
        yield f"{number}. {step}"
    if not result.steps:
        yield sentences.ending(result, _NOTATION)
    yield ""
    minimal = ", and that no profile can be left out" if result.minimal else ""
    yield f"z3 confirms this bound{minimal}. It was found in {effort}{caveat}."


def heading(question: LowerBoundOptions) -> str:
    scope = captions.scope(question.scope, question.setting)
    return f"{captions.setting(question.setting)}, {sentences.what_is_private(question)} private; {scope}"


def which_size(result: LowerBound) -> Iterator[str]:
    """A bound for a range of agents rests on one number of them, and may be false for the others."""
    if len(result.question.scope.agents) > 1:
        yield f"That is proved for {terminal_text.count(len(first_profile(result).groups), 'agent')}."


def shared_numbers(profile: Profile[Fraction], opening: str = "In all of them") -> str:
    """The sentence about the alphas and parameters, which are the same in every profile."""
    values = [f"{_groups_have(run)} α = {alpha}" for run, alpha in terminal_text.alike(profile.alphas) if alpha]
    values += [f"{name} = {value}" for name, value in profile.parameters.items()]
    if not values:
        return ""
    rest = ", and every other α is 0" if any(profile.alphas) and not all(profile.alphas) else ""
    return f"{opening} {', '.join(values)}{rest}."


def _groups_have(groups: list[int]) -> str:
    return f"group {groups[0]} has" if len(groups) == 1 else f"groups {terminal_text.numbered(groups)} have"


def _profiles(result: LowerBound) -> Grid:
    header = ["profile", "locations", "groups", *result.profiles[0].attributes, "optimum"]
    rows = []
    for number, (profile, optimum) in enumerate(zip(result.profiles, result.optima)):
        locations = ", ".join(map(str, profile.locations))
        groups = ", ".join(map(str, profile.groups))
        attributes = [", ".join(map(element_text, values)) for values in profile.attributes.values()]
        rows.append([_NOTATION.profile(number), locations, groups, *attributes, terminal_text.short(optimum)])
    if result.allowed is not None:
        header.append("so the facility is in")
        for row, region in zip(rows, result.allowed):
            row.append(_region(region))
    return Grid(header, rows).without(*terminal_text.idle_columns(*result.profiles))
