"""A computation with users' code that can be run on exact numbers and on floats alike."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import Generic, NamedTuple, Protocol, SupportsFloat, TypeAlias, TypeVar

from adversary._numbers.exact import Exact, exact_value, lift
from adversary._numbers.rationals import rational, to_float
from adversary._numbers.types import Converter, N, Rational
from adversary._numbers.watch import SeparateWatch, watch
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

Move: TypeAlias = Callable[[Rational], Rational]  # shifts each input of a run, to try a point nearby

_SEQUENCES = tuple, list
_NO_NUMBERS = tuple, list, str, type(None)


class Arithmetic(NamedTuple, Generic[N]):
    """How a run gets into one kind of number, and out of it again."""

    given: Callable[[Rational], N]  # for its inputs, which this may move a little
    number: Converter[N]  # for any other number: `Exact` or `float`
    back: Converter[Rational]  # for its results


class Run(Protocol[T_co]):
    """Runs users' code in the given arithmetic. It returns numbers, labels or None, in nested tuples and lists."""

    def __call__(self, arithmetic: Arithmetic[N], /) -> T_co: ...


def unmoved(x: Rational) -> Rational:
    return x


def exact_numbers(move: Move = unmoved) -> Arithmetic[Exact]:
    given = lift if move is unmoved else lambda x: lift(move(x))
    return Arithmetic(given, Exact, exact_value)


def floats(
    move: Callable[[Rational], SupportsFloat] = unmoved, back: Converter[Rational] = rational
) -> Arithmetic[float]:
    given: Callable[[Rational], float] = float if move is unmoved else lambda x: float(move(x))
    return Arithmetic(given, float, back)


def run_exactly(functions: Sequence[UserFunction], run: Run[T], arithmetic: Arithmetic[Exact]) -> tuple[T, str | None]:
    """The answer of the copies, and how a value left the exact numbers if one did."""
    with SeparateWatch():
        try:
            return run(arithmetic), watch.leak
        except FunctionError as failed:
            failed._leak = watch.leak
            raise
        finally:
            for function in functions:
                function.finish_exact_run()


def failure_on_floats(run: Run[object], move: Move = unmoved) -> FunctionError | None:
    """The error of the unchanged code on floats, if it fails."""
    try:
        run(floats(move))
    except FunctionError as failed:
        return failed
    return None


def numbers_in(answer: object) -> Iterator[float]:
    """Each number in a run's answer, as a float."""
    if isinstance(answer, _SEQUENCES):
        for part in answer:
            yield from numbers_in(part)
    elif not isinstance(answer, str | None):
        yield _as_float(answer)


def is_close(exact: object, rounded: object, tolerance: float) -> bool:
    """Whether two answers have the same shape, and the same numbers up to the tolerance."""
    if type(rounded) is float and type(exact) is Rational and math.isfinite(rounded):  # the usual case
        return abs(rounded - to_float(exact)) <= tolerance * (1 + abs(rounded))
    if type(rounded) is Rational and type(exact) is Rational and abs(rounded - exact) <= tolerance:  # as in long lists
        return True
    if isinstance(exact, _SEQUENCES) and isinstance(rounded, _SEQUENCES):
        return len(exact) == len(rounded) and all(map(is_close, exact, rounded, repeat(tolerance)))
    if isinstance(exact, _NO_NUMBERS) or isinstance(rounded, _NO_NUMBERS):
        return type(exact) is type(rounded) and exact == rounded
    return math.isclose(_as_float(exact), _as_float(rounded), rel_tol=tolerance, abs_tol=tolerance)


def _as_float(x: object) -> float:
    if type(x) is Exact:
        return to_float(exact_value(x))
    assert isinstance(x, float | int | Rational)
    return to_float(x)
