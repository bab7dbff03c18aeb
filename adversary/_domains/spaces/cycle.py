"""The cycle of length 1."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, cast

from adversary._domains.spaces.domain import Domain, DomainData, Encoded, NotAnElement, Reader, shown
from adversary._domains.spaces.element import Element
from adversary._numbers.types import N, Rational, absolute


@dataclass(frozen=True)
class Cycle(Domain):
    """The numbers in [0, 1), with the ends joined: 1 is read as 0."""

    is_number: ClassVar[bool] = True

    def __str__(self) -> str:
        return "the cycle"

    @property
    def dimension(self) -> int:
        return 1

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> N:
        return _joined(coordinates[0])

    def encode(self, element: Element[Rational]) -> Encoded:
        return (), (cast(Rational, element),)

    def read(self, raw: object, number: Reader[N]) -> N:
        x = number(raw)
        if not 0 <= x <= 1:
            raise NotAnElement(f"{shown(raw)} is not on the cycle [0, 1); `% 1` brings a number there")
        return _joined(x)

    def to_dict(self) -> DomainData:
        return {"kind": "cycle"}

    def distance(self, a: Element[N], b: Element[N]) -> N:
        """The length of the shorter arc."""
        arc = absolute(cast(N, a) - cast(N, b))
        while arc > 1:  # Code may ask about a point that it has not wrapped, such as x + 1/2.
            arc = arc - 1
        return min(arc, 1 - arc)

    @property
    def diameter(self) -> Fraction:
        return Fraction(1, 2)

    @property
    def has_exact_distance(self) -> bool:
        return True


def _joined(x: N) -> N:
    return x if x < 1 else x - 1
