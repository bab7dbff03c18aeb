"""Where agents and labels go along a line, so that none hides another. Lengths are in points."""

from collections import Counter
from collections.abc import Collection, Iterable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from adversary._domains.profile import Profile

MARKER = 6.0  # its width
DIGIT = 4.8
_ONE_BY_ONE = 3  # More agents than this, alike in location and group, become one marker with a count.
_LEVELS = 12
_MOST_NAMED = 12  # locations

Span: TypeAlias = tuple[float, float]


class Mark(NamedTuple):
    """The marker of an agent, or of several who are alike."""

    location: Fraction
    group: int
    lying: bool
    label: str = ""  # such as ×40
    level: int = 0  # how high it is stacked

    @property
    def x(self) -> float:
        return float(self.location)

    @property
    def leftwards(self) -> bool:
        """Whether the label is on the left, to stay within the line's ends."""
        return self.x > 0.8

    def span(self, length: float) -> Span:
        """What the marker and its label cover, on a line of this length."""
        middle = self.x * length
        radius = MARKER / 2 + 2 if self.lying else MARKER / 2
        text = len(self.label) * DIGIT + 3 if self.label else 0
        if self.leftwards:
            return middle - radius - text, middle + radius
        return middle - radius, middle + radius + text


def stack(profile: Profile[Fraction], length: float, liars: Collection[int] = ()) -> list[Mark]:
    """Puts each mark on the lowest level that has room. If that grows too high, each group gets a level of its own."""
    counts = _count_alike(profile, set(liars))
    taken: list[list[Span]] = [[] for _ in range(_LEVELS)]
    placed = []
    for mark in _marks(counts):
        span = mark.span(length)
        level = next((k for k, spans in enumerate(taken) if _clears(span, spans)), None)
        if level is None:
            return _by_group(counts, length)
        taken[level].append(span)
        placed.append(mark._replace(level=level))
    return placed


def _count_alike(profile: Profile[Fraction], liars: set[int]) -> dict[Mark, int]:
    """How many agents each mark stands for. Liars come first, then the large crowds, then the rest by group."""
    agents = enumerate(zip(profile.locations, profile.groups))
    counts = Counter(Mark(x, group, agent in liars) for agent, (x, group) in agents)

    def priority(mark: Mark) -> tuple[bool, int, int]:
        crowd = counts[mark] if counts[mark] > _ONE_BY_ONE else 0
        return not mark.lying, -crowd, mark.group

    return {mark: counts[mark] for mark in sorted(counts, key=priority)}


def _marks(counts: dict[Mark, int]) -> list[Mark]:
    marks = []
    for mark, count in counts.items():
        if count <= _ONE_BY_ONE:
            marks += [mark] * count
        else:
            marks.append(mark._replace(label=f"×{count}"))
    return marks


def _by_group(counts: dict[Mark, int], length: float) -> list[Mark]:
    """Markers may overlap here. A heap of them that hides a crowd is labelled with its total, if there is room."""
    groups = sorted({mark.group for mark in counts})
    levels = {group: k % _LEVELS for k, group in enumerate(groups)}
    heaps = _heaps(counts, levels, length)
    placed: list[Mark] = []
    for heap, following in zip(heaps, [*heaps[1:], []]):
        level = levels[heap[0].group]
        end = heap[0] if heap[0].leftwards else heap[-1]
        labelled = end._replace(level=level, label=f"×{sum(counts[mark] for mark in heap)}")
        others = [mark.span(length) for mark in [*placed, *following[:1]] if levels[mark.group] == level]
        is_crowd = any(counts[mark] > 2 for mark in heap) and end.leftwards == heap[0].leftwards
        # Marks within half a point of each other look like one.
        visible = {(mark.group, round(2 * mark.x * length), mark.lying): mark._replace(level=level) for mark in heap}
        placed += visible.values()
        if is_crowd and _clears(labelled.span(length), others):
            placed.append(labelled)
    return placed


def _heaps(marks: Iterable[Mark], levels: dict[int, int], length: float) -> list[list[Mark]]:
    """Runs of marks on one level, in which each overlaps the one before."""
    heaps: list[list[Mark]] = []
    for mark in sorted(marks, key=lambda mark: (levels[mark.group], mark.x)):
        last = heaps[-1][-1] if heaps else None
        if last is None or levels[last.group] != levels[mark.group] or (mark.x - last.x) * length > MARKER:
            heaps.append([])
        heaps[-1].append(mark)
    return heaps


def _clears(span: Span, others: Iterable[Span]) -> bool:
    start, end = span
    return all(end <= low or high <= start for low, high in others)


def spaced(labels: Iterable[tuple[float, float]]) -> list[int]:
    """Which of these labels, each a (middle, width), to keep so that none overlaps. The earlier ones go first."""
    kept: dict[int, Span] = {}
    for index, (middle, width) in enumerate(labels):
        span = (middle - width / 2, middle + width / 2)
        if _clears(span, kept.values()):
            kept[index] = span
    return list(kept)


def worth_naming(profile: Profile[Fraction], first: Iterable[Fraction]) -> list[Fraction]:
    """The locations to label, in order of importance. Among many scattered agents, no single one matters."""
    counts = Counter(profile.locations).most_common()
    if len(counts) <= _MOST_NAMED:
        others = [x for x, _ in counts]
    else:
        crowded = [x for x, count in counts if count > len(profile.locations) / 20]
        others = [*crowded[:_MOST_NAMED], Fraction(1, 2), Fraction(1, 4), Fraction(3, 4)]
    return list(dict.fromkeys([*first, Fraction(0), Fraction(1), *others]))
