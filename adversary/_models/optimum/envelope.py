"""The lowest point of the upper envelope of lines: where the largest of several linear costs is least."""

from collections.abc import Sequence
from itertools import pairwise

from adversary._numbers.types import N


def lowest_between_sites(sites: Sequence[N], parts: Sequence[Sequence[N]]) -> tuple[N, N]:
    """The least of the largest part, and where that is, if every part is linear between neighbouring sites."""
    least, best = min(zip(map(max, parts), sites))
    if len(parts[0]) == 1:
        return least, best
    for (a, starts), (b, ends) in pairwise(zip(sites, parts)):
        if max(map(min, starts, ends)) < least:  # Otherwise some part is too large throughout this gap.
            share = lowest_point(starts, ends)
            height = max([start + share * (end - start) for start, end in zip(starts, ends)])
            if height < least:
                least = height
                best = min(a + share * (b - a), b)
    return least, best


def lowest_point(starts: Sequence[N], ends: Sequence[N]) -> N | int:
    """The t in [0, 1] where the upper envelope of lines, given by their values at 0 and 1, is lowest."""
    envelope: list[tuple[N | int, N, N]] = []  # (from which t, slope, start)
    for slope, start in sorted([(end - start, start) for start, end in zip(starts, ends)]):
        since: N | int = 0
        while envelope:
            top_since, top_slope, top_start = envelope[-1]
            if slope > top_slope:
                crossing = (top_start - start) / (slope - top_slope)
                if crossing > top_since:
                    since = crossing
                    break
            envelope.pop()
        envelope.append((since, slope, start))
    for since, slope, _ in envelope:
        if slope >= 0:
            return 1 if since > 1 else since
    return 1
