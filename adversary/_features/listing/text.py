"""What is built in, as tables that fit a narrow terminal: first the names to type, then what is claimed of them."""

from collections.abc import Iterator, Sequence

from adversary._features.listing.result import ListedBound, ListedMechanism, ListedName, ListedTruthfulness, Listing
from adversary._render.blocks import Block, Grid, GridCell, bold

_COLUMNS = 80


def show(result: Listing) -> Iterator[Block]:
    yield bold("Use these names as in: adversary search med --model classic --objective max")
    yield ""
    yield Grid(["mechanism", "outcome"], [(_name(each), each.summary) for each in result.mechanisms], _COLUMNS)
    yield ""
    yield _names(["--model", "what an agent pays or enjoys"], result.models)
    yield ""
    yield _names(["--objective", "how the agents' values are combined"], result.objectives)
    yield ""
    sources = list(result.sources)
    rows = [row for mechanism in result.mechanisms for row in _claims(mechanism, sources)]
    yield Grid(["mechanism", "model", "claimed"], rows, _COLUMNS)
    yield ""
    yield '"social ≤ 2" bounds the ratio to the optimum for that objective.'
    yield '"at n = 5" is the number of agents with which `adversary report` tests it.'
    yield ""
    references = [(f"[{number}]", _reference(*source)) for number, source in enumerate(result.sources.items(), 1)]
    yield Grid(["", "source"], references, _COLUMNS)


def _reference(name: str, text: str) -> str:
    """A source without authors, such as folklore, is named too."""
    return f"{name.capitalize()}. {text}" if name.islower() else text


def _names(header: list[str], listed: Sequence[ListedName]) -> Grid:
    return Grid(header, [(each.name, each.summary) for each in listed], _COLUMNS)


def _name(mechanism: ListedMechanism) -> str:
    return mechanism.name if mechanism.title == mechanism.name else f"{mechanism.name} ({mechanism.title})"


def _claims(mechanism: ListedMechanism, sources: list[str]) -> Iterator[list[GridCell]]:
    """A row for each model in which something is claimed. Only the first names the mechanism."""
    claims: list[ListedBound | ListedTruthfulness] = [*mechanism.bounds, *mechanism.truthfulness]
    for index, model in enumerate(dict.fromkeys(claim.model for claim in claims)):
        lines = [_bound(bound, sources) for bound in mechanism.bounds if bound.model == model]
        lines += _strategyproofness([claim for claim in mechanism.truthfulness if claim.model == model])
        yield ["" if index else mechanism.name, model.rpartition(":")[2], lines]


def _bound(bound: ListedBound, sources: list[str]) -> str:
    text = f"{bound.objective} unbounded" if bound.expression == "inf" else f"{bound.objective} ≤ {bound.expression}"
    if bound.printed:
        text += f", printed {bound.printed}"
    if bound.agents:
        text += f" at n = {bound.agents}"
    if bound.lottery == "ex-ante":
        text += ", ex-ante"
    return f"{text} [{sources.index(bound.source) + 1}]"


def _strategyproofness(claims: Sequence[ListedTruthfulness]) -> list[str]:
    """What agents cannot gain by lying about, and what they can."""
    holds = {claim.private: claim.strategyproof for claim in claims}
    if holds.pop("both", False):
        return ["strategyproof in location and group"]
    safe = " or ".join(private for private in holds if holds[private])
    unsafe = " or ".join(private for private in holds if not holds[private])
    if safe:
        return [f"strategyproof in {safe}" + (f", not in {unsafe}" if unsafe else "")]
    return [f"not strategyproof in {unsafe}"] if unsafe else []
