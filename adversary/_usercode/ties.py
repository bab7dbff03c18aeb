"""Whether an exact run meets a tie: a comparison that rounding could turn the other way."""

from collections.abc import Sequence
from contextlib import suppress
from typing import SupportsFloat

from adversary._numbers.exact import Exact, exact_value, lift
from adversary._numbers.types import ONE, N, Rational
from adversary._numbers.watch import watch
from adversary._usercode.arithmetic import Arithmetic, Move, Run, run_exactly
from adversary._usercode.calls import is_in_call
from adversary._usercode.copying.functions import RECOMPUTED
from adversary._usercode.copying.rewrite import LITERALS
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction
from adversary._usercode.observed import observed

_WIDEST_TIE = Rational(1, 64)  # Or else, in single precision, every divisor would count as nearly 0.


def epsilon_of(functions: Sequence[UserFunction]) -> float:
    """The rounding of the least precise of the functions."""
    return max([function.precision.epsilon for function in functions])


def has_tie(functions: Sequence[UserFunction], run: Run[object], move: Move) -> bool:
    """Whether users' code, in the exact run, compares two numbers that are within rounding of each other."""
    inputs: dict[int, Exact] = {}  # by id
    ties: list[Rational] = []
    rounded: dict[int, Exact] = {}  # by id, the numbers that were computed from one that no float holds
    epsilon = epsilon_of(functions)
    tolerance = Rational(max(1e-13, 64 * epsilon))
    widest = max(tolerance, _WIDEST_TIE)

    def given(x: Rational) -> Exact:
        number = lift(move(x))
        inputs[id(number)] = number
        return number

    def is_uncomputed(x: object) -> bool:
        return type(x) is int or id(x) in inputs or id(x) in LITERALS

    def is_recomputed(x: object) -> bool:
        return id(x) in RECOMPUTED and not is_uncomputed(x)

    def is_rounded(x: SupportsFloat) -> bool:
        return id(x) in rounded or is_recomputed(x) or not _fits_a_float(exact_value(x), epsilon)

    def computed(number: Exact, *operands: SupportsFloat) -> None:
        if not operands or any(map(is_rounded, operands)):
            rounded[id(number)] = number

    def compared(left: SupportsFloat, right: SupportsFloat, slack: int) -> None:
        a = exact_value(left)
        b = exact_value(right)
        if left is right or (a == b and is_uncomputed(left) and is_uncomputed(right)):
            return  # They are the same float too.
        if not (is_rounded(left) or is_rounded(right)):
            return  # Floats compare the very same numbers, such as two entries of `np.zeros`.
        width = min(slack * tolerance, widest)
        if abs(a - b) <= width * max(ONE, abs(a)) and is_in_call():
            ties.append(a)

    def observing(arithmetic: Arithmetic[N]) -> object:
        watch.compared = compared
        watch.computed = computed
        return run(arithmetic)

    observed.has_divided_by_zero = False
    with suppress(FunctionError):
        run_exactly(functions, observing, Arithmetic(given, Exact, exact_value))
    if observed.has_divided_by_zero and may_be_due_to_type(functions, ZeroDivisionError):
        return False  # The user's handler took an error that floats never raise, so no tie is to blame.
    return bool(ties)


def _fits_a_float(x: Rational, epsilon: float) -> bool:
    is_binary = x.denominator & (x.denominator - 1) == 0
    return is_binary and abs(x.numerator) < 1 / epsilon


def may_be_due_to_type(functions: Sequence[UserFunction], error: type[BaseException]) -> bool:
    """Whether floats might not have raised such an error. numpy's, for one, can be divided by zero."""
    if issubclass(error, ZeroDivisionError):
        return any(function.uses_numpy for function in functions)
    return issubclass(error, TypeError | AttributeError | NameError)
