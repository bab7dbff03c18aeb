"""What is known about a model or an objective. Each engine asks for the trait that it needs.

Only the built-in ones have any, and tests check each. Proofs rest on them, so by default nothing is promised.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol, TypeAlias

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._numbers.types import N

Aggregate: TypeAlias = Literal["sum", "max", "min"]
# An agent's value, if d is its distance in [0, 1] to the nearest facility: d; 1 - d; or d plus α times the sum of 1 - d
# over the other members of its group, with α under its cap.
ValueFormula: TypeAlias = Literal["distance", "nearness", "congested"]


class AllCosts(Protocol):
    """Every agent's cost with one facility at y, in any kind of number."""

    def __call__(self, profile: Profile[N], y: N, /) -> list[N]: ...


class AllCostsAtPlace(Protocol):
    """Every agent's cost with any number of facilities."""

    def __call__(self, profile: Profile[N], place: Place[N], /) -> list[N]: ...


class OptimumSolver(Protocol):
    """For one facility: an optimal location, the objective there, and the objective at each of `locations`."""

    def __call__(self, profile: Profile[N], locations: Sequence[N], /) -> tuple[N, N, list[N]]: ...


class Parts(Protocol):
    """The numbers of which an objective takes the largest or the smallest, from every agent's value."""

    def __call__(self, profile: Profile[N], values: Sequence[N], /) -> Sequence[N]: ...


@dataclass(frozen=True, kw_only=True)
class Traits:
    """The promises of a model. "Cost" stands for a utility too."""

    exact_optimum: bool = False  # A place that the model's `optimum` returns is optimal, so no search need check it.
    anonymous: bool = False  # Renumbering the agents, or the groups, changes no agent's cost and no profile's validity.
    continuous: bool = False  # Costs are continuous in the profile and in the outcome.
    non_negative: bool = False  # No cost is below 0 on a valid profile.
    # With one facility, each cost is linear in its location between neighbouring agents. It takes bare rationals too.
    bends_only_at_agents: bool = False
    formula: ValueFormula | None = None  # Every cost is just this. Proofs for every number of agents need it.
    all_costs: AllCosts | None = None  # quicker than a call for each agent
    all_costs_at_place: AllCostsAtPlace | None = None  # quicker still for many agents; floats round otherwise
    # By the objective that each solves.
    solvers: Mapping[Aggregate, OptimumSolver] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True)
class ObjectiveTraits:
    """The promises of an objective."""

    anonymous: bool = False  # Renumbering the agents, or the groups, does not change it.
    continuous: bool = False  # It is continuous in the agents' values.
    non_negative: bool = False  # It is not below 0 if no agent's value is.
    convex: bool = False  # It is convex in the agents' values, and rises with each that is not negative.
    aggregate: Aggregate | None = None  # It is just the sum, the max or the min of the agents' values.
    sums_squares: bool = False  # It is the sum of their squares.
    max_of: Parts | None = None  # It is the largest of these parts.
    min_of: Parts | None = None  # It is the smallest of these parts.
    # There is a part for each group with members, in the order of their first members. Otherwise, for each agent.
    parts_are_groups: bool = False
