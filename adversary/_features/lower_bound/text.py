"""A lower bound in a terminal, as an argument to follow."""

import math
from collections.abc import Iterator
from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._features.lower_bound import sentences
from adversary._features.lower_bound.result import Intervals, LowerBound
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._results import captions


def _region(region: Intervals) -> str:
    return " or ".join(sentences.intervals(region, terminal_text.short)) or "nowhere"


_NOTATION = sentences.Notation(terminal_text.short, _region, "P{}".format, first=0)


def show(result: LowerBound) -> Iterator[Block]:
    question = result.question
    private = sentences.what_is_private(question)
    yield f"{captions.setting(question.setting)}, {private} private; {captions.scope(question.scope)}"
    effort = f"{terminal_text.count(result.evaluations, 'evaluation')} with seed {result.effort.seed}"
    if result.bound == 1:
        yield bold(f"No lower bound above 1 was found in {effort}.")
        yield "That does not show that an optimal mechanism is strategyproof."
        return
    yield bold(f"No {sentences.which_mechanisms(question)} has {sentences.ratio_below(result, terminal_text.number)}.")
    yield ""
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
    caveat = "" if result.bound == math.inf else "; other profiles may give a higher one"
    yield f"z3 confirms this bound{minimal}. It was found in {effort}{caveat}."


def shared_numbers(profile: Profile[Fraction]) -> str:
    """The sentence about the alphas and parameters, which are the same in every profile."""
    values = [f"group {j} has α = {alpha}" for j, alpha in enumerate(profile.alphas) if alpha]
    values += [f"{name} = {value}" for name, value in profile.parameters.items()]
    if not values:
        return ""
    rest = ", and every other α is 0" if any(profile.alphas) and not all(profile.alphas) else ""
    return f"In all of them {', '.join(values)}{rest}."


def _profiles(result: LowerBound) -> Grid:
    header = ["profile", "locations", "groups", "optimum"]
    rows = []
    for number, (profile, optimum) in enumerate(zip(result.profiles, result.optima)):
        locations = ", ".join(map(str, profile.locations))
        groups = ", ".join(map(str, profile.groups))
        rows.append([_NOTATION.profile(number), locations, groups, terminal_text.short(optimum)])
    if result.allowed is not None:
        header.append("so the facility is in")
        for row, region in zip(rows, result.allowed):
            row.append(_region(region))
    return Grid(header, rows)
