"""A closed interval."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

from adversary._domains.spaces.domain import Domain, DomainData, Encoded, NotAnElement, Reader, read_constant, shown
from adversary._domains.spaces.element import Constant, Element, in_kind
from adversary._errors import InputError
from adversary._limits import MAX_EXTENT
from adversary._numbers.rationals import rational
from adversary._numbers.reading import NumberLike
from adversary._numbers.types import N, Rational, absolute


@dataclass(frozen=True, init=False)
class Interval(Domain):
    """The numbers from `low` to `high`, both included."""

    low: Constant
    high: Constant
    is_number: ClassVar[bool] = True

    def __init__(self, low: NumberLike = 0, high: NumberLike = 1) -> None:
        for end in (low, high):
            if isinstance(end, float) and abs(end) == float("inf"):
                raise InputError("The ends of an Interval are finite. For all real numbers, use Line().")
        object.__setattr__(self, "low", read_constant(low, "The low end of an Interval"))
        object.__setattr__(self, "high", read_constant(high, "The high end of an Interval"))
        if self.low >= self.high:
            raise InputError(f"An Interval needs low < high, and {self} has not. For one value, use Choice.")
        if max(-self.low, self.high) > MAX_EXTENT:
            raise InputError(f"The ends of an Interval are at most {MAX_EXTENT:,} from 0. Use a larger unit.")

    def __str__(self) -> str:
        return f"[{self.low}, {self.high}]"

    @property
    def dimension(self) -> int:
        return 1

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> N:
        if self.low == 0 and self.high == 1:
            return coordinates[0]
        low = in_kind(self.low, zero)
        high = in_kind(self.high, zero)
        # In this form floats hit both ends exactly.
        return low * (1 - coordinates[0]) + high * coordinates[0]

    def encode(self, element: Element[Rational]) -> Encoded:
        offset = cast(Rational, element) - rational(self.low)
        return (), (offset / rational(self.high - self.low),)

    def read(self, raw: object, number: Reader[N]) -> N:
        x = number(raw)
        if type(x) is float and type(self.low) is type(self.high) is int and self.low <= x <= self.high:
            return x  # the usual case, without converting the ends
        if not number(self.low) <= x <= number(self.high):
            raise NotAnElement(f"{shown(raw)} is not in {self}")
        return x

    def to_dict(self) -> DomainData:
        return {"kind": "interval", "low": str(self.low), "high": str(self.high)}

    def distance(self, a: Element[N], b: Element[N]) -> N:
        """The difference."""
        return absolute(cast(N, a) - cast(N, b))

    @property
    def diameter(self) -> Constant:
        return self.high - self.low

    @property
    def has_exact_distance(self) -> bool:
        return True


UNIT_INTERVAL = Interval()
