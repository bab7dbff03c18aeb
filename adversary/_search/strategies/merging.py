"""Fewer clusters with the same score. They leave a climb fewer numbers to tune, and make its cells smaller."""

import math

from adversary._questions.candidate import LOCATION, TRUTHFUL, Candidate
from adversary._search.drafts import Draft
from adversary._search.task import Probe, SearchTask

_FEW_CLUSTERS = 3


def merged(task: SearchTask, start: Probe) -> Probe:
    """The point after each cluster has joined one of its two nearest, wherever that loses nothing."""
    best = start
    for i in reversed(range(len(start.frame.shape.clusters))):
        if len(best.frame.shape.clusters) <= _FEW_CLUSTERS:
            break
        best = _with_cluster_merged(task, best, i) or best
    return best


def _with_cluster_merged(task: SearchTask, start: Probe, i: int) -> Probe | None:
    draft = Draft.of(task.space, Candidate(start.frame.shape, tuple(start.point)))
    members = draft.members
    one = members[i]
    if one.cluster.role != TRUTHFUL:
        return None
    others = [k for k, other in enumerate(members) if k != i and other.cluster.role == TRUTHFUL]
    others.sort(key=lambda k: math.dist(members[k].true[LOCATION], one.true[LOCATION]))
    for k in others[:2]:
        joined = members[k].sized(members[k].cluster.size + one.cluster.size)
        candidate = draft.with_member(k, joined).with_member(i, one.sized(0)).candidate(task.space)
        if candidate is not None:
            frame = task.space.frame_of(candidate.shape)
            score = task.score(frame, candidate.point)
            if score >= start.score - 1e-14:
                return Probe(score, frame, candidate.point)
    return None
