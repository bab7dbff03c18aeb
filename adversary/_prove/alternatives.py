"""The outcomes that a mechanism's is compared with. Together they are all that the model allows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from adversary._domains.outcome import Outcome
from adversary._domains.profile import Profile
from adversary._numbers.types import Converter, N
from adversary._prove.conditions import Assignment, Conjunction
from adversary._prove.pieces import pieces
from adversary._prove.variables import Template, Variables, filled
from adversary._usercode.allowed import AllowedOutcomes


@dataclass(frozen=True)
class Alternative:
    """An outcome to compare with, as a function of the variables. This one serves a claim that needs none."""

    bounds: Conjunction = ()  # of its own variables, which follow the layout's
    start: Assignment = ()  # their values at a point strictly inside those bounds

    def outcome(self, profile: Profile[N], values: Sequence[N], number: Converter[N]) -> Outcome[N] | None:
        """The sure outcome, or None if it is not allowed in this profile."""
        return ()


@dataclass(frozen=True, kw_only=True)
class _Anywhere(Alternative):
    """Any feasible place in one piece of the domain."""

    allowed: AllowedOutcomes
    template: Template

    def outcome(self, profile: Profile[N], values: Sequence[N], number: Converter[N]) -> Outcome[N] | None:
        place = filled(self.template, values, number)
        return ((number(1), place),) if self.allowed.is_feasible(profile, place) else None


@dataclass(frozen=True, kw_only=True)
class _Candidate(Alternative):
    """The candidate at one position of the model's list."""

    allowed: AllowedOutcomes
    position: int

    def outcome(self, profile: Profile[N], values: Sequence[N], number: Converter[N]) -> Outcome[N] | None:
        listed = self.allowed.listed(profile, number) or []
        return ((number(1), listed[self.position]),) if self.position < len(listed) else None


def alternative_names(allowed: AllowedOutcomes, n: int) -> list[str]:
    """The names of the variables that an alternative has."""
    return [] if allowed.candidates else [f"y{k}" for k in range(allowed.domain_for(n).dimension)]


def alternatives(allowed: AllowedOutcomes, n: int, earlier: Sequence[str]) -> Iterator[Alternative]:
    """The alternatives for n agents. With candidates there is no last: stop after the first that is allowed nowhere."""
    if allowed.candidates:
        yield from (_Candidate(allowed=allowed, position=position) for position in count())
    for piece in pieces(allowed.domain_for(n)):
        own = Variables(earlier)
        template = own.add(iter(alternative_names(allowed, n)), piece)
        yield _Anywhere(own.bounds, own.start, allowed=allowed, template=template)
