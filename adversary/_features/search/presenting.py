"""From what a search has found to its result: a witness for each number of agents, and the best one assessed."""

from adversary import _cutoff
from adversary._domains.outcome import map_place
from adversary._domains.profile import convert
from adversary._features.evaluate.assessment import assess_in_time
from adversary._features.evaluate.result import Assessment, score_of
from adversary._features.search.result import AtSize, SearchOptions, WorstCase
from adversary._numbers.rationals import rational, to_fraction, to_score
from adversary._questions.ratio import Measure, RatioQuestion
from adversary._questions.subject import Subject
from adversary._results.tried import sizes_tried
from adversary._runs.deadline import overtime
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import SearchState
from adversary._search.presenting import closed_form, closed_witness
from adversary._search.presenting.witnesses import Witness, check_repeatable, present
from adversary._search.repeatable import check_score
from adversary._search.task import Finding

_SECONDS_TO_PRESENT = 0.5  # past the deadline, to approach limits and to search for the witness's optimum


def as_result(
    subject: Subject, question: RatioQuestion, state: SearchState, best: Finding, effort: Effort, runner: Runner
) -> WorstCase:
    with _cutoff.until(overtime(runner.deadline, _SECONDS_TO_PRESENT)):
        worst = present(question, best, effort.target)
        assessment, is_cut_short = assess_in_time(subject, worst.case.truth, worst.comparison)
        witnesses = {
            n: worst if n == best.agents else present(question, finding, effort.target)
            for n, finding in sorted(state.by_agents.items())
        }
    _check_no_state(question, state, witnesses, best.agents)
    # Past the deadline, a witness may have been scored against an outcome that a longer search would beat.
    is_late = (runner.deadline.passed() or state.shrink_by.passed()) and subject.setting.searches_optimum
    if is_late:
        worst = _as_assessed(worst, assessment, question.measure, is_cut_short)
        witnesses[best.agents] = worst
    supremum = worst.score if worst.limit is None else worst.limit
    base = None if worst.base is None else worst.base.truth
    guess = closed_form.guess(supremum, exact=best.replay.inexact is None)
    numbers = None
    if guess and assessment.evidence == "exact" and assessment.optimum_exact:
        with _cutoff.until(overtime(runner.deadline, _SECONDS_TO_PRESENT)):
            numbers = closed_witness.guess_numbers(question, worst.case.truth, base, guess)
    return WorstCase(
        mechanism=subject.mechanism_record,
        question=SearchOptions(setting=subject.setting_record, measure=question.measure, scope=question.space.scope),
        effort=effort.record(),
        run=runner.notes(),
        _subject=subject,
        witness=convert(worst.case.truth, to_fraction),
        limit=None if worst.limit is None else to_fraction(worst.limit),
        approaches=None if base is None else convert(base, to_fraction),
        closed_form=guess,
        closed_form_numbers=numbers,
        evaluations=state.evaluations,
        restarts=state.restarts,
        agreeing_restarts=state.agreeing(best.reach),
        by_agents=tuple(_at_size(n, witness, is_late) for n, witness in witnesses.items()),
        history=tuple(state.history),
        tried=sizes_tried(state.tried),
        cases=state.cases,
        exhaustive=state.is_exhaustive,
        complete=state.is_complete,
        stopped_early=state.stopped_early,
        few_agreed=state.is_doubtful,
        optimum_cut_short=is_cut_short,
        _is_fair=state.is_fair,
        **vars(assessment),
    )


def _check_no_state(question: RatioQuestion, state: SearchState, witnesses: dict[int, Witness], worst: int) -> None:
    """Refuses code that answers differently when it is asked again, so that the table agrees with the headline."""
    is_hurried = state.shrink_by.passed() and not state.is_fair  # Every call may take long.
    check_repeatable(question, witnesses[worst].case)
    for n, witness in witnesses.items():
        if n == worst or not is_hurried:
            check_score(question, witness.case, state.by_agents[n].replay._replace(score=witness.score))


def _as_assessed(witness: Witness, assessment: Assessment, measure: Measure, is_cut_short: bool) -> Witness:
    """The witness with the score of its assessment. Its limit stands only on a finished search for the optimum."""
    score = to_score(score_of(assessment, measure))
    assessed = witness._replace(score=score, comparison=map_place(assessment.optimal_outcome, rational))
    return assessed._replace(limit=None, base=None) if is_cut_short else assessed


def _at_size(n: int, witness: Witness, is_late: bool) -> AtSize:
    comparison = None
    if is_late and witness.comparison is not None:
        comparison = map_place(witness.comparison, to_fraction)
    limit = None if witness.limit is None else to_fraction(witness.limit)
    return AtSize(n, to_fraction(witness.score), limit, convert(witness.case.truth, to_fraction), comparison)
