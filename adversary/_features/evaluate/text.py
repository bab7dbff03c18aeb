"""One profile, explained in a terminal."""

from collections.abc import Iterator, Sequence

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.spaces.element import element_text
from adversary._features.evaluate.result import Assessment, BeatenOptimum, Evaluation, Instance, instance_of
from adversary._models.setting import IF_OPTIMUM_IS_BEATEN
from adversary._numbers.types import Value
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._results import captions
from adversary._results.evidence import float_warning


def show(result: Evaluation) -> Iterator[Block]:
    instance = instance_of(result)
    yield f"{result.mechanism.name}: {captions.setting(result.question)}"
    yield bold(headline(instance))
    yield from explanation(instance)


def headline(instance: Instance) -> str:
    """The profile and its score, on one line."""
    at_least = "" if instance.assessment.optimum_exact else "at least "
    return f"{instance.profile}, {instance.measure} {at_least}{terminal_text.number(instance.score)}"


def name_of_best(assessment: Assessment) -> str:
    """What to call the outcome that the mechanism's is compared with."""
    return "optimum" if assessment.optimum_exact else "best found"


def explanation(instance: Instance) -> Iterator[Block]:
    """The two outcomes, each agent's cost at both, and any caveat."""
    yield ""
    yield _outcomes(instance)
    yield ""
    yield _agents(instance)
    notes = list(_notes(instance))
    if notes:
        yield ""
        yield from notes


def _outcomes(instance: Instance) -> Grid:
    def row(who: str, outcome: PublicOutcome, value: Value, bearers: Sequence[int]) -> list[str]:
        borne_by = terminal_text.agents(bearers) if bearers else "nobody"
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


def _notes(instance: Instance) -> Iterator[str]:
    facts = instance.assessment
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
