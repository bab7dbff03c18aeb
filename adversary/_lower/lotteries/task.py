"""One task of the search: it solves linear programs, counts that work, and keeps the best profiles."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random
from typing import NamedTuple, TypedDict

from adversary._domains.checks import profile_from_dict
from adversary._domains.profile import Profile
from adversary._domains.written import ProfileData
from adversary._lower.lotteries.certificate import bound_of
from adversary._lower.lotteries.constraints import System
from adversary._lower.lotteries.family import Family, Reports, shared_by
from adversary._lower.lotteries.likely_lies import likely_lies
from adversary._lower.lotteries.program import NEGLIGIBLE, Solution, shortfalls, solve
from adversary._lower.lotteries.rounding import exact_weights
from adversary._lower.problem import BoundProblem
from adversary._models.setting import Setting
from adversary._numbers.rationals import format_exact, parse_exact
from adversary._numbers.types import Rational, Score, is_finite
from adversary._questions.profiles import in_model
from adversary._runs.deadline import Deadline
from adversary._search.task_loop import BudgetExhausted, TaskAccount

_LEAST_GAIN = 1e-4  # Profiles that are more, or less round, have to gain this much.
_FEW_PROFILES = 60  # So few are dropped a few at a time, since their programs are quick.
_CALL = 40  # A call of HiGHS takes as long as this many constraints, however small the program is.
_LARGE_PROGRAM = 500  # constraints. Beyond it, the time grows with their square.


class FoundData(TypedDict):
    """A `Found` in the data of a task."""

    bound: str
    profiles: list[ProfileData]
    anonymous: bool


class Found(NamedTuple):
    """Profiles of one family, and the bound that they give."""

    bound: Score
    profiles: tuple[Profile[Rational], ...]
    anonymous: bool

    def to_data(self) -> FoundData:
        profiles = [profile.to_dict() for profile in self.profiles]
        return FoundData(bound=format_exact(self.bound), profiles=profiles, anonymous=self.anonymous)

    @staticmethod
    def from_data(data: FoundData, setting: Setting) -> Found:
        profiles = tuple(in_model(profile_from_dict(profile), setting) for profile in data["profiles"])
        return Found(parse_exact(data["bound"]), profiles, bool(data["anonymous"]))

    def in_family(self, problem: BoundProblem, is_checked: bool = False) -> tuple[Family, list[Reports]]:
        family = Family(problem, shared_by(self.profiles[0]), self.anonymous, is_checked)
        return family, list(dict.fromkeys(family.in_order(family.reports(profile)) for profile in self.profiles))

    def merit(self, problem: BoundProblem) -> Merit:
        return Merit(float(self.bound), complexity(*self.in_family(problem)))


def complexity(family: Family, profiles: Sequence[Reports]) -> tuple[int, ...]:
    """How hard an argument is to read: its numbers of profiles, agents and groups, then the size of its fractions."""
    agents, alphas, parameters = family.shared
    coordinates = {x for reports in profiles for report in reports for _, xs in report for x in xs}
    numbers = [*alphas, *(x for _, x in parameters), *coordinates]
    return len(profiles), agents, len(alphas), sum(int(abs(x.numerator) + x.denominator) for x in numbers)


class Merit(NamedTuple):
    bound: float
    complexity: tuple[int, ...]

    def beats(self, other: Merit | None) -> bool:
        """Whether this is simpler and no weaker, or clearly stronger."""
        if other is None:
            return True
        if self.complexity < other.complexity:
            return self.bound >= other.bound - NEGLIGIBLE
        return self.bound > other.bound + _LEAST_GAIN


def merit_of(solution: Solution) -> Merit:
    return Merit(solution.bound, complexity(solution.system.family, solution.needed))


def better(solution: Solution, rival: Solution | None) -> Solution:
    return rival if rival is not None and merit_of(rival).beats(merit_of(solution)) else solution


def found_in(solution: Solution) -> Found:
    """The profiles that give the solution's bound, with that bound made exact."""
    family = solution.system.family
    bound = bound_of(solution.system, exact_weights(solution))
    return Found(bound, tuple(map(family.profile, solution.needed)), family.anonymous)


class LotteryTask(TaskAccount):
    """An evaluation is one constraint of a linear program, or about one cost that is worked out for it."""

    def __init__(self, problem: BoundProblem, allowance: int, target: Score, deadline: Deadline, rng: Random) -> None:
        super().__init__(allowance, target, deadline)
        self.problem = problem
        self.rng = rng
        self.best: Solution | None = None
        self._best_merit: Merit | None = None

    def spend(self, evaluations: int = 1) -> None:
        """A step may be larger than what is left. It is still taken, and is the last."""
        super().spend(max(min(evaluations, self.left), 1))

    def usable(self, family: Family, profiles: Iterable[Reports]) -> list[Reports]:
        """Each of these profiles once, if it may take part."""
        kept = []
        for reports in dict.fromkeys(profiles):
            work = family.work
            if family.costs(reports) is not None:
                kept.append(reports)
            if family.work > work:
                self.spend(family.work - work)
        return kept

    def solve(self, family: Family, profiles: Sequence[Reports], earlier: Solution | None = None) -> Solution | None:
        """The solution on these usable profiles. If it needs too many, the least important are left out.

        An `earlier` solution on some of them tells which lies can be left out of a large program.
        """
        while profiles:
            system = System(family, profiles, likely_lies(family, profiles, earlier, self.rng))
            size = len(system.constraints)
            self.spend(_CALL + size * max(size, _LARGE_PROGRAM) // _LARGE_PROGRAM)
            solution = solve(system, self._deadline.at)
            if solution is None:
                break
            excess = len(solution.needed) - self.problem.max_profiles
            if excess <= 0:
                self._offer(solution)
                return solution
            dropped = (excess + 1) // 2 if len(solution.needed) <= _FEW_PROFILES else excess
            profiles = sorted(solution.needed, key=solution.importance.__getitem__)[dropped:]
            earlier = solution
        return None

    def attacked(self, solution: Solution, newcomers: Sequence[Reports]) -> list[Reports]:
        """Those of these usable profiles on which the solution can be attacked, with the worst first."""
        if not newcomers:
            return []
        amounts, size = shortfalls(solution, newcomers, self._deadline.at)
        self.spend(_CALL + size // 2)
        ranked = sorted(zip(amounts, newcomers), key=lambda pair: -pair[0])
        return [reports for amount, reports in ranked if amount > 100 * NEGLIGIBLE]

    def _offer(self, solution: Solution) -> None:
        """Keeps the solution if it is the best so far. Ends the task if it reaches the target."""
        if solution.bound >= float(self.target) - NEGLIGIBLE and found_in(solution).bound >= self.target:
            self.best = solution
            raise BudgetExhausted
        merit = merit_of(solution)
        if merit.beats(self._best_merit):
            self.best = solution
            self._best_merit = merit

    @property
    def has_target(self) -> bool:
        return is_finite(self.target)
