"""One profile, explained in a terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from statistics import fmean

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.spaces.element import element_text
from adversary._features.evaluate.result import Assessment, BeatenOptimum, Evaluation, Instance, instance_of
from adversary._models.setting import IF_OPTIMUM_IS_BEATEN
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Value
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._results import captions
from adversary._results.evidence import float_warning

_MOST_LISTED = 100  # different agents


def show(result: Evaluation) -> Iterator[Block]:
    instance = instance_of(result)
    yield f"{captions.name(result.mechanism)}: {captions.setting(result.question)}"
    yield bold(headline(instance))
    yield from explanation(instance)


def headline(instance: Instance) -> str:
    """The profile and its score, on one line."""
    at_least = "" if instance.assessment.optimum_exact else "at least "
    profile = instance.profile
    who = terminal_text.count(len(profile.groups), "agent") if _is_crowd(instance) else profile
    return f"{who}, {instance.measure} {at_least}{terminal_text.number(instance.score)}"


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
    def row(who: str, outcome: PublicOutcome, value: Value, bearers: Sequence[int]) -> list[str]:
        borne_by = terminal_text.agents(bearers) if bearers else "nobody"
        if len(borne_by) > _MOST_LISTED and _is_crowd(instance):
            borne_by = terminal_text.count(len(bearers), "agent")
        return [who, terminal_text.outcome(outcome), terminal_text.number(value), borne_by]

    facts = instance.assessment
    rows = [
        row("mechanism", facts.outcome, facts.value, facts.bearers),
        row(name_of_best(facts), facts.optimal_outcome, facts.optimum, facts.optimal_bearers),
    ]
    return Grid(["", "outcome", instance.setting.objective, "borne by"], rows)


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
    return Grid(["agent", "location", "group", "α", *profile.attributes, *costs], rows)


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
    return Grid(["group", "agents", "α", *costs], rows)


def _notes(instance: Instance) -> Iterator[str]:
    facts = instance.assessment
    if _is_crowd(instance):
        yield "This is a summary. --json has every agent."
    yield from float_warning(facts)
    if isinstance(facts.outcome, Lottery):
        scoring = instance.setting.lottery
        how = "objective of the expectations" if scoring == "ex-ante" else "expectation of the objective"
        yield f"The lottery is scored by the {how} ({scoring}). Agents' values are expectations."
    if facts.beaten_optimum is not None:
        yield beaten_optimum(facts.beaten_optimum)
    elif not facts.optimum_exact:
        yield "The best outcome was searched for. A better one could only make the mechanism look worse."


def beaten_optimum(beaten: BeatenOptimum) -> str:
    """The warning, with its remedy."""
    ours = f"{terminal_text.outcome(beaten.outcome)} scores {terminal_text.short(beaten.value)}"
    own = f"the model's own optimum, which scores {terminal_text.short(beaten.own_value)}"
    return f"The outcome {ours}, and so beats {own}. {IF_OPTIMUM_IS_BEATEN}"
