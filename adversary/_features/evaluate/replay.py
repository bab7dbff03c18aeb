"""A saved evaluation, computed again."""

import dataclasses

from adversary._domains.profile import Profile
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import Assessment, Evaluation
from adversary._numbers.types import Rational
from adversary._questions.subject import Subject
from adversary._results.audit import Audit

BETTER_OUTCOME = "A better outcome than a saved one has been found, so the mechanism does worse than is saved."


def replay(saved: Evaluation, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question)
    profile = audit.profile(saved.profile, subject.setting)
    audit.same_fields(saved, assess_again(saved, subject, profile, audit))


def assess_again(
    saved: Assessment, subject: Subject, profile: Profile[Rational], audit: Audit, searches: bool = True
) -> Assessment:
    """The assessment that a saved one must equal.

    Another version may have found another comparison outcome. Unless that is called optimal, it need only be allowed.
    """
    again = assess(subject, profile) if searches else None
    if again is not None and not saved.optimum_exact and subject.setting.searches_optimum:
        if again.gap > saved.gap:
            audit.note(BETTER_OUTCOME)
        has_new_formula = again.optimum_exact and subject.setting.facilities > 1  # Earlier versions searched for it.
        if has_new_formula or again.optimal_outcome != saved.optimal_outcome:
            again = None
    if again is None:
        again = assess(subject, profile, audit.place(saved.optimal_outcome, subject.setting, profile))
    return again if saved.beaten_optimum else dataclasses.replace(again, beaten_optimum=None)
