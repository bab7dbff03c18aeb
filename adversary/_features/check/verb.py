"""Tries to refute each claim: first by the witnesses that it remembers, then by a search."""

import dataclasses
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile
from adversary._errors import AdversaryError, InputError, brief, unknown
from adversary._features.check.claims import STATEMENTS, Claim, Entry, read_claims, statement_key
from adversary._features.check.memory import Example, Memory
from adversary._features.check.statements.reading import read_statement
from adversary._features.check.statements.statement import Evidence, Found, Statement, example_of, strongest
from adversary._limits import MAX_JOBS
from adversary._numbers.rationals import to_float
from adversary._numbers.reading import read_number, read_whole
from adversary._prove.solver import load_z3
from adversary._results.result import Result, effort_record
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Deadline, Runner
from adversary._search.effort import Effort, read_effort
from adversary._usercode import code
from adversary._usercode.errors import FunctionError

__all__ = ["Check", "Claim", "check"]


@dataclass(frozen=True, kw_only=True)
class Verdict(Result):
    """What became of one claim. `to_dict()` also has the facts about its witness, as the other verbs give them."""

    _kind = "claim"
    name: str
    verdict: str  # refuted, not_refuted, not_reached, not_searched or proved; or error, if it could not be checked
    failure: str | None  # None if it passes; else "claim", "undecided", "input" or "function"
    statement: str = ""
    witness: Profile | None = None  # what refutes it, or else what came nearest
    remembered: bool = False  # whether the memory settled it, without a search
    evaluations: int = 0
    error: str | None = None
    cut_short: bool = False  # whether its search ended before a fair try, and without settling it

    @property
    def ok(self) -> bool:
        return self.failure is None


@dataclass(frozen=True, kw_only=True, repr=False)
class Check(Result):
    """What `check` returns. It is true if `ok` is."""

    _kind = "check"
    ok: bool  # no claim failed
    claims: tuple[Verdict, ...]
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:  # what pytest shows for `assert check(...)`
        return str(self)

    def require(self) -> None:
        """For a test: raise an AssertionError that tells each failed claim and its witness."""
        __tracebackhide__ = True
        if not self.ok:
            raise AssertionError("\n".join(str(claim) for claim in self.claims if not claim.ok) or str(self))


@dataclass(frozen=True)
class _Job:
    """A claim that is ready to be checked."""

    name: str
    statement: Statement
    effort: Effort
    seconds: float | None
    processes: int | None
    prove: bool

    @property
    def record(self) -> dict[str, Any]:
        return self.statement.record | effort_record(self.effort)


def check(
    claims: str | Path | Claim | Iterable[Claim],
    *,
    quick: bool = False,
    only: str | None = None,
    memory: str | Path | bool = True,
    optimizer: str | None = None,
    seed: int | None = None,
    budget: int | None = None,
    **run: Unpack[RunOptions],
) -> Check:
    """Try to refute each claim of a file, or each `Claim`. This imports the files that they name.

    quick:   replay the remembered witnesses, without a search.
    only:    check just the claims with this text in their name.
    memory:  the file of witnesses, or False for none. By default a claims file has one beside it, and `Claim`s do not.

    `optimizer`, `seed` and `budget` replace those of every claim.
    """
    path = Path(claims) if isinstance(claims, str | Path) else None
    entries = _named(_as_entries(claims) if path is None else read_claims(path))
    if memory is True and path is not None:
        memory = path.with_suffix(".witnesses.json")
    known = Memory(Path(memory) if memory and memory is not True else None, entries)
    chosen = {name: entry for name, entry in entries.items() if only is None or only.lower() in name.lower()}
    if not chosen:
        raise unknown("claim", only, entries)
    given = Claim(optimizer=optimizer, seed=seed, budget=budget)._given("optimizer", "seed", "budget")
    _read_effort(Claim(**given), 1, run)  # A bad option is not the first claim's fault.
    jobs = [_prepare(name, entry, path.parent if path else Path(), given, run) for name, entry in chosen.items()]
    ready = [job for job in jobs if isinstance(job, _Job)]
    record = {"question": {"file": path and path.as_posix(), "quick": quick}}
    if not quick and any(job.prove for job in ready):
        load_z3()  # If it is not installed, say so before the searches.
    if caps := [job.processes for job in ready if job.processes]:
        run["jobs"] = min(*caps, read_whole("--jobs", run.get("jobs", MAX_JOBS), 1, MAX_JOBS))
    verdicts, warnings = [], []
    with running(record | {"claims": [job.record for job in ready]}, run) as runner:
        for job in runner.parts(jobs, lambda job: job.name):
            verdict, examples = (job, []) if isinstance(job, Verdict) else _attempt(job, known, quick, runner)
            verdicts.append(verdict)
            try:
                known.keep(job.name, [] if quick else examples)
            except InputError as error:  # A read-only checkout must not lose the verdicts.
                warnings = [f"The new witnesses were not remembered. {error}"]
        notes = runner.notes()
    ok = all(verdict.ok for verdict in verdicts) and not notes.get("interrupted")
    return Check(_record=record | notes, ok=ok, claims=tuple(verdicts), warnings=tuple(warnings))


