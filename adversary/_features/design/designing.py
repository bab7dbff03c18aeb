"""From a contest to a design: its winner, what can be proved of it, and the result."""

import dataclasses
import math
import time

from adversary import _cutoff
from adversary._design.contest import Contest
from adversary._design.source import source_of
from adversary._design.trial import Trial
from adversary._domains.checks import exact_profile
from adversary._errors import InputError
from adversary._features.design import text
from adversary._features.design.guarantees import Certifier, bound_to_prove
from adversary._features.design.result import (
    Contender,
    Design,
    DesignOptions,
    Fate,
    Guarantees,
    is_optimal,
    may_be_worse,
)
from adversary._features.design.winner import subject_of
from adversary._features.misreport.lie import case_of, describe_lie, misreport_question
from adversary._features.misreport.result import Lie, lie_of
from adversary._features.misreport.story import story
from adversary._features.search.presenting import as_result
from adversary._features.search.result import WorstCase
from adversary._numbers.types import INFINITY, Rational
from adversary._questions.candidate import Case
from adversary._questions.lies import in_words
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.ratio import RatioQuestion
from adversary._questions.subject import Subject
from adversary._search.known import from_cases
from adversary._search.presenting.witnesses import present, simplify, small_finding
from adversary._search.state import SearchState

DEFAULT_ROUNDS = 40
_SECOND_CHANCES = 3  # times that the proposals go on after the winner has turned out worse than it seemed
_ROUNDS_TO_RECOVER = 8
_DOUBT = "The prover finds worse than the attacks did. Run `search --prove` on it."
_TIME_TO_GO_ON = 2  # times the longest pass so far. With less left, a new winner would get too short an attack.


def best_design(
    question: DesignOptions, contest: Contest, rounds: int, most_agents: int, uses_all_time: bool
) -> Design:
    """Find a winner and prove what can be proved of it.

    The contest goes on if the prover or a second attack finds a worse case, and with `uses_all_time`, while time is
    left and the winner is not optimal. A proof by sizes goes up to `most_agents`; at 0, no proof is tried.
    """
    runner = contest.runner
    certified: dict[tuple[Trial, str], Guarantees] = {}  # by member and bound, since a winner may win again
    longest_pass = 0.0
    while True:
        began = time.time()
        winner = _find_winner(question, contest, rounds)
        subject = _subject(question, contest, winner)
        found = _worst_case(subject, winner, contest)
        claim = winner, bound_to_prove(found)
        if most_agents and claim not in certified:
            certifier = Certifier(question, subject, found, most_agents, runner)
            randomized = question.randomized or _draws_lots(winner, contest)
            certified[claim] = certifier.certify(winner.family.by_construction, randomized, contest.seed)
        guarantees = certified.get(claim, Guarantees())
        counterexample = _counterexample(guarantees)
        if counterexample is not None:
            if not contest.object_to(winner, counterexample):
                return _as_result(question, contest, winner, found, Guarantees(remarks=(_DOUBT,)))
            rounds = min(rounds + _ROUNDS_TO_RECOVER, max(rounds, 2 * DEFAULT_ROUNDS))
            continue
        if may_be_worse(found, guarantees.proof) and not winner.is_rechecked and not runner.deadline.passed():
            if not contest.recheck(winner):
                continue
            found = _worst_case(subject, winner, contest)
        longest_pass = max(longest_pass, time.time() - began)
        has_time = uses_all_time and runner.deadline.at - time.time() > _TIME_TO_GO_ON * longest_pass
        if is_optimal(question, guarantees) or not has_time:
            return _as_result(question, contest, winner, found, guarantees)
        contest.reopen()


def _subject(question: DesignOptions, contest: Contest, trial: Trial) -> Subject:
    return subject_of(
        trial.family, trial.parameters, contest.problem.setting, question.search.setting, question.arguments
    )


