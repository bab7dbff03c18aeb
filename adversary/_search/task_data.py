"""A search's tasks and their results as JSON data. Journals hold them, so old run folders depend on every key.

Exact numbers are text. A tuple here is a list once it has been read from a journal.
"""

from typing import NotRequired, TypeAlias, TypedDict

from gmpy2 import mpq

from adversary._domains.outcome import as_place, coordinates
from adversary._numbers.types import INFINITY, Rational
from adversary._questions.question import Replay
from adversary._questions.space import Candidate, Cluster, Role, Shape
from adversary._search.plan import StrategyName
from adversary._search.task import Finding

_ClusterData: TypeAlias = tuple[int, int, int, int | None, bool]  # the fields of a Cluster


class CandidateData(TypedDict):
    clusters: list[_ClusterData]
    m: int
    point: list[str]


class FindingData(TypedDict):
    candidate: CandidateData
    score: str
    inexact: str | None
    doubt: float
    comparison: NotRequired[list[str]]


class SearchTaskData(TypedDict):
    id: str
    strategy: StrategyName
    agents: int
    allowance: int
    starts: list[CandidateData]


class SearchTaskResult(TypedDict):
    evaluations: int
    saw_valid: NotRequired[bool]
    best: FindingData | None
    history: list[tuple[int, str]]  # (evaluations, score) each time that the best was bettered
    unconfirmed: NotRequired[bool]  # There was no time to replay the best point, so it may have been lost.
    cut_short: NotRequired[bool]  # It stopped for lack of time, so the runner does not journal it.


def candidate_to_data(candidate: Candidate[Rational]) -> CandidateData:
    shape, point = candidate
    clusters = [(group, size, int(role), joins, moves) for group, size, role, joins, moves in shape.clusters]
    return {"clusters": clusters, "m": shape.m, "point": list(map(str, point))}


def candidate_from_data(data: CandidateData) -> Candidate[Rational]:
    clusters = [Cluster(group, size, Role(role), joins, moves) for group, size, role, joins, moves in data["clusters"]]
    return Candidate(Shape(tuple(clusters), data["m"]), tuple(map(mpq, data["point"])))


def finding_to_data(finding: Finding) -> FindingData:
    replay = finding.replay
    return {
        "candidate": candidate_to_data(finding.candidate),
        "score": str(replay.score),
        "inexact": replay.inexact,
        "doubt": replay.doubt,
        "comparison": [] if replay.comparison is None else list(map(str, coordinates(replay.comparison))),
    }


def finding_from_data(data: FindingData) -> Finding:
    score = INFINITY if data["score"] == "inf" else mpq(data["score"])
    locations = [mpq(text) for text in data.get("comparison", [])]
    comparison = as_place(locations) if locations else None
    replay = Replay(score, data["inexact"], comparison, data["doubt"])
    return Finding.of(candidate_from_data(data["candidate"]), replay)
