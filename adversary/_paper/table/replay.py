"""A saved table of the paper: each result in it, and that it stands in the right cell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from adversary._features.prove.replay import NOT_FOR_EVERY_N
from adversary._features.prove.result import Proof
from adversary._files import catalogue
from adversary._paper.table.contenders import cells, contenders, published_entry
from adversary._paper.table.every_n import holds_for_every_n
from adversary._paper.table.result import Entry, PaperTable, reached, upper_bound
from adversary._results.audit import Audit
from adversary._runs.runner import Runner

if TYPE_CHECKING:
    from mechanisms._published import Cell


def replay(saved: PaperTable, audit: Audit) -> None:
    _replay_entries("cells", saved.cells, cells(randomized=False), audit)
    if saved.randomized_cells:  # Older files have none.
        _replay_entries("randomized_cells", saved.randomized_cells, cells(randomized=True), audit)


def _replay_entries(name: str, entries: Sequence[Entry], asked: Sequence[Cell], audit: Audit) -> None:
    if audit.require(len(entries) == len(asked), name, "are not those of the paper"):
        for index, (entry, cell) in enumerate(zip(entries, asked)):
            with audit.at(f"{name}[{index}]"):
                _replay_entry(entry, cell, audit)


def _replay_entry(entry: Entry, cell: Cell, audit: Audit) -> None:
    audit.same_fields(entry, {"objective": cell.objective, "private": cell.private, "at_agent": cell.at_agent})
    if not cell.randomized:
        audit.same_fields(entry, published_entry(cell))
    name = entry.search.mechanism.name
    if not audit.require(name in contenders(cell), "search", "is about no mechanism of this cell"):
        return
    audit.same("title", entry.title, catalogue.title(name))
    setting = {"model": "congested", "objective": cell.objective}
    with audit.at("lower"):
        audit.same_fields(entry.lower.question, {**setting, "private": cell.private, "at_agent": cell.at_agent})
        audit.same("randomized", entry.lower.question.randomized, cell.randomized)
        audit.result(entry.lower)
    with audit.at("search"):
        audit.same_fields(entry.search.question, {**setting, "measure": "ratio"})
        audit.result(entry.search)
    if entry.upper_proof is None:
        _replay_bound("ratio_proof", entry.ratio_proof, upper_bound(entry), entry, audit)
    else:
        _replay_bound("ratio_proof", entry.ratio_proof, reached(entry.search), entry, audit)
        _replay_bound("upper_proof", entry.upper_proof, upper_bound(entry), entry, audit)
    with audit.at("truthfulness_proof"):
        audit.same("mechanism", entry.truthfulness_proof.mechanism.name, name)
        audit.same_fields(entry.truthfulness_proof.question, {"model": "congested", "strategyproof": cell.private})
        audit.result(entry.truthfulness_proof)
    if entry.for_every_n:
        subject = audit.subject(entry.search.mechanism, entry.search.question.setting)
        holds = holds_for_every_n(subject, upper_bound(entry), entry.private, Runner())
        audit.require_answer(holds, "for_every_n", f"is true, but {NOT_FOR_EVERY_N}")
    _check_pointers(entry, cell, audit)


def _replay_bound(name: str, proof: Proof, at_most: str, entry: Entry, audit: Audit) -> None:
    claim = {"model": "congested", "objective": entry.objective, "measure": "ratio", "at_most": at_most}
    with audit.at(name):
        audit.same("mechanism", proof.mechanism.name, entry.search.mechanism.name)
        audit.same_fields(proof.question, claim)
        audit.result(proof)


def _check_pointers(entry: Entry, cell: Cell, audit: Audit) -> None:
    """A file may point only to written arguments that there are."""
    if entry.written_lower:
        audit.same("written_lower", entry.written_lower, cell.written_lower)
    if entry.written_upper:
        data = catalogue.published()
        argued = [bound[:3] for bound in data.OWN_BOUNDS if bound.mechanism in data.ARGUED_IN_WRITING]
        claim = (entry.search.mechanism.name, cell.objective, entry.upper)
        audit.require(claim in argued, "written_upper", "points to no written argument")
    if entry.written_lower or entry.written_upper:
        audit.note("The written arguments that the table points to are not replayed.")
