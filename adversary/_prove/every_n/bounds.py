"""A bound on the objective, relaxed to a few unknowns. docs/every-n.md proves each inequality."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, NamedTuple

from adversary._domains.outcome import Outcome, Place, coordinates
from adversary._models.setting import Setting
from adversary._numbers.types import ONE, Converter, N, Rational, absolute, total
from adversary._prove.every_n.landmarks import InnerEnd, Landmark, Landmarks
from adversary._prove.every_n.sizes import Linear, Sizes
from adversary._questions.scope import Scope


class Relaxed(NamedTuple, Generic[N]):
    """What holds in every real profile, once each unknown has the value that it has there."""

    facts: tuple[N, ...]  # None of these is negative.
    own: N  # The objective at the mechanism's outcome is no worse than this,
    others: tuple[N, ...]  # and at the comparison it is no better than any of these.


@dataclass(frozen=True)
class Situation(Generic[N]):
    """The numbers that a relaxation computes with."""

    at: Mapping[Landmark, N]  # where each landmark is
    unknown: Mapping[str, N]  # by name
    outcome: Outcome[N]
    comparison: Place[N]
    number: Converter[N]


def distance(x: N, place: Place[N]) -> N:
    return min([absolute(x - y) for y in coordinates(place)])


def own_value(setting: Setting, x: N, place: Place[N]) -> N:
    """The cost or utility of an agent at x, apart from congestion."""
    return 1 - distance(x, place) if setting.traits.formula == "nearness" else distance(x, place)


@dataclass(frozen=True)
class Relaxation(ABC):
    setting: Setting
    scope: Scope
    landmarks: Landmarks

    @abstractmethod
    def unknowns(self, draws: int) -> list[str]:
        """Their names, for a lottery with this many draws. Each lies in [0, 1]."""

    @abstractmethod
    def relax(self, given: Situation[N]) -> Relaxed[N]: ...

    def _span(self, given: Situation[N]) -> tuple[N, N]:
        return given.at[self.landmarks.ranks[0]], given.at[self.landmarks.ranks[-1]]


class WorstOffAgent(Relaxation):
    """Without congestion. For each draw, x is the agent who is worst off there. Ex ante, one agent is for all draws."""

    def unknowns(self, draws: int) -> list[str]:
        return [f"x{k}" for k in range(1 if self.setting.ex_ante else draws)]

    def relax(self, given: Situation[N]) -> Relaxed[N]:
        leftmost, rightmost = self._span(given)
        agents = [given.unknown[name] for name in self.unknowns(len(given.outcome))]
        facts = [gap for x in agents for gap in (x - leftmost, rightmost - x)]
        by_draw = agents * len(given.outcome) if self.setting.ex_ante else agents
        own = total(chance * own_value(self.setting, x, y) for x, (chance, y) in zip(by_draw, given.outcome))
        others = [own_value(self.setting, x, given.comparison) for x in (*given.at.values(), *agents)]
        return Relaxed(tuple(facts), own, tuple(others))


class WorstOffGroup(Relaxation):
    """The largest congested cost at one sure location, by the group that bears it there.

    Its ends are l and r, and its load is c = α(size - 1). The end farther from the facility is the bearer, and the
    bearer's rivals are at a mean distance of u from the facility.
    """

    def unknowns(self, draws: int) -> list[str]:
        return ["c", "l", "r", "u"]

    def relax(self, given: Situation[N]) -> Relaxed[N]:
        leftmost, rightmost = self._span(given)
        [(_, place)] = given.outcome
        [y] = coordinates(place)
        [z] = coordinates(given.comparison)
        load, left, right, rivals_to_y = (given.unknown[name] for name in self.unknowns(1))
        farthest_from_y = max(y - left, right - y)
        farthest_from_z = max(z - left, right - z)
        rivals_to_z = min(farthest_from_z, rivals_to_y + absolute(y - z))  # at most
        facts = (*self._about_group(given, load, left, right), rivals_to_y - (left - y), rivals_to_y - (y - right))
        at_y = farthest_from_y + load * (1 - rivals_to_y)
        at_z = farthest_from_z + load * (1 - rivals_to_z)
        return Relaxed(facts, at_y, (z - leftmost, rightmost - z, at_z))

    def _about_group(self, given: Situation[N], load: N, left: N, right: N) -> list[N]:
        leftmost, rightmost = self._span(given)
        facts = [left - leftmost, right - left, rightmost - right, given.number(self.scope.alpha[1]) - load]
        if InnerEnd.LAST_LEFT in given.at:
            facts.append(given.at[InnerEnd.LAST_LEFT] - left)
        if InnerEnd.FIRST_RIGHT in given.at:
            facts.append(right - given.at[InnerEnd.FIRST_RIGHT])
        if self.scope.groups[-1] == 1:
            facts += [leftmost - left, right - rightmost]
        return facts


class Blocks(Relaxation):
    """A sum over the agents, divided by n. The ranks cut the agents into blocks, and t is the share left of a cut.

    Each block's x, with the load c, is its member who adds most to a violation. It stands for them all. So unlike
    the others, this relaxation bounds only the difference of `own` and a multiple of `others`, which is enough.
    """

    def unknowns(self, draws: int) -> list[str]:
        blocks = range(max(1, len(self.landmarks.ranks) - 1))
        names = "xc" if self.setting.traits.formula == "congested" else "x"
        return [*(f"{name}{k}" for k in blocks for name in names), *(f"t{k}" for k in blocks[1:])]

    def relax(self, given: Situation[N]) -> Relaxed[N]:
        ranks = self.landmarks.ranks
        sizes = self.landmarks.sizes
        facts: list[N] = []
        cuts = [given.number(0)]
        for k, rank in enumerate(ranks[1:-1], 1):
            low, high = map(given.number, sorted(cut_at(rank, sizes, n) for n in (sizes.first, sizes.last)))
            cut = given.unknown[f"t{k}"]
            facts += [cut - low, high - cut, cut - cuts[-1]]
            cuts.append(low if low == high else cut)  # A constant share keeps the query's degree down.
        cuts.append(given.number(1))
        own = []
        other = []
        for k in range(len(cuts) - 1):
            x = given.unknown[f"x{k}"]
            load = given.unknown.get(f"c{k}", given.number(0))
            facts += [x - given.at[ranks[k]], given.at[ranks[min(k + 1, len(ranks) - 1)]] - x]
            facts.append(given.number(self.scope.alpha[1]) - load)
            share = cuts[k + 1] - cuts[k]
            own += [share * chance * self._term(x, load, y) for chance, y in given.outcome]
            other.append(share * self._term(x, load, given.comparison))
        return Relaxed(tuple(facts), total(own), (total(other),))

    def _term(self, x: N, load: N, place: Place[N]) -> N:
        """What an agent adds to the objective: its own value, and what its rivals pay for it."""
        value = own_value(self.setting, x, place)
        return value * value if self.setting.objective.traits.sums_squares else value + load * (1 - value)


def cut_at(rank: Linear, sizes: Sizes, n: int | None) -> Rational:
    """The share of the n agents that is taken to be left of this rank. None stands for the limit of large n.

    The agent of rank i may be shared between its two sides, so any share from i/n to (i + 1)/n will do. This is the
    one nearest to a fixed share, which makes it monotone in n. The fixed share is the limit, or 1/2 if there is none.
    """
    if n is None:
        return rank.slope
    fixed = rank.slope if sizes.last is None else ONE / 2
    return min(max(fixed, rank.at(n) / n), (rank.at(n) + 1) / n)


def relaxation_for(setting: Setting) -> type[Relaxation] | None:
    """The one that is justified by the traits of this model and this objective, if any is."""
    formula = setting.traits.formula
    objective = setting.objective.traits
    if formula is None:
        return None
    if objective.aggregate == "sum" or (objective.sums_squares and formula == "distance" and setting.sense > 0):
        return Blocks
    if objective.aggregate != ("max" if setting.sense > 0 else "min"):
        return None
    if formula != "congested":
        return WorstOffAgent
    return WorstOffGroup if setting.facilities == 1 else None
