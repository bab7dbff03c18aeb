"""No strategyproof mechanism has a ratio below a number. An argument proves that, and no witness can refute it."""

import dataclasses
import json
import math
from collections.abc import Iterable
from pathlib import Path

from adversary._domains.checks import exact_profile
from adversary._errors import InputError
from adversary._features.check.result import LowerBoundClaim, StatedLowerBound
from adversary._features.check.stored_witness import StoredWitness
from adversary._features.lower_bound import sentences
from adversary._features.lower_bound.replay import replay_in
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions, best_bound
from adversary._features.lower_bound.verb import budget_of, problem_of, search_lower_bound
from adversary._files.results import well_formed
from adversary._models.setting import Setting
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_score
from adversary._numbers.surds import Surd, approximate, compare
from adversary._numbers.types import ONE
from adversary._questions.candidate import Case
from adversary._results.loading import new_audit, result_from_dict
from adversary._runs.runner import Runner
from adversary._search.effort import Effort

_PAST_A_ROOT = ONE / 10**12  # A rational bound proves an irrational one only if it is larger.
_FAIR_SHARE = 0.01  # of the default budget


class LowerBoundStatement:
    """It has no mechanism and no witness, so `check` takes it by a way of its own."""

    def __init__(self, bound: Expression, question: LowerBoundOptions, setting: Setting) -> None:
        scope = question.scope
        for variable, key, counts in (("n", "agents", scope.agents), ("m", "groups", scope.groups)):
            if variable in bound.variables and len(counts) > 1:
                raise InputError(f"`lower_bound` has {variable} in it, so give one number for `{key}`.")
        self._bound = bound.value(n=scope.agents[0], m=scope.groups[0])
        self._question = question
        self.setting = setting
        self._problem = problem_of(question, setting)
        self.stated = StatedLowerBound(question=LowerBoundClaim(lower_bound=bound.text, options=question))
        self.default_budget = budget_of(question, setting)
        mechanism = sentences.which_mechanisms(question)
        self.text = f"with {sentences.what_is_private(question)} private, no {mechanism} has a ratio below {bound.text}"

    def search(self, effort: Effort, runner: Runner) -> LowerBound:
        """It stops as soon as any argument proves the claim."""
        target = approximate(self._bound) + _PAST_A_ROOT if isinstance(self._bound, Surd) else self._bound
        aimed = dataclasses.replace(effort, target=target)
        return search_lower_bound(self._problem, self._question, aimed, runner, either_will_do=True)

    def is_proved_by(self, found: LowerBound | None) -> bool:
        return found is not None and compare(to_score(best_bound(found)), self._bound) >= 0

    def is_fair(self, evaluations: int, effort: Effort) -> bool:
        """Whether a search was long enough to say something by failing. One that had its whole budget was."""
        whole_budget = math.inf if effort.budget is None else effort.budget // 2  # A task may leave some unspent.
        return evaluations >= min(_FAIR_SHARE * self.default_budget, whole_budget)

    def recall(self, witnesses: Iterable[StoredWitness]) -> LowerBound | None:
        """The first remembered argument that proves the claim, and that replays in the model as it is today."""
        for witness in witnesses:
            if witness.lower_bound is None:
                continue
            earlier = result_from_dict(json.loads(witness.lower_bound), "A remembered lower bound")
            if isinstance(earlier, LowerBound) and self.is_proved_by(earlier):
                found = dataclasses.replace(earlier, question=self._question)
                audit = new_audit([Path()])
                with well_formed("A remembered lower bound"), audit.at("lower_bound"):
                    replay_in(found, self._problem, audit)
                if not (audit.problems or audit.undecided):
                    return found
        return None


def as_witness(found: LowerBound) -> StoredWitness:
    """The whole result, for the memory, under its first profile."""
    return StoredWitness(Case.without_lies(exact_profile(found.profiles[0])), lower_bound=json.dumps(found.to_dict()))
