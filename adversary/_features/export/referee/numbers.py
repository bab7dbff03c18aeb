"""The numbers of an exported script."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

Real: TypeAlias = Fraction | float


def meant(x: Real) -> Real:
    """A float constant, such as 0.1 or 1/3, as the fraction that its author meant."""
    if not isinstance(x, float) or x - x != 0:  # It is exact already, or not finite.
        return x
    as_typed = Fraction(repr(float(x)))
    if float(f"{x:.13g}") == x:
        return as_typed
    simple = Fraction(x).limit_denominator(10**6)
    return simple if abs(simple - Fraction(x)) <= 5e-16 * max(1, abs(x)) else as_typed


def keeping_exact(cls: type[Fraction]) -> type[Fraction]:
    """Makes the class's arithmetic read float constants as they were meant, and return that same class."""

    def wrapped(method: Callable[..., object]) -> Callable[..., object]:
        def operation(self: Fraction, *others: Real) -> object:
            operands = [Fraction(x) if type(x) is cls else meant(x) for x in others]
            answer = method(Fraction(self), *operands)
            return cls(answer) if isinstance(answer, Fraction) else answer

        return operation

    binary = ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow"]
    reflected = ["r" + name for name in binary]
    for name in [*binary, *reflected, "neg", "pos", "abs", "round", "lt", "le", "gt", "ge", "eq"]:
        setattr(cls, f"__{name}__", wrapped(getattr(Fraction, f"__{name}__")))
    return cls


@keeping_exact
class Exact(Fraction):
    """A fraction that stays exact when it meets a float constant."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(float(self))  # It equals the float that it was meant by.
