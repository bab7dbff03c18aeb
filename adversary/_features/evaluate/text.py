"""One profile, explained in a terminal."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from statistics import fmean

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.spaces.element import element_text
from adversary._features.evaluate.result import Assessment, BeatenOptimum, Evaluation, Instance, instance_of, score_of
from adversary._models.judge import IF_OPTIMUM_IS_BEATEN
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Value
from adversary._questions.ratio import Measure
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, GridCell, bold
from adversary._render.terminal_text import idle_columns
from adversary._results import captions
from adversary._results.evidence import float_warning

_MOST_LISTED = 100  # different agents


def show(result: Evaluation) -> Iterator[Block]:
    instance = instance_of(result)
    yield f"{captions.name(result.mechanism)}: {captions.setting(result.question)}"
    yield bold(headline(instance))
    yield from explanation(instance)


def headline(instance: Instance) -> str:
    """The score and its profile, on one line."""
    agents = terminal_text.count(len(instance.profile.groups), "agent")
    where = f"a profile of {agents}" if _is_crowd(instance) else f"the profile {instance.profile}"
    return f"{score_text(instance.assessment, instance.measure)} on {where}"


def score_text(assessment: Assessment, measure: Measure) -> str:
    """`ratio 2`, or `ratio at least 2` if a better outcome may exist."""
    write = terminal_text.number if assessment.optimum_exact else terminal_text.at_least
    return f"{measure} {write(score_of(assessment, measure))}"


def _is_crowd(instance: Instance) -> bool:
    """Whether there are too many different agents to list."""
    profile = instance.profile
    runs = groupby(zip(profile.locations, profile.groups, *profile.attributes.values()))
    return len(list(islice(runs, _MOST_LISTED + 1))) > _MOST_LISTED


def name_of_best(assessment: Assessment) -> str:
    """What to call the outcome that the mechanism's is compared with."""
    return "optimum" if assessment.optimum_exact else "best found"


def explanation(instance: Instance) -> Iterator[Block]:
    """The two outcomes, each agent's cost at both, and any caveat."""
    yield ""
    yield _outcomes(instance)
    yield ""
    yield _groups(instance) if _is_crowd(instance) else _agents(instance)
    notes = list(_notes(instance))
    if notes:
        yield ""
        yield from notes


def _outcomes(instance: Instance) -> Grid:
    def row(who: str, outcome: PublicOutcome, value: Value, bearers: Sequence[int]) -> list[GridCell]:
        borne_by = terminal_text.agents(bearers) if bearers else "nobody"
        if len(borne_by) > _MOST_LISTED and _is_crowd(instance):
            borne_by = terminal_text.count(len(bearers), "agent")
        return [who, terminal_text.outcome_cell(outcome), terminal_text.number(value), borne_by]

    facts = instance.assessment
    rows = [
        row("mechanism", facts.outcome, facts.value, facts.bearers),
        row(name_of_best(facts), facts.optimal_outcome, facts.optimum, facts.optimal_bearers),
    ]
    whose = "borne by" if instance.setting.values == "cost" else "enjoyed by"
    return Grid(["", "outcome", captions.objective(instance.setting), whose], rows)


def _agents(instance: Instance) -> Grid:
    profile = instance.profile
    facts = instance.assessment
    agents = zip(profile.locations, profile.groups, facts.costs, facts.optimal_costs, *profile.attributes.values())
    rows = []
    for run, (x, group, cost, optimal_cost, *attributes) in terminal_text.alike(agents):
        who = [terminal_text.numbered(run), element_text(x), str(group), str(profile.alphas[group])]
        who += map(element_text, attributes)
        rows.append([*who, terminal_text.short(cost), terminal_text.short(optimal_cost)])
    costs = [f"{instance.setting.values} at mechanism", f"at {name_of_best(facts)}"]
    return Grid(["agent", "location", "group", "α", *profile.attributes, *costs], rows).without(*idle_columns(profile))


def _groups(instance: Instance) -> Grid:
    """In place of the agents: each group, with its members' mean cost at both outcomes."""
    profile = instance.profile
    facts = instance.assessment
    members: dict[int, list[int]] = {}
    for agent, group in enumerate(profile.groups):
        members.setdefault(group, []).append(agent)
    rows = []
    for group, agents in sorted(members.items()):
        means = [fmean(to_float(costs[agent]) for agent in agents) for costs in (facts.costs, facts.optimal_costs)]
        rows.append([str(group), f"{len(agents):,}", str(profile.alphas[group]), *map(terminal_text.decimal, means)])
    costs = [f"mean {instance.setting.values} at mechanism", f"at {name_of_best(facts)}"]
    grid = Grid(["group", "agents", "α", *costs], rows)
    return grid if any(profile.alphas) else grid.without("α")


def _notes(instance: Instance) -> Iterator[str]:
    facts = instance.assessment
    if _is_crowd(instance):
        yield "This is a summary. --json has every agent."
    yield from float_warning(facts)
    if isinstance(facts.outcome, Lottery):
        scoring = instance.setting.lottery
        how = "objective of the expectations" if scoring == "ex-ante" else "expectation of the objective"
        yield f"The lottery is scored by the {how} ({scoring})."
        yield f"Each agent's {instance.setting.values} is an expectation."
    if facts.beaten_optimum is not None:
        yield beaten_optimum(facts.beaten_optimum)
    elif not facts.optimum_exact and instance.score != math.inf:
        yield f"The optimum was searched for. A better one would raise the {instance.measure}."


def beaten_optimum(beaten: BeatenOptimum) -> str:
    """The warning, with its remedy."""
    ours = f"{terminal_text.outcome(beaten.outcome)} scores {terminal_text.short(beaten.value)}"
    own = f"the model's own optimum, which scores {terminal_text.short(beaten.own_value)}"
    return f"The outcome {ours}, and so beats {own}. {IF_OPTIMUM_IS_BEATEN}"
