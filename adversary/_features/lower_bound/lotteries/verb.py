"""The search for a lower bound on lotteries, as one part of a run."""

from adversary import _cutoff
from adversary._domains.profile import convert
from adversary._features.lower_bound.lotteries import records
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions
from adversary._lower.lotteries.certificate import bound_of
from adversary._lower.lotteries.conclusion import conclude
from adversary._lower.lotteries.constraints import System
from adversary._lower.lotteries.search import search
from adversary._lower.problem import BoundProblem
from adversary._numbers.rationals import to_fraction
from adversary._runs.runner import Runner
from adversary._search.effort import Effort


def search_lottery_bound(
    problem: BoundProblem, question: LowerBoundOptions, effort: Effort, runner: Runner
) -> LowerBound:
    found, evaluations = search(problem, effort, runner)
    with _cutoff.lifted():  # Past the deadline it only certifies the profiles that it has.
        system, weights, best = conclude(problem, found, runner.deadline)
        whole = System(system.family, system.profiles)
        bound = bound_of(system, weights)
        lotteries = None if best is None else records.draws_of(whole, best)
        if lotteries is not None and not records.are_best(whole, lotteries, bound):
            lotteries = None
        return LowerBound(
            question=question,
            effort=effort.record(),
            run=runner.notes(),
            bound=to_fraction(bound),
            profiles=tuple(convert(costs.profile, to_fraction) for costs in system.costs),
            sharp=records.is_sharp(whole, lotteries, bound),
            minimal=False,
            optima=records.optima_of(system),
            allowed=None,
            steps=None,
            certificate=records.certificate_of(system, weights),
            lotteries=lotteries,
            evaluations=evaluations,
        )
