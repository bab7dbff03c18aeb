"""The short cuts of the built-in models for a model that promises nothing: we guess its traits, and keep testing them.

The guesses serve only the float scores and cells that guide a search. Nothing reported rests on them.
"""

import math
from collections.abc import Callable
from typing import TypeAlias, cast

from adversary._domains.outcome import Outcome, Place
from adversary._domains.profile import Profile
from adversary._models.optimum.envelope import lowest_between_sites
from adversary._models.optimum.finder import OptimumFinder
from adversary._models.optimum.slots import number_segment
from adversary._models.runs import FEW_AGENTS, runs_alike
from adversary._models.setting import Setting
from adversary._models.valuation import Losses
from adversary._numbers.infinity import weighted
from adversary._numbers.types import N

_Known: TypeAlias = dict[Place[float], float]  # the loss at each place that has been tried

_FIRST_TESTS = 6
_TEST_EVERY = 32  # estimates


def can_estimate(setting: Setting) -> bool:
    """Whether each judgement would search for the optimum, so that guesses have something to save."""
    is_finite = setting.allowed.candidates is not None or not setting.allowed.domain_for(1).dimension
    return setting.searches_optimum and not setting.has_users_optimum and not is_finite


class Estimator:
    """It starts with two guesses, and drops one for good when a judgement without it shows that it is wrong.

    Its answers depend on the profiles that it has seen. So each task has its own, and finds the same wherever it runs.
    """

    def __init__(self, setting: Setting) -> None:
        self.is_anonymous = not setting.is_per_agent  # Agents who are alike have the same cost.
        self.bends_only_at_sites = True  # So the optimum is at sites, or where two costs cross between them.
        self._setting = setting
        self._estimates = 0
        domain = setting.allowed.domain
        self._line = domain if domain.is_number and not setting.allowed.is_restricted else None

    def estimate(self, profile: Profile[float], outcome: Outcome[float]) -> tuple[float, float]:
        """The objective at the outcome, and at the optimum."""
        setting = self._setting
        if not (self.is_anonymous or self.bends_only_at_sites):
            return setting.judge(profile, outcome)[:2]
        if setting.model.optimum is not None and (given := setting.given_optimum(profile)) is not None:
            return setting.compare(profile, outcome, given)[:2]
        runs = runs_alike(profile) if self.is_anonymous else None
        has_formula = setting.traits.all_costs_at_place and len(profile.groups) > FEW_AGENTS
        is_shared = runs and len(runs) < len(profile.groups) and not has_formula
        losses = setting.losses_in(profile, runs if is_shared else None)
        if self._line is not None and self.bends_only_at_sites:
            known, least, place = self._along_line(profile, losses)
        else:
            known = {}
            finder = OptimumFinder(setting, profile, [place for _, place in outcome])
            least, place = finder.estimate(losses, len(runs or profile.groups), self.bends_only_at_sites)
        value = self._value(profile, outcome, losses, known)
        self._estimates += 1
        if self._estimates <= _FIRST_TESTS or not self._estimates % _TEST_EVERY:
            return self._test(profile, outcome, value, least * setting.sense, place)
        return value, least * setting.sense

    def value_at(self, profile: Profile[N], place: Place[N]) -> N:
        """The objective at a place. Once the first tests are passed, one agent stands for those who are alike."""
        setting = self._setting
        if self.is_anonymous and self._estimates >= _FIRST_TESTS:
            return max(setting.losses_in(profile, runs_alike(profile))(place)) * setting.sense
        return setting.value_at(profile, place)

    def _along_line(self, profile: Profile[float], losses: Losses[float]) -> tuple[_Known, float, Place[float]]:
        """The loss at each site, the least loss, and where that is."""
        assert self._line is not None
        segment = number_segment(self._line, profile)
        sites = segment.sites
        at = cast("Callable[[float], float]", segment.at)
        parts = [losses(at(t)) for t in sites]
        known: _Known = dict(zip(sites, map(max, parts)))
        expected, best = lowest_between_sites(sites, parts)
        least = known[best] if best in known else max(losses(at(best)))
        if math.inf in known.values() or not _is_close(least, expected):
            self.bends_only_at_sites = False
        return known, least, at(best)

    def _value(self, profile: Profile[float], outcome: Outcome[float], losses: Losses[float], known: _Known) -> float:
        if len(outcome) > 1 and self._setting.ex_ante:
            return self._setting.value(profile, outcome)
        loss = 0.0
        for probability, place in outcome:
            loss += weighted(probability, known[place] if place in known else max(losses(place)))
        return loss * self._setting.sense

    def _test(
        self, profile: Profile[float], outcome: Outcome[float], value: float, optimum: float, place: Place[float]
    ) -> tuple[float, float]:
        """The two values without any guess. A guess that has led to others is dropped."""
        setting = self._setting
        judged = setting.judge(profile, outcome)
        if _is_close(judged.value, value) and _is_close(judged.optimum, optimum):
            return judged[:2]
        if not (_is_close(judged.value, value) and _is_close(setting.value_at(profile, place), optimum)):
            self.is_anonymous = False
        elif setting.gap(optimum, judged.optimum) > 0:
            self.is_anonymous &= self.bends_only_at_sites  # It is to blame if the other guess was not in use.
            self.bends_only_at_sites = False
        return judged[:2]


def _is_close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-12)