def _as_result(
    question: DesignOptions, contest: Contest, winner: Trial, found: WorstCase, guarantees: Guarantees
) -> Design:
    return Design(
        question=question,
        run=contest.runner.notes(),
        seed=contest.seed,
        budget=contest.full_budget,
        family=winner.family.name,
        parameters=winner.parameters,
        ratio=found.ratio,
        limit=found.limit,
        witness=found.witness,
        optimal=is_optimal(question, guarantees),
        source=source_of(winner.family, winner.parameters),
        search=found,
        by_construction=winner.family.by_construction,
        lie_evaluations=0 if winner.for_lies is None else winner.for_lies.state.evaluations,
        families=tuple(family.name for family in contest.families),
        contenders=tuple(_contender(trial, winner) for trial in contest.trials),
        settled=contest.is_settled,
        evaluations=contest.evaluations,
        **vars(guarantees),
    )


def _find_winner(question: DesignOptions, contest: Contest, rounds: int) -> Trial:
    runner = contest.runner
    for _ in range(1 + _SECOND_CHANCES):
        with runner.part("designing", time=1 / 2, progress=1 / 2):
            contest.run(rounds)
        expected = contest.to_beat()
        with runner.part("attacking the winner", time=2 / 3, progress=1 / 2):
            contest.confirm()
        if math.isclose(contest.to_beat(), expected, rel_tol=1e-4) or runner.deadline.passed():
            break
        rounds += _ROUNDS_TO_RECOVER
    if contest.leader is None:
        raise _why_none(question, contest)
    return contest.leader


def _why_none(question: DesignOptions, contest: Contest) -> BaseException:
    lies = [(trial, trial.lie) for trial in contest.trials if trial.lie is not None]
    failures = [trial.failure for trial in contest.trials if trial.failure is not None]
    if not lies or question.lies is None:
        return failures[0] if failures else _cutoff.OutOfTime()
    trial, case = lies[0]
    subject = _subject(question, contest, trial)
    lie = _small_lie(misreport_question(subject, question.search.scope, question.lies), case, contest)
    if contest.is_settled:
        remedy = "Widen the ranges, or change the family." if question.mechanism else "Try a family of your own."
    else:
        remedy = "Raise --rounds or --time to try more."
    return InputError(
        f"No strategyproof member was found in {question.mechanism or 'the built-in families'}: a lie about "
        f"{in_words(question.lies.private)} gains under each one that was tried. {remedy} "
        f"Take {trial.family.name} with {text.in_words(trial.parameters)}. "
        + " ".join(story(lie, question.search.setting.values))
    )


def _small_lie(question: MisreportQuestion, case: Case[Rational], contest: Contest) -> Lie:
    """A lie like this one that is easy to check by hand."""
    state = SearchState()
    with _cutoff.lifted():
        for finding in from_cases(question, [case]):
            state.keep(finding)
        if simplify(question, state, contest.runner.deadline) is not None:
            case = present(question, small_finding(question, state, INFINITY, contest.runner.deadline)).case
        return describe_lie(question, case)


def _worst_case(subject: Subject, winner: Trial, contest: Contest) -> WorstCase:
    """The winner's last attack as a result, with whatever the pool has against it."""
    attack = winner.for_score
    assert attack is not None and isinstance(attack.question, RatioQuestion)
    state = attack.state
    with _cutoff.lifted():
        for finding in from_cases(attack.question, contest.worst_cases(winner, lies=False)):
            state.keep(finding)
        state.shrink_by = contest.runner.deadline
        best = simplify(attack.question, state, state.shrink_by)
        assert best is not None
        found = as_result(subject, attack.question, state, best, attack.effort, contest.runner)
    return dataclasses.replace(found, _subject=None)


def _draws_lots(winner: Trial, contest: Contest) -> bool:
    return any(len(winner.mechanism.run(entry.floats.truth)) > 1 for entry in contest.pool.entries)


def _counterexample(guarantees: Guarantees) -> Case[Rational] | None:
    for proof in (guarantees.proof, guarantees.strategyproof):
        if proof is not None and proof.verdict == "refuted" and proof.witness is not None:
            lie = lie_of(proof)
            return Case.without_lies(exact_profile(proof.witness)) if lie is None else case_of(lie)
    return None


def _contender(trial: Trial, winner: Trial) -> Contender:
    fate: Fate = "won" if trial is winner else "beaten"
    if trial.lie is not None or trial.failure is not None:
        fate = "failed" if trial.lie is None else "manipulable"
    return Contender(
        family=trial.family.name,
        parameters=trial.parameters,
        promised=None if trial.promised == -math.inf else trial.promised,
        score=None if trial.for_score is None else trial.score,
        fate=fate,
    )
