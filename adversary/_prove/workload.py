"""How much a proof for one number of agents has to go through, and whether that is too much."""

import math
from itertools import islice
from typing import NamedTuple

from adversary._limits import MAX_AGENTS_IN_PROOF
from adversary._prove.goals import Goal
from adversary._prove.layouts import Layout, Symmetry, numberings, outlines
from adversary._prove.pieces import count_pieces
from adversary._questions.candidate import LOCATION, TRUTHFUL
from adversary._questions.space import Space

_MAX_LAYOUTS = 20_000
_MAX_ARRANGEMENTS = 2_000_000  # of all layouts together; each counts once for each piece of the outcomes


class Workload(NamedTuple):
    """Counts of layouts and of arrangements. Which of them apply depends on what the code reads."""

    ungrouped: int  # layouts that differ in more than their groups
    layouts: int
    unlabelled: int  # arrangements in one order, if the groups' labels make no difference
    labelled: int  # and if they do
    orders: int
    alternatives: int  # pieces of the outcomes that are compared with

    def is_too_much(self, symmetry: Symmetry, ignores_groups: bool) -> bool:
        layouts = self.ungrouped if ignores_groups else self.layouts
        in_one_order = self.unlabelled if symmetry.groups else self.labelled
        if ignores_groups:
            in_one_order = in_one_order * self.ungrouped // max(self.layouts, 1)
        orders = 1 if symmetry.agents else self.orders
        return layouts > _MAX_LAYOUTS or in_one_order * orders * self.alternatives > _MAX_ARRANGEMENTS


def workload_of(goal: Goal, n: int) -> Workload | None:
    """The workload for n agents, or None if it is too much whatever the code reads."""
    space = goal.question.space
    scope = space.scope
    if n > MAX_AGENTS_IN_PROOF or any(islice(numberings(n, scope.groups[-1]), 10 * _MAX_LAYOUTS, None)):
        return None
    every = list(islice(outlines(space, n), _MAX_LAYOUTS + 1))
    if len(every) > _MAX_LAYOUTS:
        return None
    counts = [count_pieces(domain) for domain in space.domains]
    by_roles = {outline.roles: _count_layouts(space, counts, outline) for outline in every}
    layouts = sum(by_roles[outline.roles] for outline in every)
    labelled = sum(by_roles[each.roles] * math.perm(m, each.count_groups()) for each in every for m in scope.groups)
    # With given sizes, all labels are gone through to find those that fit.
    unlabelled = labelled if scope.sizes else layouts * len(scope.groups)
    allowed = goal.question.setting.allowed
    alternatives = count_pieces(allowed.domain_for(n)) if goal.has_comparison and not allowed.candidates else 1
    workload = Workload(sum(by_roles.values()), layouts, unlabelled, labelled, math.factorial(n), alternatives)
    return None if workload.is_too_much(Symmetry(True, True), ignores_groups=True) else workload


def _count_layouts(space: Space, counts: list[int], outline: Layout) -> int:
    """How many layouts have this outline. `counts` holds the number of pieces of each part."""
    n = len(outline.roles)
    misreporting = n - outline.roles.count(TRUTHFUL)
    locations = math.comb(counts[LOCATION] + n - 1, n)
    attributes: int = math.prod(counts[1:]) ** n
    reports: int = math.prod(counts[part] for part in space.private_parts) ** misreporting
    return locations * attributes * reports


def too_much(n: int) -> str:
    """Why the claim is undecided, if the workload is too much."""
    return f"{n} agents have too many orders, groupings and discrete choices to go through. Narrow the scope."
