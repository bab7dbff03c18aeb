"""Outcomes from which a descent starts: facilities that serve runs of neighbouring agents, and a grid of sites."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, combinations_with_replacement, pairwise, permutations, product
from typing import TypeAlias, TypeVar, cast

from adversary._domains.profile import Profile
from adversary._domains.spaces.element import Element, is_label
from adversary._models.optimum.slots import Layout, Row, Slot
from adversary._numbers.types import N

T = TypeVar("T")

_Values: TypeAlias = dict[int, Element[N]]  # values for some of the slots, by index

_MOST_PERMUTED = 3  # With more facilities than this, only their own order and its reverse are tried.


def starts(layout: Layout, slots: list[Slot[N]], profile: Profile[N], most: int) -> Iterator[Row[N]]:
    """Up to a few times `most` outcomes of each kind."""
    order = _in_order(profile)
    shared = [index for index, leaf in enumerate(layout.leaves) if leaf.agent is None]
    facilities = _facilities(slots, shared)
    rest = _grid(slots, [index for index in shared if not slots[index].at_agents], most)
    assignments = _assignments(layout, slots, order, most)
    if _assigns_to_facilities(layout, slots, len(facilities)):
        at_runs = _combined(_at_assigned_runs(layout, slots, facilities, order, most), rest, [{}], most)
    else:
        # An assignment may send agents who share a location to different facilities.
        agents = order if layout.is_per_agent else list({profile.locations[i]: i for i in order}.values())
        at_runs = _combined(_at_runs(slots, facilities, agents, most), rest, assignments, most)
    on_grid = _combined(_grid(slots, shared, max(most // len(assignments), 1)), [{}], assignments, most)
    for values in chain(at_runs, on_grid):
        yield tuple([values[index] for index in range(len(slots))])


def _combined(
    places: list[_Values[N]], rest: list[_Values[N]], assignments: list[_Values[N]], most: int
) -> Iterator[_Values[N]]:
    """Each of the places, with as many of the assignments and of the values for the other slots as can be afforded."""
    per_place = max(4 * most // (len(places) or 1), 1)
    details = _spread(list(product(assignments, _spread(rest, per_place))), per_place)
    for place, (assignment, other) in product(places, details):
        yield place | assignment | other


def _facilities(slots: list[Slot[N]], shared: list[int]) -> list[list[int]]:
    """The slots of each facility's location."""
    facilities: list[list[int]] = []
    for index in shared:
        if not slots[index].at_agents:
            continue
        if slots[index].leaf.axis:  # The second coordinate of a point belongs with the first.
            facilities[-1].append(index)
        else:
            facilities.append([index])
    return facilities


def _in_order(profile: Profile[N]) -> list[int]:
    """The agents from left to right. Labels have no order."""
    agents = range(len(profile.locations))
    try:
        return sorted(agents, key=profile.locations.__getitem__)
    except TypeError:
        return list(agents)


