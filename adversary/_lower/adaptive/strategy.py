"""What a task of the adaptive search does: it glances at many roots, and works on the drafts that promise most."""

import dataclasses
from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from adversary._domains.profile import Profile
from adversary._lower import families
from adversary._lower.adaptive.concluding import certify, nearer_to_the_caps, simplified
from adversary._lower.adaptive.draft import Draft, measured, with_handovers
from adversary._lower.adaptive.plans import Argument
from adversary._lower.adaptive.strengthening import tuned, with_deeper_plan, with_plain_plans
from adversary._lower.adaptive.task import AdaptiveTask
from adversary._lower.problem import BoundProblem
from adversary._lower.reports import clusters
from adversary._numbers.types import ONE, Rational, Score, is_finite
from adversary._search.task_loop import BudgetExhausted

_FIRST_SURVEY = 2_500  # evaluations for glances, before any draft gets more
_TO_CONCLUDE = 4_000  # evaluations past the allowance, for the last draft
_SURVEY_SHARE = 0.3  # of the evaluations after that
_PROMISE_AFTER_DOUBT = ONE * 99 / 100
_WORTH_TUNING = ONE * 24 / 25  # of the best bound
_REPAIRS = 3  # how often a draft gets new plans for values of t that the exact check finds open
_RANDOM_TRIES = 30
_HOPELESS = 100  # evaluations after which, if no root could be used, the model's costs are taken to be curved


@dataclasses.dataclass
class _Entry:
    draft: Draft
    failures: int = 0
    is_concluded: bool = False

    def promise(self, problem: BoundProblem) -> Score:
        """Its bound, less a little for each failure, and for each way in which its root is less than plain."""
        bound = self.draft.bound
        root = self.draft.argument.root
        is_narrow = (min(root.locations), max(root.locations)) != problem.span
        doubts = self.failures + len(clusters(root)) + len(set(root.groups)) + 2 * is_narrow
        return bound * _PROMISE_AFTER_DOUBT**doubts if is_finite(bound) else bound


