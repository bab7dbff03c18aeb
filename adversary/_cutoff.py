"""The moment at which the work under way is abandoned.

Whoever can do without a result sets a cutoff with `until`, and catches `OutOfTime`. The few innermost loops that can
run long call `check`: the costs of many agents, the search for an optimum, tracing, and series of exact replays.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

_CHECK_EVERY = 0.002  # seconds. Reading the clock is much quicker than asking every deadline.


class OutOfTime(BaseException):
    """The cutoff has passed. It is no Exception, so that it is not taken for a failure of a user's function."""


class _Cutoff:
    """It has passed once any of its conditions holds."""

    def __init__(self, *conditions: Callable[[], bool]) -> None:
        self.conditions = conditions
        self._next_check = 0.0

    def passed(self) -> bool:
        now = time.time()
        if now < self._next_check:
            return False
        if any(condition() for condition in self.conditions):
            return True
        self._next_check = now + _CHECK_EVERY
        return False


_for_all: ContextVar[_Cutoff | None] = ContextVar("cutoff", default=None)
_for_optima: ContextVar[_Cutoff | None] = ContextVar("cutoff for optima", default=None)


def check() -> None:
    """Raise OutOfTime if the cutoff has passed. Once it has raised, it raises every time."""
    cutoff = _for_all.get()
    if cutoff is not None and cutoff.passed():
        raise OutOfTime


def check_optimum() -> None:
    """Like `check`, for the search for an optimum, which `optimum_until` may end sooner."""
    cutoff = _for_optima.get() or _for_all.get()
    if cutoff is not None and cutoff.passed():
        raise OutOfTime


def until(passed: Callable[[], bool]) -> AbstractContextManager[None]:
    """Within this, work is abandoned once `passed()` is true, or an outer cutoff has passed."""
    return _applying(_for_all, _with_outer(passed))


def optimum_until(passed: Callable[[], bool]) -> AbstractContextManager[None]:
    """Within this, a search for an optimum settles for the best outcome so far once `passed()` is true."""
    return _applying(_for_optima, _with_outer(passed))


def lifted() -> AbstractContextManager[None]:
    """Within this there is no cutoff. It is for the few calls without which a finished search would be lost."""
    return _applying(_for_all, None)


def _with_outer(passed: Callable[[], bool]) -> _Cutoff:
    """A cutoff that passes with this condition, or with the cutoff that is in force."""
    outer = _for_all.get()
    return _Cutoff(passed) if outer is None else _Cutoff(passed, *outer.conditions)


@contextmanager
def _applying(variable: ContextVar[_Cutoff | None], cutoff: _Cutoff | None) -> Iterator[None]:
    token = variable.set(cutoff)
    try:
        yield
    finally:
        variable.reset(token)