def _spread(items: Sequence[T], most: int) -> Sequence[T]:
    """At most so many of the items, evenly spaced, with the first and the last."""
    if len(items) <= most:
        return items
    return [items[k * (len(items) - 1) // max(most - 1, 1)] for k in range(most)]


def _grid(slots: list[Slot[N]], indices: list[int], most: int) -> list[_Values[N]]:
    """Every combination of these slots' points, of which the longest lists are thinned until there are few enough."""
    counts = [min(len(slots[index].points), most) for index in indices]
    while math.prod(counts) > most:
        longest = counts.index(max(counts))
        counts[longest] -= 1 + counts[longest] // 8
    axes = [_spread(slots[index].points, count) for index, count in zip(indices, counts)]
    return [dict(zip(indices, values)) for values in product(*axes)]


def _splits(count: int, runs: int, most: int, may_be_empty: bool) -> Iterator[tuple[int, ...]]:
    """Ways to cut so many agents into runs, each as the bounds of its runs. The most even one is first."""
    even = tuple(count * k // runs for k in range(runs + 1))
    yield even
    cuts: Sequence[int] = range(count + 1) if may_be_empty else range(1, count)
    while math.comb(max(len(cuts) + (runs - 2) * may_be_empty, 0), runs - 1) > most:
        cuts = _spread(cuts, min(len(cuts) * 7 // 8, most))
    for inner in (combinations_with_replacement if may_be_empty else combinations)(cuts, runs - 1):
        if (0, *inner, count) != even:
            yield 0, *inner, count


def _at_runs(slots: list[Slot[N]], facilities: list[list[int]], agents: list[int], most: int) -> list[_Values[N]]:
    """Each facility serves a run of the agents, from left to right."""
    if not facilities:
        return []
    places = []
    for bounds in _splits(len(agents), len(facilities), most // 2, may_be_empty=False):
        runs = [agents[start : max(end, start + 1)] for start, end in pairwise(bounds)]
        places += _serving(slots, facilities, runs)
    if len(facilities) == 1:  # In the plane, the grid is too coarse to hold each agent's point.
        places += [{index: slots[index].at_agents[agent] for index in facilities[0]} for agent in _spread(agents, most)]
    return places


def _assigns_to_facilities(layout: Layout, slots: list[Slot[N]], facilities: int) -> bool:
    """Whether each agent's part of an outcome is one choice, with as many options as there are facilities."""
    first_agents = [slot for slot, leaf in zip(slots, layout.leaves) if leaf.agent == 0]
    return facilities > 1 and [len(slot.options) for slot in first_agents] == [facilities]


def _at_assigned_runs(
    layout: Layout, slots: list[Slot[N]], facilities: list[list[int]], agents: list[int], most: int
) -> list[_Values[N]]:
    """Each facility serves the run that is assigned to it. They may differ in capacity, so any may be on the left."""
    count = len(facilities)
    slot_of = {leaf.agent: index for index, leaf in enumerate(layout.leaves) if leaf.agent is not None}
    options = slots[slot_of[0]].options
    orders = list(permutations(range(count))) if count <= _MOST_PERMUTED else [range(count), range(count)[::-1]]
    places = []
    for bounds in _splits(len(agents), count, 2 * most, may_be_empty=True):
        left_to_right = [agents[start:end] for start, end in pairwise(bounds)]
        for order in orders:
            runs = [left_to_right[position] for position in order]
            assignment = {slot_of[agent]: option for option, run in zip(options, runs) for agent in run}
            places += [place | assignment for place in _serving(slots, facilities, [run or agents for run in runs])]
    return places


def _serving(slots: list[Slot[N]], facilities: list[list[int]], runs: list[list[int]]) -> list[_Values[N]]:
    """The facilities at the middles of their runs, and at the medians."""
    served = [(index, run) for indices, run in zip(facilities, runs) for index in indices]
    middles = {index: _middle(slots[index], run) for index, run in served}
    medians = {index: slots[index].at_agents[run[(len(run) - 1) // 2]] for index, run in served}
    return [middles, medians]


def _middle(slot: Slot[N], run: list[int]) -> Element[N]:
    values = [slot.at_agents[agent] for agent in run]
    if slot.options or isinstance(values[0], tuple) or is_label(values[0]):
        return values[len(values) // 2]
    numbers = cast("list[N]", values)
    return (min(numbers) + max(numbers)) / 2


def _assignments(layout: Layout, slots: list[Slot[N]], order: list[int], most: int) -> list[_Values[N]]:
    """Values for the slots that are per agent: the same within each run of neighbours, or else the agent's location."""
    own = {index: leaf.agent for index, leaf in enumerate(layout.leaves) if leaf.agent is not None}
    if not own:
        return [{}]
    rank = {agent: position for position, agent in enumerate(order)}
    runs = min(max(len(slots[index].points) for index in own), len(order) + 1, 10)
    choices = {index: _spread(slots[index].points, runs) for index in own}
    assignments = []
    for bounds in _splits(len(order), runs, most, may_be_empty=True):
        run_at = [run for run, (start, end) in enumerate(pairwise(bounds)) for _ in range(start, end)]
        assignments.append({i: choices[i][run_at[rank[agent]] % len(choices[i])] for i, agent in own.items()})
    at_home = {index: slots[index].at_agents[agent] for index, agent in own.items() if slots[index].at_agents}
    return [assignments[0] | at_home, *assignments] if at_home else assignments