def _as_entries(claims: Any) -> list[Entry]:
    listed = list(claims) if isinstance(claims, Iterable) else [claims]
    if not listed or not all(isinstance(claim, Claim) for claim in listed):
        raise InputError(f"{brief(claims)} holds no claims. Pass a Claim, a list of them, or a claims file's path.")
    return [Entry(claim, f"Claim {number}") for number, claim in enumerate(listed, 1)]


def _named(entries: Sequence[Entry]) -> dict[str, Entry]:
    """The memory goes by name, so each claim needs one of its own."""
    named: dict[str, Entry] = {}
    for entry in entries:
        with entry.blamed():
            statement_key(entry.claim)
            name = entry.claim.name or _default_name(entry.claim)
            if name in named and entry.claim.name:
                raise InputError(f"Two claims are named {brief(name)}. Rename one.")
        named[f"{name} (claim {len(named) + 1})" if name in named else name] = entry
    return named


def _default_name(claim: Claim) -> str:
    said = claim._given("mechanism", "objective", *STATEMENTS)
    texts = {key: code.name_of(value) if callable(value) else value for key, value in said.items()}
    return ", ".join(f"{key} = {text}" if key in STATEMENTS else str(text) for key, text in texts.items())


def _read_effort(claim: Claim, default: int, run: RunOptions) -> Effort:
    timed: RunOptions = run if claim.time is None else {"time": claim.time}
    return read_effort(claim.optimizer or "auto", claim.seed or 0, claim.budget, claim.target, default, timed)


def _prepare(name: str, entry: Entry, folder: Path, given: dict[str, Any], run: RunOptions) -> _Job | Verdict:
    """Bad input stops the command before any search. A file that fails as it loads only fails its own claims."""
    claim = dataclasses.replace(entry.claim, **given)
    with entry.blamed():
        seconds = None if claim.time is None else to_float(read_number(claim.time, "--time"))
        if seconds is not None and seconds <= 0:
            raise InputError("--time needs a positive number of seconds.")
        processes = None if claim.jobs is None else read_whole("--jobs", claim.jobs, 1, MAX_JOBS)
        try:
            statement = read_statement(claim, folder)
        except FunctionError as error:
            return _failed(name, {}, error)
        effort = _read_effort(claim, statement.default_budget, run)
        return _Job(name, statement, effort, seconds, processes, bool(claim.prove))


def _failed(name: str, record: dict[str, Any], error: AdversaryError) -> Verdict:
    failure = "function" if isinstance(error, FunctionError) else "input"
    return Verdict(_record=record, name=name, verdict="error", failure=failure, error=str(error))


def _attempt(job: _Job, memory: Memory, quick: bool, runner: Runner) -> tuple[Verdict, list[Example]]:
    if job.seconds is not None:
        runner.deadline = Deadline(min(runner.deadline.at, time.time() + job.seconds))
    try:
        return runner.attempt(partial(_judge, job, memory.recall(job.name), quick, runner))
    except AdversaryError as error:
        return _failed(job.name, job.record, error), []
    except OutOfTime:
        return _not_searched(job), []


def _not_searched(job: _Job) -> Verdict:
    """For a claim whose examples there was no time to replay."""
    facts = job.statement.findings([], None, cut_short=True)
    return Verdict(
        _record={"name": job.name} | job.record | facts,
        name=job.name,
        verdict=facts["verdict"],
        failure=facts["failure"],
        statement=job.statement.text,
        cut_short=True,
    )


def _judge(job: _Job, recalled: list[Example], quick: bool, runner: Runner) -> tuple[Verdict, list[Example]]:
    statement, proof = job.statement, None
    held = statement.weigh_all(recalled)
    remembered = _is_settled(held)
    searches: list[Found] = []

    def is_open() -> bool:
        return not (quick or _is_settled(held) or runner.notes().get("interrupted"))

    for step in runner.parts(("search", "prove") if job.prove else ("search",), lambda _: job.name):
        if step == "search" and is_open() and not runner.deadline.passed():
            for found in statement.search(job.effort, runner, [evidence.example for evidence in strongest(held)]):
                held += statement.weigh_all([found.example])
                searches.append(found)
                if _is_settled(held):
                    break
        elif step == "prove" and is_open():
            proof = statement.prove(runner)
            held += statement.weigh_all([example_of(proof)])
    best = strongest(held)
    is_fair = bool(searches) and all(found.is_fair for found in searches)
    cut_short = not (quick or is_fair or _is_settled(held))
    facts = statement.findings(best, None if proof is None else proof.to_dict(), cut_short)
    return Verdict(
        _record={"name": job.name} | job.record | facts,
        name=job.name,
        verdict=facts["verdict"],
        failure=facts["failure"],
        statement=statement.text,
        witness=facts["witness"],
        remembered=remembered,
        evaluations=sum(found.evaluations for found in searches),
        cut_short=cut_short,
    ), [evidence.example for evidence in best]


def _is_settled(held: Sequence[Evidence]) -> bool:
    return any(evidence.decisive for evidence in held)
