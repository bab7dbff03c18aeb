"""Makes a finding as simple as it can be without losing any of its score."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.spaces.domain import Choices
from adversary._domains.spaces.element import Element, numbers_of
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Rational, Score
from adversary._questions.candidate import TRUTHFUL, Candidate, Cluster
from adversary._questions.question import Question
from adversary._questions.space import Frame, Space
from adversary._runs.deadline import Deadline
from adversary._search import infinitesimal
from adversary._search.shrinking.number_edits import rounder_numbers
from adversary._search.shrinking.shape_edits import fewer_agents, fewer_clusters, fewer_groups, fewer_lies, rearranged
from adversary._search.shrinking.value_edits import simpler_values
from adversary._search.task import Finding, examine
from adversary._usercode.errors import FunctionError

# Proposes candidates that may be simpler. None stands for one that is outside the space.
_Edit: TypeAlias = Callable[[Space, Candidate[Rational]], Iterator[Candidate[Rational] | None]]

_MAX_REPLAYS = 1500


class _Complexity(NamedTuple):
    """The one meaning of "simpler": less, in the first of these fields that differs."""

    agents: int
    misreports: int
    groups: int
    places: int  # distinct kinds of agent: a location with a group, and with attributes if there are any
    denominators: int  # their sum, with the whole parts of the numbers outside [0, 1]
    direction: tuple[int, ...]  # how large the numbers of an infinitesimal part are; empty without one
    groups_unsorted: bool
    clusters: int
    choices: list[Choices]
    numbers: list[Rational]
    labels: list[int]


def shrink(
    question: Question, finding: Finding, deadline: Deadline, keep_agents: bool = False, least: Score | None = None
) -> Finding:
    """The simplest finding reached by the deadline. With `least`, the score may fall that far for fewer agents."""
    best = finding
    with suppress(OutOfTime), _cutoff.until(deadline.passed):
        for simpler in _ever_simpler(question.for_task(), finding, keep_agents, least):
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
    # Estimates may spare replays, if they do justice to the finding itself.
    trusts_estimates = least is None and not question.is_surely_below(space.case(best.candidate), best.reach)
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
            if trusts_estimates and _is_surely_worse(question, candidate, best):
                continue
            if thorough and best.replay.inexact and _is_far_worse(examine(question, candidate), finding):
                continue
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


def _is_surely_worse(question: Question, candidate: Candidate[Rational], best: Finding) -> bool:
    if infinitesimal.has_infinitesimal_part(candidate.point):  # Floats would lose it.
        return False
    with suppress(FunctionError):  # The replay will raise it, with a simpler profile.
        return question.is_surely_below(question.space.case(candidate), best.reach)
    return False


def _is_far_worse(quick: Finding | None, start: Finding) -> bool:
    """Whether a quick replay shows that a thorough one is not worth its time. On floats that always gains a bit."""
    return quick is None or to_float(quick.reach) < min(to_float(start.reach) * factor for factor in (0.999, 1.001))


def _edits(space: Space, keep_agents: bool) -> list[_Edit]:
    edits: list[_Edit] = [rearranged, fewer_groups, rounder_numbers]
    if not keep_agents and len(space.scope.agents) > 1:
        edits.append(fewer_agents)
    edits.append(fewer_clusters)
    if not space.is_plain:
        edits.insert(1, simpler_values)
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
    labels = [cluster.group for cluster in shape.clusters]
    parameters = point[frame.location_count + frame.alpha_count : frame.first_attribute]
    if space.is_plain:
        places = len(set(zip(point, labels)))
        numbers = list(point[: frame.location_count])
        choices = []
    else:
        values = frame.values(point)
        places = _kinds_of_agent(frame, values)
        numbers = [x for value in values for x in numbers_of(value)]
        choices = [entry.choices for entry in frame.entries]
    outside = sum([math.ceil(abs(x)) for x in numbers if not 0 <= x <= 1])
    numbers += [*frame.alphas(point), *parameters]
    return _Complexity(
        agents=frame.agents,
        misreports=sum([_misreports(cluster) for cluster in shape.clusters if cluster.role != TRUTHFUL]),
        groups=shape.m,
        places=places,
        denominators=sum([x.denominator for x in numbers]) + outside,
        direction=direction,
        groups_unsorted=labels != sorted(labels),
        clusters=len(shape.clusters),
        choices=choices,
        numbers=numbers,
        labels=labels,
    )


def _kinds_of_agent(frame: Frame, values: list[Element[Rational]]) -> int:
    kinds: list[list[Element[Rational]]] = [[cluster.group] for cluster in frame.shape.clusters]
    for entry, value in zip(frame.entries, values):
        if not entry.is_false:
            kinds[entry.cluster].append(value)
    return len(set(map(tuple, kinds)))


def _misreports(cluster: Cluster) -> int:
    """Each agent who is not truthful counts once, and once more for each false value and for a false group."""
    return cluster.size * (1 + len(cluster.fakes) + int(cluster.joins is not None))
