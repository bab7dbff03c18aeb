"""A domain along one axis, from 0 to 1."""

from collections.abc import Iterable
from fractions import Fraction
from typing import cast

from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.line import Line
from adversary._render.outcome_parts import Shown, is_numeric

_PAST_THE_LAST = Fraction(1, 8)  # how far the real line goes on at each side, as a share of what is on it


class Ruler:
    """Numbers stand to scale, and any other values in a row. It reaches far enough to hold all that is `shown`."""

    def __init__(self, domain: Domain, shown: Iterable[Shown]) -> None:
        self.is_numeric = is_numeric(domain)
        self.is_endless = isinstance(domain, Line)
        self.values: list[Shown] = list(domain.values) if isinstance(domain, Choice) else []  # if finitely many
        if not self.is_numeric:
            self.values = list(dict.fromkeys([*self.values, *shown]))
            self._ranks = {value: rank for rank, value in enumerate(self.values)}
            self.notable = self.values  # the values to name, where there is room
            self.low, self.high = Fraction(-1, 2), len(self.values) - Fraction(1, 2)
            return
        numbers = [*self.values, *shown]
        if isinstance(domain, Interval):
            numbers += [domain.low, domain.high]
        elif not (self.values or self.is_endless):
            numbers += [0, 1]
        self.low = Fraction(min(cast(list[Fraction], numbers)))
        self.high = Fraction(max(cast(list[Fraction], numbers)))
        self.notable = [self.low, self.high, *self.values]
        if self.is_endless or self.low == self.high:
            spare = (self.high - self.low) * _PAST_THE_LAST or 1
            self.low -= spare
            self.high += spare
        if self.is_endless and self.low < 0 < self.high:
            self.notable.append(0)

    def share(self, value: Shown) -> Fraction:
        """How far along the value stands."""
        number = cast(Fraction, value) if self.is_numeric else self._ranks[value]
        return (number - self.low) / (self.high - self.low)

    def number_at(self, share: Fraction) -> Fraction:
        """The inverse of `share`, for numbers."""
        return self.low + share * (self.high - self.low)
