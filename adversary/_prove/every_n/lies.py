"""One agent's lie, relaxed to a few unknowns. docs/every-n.md proves each inequality.

With the others' reports fixed, each landmark is the liar's report moved into a range: from where the landmark would be
if the liar reported 0, to where it would be for 1. The unknowns are the ends of those ranges, the liar's location x,
its report r, and the location w of the rival whom the lie moves the facility farthest from.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from adversary._domains.outcome import Outcome
from adversary._models.setting import Setting
from adversary._numbers.types import Converter, N, total
from adversary._prove.every_n.bounds import distance, own_value
from adversary._prove.every_n.landmarks import InnerEnd, Landmark, Landmarks
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope

When: TypeAlias = Literal["before", "after"]  # the lie
End: TypeAlias = Literal["low", "high"]

_TIMES: tuple[When, When] = "before", "after"
_ENDS: tuple[End, End] = "low", "high"


@dataclass(frozen=True)
class OneLiar:
    setting: Setting
    scope: Scope
    landmarks: Landmarks
    lies: Lies

    def unknowns(self) -> list[str]:
        """Their names. Each lies in [0, 1], and the facts hold if all are equal."""
        ends = [self.name(landmark, end, when) for when in _TIMES for landmark in self.landmarks.all for end in _ENDS]
        return ["x", "r", "w", *dict.fromkeys(name for name in ends if name is not None)]

    def name(self, landmark: Landmark, end: End, when: When) -> str | None:
        """Of the unknown for one end of a landmark's range. None where it is known to be 0 or 1."""
        if landmark == self.landmarks.ranks[0 if end == "low" else -1]:
            return None
        may_change_group = self.lies.hides("group") and self.scope.groups[-1] > 1
        is_new = when == "after" and isinstance(landmark, InnerEnd) and may_change_group
        return f"{self.landmarks.name(landmark)}_{end}" + ("_after" if is_new else "")

    def _end(self, unknown: Mapping[str, N], landmark: Landmark, end: End, when: When) -> N | int:
        name = self.name(landmark, end, when)
        if name is None:  # The liar is itself the leftmost agent if it reports 0, and the rightmost if it reports 1.
            return 0 if end == "low" else 1
        return unknown[name]

    def facts(self, unknown: Mapping[str, N], number: Converter[N]) -> Iterator[N]:
        """Numbers that are never negative. They are linear in the unknowns."""
        for when in _TIMES:
            pairs: list[tuple[Landmark, End, Landmark, End]] = []
            pairs += [(landmark, "low", landmark, "high") for landmark in self.landmarks.all]
            pairs += [(left, end, right, end) for left, right in self.landmarks.in_order() for end in _ENDS]
            pairs += [(left, "high", right, "low") for left, right in self.landmarks.different_ranks()]
            for left, left_end, right, right_end in pairs:
                yield number(self._end(unknown, right, right_end, when) - self._end(unknown, left, left_end, when))

    def locate(self, unknown: Mapping[str, N], number: Converter[N], when: When, landmark: Landmark) -> N:
        """Where a landmark is in the reported profile."""
        report = unknown["r" if when == "after" and self.lies.hides("location") else "x"]
        low, high = (number(self._end(unknown, landmark, end, when)) for end in _ENDS)
        return min(max(report, low), high)

    def gains(self, unknown: Mapping[str, N], number: Converter[N], before: Outcome[N], after: Outcome[N]) -> list[N]:
        """The liar gains no more than the largest of these: with no load on its group, and with the most."""

        def value(outcome: Outcome[N]) -> N:
            return total(chance * own_value(self.setting, unknown["x"], y) for chance, y in outcome)

        def to_rival(outcome: Outcome[N]) -> N:
            return total(chance * distance(unknown["w"], y) for chance, y in outcome)

        alone = (value(before) - value(after)) * self.setting.sense
        if self.setting.traits.formula != "congested":
            return [alone]
        return [alone, alone + number(self.scope.alpha[1]) * (to_rival(after) - to_rival(before))]
