"""A bound for lotteries in sentences, which a terminal and LaTeX share."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile, with_report
from adversary._features.lower_bound.certificate import Certificate, Draws, Site, WeightedLie
from adversary._features.lower_bound.result import LowerBound
from adversary._numbers.types import Value
from adversary._render import terminal_text


class Notation(NamedTuple):
    """How a terminal, or LaTeX, writes the things that the sentences mention."""

    number: Callable[[Value], str]
    element: Callable[[Place[Fraction]], str]
    first: int  # the number of the first agent and of the first group


def certificate_in(result: LowerBound) -> Certificate:
    assert result.certificate is not None
    return result.certificate


def sense(result: LowerBound) -> int:
    """Times this, a saved sum is in costs or in utilities, as the model has them."""
    return 1 if result.question.setting.values == "cost" else -1


def claim(result: LowerBound, number: Callable[[Value], str]) -> str:
    """What follows "no"."""
    question = result.question
    where = " and puts the facility at an agent" if question.at_agent else ""
    ratio = "ex-ante ratio" if question.lottery == "ex-ante" else "ratio"
    article = "an" if question.lottery == "ex-ante" else "a"
    reached = f"a finite {ratio}" if result.bound == math.inf else f"{article} {ratio} below {number(result.bound)}"
    return f"randomized mechanism that is strategyproof in expectation{where} has {reached}"


def about_order(result: LowerBound) -> str:
    """Why a lie may lead to a profile whose agents are in another order, if one does."""
    if all(reported(result, lie) == result.profiles[lie.lie] for lie in certificate_in(result).lies):
        return ""
    return "Averaging it over the orders of the agents makes it no worse, so suppose that it ignores their order."


def reported(result: LowerBound, lie: WeightedLie) -> Profile[Fraction]:
    """The true profile with the false report in it."""
    told = result.profiles[lie.lie]
    attributes = {name: values[lie.becomes] for name, values in told.attributes.items()}
    location, group = told.locations[lie.becomes], told.groups[lie.becomes]
    return with_report(result.profiles[lie.truth], lie.agent, location, group, attributes)


def false_report(result: LowerBound, lie: WeightedLie, notation: Notation) -> str:
    return terminal_text.false_report(
        result.profiles[lie.truth], reported(result, lie), lie.agent, notation.element, notation.first
    )


def site(where: Site, notation: Notation) -> str:
    approach = {-1: "just below ", 1: "just above "}.get(where.side, "")
    return approach + notation.element(where.place)


def lottery(draws: Draws, notation: Notation) -> str:
    if len(draws) == 1:
        return site(draws[0], notation)
    return ", ".join(f"{site(draw, notation)} with chance {notation.number(draw.chance)}" for draw in draws)


def totals(result: LowerBound) -> tuple[Fraction, Fraction]:
    """The sum of the floors, or for utilities of the ceilings; and that of the weighted optima."""
    terms = certificate_in(result).terms
    floors = sum((term.floor for term in terms), Fraction())
    optima = sum((sum(term.weights) * optimum for term, optimum in zip(terms, result.optima)), Fraction())
    return floors * sense(result), optima
