"""A saved report: each search in it, and the table that was made of them."""

from adversary._features.prove.replay import NOT_FOR_EVERY_N, require_z3
from adversary._paper.report import published
from adversary._paper.report.every_n import is_worst_for_every_n
from adversary._paper.report.result import BoundRow, LieEntry, Report, Source
from adversary._paper.table.result import reached
from adversary._results.audit import Audit
from adversary._runs.runner import Runner


def replay(saved: Report, audit: Audit) -> None:
    for index, row in enumerate(saved.rows):
        with audit.at(f"rows[{index}]"):
            _replay_row(row, saved.question.table, audit)
    for index, entry in enumerate(saved.lies):
        with audit.at(f"lies[{index}]"):
            _replay_lie(entry, saved.question.table, audit)
    if saved.whole_table is not None:
        with audit.at("whole_table"):
            audit.result(saved.whole_table)


def _replay_row(row: BoundRow, source: Source, audit: Audit) -> None:
    search = row.search
    with audit.at("search"):
        audit.result(search)
    setting = search.question.setting
    asked = (search.mechanism.name, setting.objective, setting.model, setting.facilities, setting.lottery)
    claims = [
        claim
        for claim in published.bounds(source)
        if (claim.mechanism, claim.objective, claim.model, claim.facilities, claim.lottery) == asked
    ]
    is_about_ratio = search.question.measure == "ratio"
    if audit.require(claims and is_about_ratio, "search", "is about no published bound"):
        audit.same("ratio", row.ratio, search.ratio)
        audit.same("witness", row.witness, search.witness)
        audit.same_fields(row, published.standing(claims[0], search))
    if row.worst_for_every_n is not None:
        require_z3()
        audit.same("worst_for_every_n", row.worst_for_every_n, reached(search))
        holds = is_worst_for_every_n(audit.subject(search.mechanism, setting), search, Runner())
        audit.require_answer(holds, "worst_for_every_n", f"is saved, but {NOT_FOR_EVERY_N}")


def _replay_lie(entry: LieEntry, source: Source, audit: Audit) -> None:
    search = entry.misreport
    with audit.at("misreport"):
        audit.result(search)
    mechanism = search.mechanism.name
    private = search.question.lies.private
    claims = [x for x in published.truthfulness(source) if x.mechanism == mechanism and x.private == private]
    audit.same("mechanism", entry.mechanism, mechanism)
    audit.same("private", entry.private, private)
    audit.same("found", entry.found, search.found)
    audit.same("strategyproof", entry.strategyproof, any(claim.strategyproof for claim in claims))
