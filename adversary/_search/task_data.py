"""A search's tasks and their results as JSON data. Journals hold them, so old run folders depend on every key.

Exact numbers are text. A tuple here is a list once it has been read from a journal.
"""

from contextlib import suppress
from typing import NotRequired, TypeAlias, TypedDict, cast

from gmpy2 import mpq

from adversary._domains.outcome import Place, as_place
from adversary._domains.spaces.domain import Choices
from adversary._domains.spaces.element import Element, ElementData, element_data
from adversary._numbers.types import INFINITY, Rational
from adversary._questions.candidate import LOCATION, Candidate, Cluster, Fake, Role, Shape
from adversary._questions.question import Replay
from adversary._search.forks import Turn
from adversary._search.plan import StrategyName
from adversary._search.task import Finding

_ClusterData: TypeAlias = tuple[int, int, int, int | None, bool]  # group, size, role, joins, whether it moves


class CandidateData(TypedDict):
    clusters: list[_ClusterData]
    m: int
    point: list[str]
    # For each cluster, unless agents are just numbers in [0, 1]:
    choices: NotRequired[list[tuple[Choices, ...]]]
    fakes: NotRequired[list[list[tuple[int, Choices]]]]


class FindingData(TypedDict):
    candidate: CandidateData
    score: str
    inexact: str | None
    doubt: float
    comparison: NotRequired[list[str]]  # the location of each facility
    structured_comparison: NotRequired[ElementData]  # in its place, for an outcome that is more than that


class SearchTaskData(TypedDict):
    id: str
    strategy: StrategyName
    agents: int
    allowance: int
    starts: list[CandidateData]
    first: NotRequired[int]  # in a search through all cases: how many with this number of agents come before its own
    in_one_group: NotRequired[bool]  # Only the cases with one group count, and they must stand for all groupings.


class SearchTaskResult(TypedDict):
    evaluations: int
    saw_valid: NotRequired[bool]
    best: FindingData | None
    history: list[tuple[int, str]]  # (evaluations, score) each time that the best was bettered
    plateau: NotRequired[float]  # the score of the highest one that it walked along
    # Only from a task that explored cells:
    branches: NotRequired[list[int]]  # a checksum of each that they take
    turns: NotRequired[list[Turn]]
    decided: NotRequired[bool]  # It went through all its cases, and each had an exact and final score.
    unconfirmed: NotRequired[bool]  # There was no time to replay the best point, so it may have been lost.
    cut_short: NotRequired[bool]  # It stopped for lack of time, so the runner does not journal it.


def candidate_to_data(candidate: Candidate[Rational]) -> CandidateData:
    shape, point = candidate
    clusters = [(group, size, int(role), joins, bool(fakes)) for group, size, role, joins, fakes, _ in shape.clusters]
    data: CandidateData = {"clusters": clusters, "m": shape.m, "point": list(map(str, point))}
    if shape.clusters[0].choices != ((),):
        data["choices"] = [cluster.choices for cluster in shape.clusters]
        data["fakes"] = [[(part, choices) for part, choices in cluster.fakes] for cluster in shape.clusters]
    return data


def candidate_from_data(data: CandidateData) -> Candidate[Rational]:
    clusters = []
    for i, (group, size, role, joins, moves) in enumerate(data["clusters"]):
        cluster = Cluster(group, size, Role(role), joins, (Fake(LOCATION),) if moves else ())
        if "choices" in data:
            fakes = tuple(Fake(part, tuple(choices)) for part, choices in data["fakes"][i])
            cluster = cluster._replace(fakes=fakes, choices=tuple(map(tuple, data["choices"][i])))
        clusters.append(cluster)
    return Candidate(Shape(tuple(clusters), data["m"]), tuple(map(mpq, data["point"])))


def finding_to_data(finding: Finding) -> FindingData:
    replay = finding.replay
    data: FindingData = {
        "candidate": candidate_to_data(finding.candidate),
        "score": str(replay.score),
        "inexact": replay.inexact,
        "doubt": replay.doubt,
        "comparison": [],
    }
    place = replay.comparison
    locations = place if isinstance(place, tuple) and len(place) > 1 else (place,)
    if all(isinstance(y, Rational) for y in locations):
        data["comparison"] = list(map(str, locations))
    elif place is not None:
        data["structured_comparison"] = element_data(place)
    return data


def finding_from_data(data: FindingData) -> Finding:
    score = INFINITY if data["score"] == "inf" else mpq(data["score"])
    locations = [mpq(text) for text in data.get("comparison", [])]
    comparison = as_place(locations) if locations else None
    if "structured_comparison" in data:
        comparison = cast(Place[Rational], _element(data["structured_comparison"]))
    replay = Replay(score, data["inexact"], comparison, data["doubt"])
    return Finding.of(candidate_from_data(data["candidate"]), replay)


def _element(data: ElementData) -> Element[Rational]:
    """The inverse of `element_data`. No label reads as a number."""
    if isinstance(data, list):
        return tuple(map(_element, data))
    if isinstance(data, str):
        with suppress(ValueError):
            return mpq(data)
    return data
