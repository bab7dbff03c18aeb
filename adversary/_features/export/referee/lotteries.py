"""Confirms a lower bound for lotteries.

The script trusts only the weights. It runs the model on a number that stands for a whole stretch of outcomes, and so
finds the kinks of the costs for itself.
"""

import math
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import permutations
from typing import Any

from adversary._features.export.referee.checks import Profile, Replay
from adversary._features.export.referee.numbers import Exact, Real, meant
from adversary._features.export.referee.stretches import pieces


def between(start: Any, end: Any, t: Any) -> Any:
    """The outcome at the share t of the way from one to the other. They differ in one number."""
    if isinstance(start, tuple):
        return tuple(between(a, b, t) for a, b in zip(start, end))
    return start if start == end else start + (end - start) * t


def lowest_values(function: Callable[[Any], Any], start: Any, end: Any) -> Iterator[Any]:
    """Values and limits of a piecewise linear function strictly between two outcomes, with its infimum among them."""
    for _, _, *values in pieces(lambda t: function(between(start, end, t)), Exact(0), Exact(1)):
        yield from values


@dataclass
class Outcomes:
    """All outcomes: some single ones, and every one strictly between the ends of each stretch."""

    replay: Replay
    singles: Sequence[Any]
    stretches: Sequence[tuple[Any, Any]]

    def listed(self, profile: Profile) -> list[Any]:
        """The profile's single outcomes, which are the model's candidates if it has any."""
        candidates = self.replay.model.candidates
        given = self.singles if candidates is None else candidates(profile)
        return [tuple(y) if isinstance(y, list) else y for y in given]

    def cost(self, profile: Profile, agent: int, y: object) -> Any:
        """An agent's cost, or negated utility."""
        value = self.replay.model.each(profile, agent, y)
        return value if self.replay.model.cost else -value

    def objective(self, profile: Profile, y: object, agents: Sequence[int] | None = None) -> Any:
        """The objective over all agents or some, negated for utilities. None if it is infinite, or y is not allowed."""
        model = self.replay.model
        if model.feasible is not None and not model.feasible(profile, y):
            return None
        values = [model.each(profile, agent, y) for agent in range(len(profile.locations))]
        if agents is not None:
            profile, values = only(profile, agents), [values[agent] for agent in agents]
        value = self.replay.objective(profile, values)
        if isinstance(value, float) and math.isinf(value):
            return None
        return value if model.cost else -value

    def lowest(self, function: Callable[[Any], Any], singles: Sequence[Any], with_stretches: bool = True) -> Fraction:
        values = list(map(function, singles))
        for start, end in self.stretches if with_stretches else ():
            values += lowest_values(function, start, end)
        return min(Fraction(meant(value)) for value in values if value is not None)


def only(profile: Profile, agents: Sequence[int]) -> Profile:
    """The profile of these agents, in this order."""
    assert profile.groups is not None
    fields: dict[str, Any] = {"locations": [profile.locations[k] for k in agents]}
    fields["groups"] = [profile.groups[k] for k in agents]
    fields["attributes"] = {name: [values[k] for k in agents] for name, values in profile.attributes.items()}
    return replace(profile, **fields)


def reports(profile: Profile) -> list[dict[str, object]]:
    columns = {"location": profile.locations, "group": profile.groups, **profile.attributes}
    return [dict(zip(columns, values)) for values in zip(*columns.values())]


def is_a_lie(truth: Profile, agent: int, told: Profile, becomes: int, private: list[str], anonymous: bool) -> bool:
    """Whether the agent can turn one profile into the other, where it has the number `becomes`."""
    before, after = reports(truth), reports(told)
    true_report, false_report = before.pop(agent), after.pop(becomes)
    if anonymous:
        others_stay = Counter(tuple(r.values()) for r in before) == Counter(tuple(r.values()) for r in after)
    else:
        others_stay = before == after and agent == becomes
    is_public_true = all(true_report[name] == false_report[name] for name in true_report if name not in private)
    return others_stay and is_public_true and (truth.alphas, truth.parameters) == (told.alphas, told.parameters)


