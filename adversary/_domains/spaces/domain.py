"""What all domains have in common.

A domain is a finite choice times a small cube. An element is made of *choices*, one whole number for each entry of
`options`, and of `dimension` *coordinates* in [0, 1]. A point of a graph, say, is the choice of an edge and one
coordinate along it. The engines work on choices and coordinates alone, and so serve every domain.
"""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import ClassVar, TypeAlias, cast

from adversary._domains.spaces.element import Constant, Element, ElementData
from adversary._errors import InputError, brief
from adversary._numbers.rationals import snap, to_fraction
from adversary._numbers.reading import read_number
from adversary._numbers.types import ZERO, N, Rational

Choices: TypeAlias = tuple[int, ...]
Encoded: TypeAlias = tuple[Choices, tuple[Rational, ...]]  # choices and coordinates
Reader: TypeAlias = Callable[[object], N]  # makes a number of the wanted type, or raises NotAnElement
DomainData: TypeAlias = dict[str, "ElementData | DomainData | list[DomainData]"]

_EARLIER_OPTIONS = 8  # how many of the first options are offered as simpler


class NotAnElement(InputError):
    """A value lies outside a domain. The message is a clause, such as "3/2 is not in [0, 1]"."""


class Domain(ABC):
    """A set of values. Users' code calls only `distance`. `str` names the set in a sentence."""

    is_number: ClassVar[bool] = False  # whether each element is one number, and so never a label or a tuple

    @property
    def options(self) -> tuple[int, ...]:
        """For each choice that makes an element, how many options there are."""
        return ()

    @property
    def dimension(self) -> int:
        """How many coordinates make an element."""
        return 0

    @abstractmethod
    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> Element[N]:
        """The element with these choices and coordinates. Its numbers have the type of `zero`."""

    @abstractmethod
    def encode(self, element: Element[Rational]) -> Encoded:
        """The inverse of `decode`."""

    @abstractmethod
    def read(self, raw: object, number: Reader[N]) -> Element[N]:
        """The element that a value from a user or their code stands for. Raises NotAnElement if there is none."""

    @abstractmethod
    def to_dict(self) -> DomainData:
        """The domain as JSON holds it."""

    def parse(self, raw: object) -> Element[Rational]:
        """Like `read`, in rationals. Numbers may be text, as they are in files."""
        return self.read(raw, _rational)

    def distance(self, a: Element[N], b: Element[N]) -> N:
        """How far apart two elements are."""
        raise InputError(f"There is no distance in {self}. Write the cost without `distance`.")

    @property
    def diameter(self) -> Constant | float:
        """The largest distance between two elements."""
        raise InputError(f"There is no distance in {self}. Choose a space that has one.")

    @property
    def has_exact_distance(self) -> bool:
        """Whether there is a distance, and it is rational between rational elements."""
        return False

    @property
    def listed_numbers(self) -> frozenset[Fraction]:
        """The fractions that it offers one by one, so that no number near them is in it."""
        return frozenset()

    def for_agents(self, agents: int) -> "Domain":
        """This domain in a profile of that size. Only an outcome with a `PerAgent` part depends on it."""
        return self

    @property
    def size(self) -> int | None:
        """How many elements there are, or None if they are infinitely many."""
        return None if self.dimension else math.prod(self.options)

    def all_choices(self) -> Iterator[Choices]:
        """Every combination of options."""
        return itertools.product(*map(range, self.options))

    def elements(self, zero: N) -> Iterator[Element[N]]:
        """Every element of a finite domain."""
        return (self.decode(choices, (), zero) for choices in self.all_choices())

    def neighbours(self, choices: Choices) -> Iterator[Choices]:
        """The choices that a search tries next to these: those that differ in one place."""
        for place, count in enumerate(self.options):
            for option in range(count):
                if option != choices[place]:
                    yield (*choices[:place], option, *choices[place + 1 :])

    def simpler(self, element: Element[Rational]) -> Iterator[Element[Rational]]:
        """Other elements that may be easier to read: with an earlier option, or with one number rounded."""
        proposals = itertools.chain(self._with_earlier_options(element), _with_one_rounded(element))
        for proposal in proposals:
            with suppress(NotAnElement):
                simple = self.parse(proposal)
                if simple != element:
                    yield simple

    def _with_earlier_options(self, element: Element[Rational]) -> Iterator[Element[Rational]]:
        choices, coordinates = self.encode(element)
        for place, chosen in enumerate(choices):
            for option in range(min(chosen, _EARLIER_OPTIONS)):
                earlier = (*choices[:place], option, *choices[place + 1 :])
                yield self.decode(earlier, coordinates, ZERO)


def _with_one_rounded(element: Element[Rational]) -> Iterator[Element[Rational]]:
    if isinstance(element, tuple):
        for i, part in enumerate(element):
            for rounded in _with_one_rounded(part):
                yield (*element[:i], rounded, *element[i + 1 :])
    elif isinstance(element, Rational):
        whole = [ZERO, Rational(math.floor(element)), Rational(math.ceil(element))]
        nearby = [snap(element, tolerance) for tolerance in (0.2, 0.05, 0.01, 0.001)]
        for number in dict.fromkeys(whole + nearby):
            if _length(number) < _length(element):
                yield number


def _length(number: Rational) -> tuple[int, int]:
    return int(number.denominator), abs(int(number.numerator))


def _rational(raw: object) -> Rational:
    try:
        return read_number(raw, "a value")
    except InputError:
        raise NotAnElement(f"{brief(raw)} is not a number") from None


def read_constant(raw: object, what: str) -> Constant:
    """A number that defines a domain. A whole one is an int, with which floats compute quickly."""
    number: Fraction = to_fraction(read_number(raw, what))
    return int(number) if number.denominator == 1 else number


def parts_of(raw: object) -> tuple[object, ...] | None:
    """The entries of a tuple, a list or an array. None for any other value."""
    if isinstance(raw, tuple | list) or getattr(raw, "ndim", 0) > 0:
        return tuple(cast(Sequence[object], raw))
    return None


def read_parts(raw: object, count: int, what: str) -> tuple[object, ...]:
    """The entries of a value that must have `count` of them. `what` says what it should be."""
    parts = parts_of(raw)
    if parts is None or len(parts) != count:
        raise NotAnElement(f"{brief(raw)} is not {what}")
    return parts


def shown(raw: object) -> str:
    """A value for a message: a fraction as `1/3`, anything else as Python writes it."""
    return brief(raw) if isinstance(raw, str | tuple | list) else str(raw)[:80]
