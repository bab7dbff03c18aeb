"""The public function `check`."""

import dataclasses
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Unpack

from adversary._commands.keyword_help import explains_keywords
from adversary._errors import InputError, brief, unknown
from adversary._features.check.checking import PreparedClaim, check_claim, error_verdict
from adversary._features.check.claims import STATEMENTS, Claim, LocatedClaim, check_keys, given_values
from adversary._features.check.claims_file import read_claims
from adversary._features.check.memory import Memory
from adversary._features.check.result import Check, CheckOptions, Verdict
from adversary._features.check.statements.reading import beside_claims, or_default, read_statement
from adversary._features.check.statements.statement import Statement
from adversary._limits import MAX_AGENTS_IN_LOWER_BOUND, MAX_JOBS
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_float
from adversary._numbers.reading import read_number, read_whole
from adversary._prove.solver import load_z3
from adversary._questions.arguments import read_arguments
from adversary._questions.profiles import fields_of
from adversary._questions.scope import read_scope
from adversary._questions.starts import read_starts
from adversary._results import captions
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort
from adversary._search.own_starts import with_starts
from adversary._usercode import naming
from adversary._usercode.errors import FunctionError

__all__ = ["Check", "Claim", "check"]


@explains_keywords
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

    `optimizer`, `seed` and `budget` replace those of every claim.

    claims:  the path of a claims file, a `Claim`, or a list of them.
    quick:   replay the remembered witnesses, without a search.
    only:    check just the claims with this text in their name.
    memory:  the file of witnesses, or False for none. By default a claims file has one beside it, and `Claim`s do not.
    """
    path = Path(claims) if isinstance(claims, str | Path) else None
    named = _by_name(_located(claims) if path is None else read_claims(path))
    witnesses = Memory(_memory_path(memory, path), named)
    chosen = [name for name in named if only is None or only.lower() in name.lower()]
    if not chosen:
        raise unknown("claim", only, named)
    overrides = Claim(optimizer=optimizer, seed=seed, budget=budget)
    _read_effort(overrides, 1, run)  # A bad option is not the first claim's fault.
    folder = Path() if path is None else path.parent
    prepared = [_prepare(name, named[name], folder, overrides, run) for name in chosen]
    ready = [claim for claim in prepared if isinstance(claim, PreparedClaim)]
    if not quick and any(claim.prove for claim in ready):
        load_z3()  # If it is not installed, say so before the searches.
    most_jobs = [claim.jobs for claim in ready if claim.jobs is not None]
    if most_jobs:
        run["jobs"] = min(*most_jobs, read_whole("--jobs", run.get("jobs", MAX_JOBS), 1, MAX_JOBS))
    question = CheckOptions(file=None if path is None else path.as_posix(), quick=bool(quick))
    asked = [encode_fields(claim.statement.stated, claim.effort.record()) for claim in ready]
    with running(encode_fields({"question": question, "claims": asked}), run) as runner:
        return _check_all(prepared, question, witnesses, runner)


def _check_all(
    claims: Sequence[PreparedClaim | Verdict], question: CheckOptions, memory: Memory, runner: Runner
) -> Check:
    """A claim that is a verdict already has failed to load."""
    verdicts = []
    warnings: tuple[str, ...] = ()
    if question.quick and not any(memory.has_any_for(claim.name) for claim in claims):
        warnings = ("Nothing was checked: the memory has no witness to replay. Run a check without --quick.",)
    for claim in runner.parts(claims, lambda claim: claim.name):
        if isinstance(claim, Verdict):
            verdicts.append(claim)
            continue
        fields = fields_of(claim.statement.setting.model)
        verdict, witnesses = check_claim(claim, memory.recall(claim.name, fields), question.quick, runner)
        verdicts.append(verdict)
        if question.quick:
            continue
        try:
            memory.keep(claim.name, witnesses, fields)
        except InputError as error:  # A read-only checkout must not lose the verdicts.
            warnings = (f"The new witnesses were not remembered. {error}",)
    notes = runner.notes()
    ok = all(verdict.ok for verdict in verdicts) and not notes.interrupted
    return Check(question=question, run=notes, ok=ok, claims=tuple(verdicts), warnings=warnings)


def _memory_path(memory: str | Path | bool, claims_file: Path | None) -> Path | None:
    if memory is True:
        return None if claims_file is None else claims_file.with_suffix(".witnesses.json")
    return Path(memory) if memory else None


def _located(claims: object) -> list[LocatedClaim]:
    listed = list(claims) if isinstance(claims, Iterable) else [claims]
    valid = [claim for claim in listed if isinstance(claim, Claim)]
    if not valid or len(valid) < len(listed):
        raise InputError(f"{brief(claims)} holds no claims. Pass a Claim, a list of them, or a claims file's path.")
    return [LocatedClaim(claim, f"Claim {number}") for number, claim in enumerate(valid, 1)]


def _by_name(claims: Sequence[LocatedClaim]) -> dict[str, LocatedClaim]:
    """The memory goes by name, so each claim needs one of its own."""
    named: dict[str, LocatedClaim] = {}
    for number, located in enumerate(claims, 1):
        with located.locating_errors():
            check_keys(located.claim)
            name = located.claim.name or _default_name(located.claim)
            if name in named and located.claim.name:
                raise InputError(f"Two claims are named {brief(name)}. Rename one.")
        if name in named:
            name = f"{name} (claim {number})"
        for own_name, part in _size_by_size(name, located):
            if own_name in named:
                raise InputError(f"Two claims are named {brief(own_name)}. Rename one.")
            named[own_name] = part
    return named


def _size_by_size(name: str, located: LocatedClaim) -> list[tuple[str, LocatedClaim]]:
    """A lower bound with n in it takes an argument for each number of agents, so each is a claim of its own."""
    claim = located.claim
    with located.locating_errors():
        if claim.lower_bound is None or "n" not in Expression(claim.lower_bound).variables:
            return [(name, located)]
        counts = read_scope(claim.agents, sizes=claim.sizes).agents
        read_whole("For a lower bound, --agents", counts[-1], 1, MAX_AGENTS_IN_LOWER_BOUND)
    parts = {n: dataclasses.replace(claim, agents=n) for n in counts}
    return [(f"{name}, n = {n}", dataclasses.replace(located, claim=part)) for n, part in parts.items()]


def _default_name(claim: Claim) -> str:
    """`mid, max, at_most = 3/2`."""
    parts = []
    for key, value in given_values(claim, "mechanism", "objective", *STATEMENTS).items():
        text = naming.name_of(value) if callable(value) else str(value)
        if key == "mechanism":
            text = captions.with_values(text, read_arguments(claim.with_))
        parts.append(f"{key} = {text}" if key in STATEMENTS else text)
    return ", ".join(parts)


def _prepare(
    name: str, located: LocatedClaim, folder: Path, overrides: Claim, run: RunOptions
) -> PreparedClaim | Verdict:
    """Bad input stops the command before any search. A file that fails as it loads only fails its own claims."""
    claim = dataclasses.replace(
        located.claim,
        optimizer=or_default(overrides.optimizer, located.claim.optimizer),
        seed=or_default(overrides.seed, located.claim.seed),
        budget=or_default(overrides.budget, located.claim.budget),
    )
    with located.locating_errors():
        seconds = None if claim.time is None else to_float(read_number(claim.time, "--time"))
        if seconds is not None and seconds <= 0:
            raise InputError("--time needs a positive number of seconds.")
        jobs = None if claim.jobs is None else read_whole("--jobs", claim.jobs, 1, MAX_JOBS)
        try:
            statement = read_statement(claim, folder)
        except FunctionError as error:
            return error_verdict(name, error)
        effort = _read_effort(claim, statement.default_budget, run)
        if isinstance(statement, Statement):  # A lower bound has its starts in its question.
            starts = read_starts(beside_claims(claim.start, folder), statement.setting)
            effort = with_starts(effort, starts, statement.setting.model, statement.question.space.scope)
        return PreparedClaim(name, statement, effort, seconds, jobs, bool(claim.prove))


def _read_effort(claim: Claim, default_budget: int, run: RunOptions) -> Effort:
    timed = run if claim.time is None else RunOptions(time=claim.time)
    return read_effort(claim.optimizer or "auto", claim.seed or 0, claim.budget, claim.target, default_budget, timed)