def check_orders(outcomes: Outcomes, profiles: Sequence[Profile]) -> None:
    """Fails unless reordering the agents of these profiles only reorders their costs."""
    singles = [y for profile in profiles for y in outcomes.listed(profile)]
    singles = [y for k, y in enumerate(singles) if y not in singles[:k]]
    for profile in profiles:
        for order in permutations(range(len(profile.locations))):
            other = only(profile, order)

            def agreement(y: object, profile: Profile = profile, order: Sequence[int] = order) -> int:
                other = only(profile, order)
                same = [outcomes.cost(other, k, y) == outcomes.cost(profile, i, y) for k, i in enumerate(order)]
                ours, theirs = outcomes.objective(profile, y), outcomes.objective(other, y)
                return int(all(same) and (ours is None) == (theirs is None) and (ours is None or ours == theirs))

            has_same_outcomes = set(outcomes.listed(other)) == set(outcomes.listed(profile))
            if not (outcomes.replay.model.valid(other) and has_same_outcomes and outcomes.lowest(agreement, singles)):
                sys.exit("FAILED: the order of the agents matters.")
    print("Reordering the agents of these profiles only reorders their costs.")


def parts(profile: Profile, ranging_over: str | None) -> Sequence[Sequence[int] | None]:
    """The sets of agents whose expectations the ratio limits, if it is scored ex ante. None stands for everyone."""
    assert profile.groups is not None
    if ranging_over is None:
        return [None]
    labels = profile.groups if ranging_over == "groups" else range(len(profile.groups))
    return [[agent for agent, own in enumerate(labels) if own == label] for label in dict.fromkeys(labels)]


def bound_lotteries(
    outcomes: Outcomes,
    profiles: Sequence[Profile],
    weights: Sequence[Sequence[str]],
    lies: Sequence[tuple[int, int, int, int, str]],
    saved: str,
    *,
    private: list[str],
    anonymous: bool,
    at_agent: bool,
    ranging_over: str | None,
) -> None:
    """Suppose that a mechanism has the ratio r, and that no lie gains in expectation. Add up those inequalities, each
    times its weight. A profile's lottery adds the expectation of one function, and so at least its lowest value.
    """
    for truth, agent, told, becomes, weight in lies:
        if min(truth, agent, told, becomes) < 0 or Fraction(weight) < 0:
            sys.exit("FAILED: a lie has a negative number.")
        if not is_a_lie(profiles[truth], agent, profiles[told], becomes, private, anonymous):
            sys.exit(f"FAILED: agent {agent} cannot turn profile {truth} into profile {told}.")
    sense = 1 if outcomes.replay.model.cost else -1
    floors = optima = Fraction(0)
    for number, profile in enumerate(profiles):
        own = [(Fraction(w), part) for w, part in zip(weights[number], parts(profile, ranging_over), strict=True)]
        liars = [(Fraction(w) * ((k == number) - (told == number)), profiles[k], i) for k, i, told, _, w in lies]

        def added(y: object, profile: Profile = profile, own: Any = own, liars: Any = liars) -> Any:
            if outcomes.objective(profile, y) is None:
                return None
            terms = [(w, outcomes.objective(profile, y, part)) for w, part in own]
            terms += [(w, outcomes.cost(truth, agent, y)) for w, truth, agent in liars if w]
            return sum(w * meant(value) for w, value in terms)

        listed = outcomes.listed(profile)
        optimum = sense * outcomes.lowest(partial(outcomes.objective, profile), listed)
        floor = outcomes.lowest(added, profile.locations, False) if at_agent else outcomes.lowest(added, listed)
        if optimum < 0 or min(w for w, _ in own) < 0:
            sys.exit(f"FAILED: profile {number} has a negative optimum or weight.")
        print(f"Profile {number} has the optimum {optimum}, and its lottery adds at least {floor}.")
        floors += floor
        optima += optimum * sum(w for w, _ in own)
    print(f"So {floors} <= {optima} * r." if sense > 0 else f"So {floors} <= -({optima}) / r.")
    bound: Real
    if optima and (sense > 0 or floors < 0):
        bound = floors / optima if sense > 0 else optima / -floors
    else:
        bound = math.inf if floors > 0 or optima else 0
    outcomes.replay.confirm("lower bound", bound, saved)
