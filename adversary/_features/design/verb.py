"""The public function `design`."""

import dataclasses
import math
import time
from pathlib import Path
from typing import Unpack

from adversary import _cutoff
from adversary._commands.keyword_help import explains_keywords
from adversary._design.built_in import families_for
from adversary._design.contest import Contest, DesignProblem, Trial
from adversary._design.keywords import VaryLike
from adversary._design.source import source_of
from adversary._domains.checks import exact_profile
from adversary._errors import InputError, brief
from adversary._features.design import emitting, text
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
from adversary._features.design.winner import subject_of, users_family
from adversary._features.misreport.lie import case_of, describe_lie, misreport_question
from adversary._features.misreport.result import Lie, lie_of
from adversary._features.misreport.story import story
from adversary._features.search.presenting import as_result
from adversary._features.search.result import SearchOptions, WorstCase
from adversary._features.search.verb import default_budget
from adversary._limits import MAX_AGENTS
from adversary._numbers.reading import read_whole
from adversary._numbers.types import INFINITY, Rational
from adversary._questions.arguments import WithLike, read_arguments
from adversary._questions.candidate import Case
from adversary._questions.groups import groups_in, lies_in
from adversary._questions.lies import Lies, in_words, read_lies, read_private
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.ratio import RatioQuestion, read_measure
from adversary._questions.scope import SizesLike, SpanLike, read_scope
from adversary._questions.subject import (
    MechanismLike,
    ModelLike,
    ObjectiveLike,
    SpaceLike,
    Subject,
    load_mechanism,
    read_setting,
)
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._search.known import from_cases
from adversary._search.state import SearchState
from adversary._search.witnesses import present, simplify, small_finding

DEFAULT_ROUNDS = 40
_MOST_ROUNDS = 10_000
_SECOND_CHANCES = 3  # times that the proposals go on after the winner has turned out worse than it seemed
_ROUNDS_TO_RECOVER = 8
_DOUBT = "The prover finds worse than the attacks did. Run `search --prove` on it."
_TIME_TO_GO_ON = 2  # Another search for a winner starts only if there is this many times as long as the last took.


@explains_keywords
def design(
    mechanism: MechanismLike | None = None,
    *,
    vary: VaryLike | None = None,
    with_: WithLike | None = None,
    strategyproof: str | None = None,
    private: str | None = None,
    randomized: bool = False,
    emit: str | Path | None = None,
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
    seed: int = 0,
    budget: int | None = None,
    rounds: int | None = None,
    prove: int = 4,
    **run: Unpack[RunOptions],
) -> Design:
    """Search for the member of a family whose worst ratio is least: of your own, or of the built-in strategyproof ones.

    mechanism:      a function with keywords. Without it, the built-in families are searched.
    vary:           the keywords to search: {"q": (0, 1)}, {"w": [(0, 1), (0, 2)]}, or text such as "p[3]=chances".
    strategyproof:  what no lie may gain by. By default that is nothing for your own family, and else "both".
    private:        another name for `strategyproof`.
    randomized:     whether to search lotteries too, and to compare with the lower bound for those.
    emit:           a .py file to write the design to, as a plain function named `mechanism`.
    budget:         evaluations, of which each attack gets a share. The winner gets all, and at least the default.
    rounds:         the most members to attack. By default 40, or as many as `time` allows.
    prove:          the most agents in a proof that goes size by size. With 0 there is no proof and no lower bound.
    """
    setting, record = read_setting(objective, model, facilities, lottery, space=space)
    scope = read_scope(agents, groups_in(record, groups, sizes), sizes, alpha)
    search = SearchOptions(setting=record, measure=read_measure(measure), scope=scope)
    if not isinstance(randomized, bool):
        raise InputError(f"randomized must be true or false, not {brief(randomized)}.")
    attributes = setting.model.attributes
    hidden = {read_private("--private", name, attributes) for name in (strategyproof, private) if name is not None}
    if len(hidden) > 1:
        raise InputError("--strategyproof and --private mean the same here. Give one of them.")
    rules = read_lies(min(hidden, default="both"), others, coalition, overfill, attributes=attributes)
    lies = lies_in(record, rules) if hidden or mechanism is None else None
    if lies is None and rules != Lies():
        raise InputError("--others, --coalition and --overfill are about lies. Drop them, or add --strategyproof.")
    if mechanism is None and with_ is not None:
        raise InputError("--with sets keywords of your own function. Name one, or drop --with.")
    fixed = {} if mechanism is None or with_ is None else read_arguments(with_, load_mechanism(mechanism))
    if mechanism is not None:
        family, named = users_family(mechanism, vary, fixed)
        families = [family]
    elif vary is not None:
        raise InputError("--vary needs your own function, before it: adversary design file.py:rule --vary q=0..1.")
    else:
        families = families_for(setting, search.scope, rules, randomized)
    question = DesignOptions(
        search=search,
        mechanism=None if mechanism is None else family.name,
        vary=() if mechanism is None else tuple(map(str, family.keywords)),
        arguments=fixed or None,
        lies=lies,
        randomized=randomized,
    )
    seed = read_whole("--seed", seed, 0, 2**64)
    uses_all_time = run.get("time") is not None and budget is None and rounds is None
    budget = default_budget(setting) if budget is None else read_whole("--budget", budget, 1, 10**15)
    if rounds is None:
        rounds = DEFAULT_ROUNDS if run.get("time") is None else _MOST_ROUNDS
    rounds = read_whole("--rounds", rounds, 1, _MOST_ROUNDS)
    most_agents = read_whole("--prove", 4 if prove is True else 0 if prove is False else prove, 0, MAX_AGENTS)
    if emit is not None:
        emitting.reserve(emit, families[0])
    identity = encode_fields({} if mechanism is None else named, {"question": question, "seed": seed, "budget": budget})
    with running(identity, run) as runner:
        problem = DesignProblem(setting, search.scope, search.measure, lies)
        contest = Contest(problem, families, seed, budget, max(budget, default_budget(setting)), runner)
        result = _design(question, contest, rounds, most_agents, uses_all_time)
    if emit is not None and result.source is not None:
        emitting.write(emit, result.source, contest)
    return result


