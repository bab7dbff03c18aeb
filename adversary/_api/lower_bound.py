"""The search for a ratio that no deterministic strategyproof mechanism beats."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from adversary import _cutoff
from adversary._api.result import Result, effort_record
from adversary._api.subject import ModelLike, ObjectiveLike, read_setting
from adversary._domains.profile import Profile, convert
from adversary._errors import InputError, brief
from adversary._lower import narrowing
from adversary._lower.argument import conclude, follow
from adversary._lower.cost_curves import CostCurves, has_shortcut
from adversary._lower.problem import Problem
from adversary._lower.regions import Region
from adversary._lower.search import search
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import read_whole
from adversary._numbers.types import Rational
from adversary._prove.solver import load_z3
from adversary._questions.lies import read_lies
from adversary._questions.scope import read_scope
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort

MAX_AGENTS, MAX_GROUPS, MAX_PROFILES = 30, 10, 200
DEFAULT_PROFILES = 40


@dataclass(frozen=True)
class Interval:
    low: Fraction
    high: Fraction
    low_included: bool
    high_included: bool


@dataclass(frozen=True)
class Step:
    """In the profile numbered `truth`, the agent can give the report that makes the profile numbered `lie`."""

    truth: int
    lie: int
    agent: int
    narrows: int  # one of the two profiles
    value: Fraction  # the agent's true cost or utility in the other: at worst after the lie, or at best without it
    attained: bool  # or only approached
    left: tuple[Interval, ...]  # where the facility may still go in the narrowed profile


@dataclass(frozen=True, kw_only=True)
class LowerBound(Result):
    """What `lower_bound` returns: every deterministic strategyproof mechanism reaches `bound` on one of `profiles`."""

    _kind = "lower-bound"
    bound: Fraction | float
    profiles: tuple[Profile, ...]
    sharp: bool  # these profiles are known to give no higher bound
    minimal: bool  # each of them is known to be needed
    optima: tuple[Fraction, ...]
    allowed: tuple[tuple[Interval, ...], ...] | None  # in each profile, where the ratio is below the bound
    steps: tuple[Step, ...] | None  # from there to a contradiction; None if only the solver finds one
    evaluations: int


def lower_bound(
    *,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    facilities: int = 1,
    private: str = "both",
    at_agent: bool = False,
    agents: Any = None,
    groups: Any = None,
    sizes: Any = None,
    alpha: Any = None,
    max_profiles: int = DEFAULT_PROFILES,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: Any = None,
    **run: Unpack[RunOptions],
) -> LowerBound:
    """Search for a few profiles, linked by lies, on which no deterministic strategyproof mechanism does well.

    The keywords are the command line's options. With `at_agent`, the facility must be at a reported location.
    """
    problem, question = read_problem(
        objective, model, facilities, private, at_agent, agents, groups, sizes, alpha, max_profiles
    )
    effort = read_effort(optimizer, seed, budget, target, default_budget(problem), run)
    load_z3()
    with running({"question": question, **effort_record(effort)}, run) as runner:
        return search_lower_bound(problem, question, effort, runner)


def read_problem(
    objective: ObjectiveLike,
    model: ModelLike = "congested",
    facilities: int = 1,
    private: str = "both",
    at_agent: bool = False,
    agents: Any = None,
    groups: Any = None,
    sizes: Any = None,
    alpha: Any = None,
    max_profiles: int = DEFAULT_PROFILES,
) -> tuple[Problem, dict[str, Any]]:
    """A problem, and the options that give it again."""
    setting, options = read_setting(objective, model, facilities)
    scope, private = read_scope(agents, groups, sizes, alpha), read_lies(private).private
    if setting.facilities > 1:
        raise InputError("Lower bounds are found for one facility only. Leave out --facilities.")
    if scope.agents[-1] > MAX_AGENTS or scope.groups[-1] > MAX_GROUPS:
        raise InputError(f"A lower bound takes at most {MAX_AGENTS} agents and {MAX_GROUPS} groups. Narrow the scope.")
    if scope.sizes and private == "group":
        raise InputError("A lie about one's group changes the sizes, so --sizes allows none. Use --agents instead.")
    if not isinstance(at_agent, bool):
        raise InputError(f"at_agent must be true or false, not {brief(at_agent)}.")
    problem = Problem(setting, scope, private, at_agent, read_whole("--max-profiles", max_profiles, 1, MAX_PROFILES))
    del options["lottery"]
    lies = {"private": private, "at_agent": at_agent, "max_profiles": problem.max_profiles}
    return problem, options | scope.to_dict() | lies


def default_budget(problem: Problem) -> int:
    """About ten seconds' worth. An evaluation is slower if the model has to be traced."""
    return 100_000 if has_shortcut(problem.setting) else 20_000


def search_lower_bound(problem: Problem, question: Mapping[str, Any], effort: Effort, runner: Runner) -> LowerBound:
    best, evaluations = search(problem, effort, runner)
    with _cutoff.lifted():  # Past the deadline it only decides the profiles that it has.
        argument = conclude(problem, best, runner.deadline)
    return LowerBound(
        _record={"question": question, **effort_record(effort), **runner.notes_as_dict()},
        bound=to_fraction(argument.bound),
        profiles=tuple(convert(profile, to_fraction) for profile in argument.profiles),
        sharp=argument.is_sharp,
        minimal=argument.is_minimal,
        **reasoning(argument.curves, argument.steps, argument.bound),
        evaluations=evaluations,
    )


def reasoning(
    landscapes: Sequence[CostCurves], steps: Sequence[narrowing.Step] | None, bound: Rational
) -> dict[str, Any]:
    """The fields that spell an argument out."""
    told = []
    for (profile, other, agent, is_truth), ((level, side), left) in zip(
        steps or (), follow(steps or (), landscapes, bound)
    ):
        truth, lie, sign = (profile, other, 1) if is_truth else (other, profile, -1)
        told.append(
            Step(truth, lie, agent, profile, to_fraction(level * sign * landscapes[0].sense), not side, _shown(left))
        )
    is_rough = any(landscape.is_rough for landscape in landscapes)
    return {
        "optima": tuple(to_fraction(landscape.optimum) for landscape in landscapes),
        "allowed": None if is_rough else tuple(_shown(landscape.allowed(bound)) for landscape in landscapes),
        "steps": None if steps is None else tuple(told),
    }


def _shown(region: Region) -> tuple[Interval, ...]:
    return tuple(Interval(to_fraction(low), to_fraction(high), not a, not b) for (low, a), (high, b) in region)
