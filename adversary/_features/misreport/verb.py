"""The public function `find_misreport`."""

from collections.abc import Sequence
from typing import Unpack

from adversary import _cutoff
from adversary._commands.keyword_help import explains_keywords
from adversary._domains.profile import Profile, convert
from adversary._errors import InputError
from adversary._features.misreport.lie import describe_lie, misreport_question
from adversary._features.misreport.responses import best_responses, most_profitable
from adversary._features.misreport.result import GivenProfile, LieFields, Misreport, MisreportOptions
from adversary._features.misreport.starts import search_lies
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import NumberLike
from adversary._numbers.types import Rational
from adversary._questions.arguments import WithLike
from adversary._questions.candidate import Case
from adversary._questions.groups import groups_in, lies_in
from adversary._questions.lies import Lies, read_lies
from adversary._questions.profiles import ProfileLike, read_model_profile
from adversary._questions.scope import Scope, SizesLike, SpanLike, read_scope
from adversary._questions.starts import StartLike, read_scope_with_starts, read_starts
from adversary._questions.subject import MechanismLike, ModelLike, SpaceLike, Subject, read_subject
from adversary._results.encoding import encode_fields
from adversary._results.tried import sizes_tried
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort
from adversary._search.engine import nothing_valid
from adversary._search.known import from_cases
from adversary._search.own_starts import with_starts
from adversary._search.presenting.witnesses import present, simplify, small_finding

DEFAULT_BUDGET = 30_000
_NO_VALID_LIE = (
    "No lie in this scope is valid: the model rejects the true profile or the reported one. "
    "Widen the scope, allow any report with --overfill, or check the model's valid function."
)


@explains_keywords
def find_misreport(
    mechanism: MechanismLike,
    *,
    with_: WithLike | None = None,
    private: str = "both",
    others: str = "truthful",
    coalition: int = 1,
    overfill: bool = False,
    profile: ProfileLike | None = None,
    model: ModelLike = "congested",
    space: SpaceLike | None = None,
    facilities: int = 1,
    agents: SpanLike | None = None,
    groups: SpanLike | None = None,
    sizes: SizesLike | None = None,
    alpha: SpanLike | None = None,
    start: StartLike | None = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: NumberLike | None = None,
    **run: Unpack[RunOptions],
) -> Misreport:
    """Search for the most profitable lie.

    profile:    search for each agent's best response in this profile, in place of a scope.
    target:     a gain at which to stop.
    """
    subject = read_subject(mechanism, model=model, facilities=facilities, space=space, with_=with_)
    starts = read_starts(start, subject.setting)
    scope = read_scope_with_starts(starts, agents, groups_in(subject.setting_record, groups, sizes), sizes, alpha)
    lies = read_lies(private, others, coalition, overfill, attributes=subject.setting.model.attributes)
    lies = lies_in(subject.setting_record, lies)
    # An outcome with structure takes about twice as long to make and to check.
    default_budget = DEFAULT_BUDGET if subject.setting.model.outcome is None else DEFAULT_BUDGET // 2
    effort = read_effort(optimizer, seed, budget, target, default_budget, run)
    if starts and profile is not None:
        raise InputError("--profile stays in one profile, and --start goes on from it. Give one of them.")
    effort = with_starts(effort, starts, subject.setting.model, scope)
    truth = None if profile is None else _read_truth(profile, subject, scope, lies)
    options = _options(subject, scope if truth is None else GivenProfile(convert(truth, to_fraction)), lies)
    with running(encode_fields(subject.mechanism_record, {"question": options}, effort.record()), run) as runner:
        if truth is None:
            return search_misreport(subject, scope, lies, effort, runner)
        return _search_responses(subject, truth, options, effort, runner)


def _read_truth(profile: ProfileLike, subject: Subject, scope: Scope, lies: Lies) -> Profile[Rational]:
    if lies.others != "truthful" or lies.coalition > 1 or scope != read_scope(groups=groups_in(subject.setting_record)):
        raise InputError(
            "--profile tries one liar at a time in that profile. Drop --others, --coalition and the scope."
        )
    return read_model_profile(profile, subject.setting)


def _options(subject: Subject, where: GivenProfile | Scope, lies: Lies) -> MisreportOptions:
    return MisreportOptions(setting=subject.setting_record.without_objective(), where=where, lies=lies)


def search_misreport(
    subject: Subject, scope: Scope, lies: Lies, effort: Effort, runner: Runner, known: Sequence[Case[Rational]] = ()
) -> Misreport:
    """The search itself, as one part of a run. It builds on the `known` lies that fit the scope and the rules."""
    question = misreport_question(subject, scope, lies)
    _cutoff.check()
    state = search_lies(question, effort, runner, from_cases(question, known))
    if subject.setting.model.valid and not (state.saw_valid or state.best or runner.deadline.passed()):
        raise InputError(_NO_VALID_LIE) if state.is_exhaustive and not lies.overfill else nothing_valid(state)
    if not (state.tried or state.best):
        raise _cutoff.OutOfTime
    lie = None
    largest = None
    best = simplify(question, state, state.shrink_by)
    if best is not None:
        small = small_finding(question, state, effort.target, state.shrink_by)
        witness = present(question, small, effort.target)
        lie = describe_lie(question, witness.case, witness.limit)
        if best.reach > small.reach:
            witness = present(question, best)
            largest = describe_lie(question, witness.case, witness.limit)
    return Misreport(
        mechanism=subject.mechanism_record,
        question=_options(subject, scope, lies),
        effort=effort.record(),
        run=runner.notes(),
        _subject=subject,
        found=lie is not None,
        evaluations=state.evaluations,
        largest=largest,
        tried=sizes_tried(state.tried),
        cases=state.cases,
        exhaustive=state.is_exhaustive,
        complete=state.is_complete,
        **vars(lie or LieFields()),
    )


def _search_responses(
    subject: Subject, truth: Profile[Rational], options: MisreportOptions, effort: Effort, runner: Runner
) -> Misreport:
    responses, searches = best_responses(misreport_question(subject, Scope(), options.lies), truth, effort, runner)
    lie = most_profitable(responses)
    has_all = all(response.searched for response in responses)
    return Misreport(
        mechanism=subject.mechanism_record,
        question=options,
        effort=effort.record(),
        run=runner.notes(),
        _subject=subject,
        found=lie is not None,
        evaluations=sum(state.evaluations for state in searches),
        exhaustive=has_all and all(state.is_exhaustive for state in searches),
        complete=has_all and all(state.is_complete for state in searches),
        responses=responses,
        **vars(lie or LieFields()),
    )
