"""The ratio, or the gap, is at most an expression in n and m."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from random import Random

from adversary._domains.outcome import map_place
from adversary._domains.profile import Profile, convert
from adversary._features.check.result import BeatenElsewhere, BoundFacts, BoundOptions, BoundSizes, StatedBound
from adversary._features.check.statements.bound_values import BoundValues, is_within_rounding
from adversary._features.check.statements.statement import (
    NOT_SEARCHED,
    Conclusion,
    ScoredWitness,
    SearchPart,
    Statement,
)
from adversary._features.check.stored_witness import StoredWitness
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import score_of
from adversary._features.prove.every_n import widest
from adversary._features.prove.goals import bounded
from adversary._features.prove.result import Proof
from adversary._features.prove.verb import decide
from adversary._features.search.result import had_fair_try
from adversary._features.search.verb import default_budget, search_worst_case
from adversary._models.runs import FEW_AGENTS
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import rational, snap, to_float, to_fraction, to_score
from adversary._numbers.surds import compare
from adversary._numbers.types import INFINITY, ONE, Rational, is_finite
from adversary._questions.question import model_space
from adversary._questions.ratio import Measure, RatioQuestion
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import NothingValidYet
from adversary._search.known import to_candidate
from adversary._search.points import random_point
from adversary._search.presenting.limit_path import limit_along, nearer
from adversary._search.shapes import random_frame
from adversary._usercode.returned import Unreadable

_SEARCHES_PER_BUDGET = 12  # With more searches than this, the default budget grows in proportion.
_SEARCH_PRECISION = ONE / 10**13  # as near as a search comes to a worst case that no fraction attains
_FLOAT_SHORTFALL = ONE / 10**4  # as far as float evidence may lie below a bound that it reaches
_TARGET_SHORTFALL = ONE / 10**6  # A target this near a bound stands for it, as one for a root or a limit has to.
_SAMPLED_PROFILES = 24  # on which a model's own optimum is put to the test
_SAMPLED_SIZES = 4  # the smallest of the scope, where a search for a better outcome is quick


class BoundStatement(Statement):
    question: RatioQuestion

    def __init__(self, subject: Subject, bound: Expression, measure: Measure, is_tight: bool, scope: Scope) -> None:
        subject = dataclasses.replace(subject, setting=subject.setting.deferring())
        self._subject = subject
        self._is_tight = is_tight
        space = model_space(subject.setting.model, scope)
        self.question = RatioQuestion(subject.mechanism, subject.setting, space, measure)
        self._bound = BoundValues(bound, scope)
        options = BoundOptions(
            setting=subject.setting_record, at_most=bound.text, tight=is_tight, measure=measure, scope=scope
        )
        self.stated = StatedBound(question=options, mechanism=subject.mechanism_record)
        self.text = f"{measure} at most {bound.text}"
        if is_tight:
            self.text += ", and tight"
        searches = max(len(self._bound.searched_sizes), _SEARCHES_PER_BUDGET)
        self.default_budget = default_budget(subject.setting) * searches // _SEARCHES_PER_BUDGET

    def search(self, effort: Effort, runner: Runner, known: Sequence[StoredWitness]) -> Iterator[SearchPart]:
        profiles = [witness.case.truth for witness in known]
        parts = list(enumerate(self._bound.searched_sizes))
        for index, sizes in runner.parts(parts, lambda _: self.text):
            budget = None if effort.budget is None else (effort.budget + index) // len(parts)
            # An early stop may miss a rare flaw, and here a miss would read "not refuted".
            in_full = dataclasses.replace(effort, budget=budget, may_stop_early=False)
            yield self._search_at(sizes, in_full, runner, profiles)

    def _search_at(
        self, sizes: BoundSizes, effort: Effort, runner: Runner, known: Sequence[Profile[Rational]]
    ) -> SearchPart:
        if effort.budget == 0 or runner.deadline.passed():
            return NOT_SEARCHED
        scope = self._bound.scope_at(sizes)
        bound = self._bound.approximately_at(sizes)
        if is_finite(bound) and effort.target < bound - _TARGET_SHORTFALL:
            effort = dataclasses.replace(effort, target=INFINITY)  # It would stop the search short of the bound.
        try:
            found = search_worst_case(self._subject, scope, self.question.measure, effort, runner, known)
        except NothingValidYet as stopped:
            return SearchPart(None, stopped.evaluations, is_fair=False)
        witness = StoredWitness.of_profile(found.witness, found.approaches)
        score = to_score(score_of(found, self.question.measure))
        exceeds = compare(score, self._bound.at(self._bound.sizes_of(witness.case.truth))) > 0
        if not (exceeds and self._subject.setting.searches_optimum):
            return SearchPart(witness, found.evaluations, had_fair_try(found))
        comparison = map_place(found.optimal_outcome, rational)
        with_comparison = StoredWitness(witness.case, comparison=comparison)
        if found.optimum_cut_short:  # Another search for the optimum would take the time of the other claims.
            witness = with_comparison
        return SearchPart(witness, found.evaluations, had_fair_try(found), with_comparison)

    def prove(self, runner: Runner) -> Proof:
        goal = bounded(self._subject, self.question.space.scope, self.question.measure, self._bound.expression)
        return decide(self._subject, goal, runner, searched=True)

    def replay(self, witness: StoredWitness) -> ScoredWitness | None:
        if to_candidate(widest(self.question.space), witness.case) is None:
            return None
        return self.refute_by_comparison(witness) or self._replay_against_optimum(witness)

    def refute_by_comparison(self, witness: StoredWitness) -> ScoredWitness | None:
        """Any feasible outcome will do, since a better one could only raise the score."""
        setting = self._subject.setting
        profile = witness.case.truth
        if witness.comparison is None or not setting.searches_optimum or not self.question.is_valid(witness.case):
            return None
        if setting.exact_users_optimum(profile) is not None:
            return None
        try:
            place = setting.allowed.read_place(witness.comparison, len(profile.groups), rational)
        except Unreadable:
            return None
        if not setting.allowed.exactly_allows(profile, place) or setting.allowed.is_doubtful(profile, place):
            return None
        assessment = assess(self._subject, profile, place)
        value = assessment.ratio if self.question.measure == "ratio" else assessment.gap
        if value is None:
            return None
        score = to_score(value)
        sizes = self._bound.sizes_of(profile)
        bound = self._bound.at(sizes)
        if compare(score, bound) <= 0 or is_within_rounding(self.question, assessment, bound):
            return None
        return ScoredWitness(StoredWitness(witness.case, comparison=place), score, True, sizes)

    def _replay_against_optimum(self, witness: StoredWitness) -> ScoredWitness | None:
        profile = witness.case.truth
        replay = self.question.replay(witness.case, thorough=True)
        if replay is None:
            return None
        sizes = self._bound.sizes_of(profile)
        bound = self._bound.at(sizes)
        exceeds = compare(replay.score, bound) > 0
        if replay.inexact:
            refutes = exceeds and not is_within_rounding(self.question, assess(self._subject, profile), bound)
            return ScoredWitness(StoredWitness(witness.case), replay.score, refutes, sizes)
        end = witness.approaches
        limit = None if end is None else limit_along(self.question, profile, end)
        if end is None or limit is None or limit <= replay.score:
            return ScoredWitness(StoredWitness(witness.case), replay.score, exceeds, sizes)
        if not exceeds and compare(limit, bound) > 0:  # Only a concrete profile refutes.
            closer = self._exceeding_on_path(profile, end)
            if closer is not None:
                return self.replay(closer)
        return ScoredWitness(StoredWitness(witness.case, end), limit, exceeds, sizes)

    def _exceeding_on_path(self, start: Profile[Rational], end: Profile[Rational]) -> StoredWitness | None:
        """A profile between these two, close to `end`, whose score exceeds the bound."""
        bound = self._bound.at(self._bound.sizes_of(start))
        for digits in range(10, 161, 3):
            case = nearer(start, end, ONE / 10**digits, self.question.setting.model.attributes)
            if case is None:
                return None
            replay = self.question.replay(case, thorough=True)
            if replay is not None and compare(replay.score, bound) > 0:
                return StoredWitness(case, end)
        return None

    def beaten_optimum(self, profiles: Iterable[Profile[Rational]] | None = None) -> BeatenElsewhere | None:
        if not self.setting.has_users_optimum:
            return None
        for profile in self._sample() if profiles is None else profiles:
            if beaten := assess(self._subject, profile).beaten_optimum:
                return BeatenElsewhere(profile=convert(profile, to_fraction), beaten=beaten)
        return None

    def _sample(self) -> Iterator[Profile[Rational]]:
        """Valid profiles in simple fractions. The search takes the optimum at its word, so it is no guide to them."""
        space = self.question.space
        sizes = space.scope.agents[:_SAMPLED_SIZES]
        rng = Random(0)
        for index in range(_SAMPLED_PROFILES if sizes[0] <= FEW_AGENTS else 1):
            frame = random_frame(space, sizes[index % len(sizes)], rng)
            case = frame.case([snap(x, 0.01) for x in random_point(frame, rng)])
            if self.question.is_valid(case):
                yield case.truth

    def conclude(self, best: Sequence[ScoredWitness]) -> Conclusion:
        refuting = [scored for scored in best if scored.is_decisive]
        if refuting:
            return self._with_nearest(Conclusion("refuted", not_reached_at=()), refuting)
        missed = self._sizes_not_reached(best) if self._is_tight else []
        if not missed:
            return self._with_nearest(Conclusion("not_refuted", not_reached_at=()), best)
        named = tuple(sizes for sizes in missed if sizes != BoundSizes())
        too_low = [scored for scored in best if scored.sizes in missed]
        return self._with_nearest(Conclusion("not_reached", not_reached_at=named), too_low)

    def _with_nearest(self, conclusion: Conclusion, candidates: Sequence[ScoredWitness]) -> Conclusion:
        """Adds the witness that is highest relative to the bound, and among equals the one with most agents."""
        if not candidates:
            return conclusion
        nearest = min(candidates, key=lambda scored: (self._slack(scored), -len(scored.witness.case.truth.groups)))
        case, end, comparison, _ = nearest.witness
        facts = BoundFacts(
            assessment=assess(self._subject, case.truth, comparison),
            limit=None if end is None else to_fraction(nearest.score),
            approaches=None if end is None else convert(end, to_fraction),
            bound_value=to_float(self._bound.approximately_at(nearest.sizes)),
            at=nearest.sizes,
            within_rounding=not nearest.is_decisive and self._ties_by_rounding(nearest),
        )
        return conclusion._replace(witness=convert(case.truth, to_fraction), facts=facts)

    def _slack(self, scored: ScoredWitness) -> float:
        """Roughly how far a witness lies below the bound. It only chooses which one to show."""
        bound = self._bound.approximately_at(scored.sizes)
        return 0 if bound == scored.score else round(to_float(bound) - to_float(scored.score), 9)

    def _sizes_not_reached(self, best: Sequence[ScoredWitness]) -> list[BoundSizes]:
        reached = {scored.sizes for scored in best if self._reaches_bound(scored)}
        return [sizes for sizes in self._bound.searched_sizes if sizes not in reached]

    def _reaches_bound(self, scored: ScoredWitness) -> bool:
        bound = self._bound.at(scored.sizes)
        score = scored.score
        if not is_finite(score) or compare(score, bound) >= 0:
            return True
        # A simple fraction is the worst case itself. A very fine one stands for a number beside it.
        if score.denominator > 10**6 and compare(score + _SEARCH_PRECISION, bound) >= 0:
            return True
        return self._ties_by_rounding(scored)

    def _ties_by_rounding(self, scored: ScoredWitness) -> bool:
        """Rounding explains any ratio where costs are tiny, so a score below the bound must also be close to it."""
        bound = self._bound.at(scored.sizes)
        if is_finite(scored.score) and compare(scored.score + _FLOAT_SHORTFALL, bound) < 0:
            return False
        return is_within_rounding(self.question, assess(self._subject, scored.witness.case.truth), bound)
