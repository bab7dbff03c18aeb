"""Which parts of an outcome are facilities in the space, and which say something about each agent.

A model does not declare that, so it is read off the domains. It decides only how an outcome is shown.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias, cast

from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain, NotAnElement
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.interval import UNIT_INTERVAL, Interval
from adversary._domains.spaces.product import PerAgent, Product
from adversary._questions.records import ModelRecord

Shown: TypeAlias = Element[Fraction]  # an element, as results hold it


class Part(NamedTuple):
    path: tuple[int, ...]  # the indices that lead to it in an outcome
    domain: Domain

    def of(self, place: Shown) -> Shown:
        for index in self.path:
            place = cast(tuple[Shown, ...], place)[index]
        return place

    def replaced(self, place: Shown, value: Shown) -> Shown:
        """The place with another value for this part."""
        if not self.path:
            return value
        entries = list(cast(tuple[Shown, ...], place))
        index, *inner = self.path
        entries[index] = Part(tuple(inner), self.domain).replaced(entries[index], value)
        return tuple(entries)


@dataclass(frozen=True)
class OutcomeParts:
    space: Domain
    domain: Domain  # of the whole outcome

    @classmethod
    def of(cls, record: ModelRecord) -> "OutcomeParts":
        space = record.space or UNIT_INTERVAL
        return cls(
            space, record.outcome or (space if record.facilities == 1 else Product((space,) * record.facilities))
        )

    @cached_property
    def all(self) -> list[Part]:
        return list(self._split(Part((), self.domain)))

    def _split(self, part: Part) -> Iterator[Part]:
        if isinstance(part.domain, Product) and part.domain != self.space:
            for index, inner in enumerate(part.domain.parts):
                yield from self._split(Part((*part.path, index), inner))
        else:
            yield part

    @cached_property
    def facilities(self) -> list[Part]:
        """The parts that lie in the space. Beside those, a choice of whole numbers names something, and is no site."""
        inside = [part for part in self.all if _is_within(part.domain, self.space)]
        sure = [part for part in inside if part.domain == self.space or not _has_only_labels(part.domain)]
        if inside:
            return sure or inside
        is_on_a_line = isinstance(self.space, Interval) or (isinstance(self.space, Choice) and is_numeric(self.space))
        return [part for part in self.all if is_on_a_line and part.domain.is_number]

    @cached_property
    def for_agents(self) -> list[Part]:
        """The parts with a value for each agent. Each has the domain of one such value."""
        return [Part(part.path, part.domain.domain) for part in self.all if isinstance(part.domain, PerAgent)]

    def is_assignment(self, part: Part) -> bool:
        """Whether this part of `for_agents` gives each agent the index of a facility, or perhaps None."""
        if not isinstance(part.domain, Choice) or any(isinstance(value, bool) for value in part.domain.values):
            return False
        return set(part.domain.values) - {None} == set(range(len(self.facilities)))

    @property
    def has_only_facilities(self) -> bool:
        return len(self.facilities) == len(self.all)

    def sites(self, place: Shown) -> list[Shown]:
        """Where each facility is."""
        return [part.of(place) for part in self.facilities]


def is_numeric(domain: Domain) -> bool:
    """Whether each element is a number, be it one of finitely many."""
    if isinstance(domain, Choice):
        return all(type(value) in (int, Fraction) for value in domain.values)
    return domain.is_number


def _has_only_labels(domain: Domain) -> bool:
    return isinstance(domain, Choice) and not any(_has_number(value) for value in domain.values)


def _has_number(value: Shown) -> bool:
    return any(map(_has_number, value)) if isinstance(value, tuple) else isinstance(value, Fraction)


def _is_within(domain: Domain, space: Domain) -> bool:
    if domain == space:
        return True
    if isinstance(domain, Interval) and space.is_number:
        return _holds(space, domain.low) and _holds(space, domain.high)
    return isinstance(domain, Choice) and all(_holds(space, value) for value in domain.values)


def _holds(space: Domain, value: Shown) -> bool:
    try:
        space.parse(value)
    except NotAnElement:
        return False
    return True
