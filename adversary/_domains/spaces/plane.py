"""The unit square."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from adversary._domains.spaces.domain import Domain, DomainData, Encoded, Reader, read_parts
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._errors import InputError, brief
from adversary._numbers.types import N, Rational, absolute

_NAMES = {1: "the plane with the Manhattan distance", 2: "the Euclidean plane", math.inf: "the plane with the max norm"}


@dataclass(frozen=True)
class Plane(Domain):
    """The points (x, y) of the unit square, with the distance of the norm 1, 2 or math.inf."""

    norm: float = 2

    def __post_init__(self) -> None:
        if self.norm not in tuple(_NAMES):
            raise InputError(f"The norm of a Plane is 1, 2 or math.inf, not {brief(self.norm)}.")

    def __str__(self) -> str:
        return _NAMES[self.norm]

    @property
    def dimension(self) -> int:
        return 2

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> tuple[N, N]:
        return coordinates[0], coordinates[1]

    def encode(self, element: Element[Rational]) -> Encoded:
        return (), cast(tuple[Rational, Rational], element)

    def read(self, raw: object, number: Reader[N]) -> tuple[N, N]:
        x, y = read_parts(raw, 2, "a point (x, y) of the plane")
        return UNIT_INTERVAL.read(x, number), UNIT_INTERVAL.read(y, number)

    def to_dict(self) -> DomainData:
        return {"kind": "plane", "norm": f"{float(self.norm):g}"}

    def distance(self, a: Element[N], b: Element[N]) -> N:
        """The norm of the difference. With the norm 2 it is a float wherever the root is irrational."""
        ax, ay = cast(tuple[N, N], a)
        bx, by = cast(tuple[N, N], b)
        across = ax - bx
        up = ay - by
        if self.norm == 1:
            return absolute(across) + absolute(up)
        if self.norm == math.inf:
            return max(absolute(across), absolute(up))
        square = cast(float, across * across + up * up)
        return cast(N, square**0.5)

    @property
    def diameter(self) -> float:
        return math.pow(2, 1 / self.norm)

    @property
    def has_exact_distance(self) -> bool:
        return self.norm != 2
