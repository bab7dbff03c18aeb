"""From the engine's cases to the lies that results hold, and back."""

from adversary._domains.checks import exact_profile
from adversary._domains.outcome import public_outcome
from adversary._domains.profile import convert
from adversary._features.misreport.result import Lie
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import Rational, Score
from adversary._questions.candidate import Case
from adversary._questions.lies import Lies
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import model_space
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._results.evidence import evidence_for
from adversary._search.presenting.witnesses import check_repeatable


def misreport_question(subject: Subject, scope: Scope, lies: Lies) -> MisreportQuestion:
    """How much can one of these lies gain in this scope?"""
    return MisreportQuestion(subject.mechanism, subject.setting, model_space(subject.setting.model, scope, lies))


def describe_lie(question: MisreportQuestion, case: Case[Rational], limit: Score | None = None) -> Lie:
    """Replays a case in which the lie gains, and returns its outcomes and costs."""
    check_repeatable(question, case)
    effect = question.effect(case)
    assert effect is not None
    outcome_before, outcome_after = effect.outcomes
    costs_before, costs_after = effect.values
    return Lie(
        gain=to_fraction(effect.gain),
        limit=None if limit is None else to_fraction(limit),
        witness=convert(case.truth, to_fraction),
        agents=case.liars,
        before=convert(case.before, to_fraction),
        after=convert(case.after, to_fraction),
        outcome_before=public_outcome(outcome_before),
        outcome_after=public_outcome(outcome_after),
        costs_before=tuple(map(to_fraction, costs_before)),
        costs_after=tuple(map(to_fraction, costs_after)),
        evidence=evidence_for(effect.inexact),
        evidence_reason=effect.inexact,
    )


def case_of(lie: Lie) -> Case[Rational]:
    """A saved lie in rationals. Whether a report may overfill a group is left for a question's space to say."""
    before = exact_profile(lie.before, overfill=True)
    after = exact_profile(lie.after, overfill=True)
    return Case(exact_profile(lie.witness), before, after, lie.agents)
