"""Where agents and labels go along a line, so that none hides another. Lengths are in points."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from adversary._numbers.rationals import parse_exact, to_float
from adversary._render.words import Data

MARKER, DIGIT = 6.0, 4.8  # widths
_ONE_BY_ONE = 3  # More agents than this, alike in location and group, become one marker with a count.
_HIGHEST = 12  # levels


class Mark(NamedTuple):
    location: str
    group: int
    lying: bool
    label: str  # such as ×40, or empty
    level: int = 0

    @property
    def x(self) -> float:
        return to_float(parse_exact(self.location))

    @property
    def leftwards(self) -> bool:
        """Whether the label is on the left, to stay within the line's ends."""
        return self.x > 0.8

    def span(self, length: float) -> tuple[float, float]:
        at, half, text = self.x * length, MARKER / 2 + 2 * self.lying, len(self.label) * DIGIT + 3 * bool(self.label)
        return (at - half - text, at + half) if self.leftwards else (at - half, at + half + text)


def stack(profile: Data, length: float, liars: Collection[int] = ()) -> list[Mark]:
    """Each mark on the lowest level that has room. If that grows too high, each group gets a level of its own."""
    lying = set(liars)
    counts = Counter((x, j, i in lying) for i, (x, j) in enumerate(zip(profile["locations"], profile["groups"])))
    crowds = sorted(counts.items(), key=lambda item: (not item[0][2], -item[1] * (item[1] > _ONE_BY_ONE), item[0][1]))
    marks = [
        mark
        for key, count in crowds
        for mark in ([Mark(*key, "")] * count if count <= _ONE_BY_ONE else [Mark(*key, f"×{count}")])
    ]
    taken: list[list[tuple[float, float]]] = [[] for _ in range(_HIGHEST)]
    placed = []
    for mark in marks:
        span = mark.span(length)
        level = next((k for k, spans in enumerate(taken) if _clears(span, spans)), None)
        if level is None:
            return _by_group({Mark(*key, ""): count for key, count in crowds}, length)
        taken[level].append(span)
        placed.append(mark._replace(level=level))
    return placed


def _by_group(counts: dict[Mark, int], length: float) -> list[Mark]:
    """Markers may overlap here. A heap of them that hides a crowd is labelled with its total, if there is room."""
    levels = {group: k % _HIGHEST for k, group in enumerate(sorted({mark.group for mark in counts}))}
    heaps: list[list[Mark]] = []
    for mark in sorted(counts, key=lambda mark: (levels[mark.group], mark.x)):
        last = heaps[-1][-1] if heaps else None
        if last is None or levels[last.group] != levels[mark.group] or (mark.x - last.x) * length > MARKER:
            heaps.append([])
        heaps[-1].append(mark)
    placed: list[Mark] = []
    for heap, following in zip(heaps, [*heaps[1:], []]):
        level, end = levels[heap[0].group], heap[0] if heap[0].leftwards else heap[-1]
        labelled = end._replace(level=level, label=f"×{sum(counts[mark] for mark in heap)}")
        others = (mark.span(length) for mark in [*placed, *following[:1]] if levels[mark.group] == level)
        is_crowd = any(counts[mark] > 2 for mark in heap) and end.leftwards == heap[0].leftwards
        is_labelled = is_crowd and _clears(labelled.span(length), others)
        # Marks within half a point of each other look like one.
        visible = {(mark.group, round(2 * mark.x * length), mark.lying): mark._replace(level=level) for mark in heap}
        placed += [*visible.values(), *[labelled] * is_labelled]
    return placed


def _clears(span: tuple[float, float], others: Iterable[tuple[float, float]]) -> bool:
    return all(span[1] <= low or high <= span[0] for low, high in others)


def spaced(labels: Iterable[tuple[float, float]]) -> list[int]:
    """Which of these (middle, width) to keep so that none overlaps. The earlier ones go first."""
    kept: dict[int, tuple[float, float]] = {}
    for index, (middle, width) in enumerate(labels):
        if _clears(span := (middle - width / 2, middle + width / 2), kept.values()):
            kept[index] = span
    return list(kept)


def worth_naming(profile: Data, first: Iterable[str]) -> list[str]:
    """The locations to label, in order of importance. Among many scattered agents, no single one matters."""
    counts = Counter[str](profile["locations"]).most_common()
    crowded = [x for x, count in counts if len(counts) <= 12 or count > len(profile["locations"]) / 20][:12]
    return list(dict.fromkeys([*first, "0", "1", *crowded, *(["1/2", "1/4", "3/4"] if len(counts) > 12 else [])]))
