"""The check of a saved limit: a higher score that a witness only approaches."""

from adversary._numbers.rationals import format_exact, to_score
from adversary._numbers.types import Score, Value, is_finite
from adversary._results.audit import Audit
from adversary._search.infinitesimal import CLOSE


def check_limit(audit: Audit, score: Value, limit: Value | None) -> Score:
    """Requires that a limit lies just above its witness's own score. Returns the limit, or without one the score."""
    if limit is None:
        return to_score(score)
    is_near = _is_just_below(to_score(score), to_score(limit))
    audit.require(is_near, "limit", f"is saved as {format_exact(limit)}, which its witness does not come close to")
    return to_score(limit)


def _is_just_below(score: Score, limit: Score) -> bool:
    if not is_finite(limit):
        return limit > 0 and score >= 1 / CLOSE
    return is_finite(score) and 0 < limit - score <= CLOSE
