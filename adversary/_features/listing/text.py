"""What is built in, as tables."""

from collections.abc import Iterator

from adversary._features.listing.result import ListedBound, ListedMechanism, Listing
from adversary._render.blocks import Block, Grid, GridCell


def show(result: Listing) -> Iterator[Block]:
    header = ["mechanism", "outcome", "published bounds", "strategyproof in"]
    yield Grid(header, [_row(mechanism) for mechanism in result.mechanisms])
    yield ""
    yield Grid(["model", ""], [(model.name, model.summary) for model in result.models])
    yield ""
    yield Grid(["objective", ""], [(objective.name, objective.summary) for objective in result.objectives])
    yield ""
    yield Grid(["source", ""], list(result.sources.items()))


def _row(mechanism: ListedMechanism) -> list[GridCell]:
    name = mechanism.name
    if mechanism.title != name:
        name += f" ({mechanism.title})"
    return [name, mechanism.summary, [_bound(bound) for bound in mechanism.bounds], _strategyproof_in(mechanism)]


def _bound(bound: ListedBound) -> str:
    text = f"{bound.objective} {bound.expression}"
    if bound.printed:
        text += f", printed as {bound.printed}"
    if bound.agents:
        text += f" at n = {bound.agents}"
    if bound.lottery == "ex-ante":
        text += " ex-ante"
    model = bound.model.rpartition(":")[2]
    return f"{text} ({model}; {bound.source})"


def _strategyproof_in(mechanism: ListedMechanism) -> str:
    """What agents cannot gain by lying about: location, group, both or nothing."""
    if not mechanism.truthfulness:
        return "no claim recorded"
    private = dict.fromkeys(claim.private for claim in mechanism.truthfulness if claim.strategyproof)
    if "both" in private:
        return "both"
    return ", ".join(private) or "nothing"
