"""A saved evaluation, computed again."""

from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import Evaluation
from adversary._results.audit import Audit


def replay(saved: Evaluation, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question)
    profile = audit.profile(saved.profile, subject.setting)
    audit.same_fields(saved, assess(subject, profile))
