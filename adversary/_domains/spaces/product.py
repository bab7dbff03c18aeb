"""Outcomes with several parts: a tuple of domains, and a value for each agent."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NoReturn, cast

from adversary._domains.spaces.domain import Choices, Domain, DomainData, Encoded, Reader, read_parts
from adversary._domains.spaces.element import Element
from adversary._errors import InputError, brief
from adversary._numbers.types import N, Rational


@dataclass(frozen=True)
class Product(Domain):
    """The tuples with one element of each part. Users write it as a tuple of domains."""

    parts: tuple[Domain, ...]

    def __str__(self) -> str:
        return f"({', '.join(map(str, self.parts))})"

    @cached_property
    def options(self) -> tuple[int, ...]:
        return tuple(count for part in self.parts for count in part.options)

    @cached_property
    def dimension(self) -> int:
        return sum(part.dimension for part in self.parts)

    @property
    def listed_numbers(self) -> frozenset[Fraction]:
        return frozenset(x for part in self.parts for x in part.listed_numbers)

    @cached_property
    def _slices(self) -> list[tuple[Domain, slice, slice]]:
        """Each part, with where its choices and its coordinates are among those of the whole."""
        slices = []
        choices = coordinates = slice(0, 0)
        for part in self.parts:
            choices = slice(choices.stop, choices.stop + len(part.options))
            coordinates = slice(coordinates.stop, coordinates.stop + part.dimension)
            slices.append((part, choices, coordinates))
        return slices

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> Element[N]:
        return tuple(part.decode(choices[chosen], coordinates[placed], zero) for part, chosen, placed in self._slices)

    def encode(self, element: Element[Rational]) -> Encoded:
        entries = cast(tuple[Element[Rational], ...], element)
        choices: list[int] = []
        coordinates: list[Rational] = []
        for part, entry in zip(self.parts, entries, strict=True):
            chosen, placed = part.encode(entry)
            choices += chosen
            coordinates += placed
        return tuple(choices), tuple(coordinates)

    def read(self, raw: object, number: Reader[N]) -> Element[N]:
        entries = read_parts(raw, len(self.parts), f"a tuple of length {len(self.parts)}")
        return tuple(part.read(entry, number) for part, entry in zip(self.parts, entries, strict=True))

    def to_dict(self) -> DomainData:
        return {"kind": "tuple", "parts": [part.to_dict() for part in self.parts]}

    def for_agents(self, agents: int) -> Domain:
        parts = tuple(part.for_agents(agents) for part in self.parts)
        return self if parts == self.parts else Product(parts)

    def neighbours(self, choices: Choices) -> Iterator[Choices]:
        for part, chosen, _ in self._slices:
            for nearby in part.neighbours(choices[chosen]):
                yield (*choices[: chosen.start], *nearby, *choices[chosen.stop :])


@dataclass(frozen=True, init=False)
class PerAgent(Domain):
    """In an outcome: a tuple with an element of `domain` for each agent. It has elements only after `for_agents`."""

    domain: Domain

    def __init__(self, domain: Domain | tuple[Domain, ...]) -> None:
        object.__setattr__(self, "domain", as_domain(domain, "PerAgent"))

    def __str__(self) -> str:
        return f"{self.domain} for each agent"

    @property
    def listed_numbers(self) -> frozenset[Fraction]:
        return self.domain.listed_numbers

    def for_agents(self, agents: int) -> Domain:
        return Product((self.domain.for_agents(agents),) * agents)

    def to_dict(self) -> DomainData:
        return {"kind": "per_agent", "domain": self.domain.to_dict()}

    @property
    def options(self) -> NoReturn:
        raise _only_in_outcomes()

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> NoReturn:
        raise _only_in_outcomes()

    def encode(self, element: Element[Rational]) -> NoReturn:
        raise _only_in_outcomes()

    def read(self, raw: object, number: Reader[N]) -> NoReturn:
        raise _only_in_outcomes()


def _only_in_outcomes() -> InputError:
    return InputError("PerAgent belongs in a model's `outcome`. A space or an attribute is per agent already.")


def as_domain(given: object, what: str) -> Domain:
    """The domain that a user gave for `what`: a domain, or a tuple of them."""
    if isinstance(given, Domain):
        return given
    if isinstance(given, tuple | list) and given:
        return Product(tuple(as_domain(part, what) for part in given))
    if isinstance(given, type) and issubclass(given, Domain):
        raise InputError(f"{what} needs a domain, not its class. Write {given.__name__}(…).")
    raise InputError(
        f"{what} needs a domain from adversary.domains, such as Interval() or Choice(0, 1), not {brief(given)}."
    )
