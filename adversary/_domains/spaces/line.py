"""The real line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

from adversary._domains.spaces.domain import Domain, DomainData, Encoded, Reader
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.interval import Interval
from adversary._numbers.types import N, Rational, absolute

# A cube cannot cover the line, and a curved map onto it would spoil linear costs. So the choice is of a window.
WINDOWS = (Interval(), *(Interval(-reach, reach) for reach in (1, 10, 100, 10**4, 10**6)))


@dataclass(frozen=True)
class Line(Domain):
    """All real numbers.

    The windows bound only where a search looks. An engine that speaks of every element, as a proof does, must not
    rely on them.
    """

    is_number: ClassVar[bool] = True

    def __str__(self) -> str:
        return "the real line"

    @property
    def options(self) -> tuple[int, ...]:
        return (len(WINDOWS),)

    @property
    def dimension(self) -> int:
        return 1

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> N:
        return WINDOWS[choices[0]].decode((), coordinates, zero)

    def encode(self, element: Element[Rational]) -> Encoded:
        """The number in the smallest window that holds it. Beyond the last one, its coordinate is outside [0, 1]."""
        for index, window in enumerate(WINDOWS):
            encoded = (index,), window.encode(element)[1]
            if 0 <= encoded[1][0] <= 1:
                break
        return encoded

    def read(self, raw: object, number: Reader[N]) -> N:
        return number(raw)

    def to_dict(self) -> DomainData:
        return {"kind": "line"}

    def distance(self, a: Element[N], b: Element[N]) -> N:
        """The difference."""
        return absolute(cast(N, a) - cast(N, b))

    @property
    def diameter(self) -> float:
        return math.inf

    @property
    def has_exact_distance(self) -> bool:
        return True
