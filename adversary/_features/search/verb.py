"""The search for a mechanism's worst ratio."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import map_place
from adversary._domains.profile import Profile, convert
from adversary._errors import read_choice
from adversary._features.evaluate.verb import Assessment, assess_in_time
from adversary._features.prove.verb import Proof
from adversary._features.search.prove_worst_case import prove_ceiling, read_proof_scope
from adversary._models.setting import Setting, SolvedCongestedSetting
from adversary._numbers.rationals import format_exact, rational, to_fraction
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import Scope, read_scope
from adversary._questions.space import Case
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, Subject, read_subject
from adversary._results.result import effort_record
from adversary._results.tried import Tried, sizes_tried
from adversary._runs.deadline import overtime
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search import closed_form
from adversary._search.effort import Effort, read_effort
from adversary._search.engine import nothing_valid, search
from adversary._search.known import from_profiles
from adversary._search.repeatable import check_score
from adversary._search.witnesses import Witness, check_repeatable, present, simplify

_TO_PRESENT = 0.5  # seconds past the deadline, to approach limits and to search for the witness's optimum


@dataclass(frozen=True)
class AtSize:
    """The worst case found with this many agents."""

    agents: int
    score: Fraction | float  # the ratio, or the gap if that is the measure
    limit: Fraction | float | None
    witness: Profile
    comparison: Any = None  # the outcome that the score is against, if the time ran out and a better may exist


@dataclass(frozen=True, kw_only=True)
class WorstCase(Assessment):
    """What `worst_case` returns: a lower bound on the worst case, with the witness that shows it."""

    _kind = "search"
    witness: Profile
    limit: Fraction | float | None  # a higher value that is approached but was not attained; inf if unbounded
    approaches: Profile | None  # the profile that the witness tends to on the way to the limit
    closed_form: str | None  # a guess, if the worst case seems irrational
    evaluations: int
    restarts: int  # independent tasks
    agreeing_restarts: int  # those that came within a millionth of the answer
    by_agents: tuple[AtSize, ...]
    history: tuple[tuple[int, float], ...]  # (evaluations, best score so far)
    proof: Proof | None = None  # if asked for: that nothing is worse, with a few agents
    tried: tuple[Tried, ...] = ()  # A number of agents that is not here was not tried.
    _is_fair: bool = dataclasses.field(default=True, repr=False, compare=False)  # as a claim's search must be


def worst_case(
    mechanism: MechanismLike,
    *,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    facilities: int = 1,
    lottery: str = "ex-post",
    measure: str = "ratio",
    agents: Any = None,
    groups: Any = None,
    sizes: Any = None,
    alpha: Any = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: Any = None,
    prove: bool | int = False,
    **run: Unpack[RunOptions],
) -> WorstCase:
    """Search for the profile on which the mechanism is farthest from the optimum.

    The keywords are the command line's options. A range is written 4, "2..8", (2, 8) or range(2, 9).
    By default it tries 2 to 8 agents in 1 to 3 groups. `prove` adds a proof that nothing is worse with up to that
    many agents, or 4 if it is True.
    """
    subject = read_subject(mechanism, objective, model, facilities, lottery)
    scope, measure = read_scope(agents, groups, sizes, alpha), read_choice("--measure", measure, ("ratio", "gap"))
    effort = read_effort(optimizer, seed, budget, target, default_budget(subject.setting), run)
    provable = read_proof_scope(prove, scope)
    with running(_record(subject, scope, measure, effort) | {"prove": prove}, run) as runner:
        return search_and_prove(subject, scope, measure, effort, runner, provable)


def search_and_prove(
    subject: Subject, scope: Scope, measure: str, effort: Effort, runner: Runner, provable: Scope | None
) -> WorstCase:
    if provable is None:
        return search_worst_case(subject, scope, measure, effort, runner)
    for step in runner.parts(["searching", "proving"], str):
        if step == "searching":
            found = search_worst_case(subject, scope, measure, effort, runner)
        elif (value := found.limit or getattr(found, measure)) != math.inf:  # Nothing is worse than infinite.
            proof = prove_ceiling(subject, provable, measure, found.closed_form or format_exact(value), runner)
            found = dataclasses.replace(found, proof=proof, _record={**found._record, **runner.notes()})
    return found


def default_budget(setting: Setting) -> int:
    """A few seconds' worth. An evaluation is slower if it calls the model's code or searches for the optimum."""
    if isinstance(setting, SolvedCongestedSetting):
        return 40_000
    return (20_000 if setting.model.optimum else 12_000) // setting.facilities


def _record(subject: Subject, scope: Scope, measure: str, effort: Effort) -> dict[str, Any]:
    return subject.record(measure=measure, **scope.to_dict()) | effort_record(effort)


def search_worst_case(
    subject: Subject, scope: Scope, measure: str, effort: Effort, runner: Runner, known: Sequence[Profile] = ()
) -> WorstCase:
    """`known` are the user's own earlier witnesses, in rationals. Those within the scope are built on."""
    question = RatioQuestion(subject.mechanism, subject.setting, model_space(subject.setting.model, scope), measure)
    _cutoff.check()
    harvest = search(question, effort, runner, from_profiles(question, map(Case.without_lies, known)))
    best = simplify(question, harvest, harvest.shrink_by)
    if best is None:
        if harvest.out_of_time and not (subject.setting.model.valid and harvest.tried):
            raise OutOfTime
        raise nothing_valid(harvest)
    with _cutoff.until(overtime(runner.deadline, _TO_PRESENT)):
        headline = present(question, best, effort.target)
        facts, is_cut_short = assess_in_time(subject, headline.case.truth, headline.comparison)
        witnesses = {
            n: headline if n == best.agents else present(question, finding, effort.target)
            for n, finding in sorted(harvest.by_agents.items())
        }
    hurried = harvest.shrink_by.passed() and not harvest.is_fair  # Every call may take long.
    check_repeatable(question, headline.case)
    for n, witness in witnesses.items():  # The table must agree with the headline, which is computed anew.
        if n == best.agents or not hurried:
            check_score(question, witness.case, harvest.by_agents[n].replay._replace(score=witness.score))
    # Past the deadline, a witness may have been scored against an outcome that a longer search would beat.
    is_late = (runner.deadline.passed() or harvest.shrink_by.passed()) and subject.setting.searches_optimum
    if is_late:
        witnesses[best.agents] = _as_assessed(headline, facts, measure, is_cut_short)
    case, limit, base, score, _ = witnesses[best.agents]
    record = _record(subject, scope, measure, effort) | runner.notes()
    if is_cut_short:
        record["optimum_cut_short"] = True
    return WorstCase(
        _record=record,
        _subject=subject,
        **facts,
        witness=convert(case.truth, to_fraction),
        limit=None if limit is None else to_fraction(limit),
        approaches=base and convert(base.truth, to_fraction),
        closed_form=closed_form.guess(score if limit is None else limit, exact=best.replay.inexact is None),
        evaluations=harvest.evaluations,
        restarts=harvest.restarts,
        agreeing_restarts=harvest.agreeing(best.reach),
        by_agents=tuple(_at_size(n, witness, is_late) for n, witness in witnesses.items()),
        history=tuple(harvest.history),
        tried=sizes_tried(harvest),
        _is_fair=harvest.is_fair,
    )


def _as_assessed(witness: Witness, facts: dict[str, Any], measure: str, is_cut_short: bool) -> Witness:
    """A witness with the score of its assessment. A limit stands only on a finished search for the optimum."""
    score = math.inf if facts[measure] == math.inf else rational(facts[measure])
    comparison = map_place(facts["optimal_outcome"], rational)
    if is_cut_short:
        return Witness(witness.case, None, None, score, comparison)
    return witness._replace(score=score, comparison=comparison)


def _at_size(n: int, witness: Witness, is_late: bool) -> AtSize:
    limit = None if witness.limit is None else to_fraction(witness.limit)
    comparison = map_place(witness.comparison, to_fraction) if is_late and witness.comparison is not None else None
    return AtSize(n, to_fraction(witness.score), limit, convert(witness.case.truth, to_fraction), comparison)
