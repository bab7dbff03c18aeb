"""The outcomes of a model as points, and the models whose lotteries can be bounded."""

import math
from typing import NamedTuple, cast

from adversary._domains.outcome import Place
from adversary._domains.spaces.domain import Choices, Domain
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.line import Line
from adversary._domains.spaces.product import Product
from adversary._errors import InputError
from adversary._lower.problem import BoundProblem
from adversary._models.setting import Setting
from adversary._numbers.types import ONE, ZERO, Rational

MAX_CHOICES = 1_024  # in the outcomes of one profile
_SERVED = "A bound for lotteries needs finitely many outcomes, or one facility on an interval, a cycle or a graph"


class Point(NamedTuple):
    """An outcome, as its domain encodes it. Where a cost jumps, the limit from either side is a point too."""

    choices: Choices
    coordinates: tuple[Rational, ...]
    side: int = 0  # -1 for the limit from below, and 1 for the limit from above


def outcome_domain(setting: Setting, agents: int) -> Domain:
    return setting.allowed.domain_for(agents)


def point_of(domain: Domain, place: Place[Rational], side: int = 0) -> Point:
    return Point(*domain.encode(place), side)


def place_of(domain: Domain, point: Point) -> Place[Rational]:
    """The outcome at the point, or the one that it approaches."""
    return cast(Place[Rational], domain.decode(point.choices, point.coordinates, ZERO))


def is_finite_set(setting: Setting, agents: int) -> bool:
    """Whether each profile has finitely many outcomes."""
    return setting.model.candidates is not None or not outcome_domain(setting, agents).dimension


def stretches(setting: Setting, agents: int) -> tuple[Element[Rational], Element[Rational]]:
    """The outcomes, unless the model has candidates: single ones, and the two ends of each open stretch."""
    domain = outcome_domain(setting, agents)
    if setting.model.candidates is not None:
        return (), ()
    if not domain.dimension:
        return tuple(domain.elements(ZERO)), ()
    singles = []
    ends = []
    for choices in domain.all_choices():
        start, first, second, end = (domain.decode(choices, [ONE * k / 3], ZERO) for k in range(4))
        singles += [start, end]
        ends.append((_beyond(first, second), _beyond(second, first)))  # An end itself may go by another name.
    return tuple(dict.fromkeys(singles)), tuple(ends)


def _beyond(near: Element[Rational], far: Element[Rational]) -> Element[Rational]:
    """The element as far beyond `near` as that is from `far`."""
    if isinstance(near, tuple) and isinstance(far, tuple):
        return tuple(map(_beyond, near, far))
    return 2 * near - far if isinstance(near, Rational) and isinstance(far, Rational) else near


def has_too_many_choices(setting: Setting, agents: int) -> bool:
    if setting.model.candidates is not None:
        return False
    return math.prod(outcome_domain(setting, agents).options) > MAX_CHOICES


def _has_a_line(domain: Domain) -> bool:
    """Whether any part is the real line, of which points cover only a window."""
    return any(map(_has_a_line, domain.parts)) if isinstance(domain, Product) else isinstance(domain, Line)


def require_served(problem: BoundProblem) -> None:
    """Refuse what can be told without running the model. Curved costs are refused when they are met."""
    setting = problem.setting
    agents = problem.scope.agents[0]
    domain = outcome_domain(setting, agents)
    remedy = "Give the model `candidates`, or a Choice as its outcome."
    if not is_finite_set(setting, agents):
        if domain.dimension > 1:
            raise InputError(f"{_SERVED}, but an outcome here has {domain.dimension} free coordinates. {remedy}")
        if _has_a_line(domain):
            raise InputError(f"{_SERVED}, and not the whole line. Put the facility on an Interval.")
    if has_too_many_choices(setting, agents):
        raise InputError(f"A bound for lotteries takes at most {MAX_CHOICES:,} choices of an outcome. {remedy}")
    if problem.at_agent and domain != setting.model.space:
        raise InputError("--at-agent is for one facility in the agents' own space. Leave it out.")
    if setting.ex_ante and setting.worst_of is None and setting.objective.traits.aggregate != "sum":
        raise InputError(
            f"With --lottery ex-ante, the objective {setting.objective} gives no linear program. "
            "Use a built-in sum, largest cost or smallest utility, or score ex post."
        )
