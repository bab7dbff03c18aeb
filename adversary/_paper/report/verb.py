"""Searches every published claim of the paper, or of the wider literature."""

from __future__ import annotations

import dataclasses
from contextlib import suppress
from typing import TYPE_CHECKING, Unpack

from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._features.misreport.verb import search_misreport
from adversary._features.search.prove_worst_case import read_proof_scope
from adversary._features.search.verb import search_and_prove
from adversary._files import catalogue
from adversary._paper.report import published
from adversary._paper.report.every_n import worst_for_every_n
from adversary._paper.report.result import BoundRow, LieEntry, Report, ReportOptions
from adversary._paper.table.verb import paper_table
from adversary._prove.solver import load_z3
from adversary._questions.lies import read_lies
from adversary._questions.scope import Scope, SpanLike, read_scope
from adversary._questions.subject import read_subject
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort

if TYPE_CHECKING:
    from mechanisms._published import Bound, Truthfulness

_BUDGET = 12_000  # for each bound
_LITERATURE_BUDGET = 4_000  # Those are tried at one size each.
_LIE_BUDGET_DIVISOR = 4  # A lie shows at once or not at all, so its search needs less than a bound's budget.


def report(
    *,
    literature: bool = False,
    lies: bool = True,
    lower_bounds: bool = False,
    prove: bool | int = False,
    agents: SpanLike | None = None,
    groups: SpanLike | None = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    **run: Unpack[RunOptions],
) -> Report:
    """`budget` is for each bound. `lower_bounds` adds the paper's whole table. `prove` proves each worst case."""
    question = ReportOptions(table="literature" if literature else "paper", lies=lies, scope=read_scope(agents, groups))
    effort = read_effort(optimizer, seed, budget, None, _LITERATURE_BUDGET if literature else _BUDGET, run)
    if literature and (lower_bounds or prove):
        raise InputError("--lower-bounds and --prove go with the paper's table. Drop them, or --literature.")
    proof_scope = read_proof_scope(prove, question.scope)
    if lower_bounds:
        load_z3()  # If it is missing, say so before the search.
    identity = encode_fields({"question": question}, effort.record(), {"prove": prove, "lower_bounds": lower_bounds})
    with running(identity, run) as runner:
        searches = _Searches(question, effort, runner, proof_scope, keep_own_sizes=agents is None)
        table = None
        for stage in runner.parts(["claims", "lower bounds"] if lower_bounds else ["claims"], str):
            if stage == "claims":
                searches.run()
            elif not runner.notes().interrupted:
                with suppress(OutOfTime):
                    made = [row.search for row in searches.rows]
                    table = paper_table(made, question.scope, effort, runner, searches.keep_own_sizes)
        if not searches.rows:
            raise OutOfTime
        return Report(
            question=question,
            effort=effort.record(),
            run=runner.notes(),
            rows=tuple(searches.rows),
            lies=tuple(searches.lies),
            whole_table=table,
        )


@dataclasses.dataclass
class _Searches:
    """One search for each published claim. A claim that there was no time for gets no entry."""

    question: ReportOptions
    effort: Effort
    runner: Runner
    proof_scope: Scope | None
    keep_own_sizes: bool  # whether a bound that names a number of agents is tried at that number
    rows: list[BoundRow] = dataclasses.field(default_factory=list)
    lies: list[LieEntry] = dataclasses.field(default_factory=list)

    def run(self) -> None:
        bounds = published.bounds(self.question.table)
        truthfulness = published.truthfulness(self.question.table) if self.question.lies else ()
        titles = [catalogue.title(bound.mechanism) for bound in bounds]
        titles += [catalogue.title(claim.mechanism) for claim in truthfulness]
        for index in self.runner.parts(range(len(titles)), titles.__getitem__):
            if self.rows and self.runner.notes().interrupted:
                break
            with suppress(OutOfTime):
                if index < len(bounds):
                    self.rows.append(self._search_bound(bounds[index]))
                else:
                    self.lies.append(self._search_lie(truthfulness[index - len(bounds)]))

    def _search_bound(self, claim: Bound) -> BoundRow:
        scope = self.question.scope
        if claim.agents and self.keep_own_sizes:
            scope = read_scope(claim.agents, scope.groups)
        subject = read_subject(claim.mechanism, claim.objective, claim.model, claim.facilities, claim.lottery)
        found = search_and_prove(subject, scope, "ratio", self.effort, self.runner, self.proof_scope)
        return BoundRow(
            title=catalogue.title(claim.mechanism),
            source=claim.source,
            ratio=found.ratio,
            witness=found.witness,
            search=found,
            worst_for_every_n=worst_for_every_n(subject, found, self.runner),
            **vars(published.standing(claim, found)),
        )

    def _search_lie(self, claim: Truthfulness) -> LieEntry:
        subject = read_subject(claim.mechanism, model=claim.model, facilities=claim.facilities)
        lies = read_lies(claim.private)
        effort = self.effort
        if effort.budget is not None:
            effort = dataclasses.replace(effort, budget=max(1, effort.budget // _LIE_BUDGET_DIVISOR))
        found = search_misreport(subject, self.question.scope, lies, effort, self.runner)
        return LieEntry(
            mechanism=claim.mechanism,
            title=catalogue.title(claim.mechanism),
            private=lies.private,
            strategyproof=claim.strategyproof,
            found=found.found,
            misreport=found,
        )
