"""The record of a traced run: the comparisons that it took, which together define its cell."""

import sys
from collections.abc import Callable, Hashable
from types import CodeType, FrameType
from typing import NamedTuple

from adversary import _cutoff
from adversary._numbers.polynomial import Polynomial, TooLarge, gradient, is_constant
from adversary._numbers.types import Rational

TOO_LARGE = "its formulas grow too large"
_MAX_COMPARISONS = 5_000
_LIBRARIES = {"adversary", "numpy", "scipy", *sys.stdlib_module_names}
# A comparison that is made in one of these belongs to the code that called it.
_tracing_packages: tuple[str, ...] = (__name__.rpartition(".")[0],)
_entry: CodeType | None = None  # of the function through which users' code is called


def register_entry(call: Callable[..., object]) -> None:
    """Name the function that calls users' code. It is in a higher layer, whose package stands in for libraries."""
    global _entry, _tracing_packages
    _entry = call.__code__
    _tracing_packages += (call.__module__.rpartition(".")[0],)


class Comparison(NamedTuple):
    """The run goes the same way as long as the sign of `polynomial` stays within `allowed`."""

    polynomial: Polynomial  # scaled so that its greatest monomial has the coefficient 1
    allowed: frozenset[int]  # a subset of {-1, 0, 1}
    sign: int  # the sign on this run
    site: Hashable  # the phase, and the place in the code that compared
    orientation: int  # times this, `sign` is the sign of left - right as the code wrote it
    seamless: bool  # taken where both branches agree on the boundary, as in a cost's abs or max


class Tape:
    def __init__(self) -> None:
        self.point: list[Rational] = []  # the value of each variable on this run
        self.comparisons: list[Comparison] = []
        self.escapes: list[str] = []  # how values left the tracer; with any, the cell may be too large
        self.escape_site = ""  # where in the user's code the first of them did
        self.phase = ""  # a label for the comparisons that follow
        self.seamless = False  # whether the comparisons that follow only choose among pieces of a continuous cost
        self.tilt: list[int] = []  # if given, a direction that breaks seamless ties, to look past a kink
        self.has_hashed = False  # If so, the order of a set may have mattered, which no comparison records.
        self._allowed: dict[frozenset[object], frozenset[int]] = {}  # the signs still open to each polynomial

    def escape(self, how: str) -> None:
        """Note that a value left the tracer, so that what was done with it is not recorded."""
        if not self.escapes:
            self.escape_site = users_line()
        if how not in self.escapes:
            self.escapes.append(how)

    def decide(self, polynomial: Polynomial, sign: int, true_for: frozenset[int]) -> bool:
        """Whether the polynomial's sign, which is `sign` on this run, is among `true_for`. Records the answer."""
        _cutoff.check()
        if is_constant(polynomial):
            return sign in true_for
        if not sign and self.seamless and self.tilt:
            tilt = self.tilt
            slope = sum(tilt[variable % len(tilt)] * s for variable, s in gradient(polynomial, self.point).items())
            sign = (slope > 0) - (slope < 0)
        answer = sign in true_for
        allowed = true_for if answer else ANY - true_for
        lead = polynomial[max(polynomial)]
        if lead != 1:
            polynomial = {monomial: coefficient / lead for monomial, coefficient in polynomial.items()}
        orientation = 1 if lead > 0 else -1
        if orientation < 0:
            allowed = _MIRRORED[allowed]
            sign = -sign
        key = frozenset(polynomial.items())
        known = self._allowed.get(key, ANY)
        if not known <= allowed:
            if len(self.comparisons) >= _MAX_COMPARISONS:
                self.escape(TOO_LARGE)
                raise TooLarge
            self._allowed[key] = known & allowed
            site = None if self.seamless else (self.phase, *_caller())
            self.comparisons.append(Comparison(polynomial, allowed, sign, site, orientation, self.seamless))
        return answer


def _caller() -> tuple[str, int, int]:
    """The innermost place in the code, outside the tracer itself, that is running."""
    frame = sys._getframe(2)
    while (frame.f_globals.get("__package__") or "").startswith(_tracing_packages) and frame.f_back:
        frame = frame.f_back
    return frame.f_code.co_name, frame.f_code.co_firstlineno, frame.f_lasti


def is_users(frame: FrameType) -> bool:
    """Whether the frame runs code that is neither ours nor a common library's."""
    return frame.f_globals.get("__name__", "").partition(".")[0] not in _LIBRARIES


def users_line() -> str:
    """The innermost line, within the current call of a user's function, that is not in a library."""
    frame: FrameType | None = sys._getframe()
    line = ""
    while frame:
        if frame.f_code is _entry:
            return line
        if not line and is_users(frame):
            line = f"line {frame.f_lineno}, in {frame.f_code.co_name}"
        frame = frame.f_back
    return ""


BELOW = frozenset({-1})
EQUAL = frozenset({0})
ABOVE = frozenset({1})
ANY = BELOW | EQUAL | ABOVE
_MIRRORED = {signs: frozenset(-sign for sign in signs) for one in (BELOW, EQUAL, ABOVE) for signs in (one, ANY - one)}
