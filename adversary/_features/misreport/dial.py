"""The one part of the first liar's report that a figure varies, while all else stays as in the lie."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import cast

from adversary._domains.profile import Profile, with_report
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain, NotAnElement
from adversary._domains.spaces.element import map_numbers
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import UNIT_INTERVAL, Interval
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import Product
from adversary._features.misreport.result import Lie
from adversary._numbers.rationals import to_fraction
from adversary._questions.records import ModelRecord
from adversary._render.outcome_parts import Part, Shown
from adversary._render.scenes.ruler import Ruler


@dataclass(frozen=True)
class Dial:
    lie: Lie
    field: str  # "location", "group" or an attribute
    domain: Domain  # of that field
    name: str  # of the part, in words
    part: Part  # of the field: one number, or one choice

    @property
    def false_value(self) -> Shown:
        return self.part.of(_reported(self.lie.after, self.lie.agents[0], self.field))

    @cached_property
    def ruler(self) -> Ruler:
        if self.part.path:
            return Ruler(self.part.domain, [self.false_value])
        profiles = (self.lie.before, self.lie.after)
        agents = range(len(self.lie.after.groups))
        return Ruler(self.domain, [_reported(profile, agent, self.field) for profile in profiles for agent in agents])

    def turned_to(self, value: Shown) -> Profile[Fraction]:
        """The reported profile with this value. Raises NotAnElement if it cannot be reported."""
        after = self.lie.after
        liar = self.lie.agents[0]
        whole = self.domain.parse(self.part.replaced(_reported(after, liar, self.field), value))
        report = {field: _reported(after, liar, field) for field in ("location", "group", *after.attributes)}
        report[self.field] = map_numbers(whole, to_fraction)
        location, group = cast(Fraction, report.pop("location")), cast(int, report.pop("group"))
        return with_report(after, liar, location, group - 1, report)

    def true_values(self) -> list[Shown]:
        """The value that undoes the lie. There is none if more than this part is false."""
        truth = self.part.of(_reported(self.lie.before, self.lie.agents[0], self.field))
        for value in (truth, self.ruler.low, self.ruler.high):  # A vertex may be written on another edge.
            with suppress(NotAnElement):
                if self.turned_to(value) == self.lie.before:
                    return [value]
        return []


def dial_of(lie: Lie, setting: ModelRecord) -> Dial:
    """The first thing that the liar reports falsely."""
    liar = lie.agents[0]
    groups = Choice(*range(1, len(lie.after.alphas) + 1))
    domains = {"location": lie.after.space, "group": groups, **(setting.attributes or {})}
    false = (field for field in domains if _reported(lie.before, liar, field) != _reported(lie.after, liar, field))
    field = next(false, "location")
    was, now = (_reported(profile, liar, field) for profile in (lie.before, lie.after))
    name, part = _false_part(field, domains[field], was, now)
    return Dial(lie, field, domains[field], name, part)


def _reported(profile: Profile[Fraction], agent: int, field: str) -> Shown:
    """Groups count from 1, as in any figure."""
    if field == "group":
        return profile.groups[agent] + 1
    value: Shown = profile.locations[agent] if field == "location" else profile.attributes[field][agent]
    return value


def _false_part(name: str, domain: Domain, true: Shown, false: Shown) -> tuple[str, Part]:
    if isinstance(domain, Graph):
        edge = domain.edges[cast(tuple[int, Fraction], false)[0]]
        return f"distance from {edge.u} towards {edge.v}", Part((1,), Interval(0, edge.length))
    if not isinstance(domain, Plane | Product):
        return name, Part((), domain)
    domains = domain.parts if isinstance(domain, Product) else (UNIT_INTERVAL, UNIT_INTERVAL)
    pairs = list(zip(cast(tuple[Shown, ...], true), cast(tuple[Shown, ...], false)))
    index = next((k for k, (was, now) in enumerate(pairs) if was != now), 0)
    name, inner = _false_part(f"coordinate {index + 1} of the {name}", domains[index], *pairs[index])
    return name, Part((index, *inner.path), inner.domain)
