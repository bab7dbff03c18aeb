"""An α at its cap, such as 1/6, that a spreadsheet has rounded up."""

from adversary._domains.alpha import alpha_cap, has_cap
from adversary._files.notes import note
from adversary._numbers.types import Rational

_LEAST_DIGITS = 6  # With fewer significant digits, the excess may be meant.
_MOST_PLACES = 25


def unrounded(alpha: Rational, size: int, group: str) -> Rational:
    """The cap, with a note, if α is that cap rounded up to a decimal. Otherwise α. `group` names the group."""
    if not has_cap(size) or alpha <= alpha_cap(size):
        return alpha
    cap = alpha_cap(size)
    if not _is_rounding_of(alpha, cap):
        return alpha
    note(f"{group} has α = {float(alpha)!r}, which is its cap rounded up. It is read as the cap, {cap}.")
    return cap


def _is_rounding_of(alpha: Rational, cap: Rational) -> bool:
    for places in range(_MOST_PLACES + 1):
        scale = 10**places
        if (alpha * scale).denominator == 1 and cap * scale >= 10 ** (_LEAST_DIGITS - 1):
            return bool(2 * (alpha - cap) * scale <= 1 or alpha - cap <= cap / 2**52)  # The second is a float's error.
    return False
