"""The argument for a lower bound in sentences, which a terminal and LaTeX share."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._domains.spaces.element import Element, element_text
from adversary._features.lower_bound.intervals import Intervals
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions, Step, best_bound
from adversary._numbers.types import Value
from adversary._questions.lies import names_in
from adversary._render import figure_text

_PLURALS = {"location": "locations", "group": "groups"}


class Notation(NamedTuple):
    """How a terminal, or LaTeX, writes the things that the sentences mention."""

    number: Callable[[Value], str]
    region: Callable[[Intervals], str]
    profile: Callable[[int], str]
    formula: Callable[[str], str]  # sets one that is written with t, digits and brackets
    listed: Callable[[Sequence[str]], str]  # sets a formula for each agent
    text: Callable[[str], str]  # keeps a user's words as they are
    first: int  # the number of the first agent and of the first group


def intervals(region: Intervals, number: Callable[[Value], str]) -> Iterator[str]:
    """Each part as `(0, 1/2]`, or a point as `{1}`."""
    for part in region:
        if part.low == part.high:
            yield f"{{{number(part.low)}}}"
        else:
            opening = "[" if part.low_included else "("
            closing = "]" if part.high_included else ")"
            yield f"{opening}{number(part.low)}, {number(part.high)}{closing}"


def what_is_private(question: LowerBoundOptions) -> str:
    """As in `locations and groups`. An attribute keeps its name."""
    return figure_text.listed([_PLURALS.get(name, name) for name in names_in(question.private)])


def column(profile: Profile[Fraction], name: str) -> Sequence[Element[Fraction]]:
    """Each agent's location, group, or value of the attribute with this name."""
    return {"location": profile.locations, "group": profile.groups, **profile.attributes}[name]


def reported(profile: Profile[Fraction], agent: int, name: str, notation: Notation) -> str:
    """One part of an agent's report, as in `location 1/2`, `group 1` or `weight = 2`."""
    if name == "location":
        return f"location {notation.number(profile.locations[agent])}"
    if name == "group":
        return f"group {profile.groups[agent] + notation.first}"
    return notation.text(f"{name} = {element_text(profile.attributes[name][agent])}")


def describe(profile: Profile[Fraction], notation: Notation) -> str:
    """As in `the locations (0, 1) and the groups (1, 2)`."""
    parts = [f"the locations {notation.listed(list(map(str, profile.locations)))}"]
    if len(profile.alphas) > 1:
        parts.append(f"the groups {notation.listed([str(group + notation.first) for group in profile.groups])}")
    for name, values in profile.attributes.items():
        parts.append(notation.text(f"{name} = {element_text(values)}"))
    return figure_text.listed(parts)


def which_mechanisms(question: LowerBoundOptions) -> str:
    if question.randomized:
        text = "lottery that is strategyproof in expectation"
        return f"{text} and draws only agents' locations" if question.at_agent else text
    text = "deterministic strategyproof mechanism"
    return f"{text} that puts the facility at an agent" if question.at_agent else text


def ratio_below(result: LowerBound, number: Callable[[Value], str]) -> str:
    bound = best_bound(result)
    return "a finite ratio" if bound == math.inf else f"a ratio below {number(bound)}"


def supposition(result: LowerBound, notation: Notation) -> str:
    return f"Suppose that one has {ratio_below(result, notation.number)} on each of these profiles."


def steps(result: LowerBound, notation: Notation) -> Iterator[str]:
    """Three sentences for each step: the lie, why it must not gain, and where that leaves the facility."""
    for step in result.steps or ():
        yield " ".join([_lie(result, step, notation), _reason(result, step, notation), _consequence(step, notation)])


def _lie(result: LowerBound, step: Step, notation: Notation) -> str:
    truth = result.profiles[step.truth]
    lie = result.profiles[step.lie]
    changed = [name for name in ("location", "group", *truth.attributes) if column(truth, name) != column(lie, name)]
    report = " and ".join(reported(lie, step.agent, name, notation) for name in changed)
    return (
        f"In {notation.profile(step.truth)}, agent {step.agent + notation.first} can report {report}, "
        f"which gives {notation.profile(step.lie)}."
    )


def _reason(result: LowerBound, step: Step, notation: Notation) -> str:
    noun = result.question.setting.values
    narrows_truth = step.narrows == step.truth
    if narrows_truth == (noun == "cost"):
        relation = "at most" if step.attained else "less than"
    else:
        relation = "at least" if step.attained else "more than"
    amount = f"{relation} {notation.number(step.value)}"
    if narrows_truth:
        return f"That would make its {noun} {amount}, and the truth must do no worse."
    return f"Its {noun} is {amount} without the lie, which must do no better."


def _consequence(step: Step, notation: Notation) -> str:
    narrowed = notation.profile(step.narrows)
    if step.left:
        return f"So {narrowed} has the facility in {notation.region(step.left)}."
    return f"That leaves no place for the facility in {narrowed}."


def ending(result: LowerBound, notation: Notation) -> str:
    """The sentence that closes an argument without steps."""
    if result.steps is None or result.allowed is None:
        return "The solver z3 finds that, wherever the facility then goes, an agent gains by a lie from one to another."
    return f"No place is good enough in {notation.profile(result.allowed.index(()))}."
