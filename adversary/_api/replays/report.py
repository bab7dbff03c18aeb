"""A saved report: each search in it, and the table that was made of them."""

from adversary._api.audit import Audit
from adversary._api.report import standing
from adversary._files import catalogue
from adversary._numbers.rationals import parse_exact
from adversary._runs.runner import Data


def replay(saved: Data, audit: Audit) -> None:
    data, table = catalogue.published(), saved["question"]["table"].upper()
    for field, claims, check in (("rows", f"{table}_BOUNDS", _row), ("lies", f"{table}_TRUTHFULNESS", _cell)):
        for index, entry in enumerate(saved[field]):
            with audit.at(f"{field}[{index}]"):
                check(entry, getattr(data, claims), audit)
    if saved.get("whole_table") is not None:
        with audit.at("whole_table"):
            audit.result(saved["whole_table"])


def _row(row: Data, bounds: tuple, audit: Audit) -> None:
    search = row["search"]
    with audit.at("search"):
        audit.result(search)
    asked = {"mechanism": search["mechanism"], **search["question"]}
    keys = ("mechanism", "objective", "model", "facilities", "lottery")
    claim = next((claim for claim in bounds if all(getattr(claim, key) == asked[key] for key in keys)), None)
    if not audit.require(claim, "search", "is about no published bound") or claim is None:
        return
    witness, ratio, reach = (
        search["witness"],
        parse_exact(search["ratio"]),
        parse_exact(search["limit"] or search["ratio"]),
    )
    audit.same(row, {"ratio": search["ratio"], "witness": witness})
    audit.same(row, standing(claim, len(witness["groups"]), len(witness["alphas"]), ratio, reach))


def _cell(cell: Data, claims: tuple, audit: Audit) -> None:
    found = cell["misreport"]
    with audit.at("misreport"):
        audit.result(found)
    about = {"mechanism": found["mechanism"], "private": found["question"]["private"]}
    safe = any(claim.strategyproof for claim in claims if about.items() <= claim._asdict().items())
    audit.same(cell, {**about, "found": found["found"], "strategyproof": safe})
