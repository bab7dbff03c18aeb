"""A saved table of the paper: each result in it, and that it stands in the right entry."""

from __future__ import annotations

from typing import TYPE_CHECKING

from adversary._features.search.result import supremum
from adversary._files import catalogue
from adversary._numbers.rationals import format_exact
from adversary._paper.table.contenders import contenders, published_entry
from adversary._paper.table.result import PaperTable, TableEntry
from adversary._results.audit import Audit

if TYPE_CHECKING:
    from mechanisms._published import LowerBound


def replay(saved: PaperTable, audit: Audit) -> None:
    claims = catalogue.published().PAPER_LOWER_BOUNDS
    if audit.require(len(saved.cells) == len(claims), "cells", "are not those of the paper"):
        for index, (entry, claim) in enumerate(zip(saved.cells, claims)):
            with audit.at(f"cells[{index}]"):
                _replay_entry(entry, claim, audit)


def _replay_entry(entry: TableEntry, claim: LowerBound, audit: Audit) -> None:
    audit.same_fields(entry, published_entry(claim))
    name = entry.search.mechanism.name
    if not audit.require(name in contenders(claim), "search", "is about no mechanism of this cell"):
        return
    audit.same("title", entry.title, catalogue.title(name))
    setting = {"model": "congested", "objective": claim.objective}
    ratio = format_exact(supremum(entry.search))
    with audit.at("lower"):
        audit.same_fields(entry.lower.question, {**setting, "private": claim.private, "at_agent": claim.at_agent})
        audit.result(entry.lower)
    with audit.at("search"):
        audit.same_fields(entry.search.question, {**setting, "measure": "ratio"})
        audit.result(entry.search)
    with audit.at("ratio_proof"):
        audit.same("mechanism", entry.ratio_proof.mechanism.name, name)
        audit.same_fields(entry.ratio_proof.question, {**setting, "measure": "ratio", "at_most": ratio})
        audit.result(entry.ratio_proof)
    with audit.at("truthfulness_proof"):
        audit.same("mechanism", entry.truthfulness_proof.mechanism.name, name)
        audit.same_fields(entry.truthfulness_proof.question, {"model": "congested", "strategyproof": claim.private})
        audit.result(entry.truthfulness_proof)
