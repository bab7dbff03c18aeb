"""A user's own earlier witnesses as findings, for a search to build on."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from typing import Any

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._numbers.types import ZERO
from adversary._questions.question import Question
from adversary._questions.space import BLUFFER, LIAR, TRUTHFUL, Candidate, Case, Cluster, Shape, Space
from adversary._search.task import Finding, examine


def from_profiles(question: Question, cases: Iterable[Case]) -> list[Finding]:
    """Those cases of rationals that lie in the question's space and can be its answer, replayed as time allows."""
    candidates = filter(None, (to_candidate(question.space, case) for case in cases))
    findings = []
    with suppress(OutOfTime):
        for candidate in candidates:
            _cutoff.check()
            findings.append(examine(question, candidate, thorough=True))
    return [finding for finding in findings if finding and question.is_notable(finding.reach)]


def to_candidate(space: Space, case: Case) -> Candidate | None:
    """None if the case is outside the scope, or its lies break the rules."""
    clusters, locations, reported = [], [], []
    for (role, x, group, y, joins), run in groupby(_agents(case)):
        clusters.append(Cluster(group, len(list(run)), role, None if joins == group else joins, x != y))
        locations.append(x)
        reported += [y] if x != y else []
    frame = space.frame(Shape(tuple(clusters), len(case.truth.alphas)))
    if frame is None or not all(_is_allowed(space, cluster) for cluster in clusters):
        return None
    shares = [frame.share(j, alpha) for j, alpha in enumerate(case.truth.alphas)][: frame.shares]
    for name, low, high in space.parameters:
        value = case.truth.parameters.get(name)
        shares.append(None if value is None or not low <= value <= high else (value - low) / ((high - low) or 1) + ZERO)
    if None in shares:
        return None
    point = (*locations, *reported, *shares)
    return Candidate(frame.shape, point) if frame.case(point) == case else None


def _agents(case: Case) -> Iterator[tuple[Any, ...]]:
    liars = set(case.liars)
    for i, (x, group, y, joins) in enumerate(
        zip(case.truth.locations, case.truth.groups, case.after.locations, case.after.groups)
    ):
        yield LIAR if i in liars else TRUTHFUL if (x, group) == (y, joins) else BLUFFER, x, group, y, joins


def _is_allowed(space: Space, cluster: Cluster) -> bool:
    lies = space.lies
    if lies is None or cluster.role == TRUTHFUL:
        return cluster.role == TRUTHFUL
    return (
        (cluster.role == LIAR or lies.others == "any")
        and not (cluster.moves and lies.private == "group")
        and not (cluster.joins is not None and lies.private == "location")
    )
