"""The argument for a lower bound in sentences, which a terminal and LaTeX share."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from adversary._features.lower_bound.result import Intervals, LowerBound, LowerBoundOptions, Step
from adversary._numbers.types import Value
from adversary._questions.lies import in_words, names_in
from adversary._render import terminal_text


class Notation(NamedTuple):
    """How a terminal, or LaTeX, writes the things that the sentences mention."""

    number: Callable[[Value], str]
    region: Callable[[Intervals], str]
    profile: Callable[[int], str]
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
    if set(names_in(question.private)) - {"location", "group"}:
        return in_words(question.private)
    return "locations and groups" if question.private == "both" else f"{question.private}s"


def which_mechanisms(question: LowerBoundOptions) -> str:
    text = "deterministic strategyproof mechanism"
    return f"{text} that puts the facility at an agent" if question.at_agent else text


def ratio_below(result: LowerBound, number: Callable[[Value], str]) -> str:
    return "a finite ratio" if result.bound == math.inf else f"a ratio below {number(result.bound)}"


def supposition(result: LowerBound, notation: Notation) -> str:
    return f"Suppose that one has {ratio_below(result, notation.number)} on each of these profiles."


def steps(result: LowerBound, notation: Notation) -> Iterator[str]:
    """Three sentences for each step: the lie, why it must not gain, and where that leaves the facility."""
    for step in result.steps or ():
        yield " ".join([_lie(result, step, notation), _reason(result, step, notation), _consequence(step, notation)])


def _lie(result: LowerBound, step: Step, notation: Notation) -> str:
    truth = result.profiles[step.truth]
    lie = result.profiles[step.lie]
    report = terminal_text.false_report(truth, lie, step.agent, notation.number, notation.first)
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
