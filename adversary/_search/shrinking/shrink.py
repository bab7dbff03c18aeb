"""Makes a finding as simple as it can be without losing any of its score."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._numbers.types import Rational, Score
from adversary._questions.question import Question
from adversary._questions.space import TRUTHFUL, Candidate, Cluster, Space
from adversary._runs.deadline import Deadline
from adversary._search import infinitesimal
from adversary._search.shrinking.number_edits import rounder_numbers
from adversary._search.shrinking.shape_edits import fewer_agents, fewer_clusters, fewer_groups, fewer_lies, rearranged
from adversary._search.task import Finding, examine

# Proposes candidates that may be simpler. None stands for one that is outside the space.
_Edit: TypeAlias = Callable[[Space, Candidate[Rational]], Iterator[Candidate[Rational] | None]]

_MAX_REPLAYS = 1500


class _Complexity(NamedTuple):
    """The one meaning of "simpler": less, in the first of these fields that differs."""

    agents: int
    misreports: int
    groups: int
    places: int  # distinct pairs of a location and a group
    denominators: int  # their sum
    direction: tuple[int, ...]  # how large the numbers of an infinitesimal part are; empty without one
    groups_unsorted: bool
    clusters: int
    numbers: list[Rational]
    labels: list[int]


def shrink(
    question: Question, finding: Finding, deadline: Deadline, keep_agents: bool = False, least: Score | None = None
) -> Finding:
    """The simplest finding reached by the deadline. With `least`, the score may fall that far for fewer agents."""
    best = finding
    with suppress(OutOfTime), _cutoff.until(deadline.passed):
        for simpler in _ever_simpler(question, finding, keep_agents, least):
            best = simpler
    return best


def _ever_simpler(question: Question, finding: Finding, keep_agents: bool, least: Score | None) -> Iterator[Finding]:
    """Apply each edit for as long as it helps, and go round until none does. Yields every improvement."""
    space = question.space
    _cutoff.check()
    best, thorough = _replay_again(question, finding)
    yield best
    simplest = _complexity(space, best.candidate)
    edits = _edits(space, keep_agents)
    tried: set[Candidate[Rational]] = set()
    turn = 0
    edits_in_vain = 0
    while edits_in_vain < len(edits):
        edits_in_vain += 1
        for candidate in edits[turn % len(edits)](space, best.candidate):
            if candidate is None or candidate in tried:
                continue
            if len(tried) > _MAX_REPLAYS:
                return
            _cutoff.check()
            complexity = _complexity(space, candidate)
            is_simpler = complexity < simplest
            may_attain_limit = not best.attained and not infinitesimal.has_infinitesimal_part(candidate.point)
            if not is_simpler and not may_attain_limit:
                continue
            tried.add(candidate)
            found = examine(question, candidate, thorough)
            if found is not None and _is_improvement(found, best, is_simpler, least):
                best = found
                simplest = complexity
                edits_in_vain = 0
                yield best
                break
        else:
            turn += 1


def _replay_again(question: Question, finding: Finding) -> tuple[Finding, bool]:
    """The finding as a new replay gives it, and whether it takes a thorough replay to reach that score."""
    quick = examine(question, finding.candidate)
    if quick is None:
        quick = finding
    if question.setting.searches_optimum:
        thorough = examine(question, finding.candidate, thorough=True)
        if thorough is not None and thorough.rank > quick.rank:
            return thorough, True
    return quick, False


def _edits(space: Space, keep_agents: bool) -> list[_Edit]:
    edits: list[_Edit] = [rearranged, fewer_groups, rounder_numbers]
    if not keep_agents and len(space.scope.agents) > 1:
        edits.append(fewer_agents)
    edits.append(fewer_clusters)
    if space.lies is not None:
        edits.append(fewer_lies)
    return edits


def _is_improvement(found: Finding, best: Finding, is_simpler: bool, least: Score | None) -> bool:
    if found.rank > best.rank or (found.rank == best.rank and is_simpler):
        return True
    return least is not None and found.reach >= least and found.agents < best.agents


def _complexity(space: Space, candidate: Candidate[Rational]) -> _Complexity:
    shape, point = candidate
    frame = space.frame_of(shape)
    direction: tuple[int, ...] = ()
    if infinitesimal.has_infinitesimal_part(point):
        direction = (sum([abs(d.numerator) * d.denominator for d in infinitesimal.direction(point)]),)
        point = infinitesimal.base(point)
    numbers = [*point[: frame.location_count], *frame.alphas(point), *point[frame.location_count + frame.alpha_count :]]
    labels = [cluster.group for cluster in shape.clusters]
    return _Complexity(
        agents=frame.agents,
        misreports=sum([_misreports(cluster) for cluster in shape.clusters if cluster.role != TRUTHFUL]),
        groups=shape.m,
        places=len(set(zip(point, labels))),
        denominators=sum([x.denominator for x in numbers]),
        direction=direction,
        groups_unsorted=labels != sorted(labels),
        clusters=len(shape.clusters),
        numbers=numbers,
        labels=labels,
    )


def _misreports(cluster: Cluster) -> int:
    """Each agent who is not truthful counts once, and once more for a false location and for a false group."""
    return cluster.size * (1 + int(cluster.moves) + int(cluster.joins is not None))
