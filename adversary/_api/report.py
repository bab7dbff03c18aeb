"""The catalogue's published claims, beside what the search reaches."""

import dataclasses
import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from adversary._api.ceiling import read_proof_scope
from adversary._api.misreport import Misreport, search_misreport
from adversary._api.paper_table import PaperTable, paper_table
from adversary._api.result import Result, effort_record
from adversary._api.subject import read_subject
from adversary._api.worst_case import WorstCase, search_and_prove
from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._files import catalogue
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import rational, to_float
from adversary._numbers.surds import approximate, compare
from adversary._numbers.types import Rational
from adversary._prove.solver import load_z3
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope, read_scope
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort

_BUDGET = 12_000  # for each bound
_LITERATURE_BUDGET = 4_000  # Those are tried at one size each.
_LIES_PER_BOUND = 4  # A lie shows at once or not at all, so each gets this much less.


@dataclass(frozen=True)
class Distance:
    """From the ratio reached up to a published value."""

    value: float
    gap: float
    share: float


@dataclass(frozen=True, kw_only=True)
class Row:
    mechanism: str
    title: str
    objective: str
    source: str
    bound: str
    ratio: Fraction | float | None
    witness: Profile
    status: str  # attained, approached, apart or refuted
    to_bound: Distance
    to_printed: Distance | None  # where the source prints a decimal that is not its formula's value
    search: WorstCase


@dataclass(frozen=True, kw_only=True)
class LieCell:
    mechanism: str
    title: str
    private: str
    strategyproof: bool  # as published
    found: bool
    misreport: Misreport


@dataclass(frozen=True, kw_only=True)
class Report(Result):
    _kind = "report"
    rows: tuple[Row, ...]
    lies: tuple[LieCell, ...]
    whole_table: PaperTable | None = None


def report(
    *,
    literature: bool = False,
    lies: bool = True,
    lower_bounds: bool = False,
    prove: bool | int = False,
    agents: Any = None,
    groups: Any = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    **run: Unpack[RunOptions],
) -> Report:
    """Search every claim of the paper, or of the wider literature. `budget` is for each bound."""
    data = catalogue.published()
    bounds = data.LITERATURE_BOUNDS if literature else data.PAPER_BOUNDS
    truthfulness = (data.LITERATURE_TRUTHFULNESS if literature else data.PAPER_TRUTHFULNESS) if lies else ()
    scope = read_scope(agents, groups)
    effort = read_effort(optimizer, seed, budget, None, _LITERATURE_BUDGET if literature else _BUDGET, run)
    if literature and (lower_bounds or prove):
        raise InputError("--lower-bounds and --prove go with the paper's table. Drop them, or --literature.")
    provable = read_proof_scope(prove, scope)
    if lower_bounds:
        load_z3()  # If it is missing, say so before the search.
    question = {"table": "literature" if literature else "paper", "lies": lies, **scope.to_dict()}
    record = {"question": question, **effort_record(effort)}
    rows: list[Row] = []
    cells, table = [], None
    with running(record | {"prove": prove, "lower_bounds": lower_bounds}, run) as runner:
        for stage in runner.parts(["claims", "lower bounds"][: 1 + lower_bounds], str):
            if stage == "lower bounds":
                if not runner.notes_as_dict().get("interrupted"):
                    with suppress(OutOfTime):
                        table = paper_table([row.search for row in rows], scope, effort, runner)
                continue
            for claim in runner.parts([*bounds, *truthfulness], lambda claim: catalogue.title(claim.mechanism)):
                if rows and runner.notes_as_dict().get("interrupted"):
                    break  # A claim that was never searched gets no entry.
                with suppress(OutOfTime):
                    if claim in truthfulness:
                        cells.append(_lie_cell(claim, scope, effort, runner))
                    else:
                        own_scope = read_scope(claim.agents, groups) if claim.agents and agents is None else scope
                        rows.append(_row(claim, own_scope, effort, runner, provable))
        if not rows:
            raise OutOfTime
        return Report(_record=record | runner.notes_as_dict(), rows=tuple(rows), lies=tuple(cells), whole_table=table)


def _row(claim: Any, scope: Scope, effort: Effort, runner: Runner, provable: Scope | None) -> Row:
    subject = read_subject(claim.mechanism, claim.objective, claim.model, claim.facilities, claim.lottery)
    found = search_and_prove(subject, scope, "ratio", effort, runner, provable)
    ratio, reach = (x if x == math.inf else rational(x) for x in (found.ratio, found.limit or found.ratio))
    return Row(
        title=catalogue.title(claim.mechanism),
        source=claim.source,
        ratio=found.ratio,
        witness=found.witness,
        search=found,
        **standing(claim, len(found.witness.groups), len(found.witness.alphas), ratio, reach),
    )


def standing(claim: Any, n: int, m: int, ratio: Rational, reach: Rational) -> dict[str, Any]:
    """The fields of a row that set a witness's ratio, and the value that it approaches, against a published bound."""
    bound = Expression(claim.expression).value(n, m)
    side = compare(ratio, bound)
    status = "refuted" if side > 0 else "attained" if side == 0 else "apart" if compare(reach, bound) else "approached"
    return {
        "mechanism": claim.mechanism,
        "objective": claim.objective,
        "bound": claim.expression,
        "status": status,
        "to_bound": _distance(to_float(reach), to_float(approximate(bound))),
        "to_printed": claim.printed and _distance(to_float(reach), float(claim.printed)),
    }


def _distance(reached: float, value: float) -> Distance:
    return Distance(value, 0.0, 1.0) if reached == value else Distance(value, value - reached, reached / value)


def _lie_cell(claim: Any, scope: Scope, effort: Effort, runner: Runner) -> LieCell:
    subject = read_subject(claim.mechanism, model=claim.model, facilities=claim.facilities)
    effort = dataclasses.replace(effort, budget=effort.budget and max(1, effort.budget // _LIES_PER_BOUND))
    found = search_misreport(subject, scope, Lies(claim.private), effort, runner)
    return LieCell(
        mechanism=claim.mechanism,
        title=catalogue.title(claim.mechanism),
        private=claim.private,
        strategyproof=claim.strategyproof,
        found=found.found,
        misreport=found,
    )
