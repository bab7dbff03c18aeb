"""A way from one local maximum to a higher one.

A mechanism that counts agents may follow a larger crowd farther. Neither step pays alone, so a climb takes neither: the
other clusters must first give up the agents that they can spare, and only then can the crowd move away from them.
"""

from collections.abc import Iterator, Sequence

from adversary._questions.candidate import LOCATION, Candidate
from adversary._search.drafts import Draft
from adversary._search.points import scaled
from adversary._search.task import Probe, SearchTask

_MOST_CLUSTERS = 8  # The work grows with the square of their number.
_STRETCHES = (1.03, 1.1, 1.3, 2.0)


def crowds_moved_out(task: SearchTask, start: Probe) -> Iterator[Probe]:
    """For each cluster, the points at which it has all the agents that it can get, and is farther from the others."""
    draft = Draft.of(task.space, Candidate(start.frame.shape, tuple(start.point)))
    for k, member in enumerate(draft.members[:_MOST_CLUSTERS]):
        _, frame, point = _gathered(task, start, draft, k)
        for factor in _STRETCHES:
            new = list(point)
            for axis, x in enumerate(member.true[LOCATION]):
                along = slice(axis, frame.location_count, frame.stride)
                new[along] = scaled(new[along], _farthest(new[along], x), factor)
            if new != list(point):
                yield Probe(task.score(frame, new), frame, new)


def _farthest(locations: Sequence[float], x: float) -> float:
    return max(locations, key=lambda y: abs(y - x))


def _gathered(task: SearchTask, start: Probe, draft: Draft[float], k: int) -> Probe:
    """The point at which each other cluster has given cluster k all of its agents, or all but one, if that is free."""
    gathered = start
    for i, member in enumerate(draft.members[:_MOST_CLUSTERS]):
        size = member.cluster.size
        for kept in range(0 if i == k else min(size, 2)):
            members = list(draft.members)
            members[i] = member.sized(kept)
            members[k] = members[k].sized(members[k].cluster.size + size - kept)
            candidate = draft.with_members(members).candidate(task.space)
            if candidate is None:
                continue
            frame = task.space.frame_of(candidate.shape)
            score = task.score(frame, candidate.point)
            if score >= start.score - 1e-6:
                draft = draft.with_members(members)
                gathered = Probe(score, frame, candidate.point)
                break
    return gathered
