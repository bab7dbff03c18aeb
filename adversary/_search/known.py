"""A user's own earlier witnesses as findings, for a search to build on."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._numbers.types import ZERO, Rational
from adversary._questions.lies import Lies
from adversary._questions.question import Question
from adversary._questions.space import BLUFFER, LIAR, TRUTHFUL, Candidate, Case, Cluster, Role, Shape, Space
from adversary._search.task import Finding, examine


def from_cases(question: Question, cases: Iterable[Case[Rational]]) -> list[Finding]:
    """Those cases that lie in the question's space and can be its answer, replayed as far as the time allows."""
    findings = []
    with suppress(OutOfTime):
        for case in cases:
            candidate = to_candidate(question.space, case)
            if candidate is None:
                continue
            _cutoff.check()
            finding = examine(question, candidate, thorough=True)
            if finding is not None and question.is_notable(finding.reach):
                findings.append(finding)
    return findings


def to_candidate(space: Space, case: Case[Rational]) -> Candidate[Rational] | None:
    """The inverse of `space.case`. None if the case is outside the scope, or its lies break the rules."""
    clusters = []
    locations = []
    false_locations = []
    for (role, location, group, reported_location, reported_group), alike in groupby(_agents(case)):
        joins = None if reported_group == group else reported_group
        moves = reported_location != location
        clusters.append(Cluster(group, len(list(alike)), role, joins, moves))
        locations.append(location)
        if moves:
            false_locations.append(reported_location)
    frame = space.frame(Shape(tuple(clusters), len(case.truth.alphas)))
    if frame is None or not all(is_allowed(cluster, space.lies) for cluster in clusters):
        return None
    point = [*locations, *false_locations]
    for group, alpha in enumerate(case.truth.alphas[: frame.alpha_count]):
        share = frame.share(group, alpha)
        if share is None:
            return None
        point.append(share)
    for name, low, high in space.parameters:
        value = case.truth.parameters.get(name)
        if value is None or not low <= value <= high:
            return None
        point.append((value - low) / (high - low) if low < high else ZERO)
    return Candidate(frame.shape, tuple(point)) if frame.case(point) == case else None


def _agents(case: Case[Rational]) -> Iterator[tuple[Role, Rational, int, Rational, int]]:
    """Each agent's role, true location and group, and reported location and group."""
    liars = set(case.liars)
    truths = zip(case.truth.locations, case.truth.groups)
    reports = zip(case.after.locations, case.after.groups)
    for agent, (truth, report) in enumerate(zip(truths, reports)):
        if agent in liars:
            yield LIAR, *truth, *report
        elif report == truth:
            yield TRUTHFUL, *truth, *report
        else:
            yield BLUFFER, *truth, *report


def is_allowed(cluster: Cluster, lies: Lies | None) -> bool:
    """Whether the rules allow what this cluster reports."""
    if cluster.role == TRUTHFUL:
        return True
    if lies is None or (cluster.role == BLUFFER and lies.others != "any"):
        return False
    if lies.private == "group":
        return not cluster.moves
    if lies.private == "location":
        return cluster.joins is None
    return True
