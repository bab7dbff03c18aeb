"""Finding a simple counterexample to a goal, and describing one."""

import dataclasses
import time
from contextlib import suppress
from typing import NamedTuple

from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Place
from adversary._domains.profile import convert
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import Evaluation
from adversary._features.misreport.lie import describe_lie
from adversary._features.misreport.result import Lie
from adversary._features.prove.result import ProfileAboveBound
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import Rational
from adversary._prove.goals import Goal, Strategyproof, with_candidate_optimum
from adversary._questions.candidate import Case
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import search
from adversary._search.known import from_cases
from adversary._search.presenting.witnesses import present, simplify, small_finding

_EFFORT = Effort(budget=4_000)


class Refutation(NamedTuple):
    """A case on which a goal fails."""

    case: Case[Rational]
    comparison: Place[Rational] | None  # for a bound: the outcome that beats the mechanism's


def search_refutation(goal: Goal, runner: Runner, *known: Case[Rational]) -> Refutation | None:
    """A counterexample from a short search, with as few agents as it finds one."""
    question = goal.question
    own_runner = Runner(seconds=(runner.deadline.at - time.time()) / 2)  # off the proof's progress bar and journal
    state = search(question, _EFFORT, own_runner, from_cases(question, known))
    if simplify(question, state, runner.deadline) is None:
        return None
    findings = [state.by_agents[n] for n in sorted(state.by_agents)]
    if isinstance(goal, Strategyproof):
        findings.insert(0, small_finding(question, state, _EFFORT.target, runner.deadline))
    with suppress(OutOfTime):
        for finding in findings:
            if runner.deadline.passed() and finding is not state.best:
                continue
            case = present(question, finding).case
            if goal.is_refuted(case, finding.replay.comparison):
                return Refutation(case, finding.replay.comparison)
    return None


def describe_refutation(subject: Subject, goal: Goal, refutation: Refutation) -> Lie | ProfileAboveBound:
    """The fields in which a proof shows this counterexample."""
    case, comparison = refutation
    goal.question.check_repeatable(case, 12)  # in full, however late it is
    if isinstance(goal, Strategyproof):
        return describe_lie(goal.question, case)
    facts = assess(subject, case.truth)
    is_settled = facts.optimum_exact and subject.setting.traits.exact_optimum
    if comparison is not None and not is_settled:
        suggested = assess(
            dataclasses.replace(subject, setting=with_candidate_optimum(subject.setting, comparison)), case.truth
        )
        if suggested.gap > facts.gap:  # z3 has found an outcome that the search for the optimum misses.
            facts = dataclasses.replace(suggested, optimum_exact=False)
    witness = convert(case.truth, to_fraction)
    return ProfileAboveBound(
        witness=witness,
        ratio=facts.ratio,
        evidence=facts.evidence,
        evidence_reason=facts.evidence_reason,
        evaluation=Evaluation(
            mechanism=subject.mechanism_record, question=subject.setting_record, profile=witness, **vars(facts)
        ),
    )
