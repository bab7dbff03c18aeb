"""The public function `prove`."""

import dataclasses
import hashlib
from functools import partial
from pathlib import Path
from typing import Unpack, get_args

from adversary import _guard
from adversary._commands.keyword_help import explains_keywords
from adversary._cutoff import OutOfTime
from adversary._errors import InputError, read_choice
from adversary._features.prove import every_n
from adversary._features.prove.counterexample import Refutation, describe_refutation, search_refutation
from adversary._features.prove.goals import SYMMETRIES, goal_of, question_of, strategyproof_claim
from adversary._features.prove.result import BoundClaim, Proof, ProofOptions, StrategyproofClaim, Symmetric
from adversary._numbers.expression import Expression
from adversary._numbers.reading import NumberLike, read_whole
from adversary._prove.engine import ProofSettings, ProofState, prove_for_size
from adversary._prove.goals import Goal
from adversary._prove.solver import SolverLimits, load_z3
from adversary._questions.arguments import WithLike
from adversary._questions.groups import groups_in, lies_in
from adversary._questions.lies import Lies, read_lies, read_private
from adversary._questions.ratio import Measure
from adversary._questions.scope import SizesLike, SpanLike, read_scope_of_proof
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, SpaceLike, Subject, read_subject
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner

DEFAULT_AGENTS = "2..3"
_QUICK_AGENTS = 3  # Up to here a proof is faster than a search.
_SLOW_AGENTS = 5  # From here on it pays to try the proof for every n first.
_DEFAULT_SETTINGS = ProofSettings()


@explains_keywords
def prove(
    mechanism: MechanismLike,
    *,
    with_: WithLike | None = None,
    at_most: NumberLike | None = None,
    strategyproof: str | None = None,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    space: SpaceLike | None = None,
    facilities: int = 1,
    lottery: str = "ex-post",
    measure: str = "ratio",
    others: str = "truthful",
    coalition: int = 1,
    overfill: bool = False,
    agents: SpanLike | None = None,
    groups: SpanLike | None = None,
    sizes: SizesLike | None = None,
    alpha: SpanLike | None = None,
    symmetric: str | None = None,
    effort: int = 1,
    memory: int = 2_000,
    smtlib: str | Path | None = None,
    **run: Unpack[RunOptions],
) -> Proof:
    """Decide one claim for every profile in the scope, which by default has 2 and 3 agents in 1 to 3 groups.

    at_most:        the claim that the ratio is at most this, such as "17/8", "2-2/n" or "1+sqrt(2)".
    strategyproof:  the claim that no lie about this gains: "location", "group", "both", or any `private` of a lie.
    agents:         a number, a range, or "any" for every number of agents and groups.
    symmetric:      assume that the order of the "agents", the labels of the "groups", or "both" make no difference.
    effort:         allow z3 this many times the usual work for each query.
    memory:         the megabytes that z3 may use in each process.
    smtlib:         a folder to write each query to, for another solver to check.
    """
    if (at_most is None) == (strategyproof is None):
        raise InputError("Give one claim: either --at-most EXPR, or --strategyproof location, group or both.")
    subject = read_subject(mechanism, objective, model, facilities, lottery, space=space, with_=with_)
    if agents is None and sizes is None:
        agents = DEFAULT_AGENTS
    scope = read_scope_of_proof(agents, groups_in(subject.setting_record, groups, sizes), sizes, alpha)
    chosen_measure: Measure = read_choice("--measure", measure, get_args(Measure))
    lies = read_lies("both", others, coalition, overfill)
    question = ProofOptions(
        claim=_read_claim(subject, at_most, chosen_measure, strategyproof, lies),
        scope=scope,
        symmetric=None if symmetric is None else read_choice("--symmetric", symmetric, get_args(Symmetric)),
    )
    if scope.any_agents and symmetric is not None:
        raise InputError("A proof for any number of agents assumes no symmetry. Drop --symmetric.")
    goal = goal_of(subject, question)
    limits = SolverLimits(read_whole("--effort", effort, 1, 1_000), read_whole("--memory", memory, 100, 1_000_000))
    export = None
    if smtlib is not None:
        _make_folder(Path(smtlib))  # If that fails, say so before the work starts.
        export = partial(_write_query, Path(smtlib))
    asked = {"question": question, **limits._asdict(), "smtlib": smtlib is not None}
    with running(encode_fields(subject.mechanism_record, asked), run) as runner:
        return decide(subject, goal, runner, ProofSettings(SYMMETRIES[question.symmetric], limits, export))


