"""The proofs about a design, and the lower bound to set beside it."""

import dataclasses
import math
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._features.design.result import DesignOptions, Guarantees, bounds_meet, with_any_agents
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions
from adversary._features.lower_bound.verb import DEFAULT_PROFILES, budget_of, problem_of, search_lower_bound
from adversary._features.prove.every_n import is_proved
from adversary._features.prove.goals import goal_of, strategyproof_claim
from adversary._features.prove.result import BoundClaim, Proof, ProofOptions, StrategyproofClaim
from adversary._features.prove.verb import decide
from adversary._features.search.result import WorstCase, supremum
from adversary._numbers.rationals import format_exact, to_score
from adversary._prove.engine import ProofSettings
from adversary._prove.goals import Goal
from adversary._prove.solver import load_z3
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._results.encoding import encode_fields
from adversary._runs.deadline import interrupted
from adversary._runs.journal import digest
from adversary._runs.runner import Runner
from adversary._search.effort import Effort

T = TypeVar("T")

_SECONDS = 60.0  # for each step, unless the run has a time limit of its own
_FEW_AGENTS = 3  # Up to here a proof size by size is quick.
_LONGEST_DENOMINATOR = 10_000
_DECIMALS = 10**5
_LOWER_BOUND_SHARE = 1 / 4  # of its own default budget


def bound_to_prove(found: WorstCase) -> str:
    """The worst case itself. If it seems irrational, a decimal just above it: z3 is slow with roots."""
    worst = supremum(found)
    if isinstance(worst, Fraction) and (found.closed_form or worst.denominator > _LONGEST_DENOMINATOR):
        return str(math.ceil(worst * _DECIMALS + Fraction(1, 10)) / _DECIMALS)
    return format_exact(worst)


def lower_bound_question(question: DesignOptions, randomized: bool) -> LowerBoundOptions | None:
    """The question about all mechanisms of the design's kind. Without lies, or for a gap, there is none."""
    search = question.search
    if question.lies is None or search.measure != "ratio":
        return None
    return LowerBoundOptions(
        setting=search.setting.without_lottery(),
        scope=search.scope,
        private=question.lies.private,
        at_agent=False,
        max_profiles=DEFAULT_PROFILES,
        randomized=randomized,
        lottery=search.setting.lottery if randomized else "ex-post",
    )


@dataclasses.dataclass
class Certifier:
    question: DesignOptions
    subject: Subject
    found: WorstCase
    most_agents: int  # in a proof that goes size by size
    runner: Runner
    remarks: list[str] = dataclasses.field(default_factory=list)

    def certify(self, by_construction: bool, randomized: bool, seed: int) -> Guarantees:
        """It stops at a proof that is refuted, since the design is then not the winner that it seemed."""
        lies = self.question.lies
        proof = truthful = bound = None
        if supremum(self.found) != math.inf:
            search = self.question.search
            claim = BoundClaim(at_most=bound_to_prove(self.found), measure=search.measure, setting=search.setting)
            proof = self._step("proving the bound", lambda: self._prove(claim))
        if lies is not None and not by_construction and not _is_refuted(proof):
            truthful = self._prove_strategyproof()
        asked = lower_bound_question(self.question, randomized)
        if asked is not None and not (_is_refuted(proof) or _is_refuted(truthful)):
            bound = self._step("seeking a lower bound", lambda: self._lower_bound(asked, seed))
        if by_construction and bounds_meet(proof, bound):  # "Optimal" rests on no argument that is only on paper.
            truthful = self._prove_strategyproof()
        return Guarantees(proof=proof, strategyproof=truthful, lower_bound=bound, remarks=tuple(self.remarks))

    def _prove_strategyproof(self) -> Proof | None:
        assert self.question.lies is not None
        claim = strategyproof_claim(self.subject, self.question.lies)
        return self._step("proving it strategyproof", lambda: self._prove(claim))

    def _step(self, label: str, work: Callable[[], T]) -> T | None:
        """What an engine refuses, or has no time for, becomes a remark. The design stands without it."""
        runner = self.runner
        has_limit = runner.deadline.at < math.inf
        was_cut_short = runner.cut_short
        about = digest(encode_fields(self.subject.mechanism_record, {"to": bound_to_prove(self.found), "in": label}))
        try:
            if runner.deadline.passed():
                raise OutOfTime
            with runner.part(label, time=1 / 2, seconds=math.inf if has_limit else _SECONDS, progress=0.4, about=about):
                done = work()
                if runner.deadline.passed() and not (has_limit or interrupted()):
                    self.remarks.append(f"Gave up {label} after {_SECONDS:g} seconds. For longer, give --time.")
                return done
        except InputError as error:
            self.remarks.append(f"Gave up {label}. {error}")
        except OutOfTime:
            cause = "The interrupt left no time for" if interrupted() else "The time ran out for"
            self.remarks.append(f"{cause} {label}.")
        finally:
            runner.cut_short = runner.cut_short if has_limit else was_cut_short
        return None

    def _prove(self, claim: BoundClaim | StrategyproofClaim) -> Proof:
        """For every n, if the scope is not small and that goes through. Else size by size, as far as is allowed."""
        load_z3()
        scope = self.question.search.scope

        def goal_for(covered: Scope) -> Goal:
            return goal_of(self.subject, ProofOptions(claim=claim, scope=covered, symmetric=None))

        fewest, most = scope.agents[0], scope.agents[-1]
        if most > min(_FEW_AGENTS, self.most_agents):
            for_every_n = goal_for(with_any_agents(scope))
            with self.runner.part("proving", time=1 / 3, seconds=_SECONDS / 3):
                holds = is_proved(for_every_n, ProofSettings().limits, self.runner)
            if holds:
                return decide(self.subject, for_every_n, self.runner, searched=True)
        if fewest > self.most_agents:
            raise InputError(f"With {fewest} agents that may take long. To try, add --prove {fewest}.")
        small = dataclasses.replace(scope, agents=range(fewest, min(most, self.most_agents) + 1))
        return decide(self.subject, goal_for(small), self.runner, searched=True)

    def _lower_bound(self, asked: LowerBoundOptions, seed: int) -> LowerBound:
        setting = self.subject.setting
        problem = problem_of(asked, setting)
        if not asked.randomized:
            load_z3()
        budget = round(budget_of(asked, setting) * _LOWER_BOUND_SHARE)
        effort = Effort(seed=seed, budget=budget, target=to_score(supremum(self.found)))
        return search_lower_bound(problem, asked, effort, self.runner, either_will_do=True)


def _is_refuted(proof: Proof | None) -> bool:
    return proof is not None and proof.verdict == "refuted"
