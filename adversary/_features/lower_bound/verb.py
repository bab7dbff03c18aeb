"""The public function `lower_bound`."""

from typing import Unpack

from adversary import _cutoff
from adversary._commands.keyword_help import explains_keywords
from adversary._domains.checks import exact_profile
from adversary._domains.profile import convert
from adversary._errors import InputError, brief
from adversary._features.lower_bound.adaptive.spelling import confirmed
from adversary._features.lower_bound.lotteries.verb import search_lottery_bound
from adversary._features.lower_bound.reasoning import reasoning
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions
from adversary._limits import MAX_AGENTS_IN_LOWER_BOUND, MAX_GROUPS_IN_LOWER_BOUND
from adversary._lower.graphs.argument import prove_bound
from adversary._lower.lotteries.outcomes import require_served
from adversary._lower.lotteries.search import LOTTERY_BUDGET
from adversary._lower.places import require_on_a_line
from adversary._lower.problem import BoundProblem
from adversary._lower.search import default_budget, search
from adversary._models.setting import Setting
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import NumberLike, read_whole
from adversary._prove.solver import load_z3
from adversary._questions.groups import groups_in, lies_in
from adversary._questions.lies import read_lies
from adversary._questions.records import SettingRecord
from adversary._questions.scope import SizesLike, SpanLike
from adversary._questions.starts import StartLike, read_scope_with_starts, read_starts
from adversary._questions.subject import ModelLike, ObjectiveLike, SpaceLike, read_setting
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort

MAX_PROFILES = 200
DEFAULT_PROFILES = 40


@explains_keywords
def lower_bound(
    *,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    space: SpaceLike | None = None,
    facilities: int = 1,
    lottery: str = "ex-post",
    randomized: bool = False,
    start: StartLike | None = None,
    private: str = "both",
    at_agent: bool = False,
    agents: SpanLike | None = None,
    groups: SpanLike | None = None,
    sizes: SizesLike | None = None,
    alpha: SpanLike | None = None,
    max_profiles: int = DEFAULT_PROFILES,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: NumberLike | None = None,
    **run: Unpack[RunOptions],
) -> LowerBound:
    """Search for a few profiles, linked by lies, on which no deterministic strategyproof mechanism does well.

    The result's `adaptive` may have a higher bound, from profiles that depend on the outcome on a first one.

    randomized:    whether to bound lotteries too, which need only be strategyproof in expectation.
    private:       what agents may lie about: "location", "group" or attributes, with commas; "both" or "all".
    at_agent:      whether the facility must be at a reported location.
    max_profiles:  the most profiles that the argument may use.
    target:        a bound at which to stop.
    """
    setting, record = read_setting(objective, model, facilities, lottery, space=space)
    question = read_question(
        setting,
        record,
        randomized=randomized,
        start=start,
        private=private,
        at_agent=at_agent,
        agents=agents,
        groups=groups,
        sizes=sizes,
        alpha=alpha,
        max_profiles=max_profiles,
    )
    problem = problem_of(question, setting)
    effort = read_effort(optimizer, seed, budget, target, budget_of(question, setting), run)
    if not randomized:
        load_z3()
    with running(encode_fields({"question": question}, effort.record()), run) as runner:
        return search_lower_bound(problem, question, effort, runner)


def read_question(
    setting: Setting,
    record: SettingRecord,
    *,
    randomized: bool,
    start: StartLike | None,
    private: str,
    at_agent: bool,
    agents: SpanLike | None,
    groups: SpanLike | None,
    sizes: SizesLike | None,
    alpha: SpanLike | None,
    max_profiles: int,
) -> LowerBoundOptions:
    """What these keywords of `lower_bound` ask. A claim has them as its keys."""
    for name, flag in {"at_agent": at_agent, "randomized": randomized}.items():
        if not isinstance(flag, bool):
            raise InputError(f"{name} must be true or false, not {brief(flag)}.")
    if setting.ex_ante and not randomized:
        raise InputError("--lottery says how a lottery is scored. Add --randomized, or leave it out.")
    starts = read_starts(start, setting)
    scope = read_scope_with_starts(starts, agents, groups_in(record, groups, sizes), sizes, alpha)
    return LowerBoundOptions(
        setting=record.without_lottery(),
        scope=scope,
        private=lies_in(record, read_lies(private, attributes=setting.model.attributes)).private,
        at_agent=at_agent,
        max_profiles=read_whole("--max-profiles", max_profiles, 1, MAX_PROFILES),
        start=tuple(convert(profile, to_fraction) for profile in starts),
        randomized=randomized,
        lottery=record.lottery,
    )


def budget_of(question: LowerBoundOptions, setting: Setting) -> int:
    """The default budget."""
    return LOTTERY_BUDGET if question.randomized else default_budget(setting)


def problem_of(question: LowerBoundOptions, setting: Setting) -> BoundProblem:
    """The question as the engine takes it. One that it cannot answer is refused."""
    scope = question.scope
    if not question.randomized:
        require_on_a_line(setting, question.at_agent)
    if scope.agents[-1] > MAX_AGENTS_IN_LOWER_BOUND or scope.groups[-1] > MAX_GROUPS_IN_LOWER_BOUND:
        largest = f"{MAX_AGENTS_IN_LOWER_BOUND} agents and {MAX_GROUPS_IN_LOWER_BOUND} groups"
        raise InputError(f"A lower bound takes at most {largest}. Narrow the scope.")
    if scope.sizes and question.private == "group":
        raise InputError("A lie about one's group changes the sizes, so --sizes allows none. Use --agents instead.")
    starts = tuple(map(exact_profile, question.start))
    problem = BoundProblem(setting, scope, question.private, question.at_agent, question.max_profiles, starts)
    if question.randomized:
        require_served(problem)
    for start in starts:
        if len(start.groups) not in scope.agents or len(start.alphas) not in scope.groups or not problem.admits(start):
            raise InputError(
                f"The start {brief(str(start), 200)} lies outside the scope. "
                "Make --agents, --groups, --sizes and --alpha fit it, or leave them out."
            )
    return problem


def search_lower_bound(
    problem: BoundProblem, question: LowerBoundOptions, effort: Effort, runner: Runner, either_will_do: bool = False
) -> LowerBound:
    """The search itself, as one part of a run. With `either_will_do`, any kind of argument may reach the target."""
    if question.randomized:
        return search_lottery_bound(problem, question, effort, runner)
    found = search(problem, effort, runner, either_will_do)
    with _cutoff.lifted():  # Past the deadline it only decides the profiles that it has.
        adaptive = confirmed(problem, found.adaptive)
        is_outdone = either_will_do and adaptive and found.fixed and adaptive.bound > to_fraction(found.fixed.bound)
        argument = prove_bound(problem, None if is_outdone else found.fixed, runner.deadline)
    return LowerBound(
        question=question,
        effort=effort.record(),
        run=runner.notes(),
        bound=to_fraction(argument.bound),
        profiles=tuple(convert(profile, to_fraction) for profile in argument.profiles),
        sharp=argument.is_sharp,
        minimal=argument.is_minimal,
        evaluations=found.evaluations,
        adaptive=adaptive,
        adaptive_evaluations=found.adaptive_evaluations,
        **vars(reasoning(argument.curves, argument.steps, argument.bound)),
    )
