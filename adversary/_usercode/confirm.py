"""The unchanged code has the last word: an exact answer stands only if a run on floats agrees with it.

They may differ where the exact run compared two numbers that are within rounding of each other. That is the tie which
fractions are there to decide. But then the points nearby must pass the same test.
"""

import math
from collections.abc import Callable, Container, Sequence
from functools import cache
from typing import SupportsFloat, TypeVar

from adversary._numbers.types import Rational
from adversary._usercode.arithmetic import (
    Move,
    Run,
    exact_numbers,
    failure_on_floats,
    floats,
    is_close,
    numbers_in,
    run_exactly,
    unmoved,
)
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction
from adversary._usercode.observed import observed
from adversary._usercode.precision import agreement_tolerance
from adversary._usercode.ties import epsilon_of, has_tie, may_be_due_to_type

T = TypeVar("T")

DISAGREES = "on floats it gives another answer than over the reals, and no tie is to blame"
_NEARBY_POINTS = 2
ENOUGH_CONFIRMATIONS = 3  # After that many, agreement at the point itself is enough.


def exactly(
    functions: Sequence[UserFunction],
    run: Run[T],
    short_check: Callable[[T], tuple[Run[object], object]] | None = None,
    movable: Container[Rational] = (),
    enough: int = ENOUGH_CONFIRMATIONS,
) -> tuple[T, str | None]:
    """The exact answer of a run of these functions; or its answer on floats, and why that was needed.

    `short_check` gives, for the answer of a long run, a short run and what it must return. Only that is then compared.
    The points nearby differ in the inputs between 0 and 1, and in those that are `movable`. They are not tried once
    each function has been confirmed `enough` times.
    """
    try:
        answer, reason = run_exactly(functions, run, exact_numbers())
    except FunctionError as failed:
        reason = _why_floats_are_needed(functions, run, failed, movable)
    else:
        if not reason:
            if all(function.is_builtin for function in functions):
                return answer, None
            check, expected = short_check(answer) if short_check else (run, answer)
            if _is_confirmed(functions, check, expected, movable, enough):
                return answer, None
    answer = run(floats())
    _measure_precision(functions, short_check(answer)[0] if short_check else run)
    return answer, reason or DISAGREES


def agrees(functions: Sequence[UserFunction], run: Run[object], answer: object, move: Move = unmoved) -> bool:
    """Whether the unchanged code gives this answer, up to rounding. If it refuses floats, it is given fractions."""
    tolerance = agreement_tolerance(epsilon_of(functions))
    try:
        return is_close(answer, run(floats(move, back=_binary_value)), tolerance)
    except FunctionError as failed:
        # A float is not found among fractions such as 1/3, where code looks up a value of a finite domain.
        is_lookup = isinstance(failed.__cause__, KeyError | ValueError) and fixed_numbers(functions)
        if not (is_lookup or isinstance(failed.__cause__, TypeError | AttributeError)):
            return False
    observed.is_unchanged = True
    try:
        on_fractions, _ = run_exactly((), run, exact_numbers(move))
    except FunctionError:
        return False
    finally:
        observed.is_unchanged = False
    return is_close(answer, on_fractions, tolerance)


def _binary_value(x: SupportsFloat) -> Rational:
    """To compare within a tolerance, no one needs the simple fraction that a float stands for."""
    return Rational(*float(x).as_integer_ratio())


def _is_confirmed(
    functions: Sequence[UserFunction], run: Run[object], answer: object, movable: Container[Rational], enough: int
) -> bool:
    """Whether the unchanged code bears out the exact answer."""
    is_same = agrees(functions, run, answer)
    copied = [function for function in functions if not function.is_builtin]
    if is_same and all(function.confirmations >= enough and not function.has_disagreed for function in copied):
        return True
    # Agreement says little where the agents are closer together than its tolerance. Nearby, they are not.
    is_confirmed = (is_same or has_tie(functions, run, unmoved)) and _passes_nearby(functions, run, movable)
    for function in copied:
        if is_confirmed:
            function.confirmations += 1
        else:
            function.has_disagreed = True
    return is_confirmed


def _passes_nearby(functions: Sequence[UserFunction], run: Run[object], movable: Container[Rational]) -> bool:
    fixed = fixed_numbers(functions)
    return all(_passes_at(functions, run, _nearby(seed, movable, fixed)) for seed in range(_NEARBY_POINTS))


def fixed_numbers(functions: Sequence[UserFunction]) -> set[Rational]:
    """The inputs that must stay as they are at a point nearby."""
    return {x for function in functions for x in function.fixed}


def _nearby(seed: int, movable: Container[Rational], fixed: Container[Rational]) -> Move:
    """Moves each input a little, so that ties break. Those that coincide stay together."""

    @cache  # The run on floats moves the same inputs as the exact one.
    def move(x: Rational) -> Rational:
        if fixed and x in fixed:
            return x
        towards = Rational(hash((x, seed)) % 1_000_003, 1_000_003)
        part = x - math.floor(x)  # A whole number is likely to be the end of a range, and stays.
        return x + (towards - part) / 512 if 0 < x < 1 or (part and x in movable) else x

    return move


def _passes_at(functions: Sequence[UserFunction], run: Run[object], move: Move) -> bool:
    """Whether the copies and the unchanged code agree at the moved point, or differ there by a tie."""
    try:
        answer, leak = run_exactly(functions, run, exact_numbers(move))
    except FunctionError:
        return failure_on_floats(run, move) is not None
    if leak:
        return True  # It says nothing about the point itself.
    return agrees(functions, run, answer, move) or has_tie(functions, run, move)


def _why_floats_are_needed(
    functions: Sequence[UserFunction], run: Run[object], failed: FunctionError, movable: Container[Rational]
) -> str:
    """The reason to turn to floats after an exact run has failed. It raises the error if that is the code's own."""
    if failed._leak:
        return failed._leak
    cause = failed.__cause__
    refusal = f"it does not accept fractions ({type(cause or failed).__name__})"
    if cause and may_be_due_to_type(functions, type(cause)):
        return refusal
    on_floats = failure_on_floats(run)
    if on_floats:
        raise failed if type(on_floats.__cause__) is type(cause) else on_floats
    is_at_tie = cause is None or has_tie(functions, run, unmoved)
    if is_at_tie and _passes_nearby(functions, run, movable):
        raise failed
    return refusal


def _measure_precision(functions: Sequence[UserFunction], run: Run[object]) -> None:
    fixed = fixed_numbers(functions)

    def answer_at(move: Callable[[float], float]) -> list[float]:
        return list(numbers_in(run(floats(lambda x: x if x in fixed else move(float(x))))))

    for function in functions:
        if not function.is_builtin:
            function.precision.measure(answer_at)
