"""Proofs of a bound, or of strategyproofness, for every profile in a scope."""

import dataclasses
import hashlib
import time
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Place
from adversary._domains.profile import Profile, convert
from adversary._errors import InputError, read_choice
from adversary._features.evaluate.verb import Evaluation, assess
from adversary._features.misreport.verb import Lie, describe_lie
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import read_whole
from adversary._prove.engine import Attempt, Method, OpenCell, attempt
from adversary._prove.goals import AtMost, Goal, Truthful, suggesting
from adversary._prove.layouts import Symmetry
from adversary._prove.solver import Allowance, load_z3
from adversary._questions.lies import Lies, read_lies
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import Scope, read_scope
from adversary._questions.space import Case
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, Subject, read_subject
from adversary._results.result import Result
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import search
from adversary._search.known import from_profiles
from adversary._search.witnesses import for_whiteboard, present, simplify

DEFAULT_AGENTS = "2..3"
_QUICK_AGENTS = 3  # Up to here a proof is faster than a search.
_SEARCH = Effort(budget=4_000)
SYMMETRIES = {None: Symmetry(), "agents": Symmetry(agents=True), "groups": Symmetry(groups=True)}
SYMMETRIES["both"] = Symmetry(agents=True, groups=True)
_PLAIN = Method()


@dataclass(frozen=True, kw_only=True, repr=False)
class Proof(Lie, Result):
    """What `prove` returns. It is true only if the claim is proved.

    If a lie refutes the claim, it has that lie's fields, as `Misreport` does.
    """

    _kind = "prove"
    verdict: str  # proved, refuted or unknown
    reason: str | None = None  # why it is unknown
    proved_agents: tuple[int, ...]  # the sizes at which the claim is proved, whatever the verdict
    ratio: Fraction | float | None = None  # of the witness, if it refutes a bound
    evaluation: Evaluation | None = None  # of that witness
    open_cells: tuple[OpenCell, ...] = ()
    cells: int  # of the mechanism
    queries: int  # that the verdict rests on
    solver: str

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:  # what pytest shows for `assert prove(...)`
        return str(self)

    def require(self) -> None:
        """For a test: unless the claim is proved, raise an AssertionError that tells the witness or the obstacle."""
        __tracebackhide__ = True
        if not self:
            raise AssertionError(str(self))


def prove(
    mechanism: MechanismLike,
    *,
    at_most: Any = None,
    strategyproof: str | None = None,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    facilities: int = 1,
    lottery: str = "ex-post",
    measure: str = "ratio",
    others: str = "truthful",
    coalition: int = 1,
    overfill: bool = False,
    agents: Any = None,
    groups: Any = None,
    sizes: Any = None,
    alpha: Any = None,
    symmetric: str | None = None,
    effort: int = 1,
    memory: int = 2_000,
    smtlib: str | Path | None = None,
    **run: Unpack[RunOptions],
) -> Proof:
    """Decide a claim for every profile in the scope: a bound `at_most`, or that no lie about `strategyproof` gains.

    The keywords are the command line's options. By default it covers 2 and 3 agents in 1 to 3 groups.
    """
    if (at_most is None) == (strategyproof is None):
        raise InputError("Give one claim: either --at-most EXPR, or --strategyproof location, group or both.")
    subject = read_subject(mechanism, objective, model, facilities, lottery)
    scope = read_scope(DEFAULT_AGENTS if agents is None and sizes is None else agents, groups, sizes, alpha)
    measure, lies = read_choice("--measure", measure, ("ratio", "gap")), read_lies("both", others, coalition, overfill)
    if strategyproof is not None:
        private = read_choice("--strategyproof", strategyproof, ("location", "group", "both"))
        goal: Goal = truthful(subject, scope, dataclasses.replace(lies, private=private))
    elif lies != Lies():
        raise InputError("--others, --coalition and --overfill are about lies. Drop them, or use --strategyproof.")
    else:
        goal = bounded(subject, scope, measure, Expression(at_most))
    method = Method(
        SYMMETRIES[None if symmetric is None else read_choice("--symmetric", symmetric, ("agents", "groups", "both"))],
        Allowance(read_whole("--effort", effort, 1, 1_000), read_whole("--memory", memory, 100, 1_000_000)),
        None if smtlib is None else partial(_export, Path(smtlib)),
    )
    if method.export is not None:
        method.export("", "")  # A folder that cannot be made is refused before the work starts.
    with running(_record(subject, goal, method) | {"smtlib": smtlib is not None}, run) as runner:
        return decide(subject, goal, runner, method)


def bounded(subject: Subject, scope: Scope, measure: str, bound: Expression) -> AtMost:
    space = model_space(subject.setting.model, scope)
    return AtMost(RatioQuestion(subject.mechanism, subject.setting, space, measure), bound)


