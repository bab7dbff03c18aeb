"""A saved sweep: each point's own search, and that it was made where the point lies."""

from adversary._features.sweep import axis
from adversary._numbers.rationals import parse_exact
from adversary._questions.scope import read_scope
from adversary._results.audit import Audit
from adversary._runs.runner import Data


def replay(saved: Data, audit: Audit) -> None:
    question = saved["question"]
    over, scope = question["over"], read_scope(*(question[key] for key in ("agents", "groups", "sizes", "alpha")))
    for index, point in enumerate(saved["points"]):
        with audit.at(f"points[{index}]"):
            search, value = point["search"], parse_exact(point["value"])
            audit.same(
                point, {key: search[key] for key in ("mechanism", "ratio", "gap", "limit", "witness", "evidence")}
            )
            audit.require(point["value"] in question["at"], "value", "is not among those that were swept")
            asked = {key: x for key, x in question.items() if key not in ("over", "at")}
            with audit.at("search"):
                audit.same(search["question"], asked | axis.scope_at(over, value, scope).to_dict())
                if (given := search.get("arguments", {}).get(over.removeprefix(axis.KEYWORD))) is not None:
                    used = given["number"] if isinstance(given, dict) else str(given)
                    is_swept = over.startswith(axis.KEYWORD)
                    audit.require(used == point["value"] or not is_swept, "arguments", "do not hold the point's value")
                audit.result(search)
