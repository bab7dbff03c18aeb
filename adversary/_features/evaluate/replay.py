"""A saved evaluation, computed again."""

import dataclasses

from adversary._domains.profile import Profile
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import Assessment, Evaluation
from adversary._models.setting import Setting
from adversary._numbers.types import Rational
from adversary._questions.subject import Subject
from adversary._results.audit import Audit

BETTER_OUTCOME = "A better outcome than a saved one has been found, so the mechanism does worse than is saved."


def replay(saved: Evaluation, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question)
    profile = audit.profile(saved.profile, subject.setting)
    audit.same_fields(saved, assess_again(saved, subject, profile, audit))


def may_have_found_worse(now: Assessment, setting: Setting) -> bool:
    """Whether another version may have compared with a worse outcome than this assessment does."""
    has_new_formula = setting.facilities > 1 and setting.traits.exact_optimum  # Earlier versions searched for it.
    return setting.searches_optimum and (has_new_formula or not now.optimum_exact)


def assess_again(
    saved: Assessment, subject: Subject, profile: Profile[Rational], audit: Audit, searches: bool = True
) -> Assessment:
    """The assessment that a saved one must equal.

    Another version may have found another comparison outcome. Unless that is called optimal, it need only be allowed.
    """
    again = assess(subject, profile) if searches else None
    if again is not None and not saved.optimum_exact and may_have_found_worse(again, subject.setting):
        if again.gap > saved.gap:
            audit.note(BETTER_OUTCOME)
        if again.optimum_exact or again.optimal_outcome != saved.optimal_outcome:
            again = None
    if again is None:
        again = assess(subject, profile, audit.place(saved.optimal_outcome, subject.setting, profile))
    return again if saved.beaten_optimum else dataclasses.replace(again, beaten_optimum=None)