def truthful(subject: Subject, scope: Scope, lies: Lies) -> Truthful:
    space = model_space(subject.setting.model, scope, lies)
    return Truthful(MisreportQuestion(subject.mechanism, subject.setting, space))


def decide(subject: Subject, goal: Goal, runner: Runner, method: Method = _PLAIN, searched: bool = False) -> Proof:
    """`searched` says that the caller's own search has found no counterexample."""
    solver = f"z3 {load_z3().get_version_string()}"
    tried, found = Attempt(), None
    for n in goal.question.space.scope.agents:
        if n > _QUICK_AGENTS and not searched:  # A false claim should not wait for the long proofs of smaller sizes.
            found, searched = _search(goal, runner), True
        if found or not attempt(goal, n, method, runner, tried):
            break
    if tried.counterexample:  # A search from it gives a worse witness, in simpler numbers.
        found = _search(goal, runner, tried.counterexample[0]) or tried.counterexample
    elif tried.obstacle and not searched:
        found = _search(goal, runner)
    fields: dict[str, Any] = {"verdict": "proved"}
    if found:
        try:
            fields = {"verdict": "refuted", **refutation(subject, goal, *found)}
        except OutOfTime:
            fields = {"verdict": "unknown", "reason": "The run was stopped while a counterexample was being replayed."}
    elif tried.obstacle:
        fields = {"verdict": "unknown", "reason": tried.obstacle, "open_cells": tuple(tried.open_cells)}
    elif tried.cells and not tried.any_valid:
        raise InputError("No profile in the scope is valid. Widen the scope, or check the model's valid function.")
    return Proof(
        _record=_record(subject, goal, method) | runner.notes(),
        proved_agents=tuple(tried.proved_agents),
        cells=tried.cells,
        queries=tried.queries,
        solver=solver,
        **fields,
    )


def refutation(subject: Subject, goal: Goal, case: Case, other: Place) -> dict[str, Any]:
    """The fields that tell of a counterexample."""
    goal.question.check_repeatable(case, 12)  # in full, however late it is
    if isinstance(goal, Truthful):
        return vars(describe_lie(goal.question, case))
    facts = assess(subject, case.truth)
    better = assess(dataclasses.replace(subject, setting=suggesting(subject.setting, other)), case.truth)
    if better["gap"] > facts["gap"]:  # z3 has found an outcome that the search for the optimum misses.
        facts = better | {"optimum_exact": False}
    witness: Profile = convert(case.truth, to_fraction)
    shown = {name: facts[name] for name in ("ratio", "evidence", "evidence_reason")}
    return {"witness": witness, "evaluation": Evaluation(_record=subject.record(), profile=witness, **facts), **shown}


def _search(goal: Goal, runner: Runner, *known: Case) -> tuple[Case, Place] | None:
    """A counterexample from a short search, with as few agents as it finds one."""
    question = goal.question
    aside = Runner(seconds=(runner.deadline.at - time.time()) / 2)  # off the proof's progress bar and journal
    harvest = search(question, _SEARCH, aside, from_profiles(question, known))
    if simplify(question, harvest, runner.deadline) is None:
        return None
    findings = [finding for _, finding in sorted(harvest.by_agents.items())]
    if isinstance(goal, Truthful):
        findings.insert(0, for_whiteboard(question, harvest, _SEARCH.target, runner.deadline))
    in_time = (finding for finding in findings if finding is harvest.best or not runner.deadline.passed())
    cases = ((present(question, finding).case, finding.replay.comparison) for finding in in_time)
    with suppress(OutOfTime):
        return next((found for found in cases if goal.is_refuted(*found)), None)
    return None


def _record(subject: Subject, goal: Goal, method: Method) -> dict[str, Any]:
    space = goal.question.space
    symmetric = next(name for name, symmetry in SYMMETRIES.items() if symmetry == method.symmetry)
    record = subject.record(**space.scope.to_dict(), symmetric=symmetric)
    if isinstance(goal, AtMost):
        record["question"] |= {"measure": goal.question.measure, "at_most": goal.bound.text}
    elif space.lies is not None:
        del record["question"]["objective"], record["question"]["lottery"]
        record["question"] |= {"strategyproof": space.lies.private, **dataclasses.asdict(space.lies)}
    return record | method.allowance._asdict()


def _export(folder: Path, purpose: str, text: str) -> None:
    """A file is named after its text, so a query that recurs is written once."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if text:
            (folder / f"{purpose}-{hashlib.sha256(text.encode()).hexdigest()[:16]}.smt2").write_text(text, "ascii")
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror or error}. Choose another folder.") from None
