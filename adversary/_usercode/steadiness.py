"""Whether a yes that took floats would still be a yes if they were rounded in another way.

A number from floats can be given a tolerance, but a yes or no cannot. So the copy runs again a few times, and each
number is jogged at the moment when it is rounded. What the code computes exactly, such as `x == 0`, stays exact.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from random import Random
from typing import TypeVar

from adversary._numbers.watch import watch
from adversary._usercode.arithmetic import Run, exact_numbers, floats, run_exactly
from adversary._usercode.confirm import exactly, fixed_numbers
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction
from adversary._usercode.ties import epsilon_of

T = TypeVar("T")

_DIRECTIONS = 4  # Each is tried both ways.
_FLOAT_STEPS = 450  # the most by which a number is jogged


class _Trust(threading.local):
    """Earlier releases took a yes from floats at its word. `verify` may have to do so too, to replay their results."""

    is_given = False
    has_mattered = False  # whether such a yes has come up


trust = _Trust()


@contextmanager
def trusting_floats() -> Iterator[None]:
    """Within this, a yes from floats counts as an exact one."""
    trust.is_given = True
    try:
        yield
    finally:
        trust.is_given = False


def surely(functions: Sequence[UserFunction], run: Run[bool]) -> tuple[bool, str | None]:
    """Whether the run says yes, and not just by rounding; and why it took floats, if it did."""
    says_yes, reason = exactly(functions, run)
    if reason is None or trust.is_given:
        return says_yes, None
    return says_yes and is_steadily(bool, functions, run), reason


def is_steadily(test: Callable[[T], bool], functions: Sequence[UserFunction], run: Run[T]) -> bool:
    """Whether the answer of a run that needs floats passes the test under other roundings too."""
    trust.has_mattered = True
    if trust.is_given:
        return True
    size = _FLOAT_STEPS * epsilon_of(functions)
    jogs = (_Jog(seed, sign * size) for seed in range(_DIRECTIONS) for sign in (1, -1))
    return all(test(answer) for jog in jogs for answer in _jogged_answers(functions, run, jog))


class _Jog:
    """Moves a float by a small share of itself. Equal ones stay equal, and 0 stays 0."""

    def __init__(self, seed: int, size: float) -> None:
        self._seed = seed
        self._size = size
        self.was_used = False

    def __call__(self, x: float) -> float:
        self.was_used = True
        rng = Random(hash((x, self._seed)))
        return x * (1 + self._size * rng.choice((-1, 1)) * rng.uniform(0.25, 1))


def _jogged_answers(functions: Sequence[UserFunction], run: Run[T], jog: _Jog) -> list[T]:
    """The answer of the copies. Where they cannot run, that of the unchanged code on jogged inputs, if it has one."""
    with suppress(FunctionError):
        watch.jog = jog
        try:
            answer, _ = run_exactly(functions, run, exact_numbers())
        finally:
            watch.jog = None
        if jog.was_used:
            return [answer]
    fixed = fixed_numbers(functions)
    with suppress(FunctionError):
        return [run(floats(lambda x: x if x in fixed else jog(float(x))))]
    return []