def _read_claim(
    subject: Subject, at_most: NumberLike | None, measure: Measure, strategyproof: str | None, lies: Lies
) -> BoundClaim | StrategyproofClaim:
    if strategyproof is not None:
        private = read_private("--strategyproof", strategyproof, subject.setting.model.attributes)
        return strategyproof_claim(subject, lies_in(subject.setting_record, dataclasses.replace(lies, private=private)))
    if lies != Lies():
        raise InputError("--others, --coalition and --overfill are about lies. Drop them, or use --strategyproof.")
    return BoundClaim(at_most=Expression(at_most).text, measure=measure, setting=subject.setting_record)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _cannot_write(folder, error) from None


def _write_query(folder: Path, purpose: str, text: str) -> None:
    """A file is named after its text, so that no query is there twice."""
    _make_folder(folder)  # A worker on another machine has none yet.
    digest = hashlib.sha256(text.encode()).hexdigest()[:16]
    try:
        (folder / f"{purpose}-{digest}.smt2").write_text(text, "ascii")
    except OSError as error:
        raise _cannot_write(folder, error) from None


def _cannot_write(folder: Path, error: OSError) -> InputError:
    cause = error.strerror or error
    return InputError(f"Cannot write to {_guard.shown(folder)}: {cause}. Choose another folder.")


def decide(
    subject: Subject, goal: Goal, runner: Runner, settings: ProofSettings = _DEFAULT_SETTINGS, searched: bool = False
) -> Proof:
    """The proof itself, as one part of a run. `searched` says that the caller has found no counterexample."""
    solver = f"z3 {load_z3().get_version_string()}"
    attempt = every_n.prove_or_refute if goal.question.space.scope.any_agents else _prove_or_refute
    so_far, refutation = attempt(goal, runner, settings, searched)
    proof = Proof(
        mechanism=subject.mechanism_record,
        question=question_of(subject, goal, settings.symmetry),
        effort=settings.limits.effort,
        memory=settings.limits.memory,
        verdict="unknown",
        proved_agents=tuple(so_far.proved_agents),
        for_every_n=so_far.is_for_every_n,
        cells=so_far.cells,
        queries=so_far.queries,
        solver=solver,
    )
    if refutation is not None:
        try:
            shown = describe_refutation(subject, goal, refutation)
            proof = dataclasses.replace(proof, verdict="refuted", **vars(shown))
        except OutOfTime:
            proof = dataclasses.replace(proof, reason="The run was stopped while a counterexample was being replayed.")
    elif so_far.obstacle:
        proof = dataclasses.replace(proof, reason=so_far.obstacle, open_cells=tuple(so_far.open_cells))
    elif so_far.cells and not so_far.any_valid:
        raise InputError("No profile in the scope is valid. Widen the scope, or check the model's valid function.")
    else:
        proof = dataclasses.replace(proof, verdict="proved")
    return dataclasses.replace(proof, run=runner.notes())


def _prove_or_refute(
    goal: Goal, runner: Runner, settings: ProofSettings, searched: bool
) -> tuple[ProofState, Refutation | None]:
    """Tries to prove the goal for each number of agents in turn, and stops at the first where that fails."""
    if goal.question.space.scope.agents[-1] >= _SLOW_AGENTS:
        at_once = every_n.prove_all_sizes(goal, runner, settings)
        if at_once is not None:
            return at_once, None
    so_far = ProofState()
    for n in goal.question.space.scope.agents:
        if n > _QUICK_AGENTS and not searched:  # A false claim should not wait for the long proofs of smaller sizes.
            searched = True
            refutation = search_refutation(goal, runner)
            if refutation is not None:
                return so_far, refutation
        if not prove_for_size(goal, n, settings, runner, so_far):
            break
    if so_far.counterexample:  # A search from it gives a worse witness, in simpler numbers.
        refutation = Refutation(*so_far.counterexample)
        return so_far, search_refutation(goal, runner, refutation.case) or refutation
    if so_far.obstacle and not searched:
        return so_far, search_refutation(goal, runner)
    return so_far, None