def _design(question: DesignOptions, contest: Contest, rounds: int, most_agents: int, uses_all_time: bool) -> Design:
    """The contest, and then the proofs. The prover is the last attacker: what it finds goes back to the contest."""
    runner = contest.runner
    certified: dict[tuple[Trial, str], Guarantees] = {}  # by member and bound, since a winner may win again
    while True:
        began = time.time()
        winner = _find_winner(question, contest, rounds)
        seconds = time.time() - began
        subject = _subject(question, contest, winner)
        found = _worst_case(subject, winner, contest)
        claim = winner, bound_to_prove(found)
        if most_agents and claim not in certified:
            certifier = Certifier(question, subject, found, most_agents, runner)
            randomized = question.randomized or _draws_lots(winner, contest)
            certified[claim] = certifier.certify(winner.family.by_construction, randomized, contest.seed)
        known = certified.get(claim, Guarantees())
        counterexample = _counterexample(known)
        seconds_left = runner.deadline.at - time.time()
        if counterexample is not None:
            if not contest.object_to(winner, counterexample):
                return _as_result(question, contest, winner, found, Guarantees(remarks=(_DOUBT,)))
            rounds = min(rounds + _ROUNDS_TO_RECOVER, max(rounds, 2 * DEFAULT_ROUNDS))
        elif not winner.is_rechecked and may_be_worse(found, known.proof) and seconds_left > 0:
            contest.recheck(winner)
        elif uses_all_time and seconds_left > _TIME_TO_GO_ON * seconds and not is_optimal(question, known):
            contest.reopen()
        else:
            return _as_result(question, contest, winner, found, known)


def _subject(question: DesignOptions, contest: Contest, trial: Trial) -> Subject:
    return subject_of(
        trial.family, trial.parameters, contest.problem.setting, question.search.setting, question.arguments
    )


def _as_result(question: DesignOptions, contest: Contest, winner: Trial, found: WorstCase, known: Guarantees) -> Design:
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
        optimal=is_optimal(question, known),
        source=source_of(winner.family, winner.parameters),
        search=found,
        by_construction=winner.family.by_construction,
        lie_evaluations=0 if winner.for_lies is None else winner.for_lies.state.evaluations,
        families=tuple(family.name for family in contest.families),
        contenders=tuple(_contender(trial, winner) for trial in contest.trials),
        settled=contest.is_settled,
        evaluations=contest.evaluations,
        **vars(known),
    )


def _find_winner(question: DesignOptions, contest: Contest, rounds: int) -> Trial:
    runner = contest.runner
    for _ in range(1 + _SECOND_CHANCES):
        with runner.part("designing", time=1 / 2, progress=1 / 2):
            contest.run(rounds)
        expected = contest.to_beat()
        with runner.part("attacking the best", time=2 / 3, progress=1 / 2):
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


def _counterexample(known: Guarantees) -> Case[Rational] | None:
    for proof in (known.proof, known.strategyproof):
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
