"""Tries to refute one claim: first by the witnesses that are remembered, then by a search, and then by the prover."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._errors import AdversaryError
from adversary._features.check.deciding import ClaimDecision, decide_claim, decide_lower_bound
from adversary._features.check.result import BoundFacts, Stated, Verdict
from adversary._features.check.statements.lower_bound import LowerBoundStatement, as_witness
from adversary._features.check.statements.statement import ScoredWitness, SearchPart, Statement, is_settled, strongest
from adversary._features.check.stored_witness import StoredWitness
from adversary._features.lower_bound.result import LowerBound
from adversary._features.misreport.result import lie_of
from adversary._features.prove.result import Proof
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, EffortRecord
from adversary._usercode.errors import FunctionError


@dataclass(frozen=True)
class PreparedClaim:
    """A claim whose keys have been read and whose functions are loaded."""

    name: str
    statement: Statement | LowerBoundStatement
    effort: Effort
    seconds: float | None
    jobs: int | None
    prove: bool


class CheckedClaim(NamedTuple):
    verdict: Verdict
    witnesses: Sequence[StoredWitness] = ()  # those that are worth remembering


def check_claim(claim: PreparedClaim, recalled: list[StoredWitness], quick: bool, runner: Runner) -> CheckedClaim:
    """A failure of the user's code, or a lack of time, becomes this claim's verdict and does not end the run."""
    if claim.seconds is not None:
        runner.deadline = Deadline(min(runner.deadline.at, time.time() + claim.seconds))
    statement = claim.statement
    try:
        if isinstance(statement, LowerBoundStatement):
            return runner.attempt(partial(_check_lower_bound, claim, statement, recalled, quick, runner))
        return runner.attempt(partial(_check_in_time, claim, statement, recalled, quick, runner))
    except AdversaryError as error:
        return CheckedClaim(error_verdict(claim.name, error, claim.statement.stated, claim.effort.record()))
    except OutOfTime:
        if isinstance(statement, LowerBoundStatement):
            return CheckedClaim(_lower_bound_verdict(claim, statement, None, cut_short=True))
        return _checked(claim, statement, [], cut_short=True)


def error_verdict(
    name: str, error: AdversaryError, stated: Stated | None = None, effort: EffortRecord | None = None
) -> Verdict:
    """The verdict on a claim that could not be checked."""
    return Verdict(
        name=name,
        stated=stated,
        effort=effort,
        verdict="error",
        failure="function" if isinstance(error, FunctionError) else "input",
        error=str(error),
    )


def _check_lower_bound(
    claim: PreparedClaim, statement: LowerBoundStatement, recalled: list[StoredWitness], quick: bool, runner: Runner
) -> CheckedClaim:
    """A remembered argument settles the claim if it still holds. Otherwise a search has to find one."""
    if remembered := statement.recall(recalled):
        return CheckedClaim(_lower_bound_verdict(claim, statement, remembered, remembered=True))
    if quick or runner.deadline.passed() or runner.notes().interrupted:
        return CheckedClaim(_lower_bound_verdict(claim, statement, None, cut_short=not quick))
    found = statement.search(claim.effort, runner)
    evaluations = found.evaluations + found.adaptive_evaluations
    is_proved = statement.is_proved_by(found)
    cut_short = not (is_proved or statement.is_fair(evaluations, claim.effort))
    verdict = _lower_bound_verdict(claim, statement, found, evaluations=evaluations, cut_short=cut_short)
    return CheckedClaim(verdict, [as_witness(found)] if is_proved else [])


def _lower_bound_verdict(
    claim: PreparedClaim,
    statement: LowerBoundStatement,
    found: LowerBound | None,
    *,
    evaluations: int = 0,
    remembered: bool = False,
    cut_short: bool = False,
) -> Verdict:
    return Verdict(
        name=claim.name,
        stated=statement.stated,
        effort=claim.effort.record(),
        **vars(decide_lower_bound(statement, found, cut_short)),
        remembered=remembered,
        evaluations=evaluations,
        cut_short=cut_short,
    )


def _check_in_time(
    claim: PreparedClaim, statement: Statement, recalled: list[StoredWitness], quick: bool, runner: Runner
) -> CheckedClaim:
    """If the time runs out, the last search's witness may still refute the claim against the best outcome known."""
    searches: list[SearchPart] = []
    try:
        return _check(claim, statement, recalled, quick, runner, searches)
    except OutOfTime:
        witness = searches[-1].with_comparison if searches else None
        if witness is None:
            raise
        with _cutoff.lifted():
            refuting = statement.refute_by_comparison(witness)
            if refuting is None:
                raise
            return _checked(claim, statement, [refuting], searches)


def _check(
    claim: PreparedClaim,
    statement: Statement,
    recalled: list[StoredWitness],
    quick: bool,
    runner: Runner,
    searches: list[SearchPart],
) -> CheckedClaim:
    """Each search is added to `searches` as it ends."""
    scored = statement.replay_all(recalled)
    remembered = is_settled(scored)
    proof = None
    steps = ("search", "prove") if claim.prove else ("search",)
    for step in runner.parts(steps, lambda _: claim.name):
        if quick or is_settled(scored) or (runner.notes().interrupted and not searches):
            continue
        if step == "prove":  # If the search was interrupted, this proof is unknown, and the claim does not pass.
            proof = statement.prove(runner)
            scored += statement.replay_all(_counterexample(proof))
        elif not runner.deadline.passed():
            known = [best.witness for best in strongest(scored)]
            for part in statement.search(claim.effort, runner, known):
                searches.append(part)
                scored += statement.replay_all([part.witness])
                if is_settled(scored):
                    break
    is_fair = bool(searches) and all(part.is_fair for part in searches)
    cut_short = not (quick or is_fair or is_settled(scored))
    return _checked(claim, statement, strongest(scored), searches, proof, remembered=remembered, cut_short=cut_short)


def _counterexample(proof: Proof) -> Iterator[StoredWitness]:
    """The lie or the profile by which the prover refuted the claim, if it did."""
    lie = lie_of(proof)
    if lie is not None:
        yield StoredWitness.of_lie(lie)
    elif proof.witness is not None:
        yield StoredWitness.of_profile(proof.witness)


def _with_optimum_tested(decision: ClaimDecision, statement: Statement) -> ClaimDecision:
    """A wrong `optimum` may hide a counterexample, and yet be right on the witness that came nearest."""
    facts = decision.grounds.facts
    if isinstance(facts, BoundFacts) and facts.assessment.beaten_optimum is None:
        with suppress(OutOfTime):
            return replace(decision, grounds=replace(decision.grounds, beaten_elsewhere=statement.beaten_optimum()))
    return decision


def _checked(
    claim: PreparedClaim,
    statement: Statement,
    best: Sequence[ScoredWitness],
    searches: Sequence[SearchPart] = (),
    proof: Proof | None = None,
    *,
    remembered: bool = False,
    cut_short: bool = False,
) -> CheckedClaim:
    decision = decide_claim(statement, best, proof, cut_short)
    if searches and decision.verdict == "not_refuted":
        decision = _with_optimum_tested(decision, statement)
    verdict = Verdict(
        name=claim.name,
        stated=claim.statement.stated,
        effort=claim.effort.record(),
        **vars(decision),
        remembered=remembered,
        evaluations=sum(part.evaluations for part in searches),
        cut_short=cut_short,
    )
    return CheckedClaim(verdict, [scored.witness for scored in best])
