"""Leaves out agents and groups that a bound does not need."""

from collections.abc import Iterator

from adversary._lower.lotteries.family import GROUP, Family, Report, Reports
from adversary._lower.lotteries.program import Solution
from adversary._lower.lotteries.task import LotteryTask, better


def simplify(task: LotteryTask, solution: Solution) -> Solution:
    """The solution with fewer agents or groups, as long as it gets no weaker."""
    for family, profiles in (*_without_a_group(solution), *_without_an_agent(solution)):
        scope = task.problem.scope
        if family.shared.agents in scope.agents and len(family.shared.alphas) in scope.groups:
            simpler = better(solution, task.solve(family, task.usable(family, map(family.in_order, profiles))))
            if simpler is not solution:
                return simplify(task, simpler)
    return solution


def _without_a_group(solution: Solution) -> Iterator[tuple[Family, list[Reports]]]:
    """The profiles with the members of one group moved to the first of the others."""
    family = solution.system.family
    alphas = family.shared.alphas

    def moved(report: Report, gone: int) -> Report:
        (group,), _ = report[GROUP]
        label = 0 if group == gone else group - (group > gone)
        return (*report[:GROUP], ((label,), ()), *report[GROUP + 1 :])

    for gone in reversed(range(len(alphas)) if len(alphas) > 1 else ()):
        shared = family.shared._replace(alphas=alphas[:gone] + alphas[gone + 1 :])
        profiles = [tuple(moved(report, gone) for report in reports) for reports in solution.needed]
        yield Family(family.problem, shared, family.anonymous), profiles


def _without_an_agent(solution: Solution) -> Iterator[tuple[Family, list[Reports]]]:
    """The profiles without an agent who has the same report in all of them."""
    family = solution.system.family
    first, *others = needed = solution.needed
    smaller = Family(family.problem, family.shared._replace(agents=len(first) - 1), family.anonymous)
    for agent in family.distinct_agents(first):
        report = first[agent]
        if all(report in reports if family.anonymous else report == reports[agent] for reports in others):
            places = [reports.index(report) if family.anonymous else agent for reports in needed]
            yield smaller, [reports[:k] + reports[k + 1 :] for reports, k in zip(needed, places)]