class Exploration:
    """One task's drafts, one for each root that it has tried."""

    def __init__(self, task: AdaptiveTask, rng: Random) -> None:
        self._task = task
        self._rng = rng
        self._entries: dict[Profile[Rational], _Entry] = {}

    def run(self, hints: Sequence[Profile[Rational]]) -> None:
        """Goes on until the allowance is spent or the target is reached. `hints` are roots to try first."""
        task = self._task
        openings = self._openings(hints)
        surveyed = 0
        first_survey = min(_FIRST_SURVEY, task.allowance // 2)
        with suppress(BudgetExhausted):
            while task.bound < task.target and (self._entries or surveyed < _HOPELESS):
                if surveyed < first_survey + _SURVEY_SHARE * (task.evaluations - surveyed) or not self._entries:
                    before = task.evaluations
                    self._glance(next(openings))
                    surveyed += task.evaluations - before
                else:
                    self._work_on(self._most_promising())
        # The strongest draft may have been cut short. Checking it takes few evaluations, and they are not counted.
        spent = task.evaluations
        task.allowance = spent + min(_TO_CONCLUDE, task.allowance)
        with suppress(BudgetExhausted):
            open_entries = [entry for entry in self._entries.values() if not entry.is_concluded]
            if open_entries and task.bound < task.target:
                self._conclude(max(open_entries, key=lambda entry: entry.draft.bound), repairs=0)
        task.evaluations = spent

    def _most_promising(self) -> _Entry:
        """An argument that would take the lead as it is comes first, and of those the strongest and then simplest."""
        entries = self._entries.values()
        leading = [entry for entry in entries if not entry.is_concluded and self._task.would_lead(entry.draft.hope())]
        if leading:
            return min(leading, key=lambda entry: (-entry.draft.bound, entry.draft.argument.complexity()))
        return max(entries, key=lambda entry: entry.promise(self._task.problem))

    def _glance(self, argument: Argument) -> None:
        task = self._task
        task.spend()
        if argument.root not in self._entries and (draft := measured(task, argument)):
            best = max([ONE, *(entry.draft.bound for entry in self._entries.values())])
            halfway = (1 + best) / 2 if is_finite(best) else ONE  # A root that falls short of this is given up soon.
            self._entries[argument.root] = _Entry(with_plain_plans(task, draft, 0, self._rng, halfway))

    def _work_on(self, entry: _Entry) -> None:
        task = self._task
        task.spend()
        if not entry.is_concluded and task.would_lead(entry.draft.hope()):
            self._conclude(entry, _REPAIRS)
            return
        before = entry.draft
        entry.is_concluded = False
        entry.draft = with_plain_plans(task, entry.draft, _RANDOM_TRIES, self._rng)
        if deeper := with_deeper_plan(task, entry.draft, self._rng):
            entry.draft = with_plain_plans(task, deeper, 0, self._rng)
        if is_finite(task.bound) and entry.draft.bound > max(ONE, task.bound * _WORTH_TUNING):
            entry.draft = nearer_to_the_caps(task, tuned(task, entry.draft, self._rng))
        if entry.draft.bound <= before.bound and entry.draft.argument.size() <= before.argument.size():
            entry.failures += 1

    def _conclude(self, entry: _Entry, repairs: int) -> None:
        """Simplifies the draft. If it then holds for every t and is the best so far, it takes the lead."""
        task = self._task
        for repairs_left in reversed(range(repairs + 1)):
            entry.draft = with_handovers(task, entry.draft)
            if not task.would_lead(entry.draft.hope()):
                break
            plainest = simplified(task, entry.draft)
            weaker = certify(task, plainest, may_repair=repairs_left > 0)
            if weaker is None:
                break
            entry.draft = with_plain_plans(task, weaker, _RANDOM_TRIES, self._rng)
        entry.is_concluded = True

    def _openings(self, hints: Sequence[Profile[Rational]]) -> Iterator[Argument]:
        """The best argument and the hints, and then for ever a random root or a variation of a good one."""
        problem = self._task.problem
        rng = self._rng
        if leader := self._task.leader:
            yield Argument(_with_spare_groups(problem, leader.argument.root), leader.argument.plans)
        for hint in hints:
            yield Argument(_with_spare_groups(problem, hint), ())
        while True:
            if self._entries and rng.random() < 0.3:
                good = max(self._entries.values(), key=lambda entry: entry.promise(problem))
                root = families.varied(problem, [good.draft.argument.root], rng)
            else:
                small = rng.random() < 0.5
                drawn = [families.random_profile(problem, rng, small) for _ in range(rng.choice([1, 3, 8]))]
                root = families.plainest(drawn, rng)
                if rng.random() < 0.3:
                    root = _drawn_in(problem, root, rng)
            root = _in_one_group(problem, root) if rng.random() < 0.6 else _without_empty_groups(problem, root)
            yield Argument(_with_spare_groups(problem, root), ())


def _drawn_in(problem: BoundProblem, root: Profile[Rational], rng: Random) -> Profile[Rational]:
    """The root, shrunk towards the middle of the space."""
    middle = (problem.span[0] + problem.span[1]) / 2
    factor = ONE / rng.choice([2, 3, 4, 5, 10])
    return dataclasses.replace(root, locations=tuple(middle + factor * (x - middle) for x in root.locations))


def _in_one_group(problem: BoundProblem, root: Profile[Rational]) -> Profile[Rational]:
    """The root with as little to do with groups as the scope allows."""
    if problem.scope.sizes:
        return root
    n = len(root.groups)
    least = [problem.alpha_range(size, size)[0] for size in [n, *[0] * (problem.scope.groups[0] - 1)]]
    return dataclasses.replace(root, groups=(0,) * n, alphas=tuple(least))


def _without_empty_groups(problem: BoundProblem, root: Profile[Rational]) -> Profile[Rational]:
    """The root with its groups numbered as they come, so that roots which differ in nothing else count as one."""
    used = list(dict.fromkeys(root.groups))
    if problem.scope.sizes or len(used) not in problem.scope.groups:
        return root
    return dataclasses.replace(
        root, groups=tuple(map(used.index, root.groups)), alphas=tuple(root.alphas[j] for j in used)
    )


def _with_spare_groups(problem: BoundProblem, root: Profile[Rational]) -> Profile[Rational]:
    """The root with up to two empty groups for liars to join, as far as the scope allows."""
    if not problem.hides_group:
        return root
    count = min(problem.scope.groups[-1], len(set(root.groups)) + 2) - len(root.alphas)
    least, _ = problem.alpha_range(0, 0)
    return dataclasses.replace(root, alphas=(*root.alphas, *[least] * count))
