"""A user's own earlier witnesses as findings, for a search to build on."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Encoded, NotAnElement
from adversary._domains.spaces.element import Element
from adversary._numbers.types import ZERO, Rational
from adversary._questions.candidate import BLUFFER, LIAR, TRUTHFUL, Candidate, Case, Cluster, Fake, Role, Shape
from adversary._questions.question import Question
from adversary._questions.space import Space
from adversary._search.drafts import Draft, PlacedCluster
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
    try:
        members = [_member(space, agent, len(list(alike))) for agent, alike in groupby(_agents(space, case))]
    except (LookupError, NotAnElement):  # It is a profile of another model.
        return None
    m = len(case.truth.alphas)
    frame = space.frame(Shape(tuple(member.cluster for member in members), m))
    if frame is None or not all(is_allowed(member.cluster, space) for member in members):
        return None
    shares = [ZERO] * m
    for group, alpha in enumerate(case.truth.alphas[: frame.alpha_count]):
        share = frame.share(group, alpha)
        if share is None:
            return None
        shares[group] = share
    parameters = []
    for name, low, high in space.parameters:
        value = case.truth.parameters.get(name)
        if value is None or not low <= value <= high:
            return None
        parameters.append((value - low) / (high - low) if low < high else ZERO)
    candidate = Draft(members, shares, tuple(parameters)).candidate(space)
    return candidate if candidate is not None and frame.case(candidate.point) == case else None


class _Type(NamedTuple):
    """What an agent is, or says that it is."""

    group: int
    values: tuple[Element[Rational], ...]  # of each part


class _Agent(NamedTuple):
    role: Role
    truth: _Type
    report: _Type


def _agents(space: Space, case: Case[Rational]) -> Iterator[_Agent]:
    liars = set(case.liars)
    for agent, (truth, report) in enumerate(zip(_types(space, case.truth), _types(space, case.after))):
        if agent in liars:
            yield _Agent(LIAR, truth, report)
        else:
            yield _Agent(TRUTHFUL if report == truth else BLUFFER, truth, report)


def _types(space: Space, profile: Profile[Rational]) -> Iterator[_Type]:
    columns = [profile.locations, *(profile.attributes[name] for name, _ in space.attributes)]
    return map(_Type, profile.groups, zip(*columns))


def _member(space: Space, agent: _Agent, size: int) -> PlacedCluster[Rational]:
    role, truth, report = agent
    true = _encoded(space, truth)
    false = true if report == truth else _encoded(space, report)
    joins = None if report.group == truth.group else report.group
    fakes = tuple(Fake(part, choices) for part, (choices, _) in enumerate(false) if false[part] != true[part])
    cluster = Cluster(truth.group, size, role, joins, fakes, tuple(choices for choices, _ in true))
    return PlacedCluster(cluster, tuple(x for _, x in true), tuple(x for _, x in false))


def _encoded(space: Space, agent: _Type) -> list[Encoded]:
    return [domain.encode(domain.parse(value)) for domain, value in zip(space.domains, agent.values)]


def is_allowed(cluster: Cluster, space: Space) -> bool:
    """Whether the cluster has choices of this space, and the rules allow what it reports."""
    if len(cluster.choices) != len(space.domains) or any(part not in space.private_parts for part, _ in cluster.fakes):
        return False
    for part, choices in [*enumerate(cluster.choices), *cluster.fakes]:
        options = space.domains[part].options
        if len(choices) != len(options) or not all(0 <= chosen < count for chosen, count in zip(choices, options)):
            return False
    if cluster.role == TRUTHFUL:
        return True
    lies = space.lies
    if lies is None or (cluster.role == BLUFFER and lies.others != "any"):
        return False
    return cluster.joins is None or lies.hides("group")
