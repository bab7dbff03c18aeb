"""Fills in the paper's table: for each cell a lower bound, the best mechanism's worst case, and proofs."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import TYPE_CHECKING

from adversary import _cutoff
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions
from adversary._features.lower_bound.verb import DEFAULT_PROFILES, problem_of, search_lower_bound
from adversary._features.prove.goals import bounded, truthful
from adversary._features.prove.result import Proof
from adversary._features.prove.verb import DEFAULT_AGENTS, decide
from adversary._features.search.result import WorstCase, supremum
from adversary._features.search.verb import search_worst_case
from adversary._files import catalogue
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_score
from adversary._numbers.types import Value
from adversary._paper.table.contenders import best_claim, published_entry
from adversary._paper.table.every_n import holds_for_every_n
from adversary._paper.table.result import Entry, PaperTable, TableEntry, reached
from adversary._prove.solver import load_z3
from adversary._questions.lies import Lies, Private, read_private
from adversary._questions.scope import Scope, read_scope
from adversary._questions.subject import read_setting, read_subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort

if TYPE_CHECKING:
    from mechanisms._published import Bound, Cell

_LOWER_BOUND_FACTOR = 10  # A lower bound gets this many evaluations for each one of a search.


def paper_table(
    searches: Sequence[WorstCase], scope: Scope, effort: Effort, runner: Runner, keep_own_sizes: bool = False
) -> PaperTable:
    """`searches` are those of the congested model that the caller has made already, in this scope."""
    load_z3()
    made = {(search.mechanism.name, search.question.setting.objective): search for search in searches}
    filler = _Filler(scope, effort, runner, keep_own_sizes, made)
    deterministic = []
    randomized = []
    for cell in runner.parts(catalogue.published().CELLS, _progress_label):
        _cutoff.check()
        entry = filler.entry(cell)
        if cell.randomized:
            randomized.append(entry)
        else:
            deterministic.append(TableEntry(**vars(published_entry(cell)) | vars(entry)))
    return PaperTable(
        question=scope,
        effort=effort.record(),
        run=runner.notes(),
        cells=tuple(deterministic),
        randomized_cells=tuple(randomized),
    )


def _progress_label(cell: Cell) -> str:
    return f"{cell.objective}, {cell.private} private" + (", lotteries" if cell.randomized else "")


@dataclasses.dataclass
class _Filler:
    """Fills in one cell after another. Cells with the same mechanism share its search and its proofs."""

    scope: Scope
    effort: Effort
    runner: Runner
    keep_own_sizes: bool  # whether each lower bound is sought at its cell's number of agents
    searches: dict[tuple[str, str], WorstCase]  # by mechanism and objective
    bound_proofs: dict[tuple[Bound, str], Proof] = dataclasses.field(default_factory=dict)
    truthfulness_proofs: dict[tuple[Bound, Private], tuple[Proof, bool]] = dataclasses.field(default_factory=dict)

    def entry(self, cell: Cell) -> Entry:
        claim = best_claim(cell)
        private = read_private("--private", cell.private)
        search = self._worst_case(claim)
        upper_proof = None if claim.expression == reached(search) else self._prove_bound(claim, claim.expression)
        ratio_proof = self._prove_bound(claim, reached(search))
        truthfulness_proof, for_every_n = self._prove_truthful(claim, private)
        return Entry(
            objective=cell.objective,
            private=private,
            at_agent=cell.at_agent,
            lower=self._lower_bound(cell, private, supremum(search)),
            title=catalogue.title(claim.mechanism),
            search=search,
            upper=claim.expression,
            ratio_proof=ratio_proof,
            upper_proof=upper_proof,
            truthfulness_proof=truthfulness_proof,
            for_every_n=for_every_n,
            written_lower=cell.written_lower,
            written_upper=claim.mechanism in catalogue.published().ARGUED_IN_WRITING,
        )

    def _worst_case(self, claim: Bound) -> WorstCase:
        key = (claim.mechanism, claim.objective)
        if key not in self.searches:
            self.searches[key] = search_worst_case(read_subject(*key), self.scope, "ratio", self.effort, self.runner)
        return self.searches[key]

    def _prove_bound(self, claim: Bound, at_most: str) -> Proof:
        if (claim, at_most) not in self.bound_proofs:
            subject = read_subject(claim.mechanism, claim.objective)
            goal = bounded(subject, self._few_agents(), "ratio", Expression(at_most))
            self.bound_proofs[claim, at_most] = decide(subject, goal, self.runner, searched=True)
        return self.bound_proofs[claim, at_most]

    def _prove_truthful(self, claim: Bound, private: Private) -> tuple[Proof, bool]:
        """The proof for a few agents, and whether both that and the bound are proved for every n."""
        if (claim, private) not in self.truthfulness_proofs:
            subject = read_subject(claim.mechanism, claim.objective)
            goal = truthful(subject, self._few_agents(), Lies(private))
            proof = decide(subject, goal, self.runner, searched=True)
            for_every_n = holds_for_every_n(subject, claim.expression, private, self.runner)
            self.truthfulness_proofs[claim, private] = proof, bool(for_every_n)
        return self.truthfulness_proofs[claim, private]

    def _few_agents(self) -> Scope:
        return dataclasses.replace(self.scope, agents=read_scope(DEFAULT_AGENTS).agents)

    def _lower_bound(self, cell: Cell, private: Private, best_ratio: Value) -> LowerBound:
        """The search stops at the best mechanism's ratio, since that closes the cell."""
        setting, record = read_setting(cell.objective, "congested")
        question = LowerBoundOptions(
            setting=record.without_lottery(),
            scope=read_scope(cell.agents, self.scope.groups) if self.keep_own_sizes else self.scope,
            private=private,
            at_agent=cell.at_agent,
            max_profiles=DEFAULT_PROFILES,
            randomized=cell.randomized,
        )
        budget = None if self.effort.budget is None else self.effort.budget * _LOWER_BOUND_FACTOR
        aimed = dataclasses.replace(self.effort, budget=budget, target=to_score(best_ratio))
        return search_lower_bound(problem_of(question, setting), question, aimed, self.runner)
