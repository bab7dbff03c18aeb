"""A claim with its verdict, and the exact scope of what is proved."""

from collections.abc import Iterator

from adversary._features.evaluate.text import explanation, headline
from adversary._features.misreport.result import lie_to_show
from adversary._features.misreport.story import story
from adversary._features.prove.result import BoundClaim, Proof, StrategyproofClaim, instance_above_bound
from adversary._questions.scope import Scope
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._results import captions

ASSUMED = {
    "agents": "the order of the agents",
    "groups": "the labels of the groups",
    "both": "the order of the agents and the labels of the groups",
}


def show(result: Proof) -> Iterator[Block]:
    question = result.question
    setting = captions.setting(question.claim.setting)
    yield f"{captions.name(result.mechanism)}: {setting}; {captions.scope(question.scope, question.claim.setting)}"
    if isinstance(question.claim, StrategyproofClaim):
        yield f"Rules: {captions.rules(question.claim.lies)}."
    match result.verdict:
        case "proved":
            yield from _proved(result)
        case "refuted":
            yield from _refuted(result)
        case "unknown":
            yield from _unknown(result)
    if question.symmetric and result.proved_agents:
        yield f"This assumes, as declared, that changing {ASSUMED[question.symmetric]} makes no difference."


def _in_words(claim: BoundClaim | StrategyproofClaim) -> str:
    if isinstance(claim, BoundClaim):
        return f"the {claim.measure} is at most {terminal_text.bound(claim.at_most)}"
    return "no lie gains"


def _proved(result: Proof) -> Iterator[Block]:
    scope = result.question.scope
    claim = result.question.claim
    yield bold(f"Proved: {_in_words(claim)}, on every valid profile with {captions.scope(scope, claim.setting)}.")
    if scope.alpha != Scope().alpha:
        yield "For a group of one or none, which has no cap, that range is of α itself."
    if result.for_every_n:
        yield "That follows from the proof for every number of agents."
    cells = terminal_text.count(result.cells, "cell")
    ruled_out = f"{result.solver} ruled out a counterexample in each ({result.queries:,} unsatisfiable queries)"
    if scope.any_agents or result.for_every_n:
        yield (
            f"The code reads only a few of the agents, and its comparisons of them make {cells}. "
            f"From inequalities that hold for every n, {ruled_out}."
        )
        return
    yield f"The code's comparisons cut that scope into {cells}, and {ruled_out}."
    yield "Nothing is proved for other sizes."


def _refuted(result: Proof) -> Iterator[Block]:
    claim = result.question.claim
    if isinstance(claim, StrategyproofClaim):
        lie = lie_to_show(result)
        yield bold(f"Refuted: a lie gains {terminal_text.number(lie.gain)}.")
        yield from story(lie, claim.setting.values)
        yield from _proved_sizes(result)
        yield from terminal_text.notation_key([lie.witness])
    else:
        instance = instance_above_bound(result, claim)
        yield bold(f"Refuted: {headline(instance)}")
        yield f"That is above the claimed {terminal_text.bound(claim.at_most)}."
        yield from _proved_sizes(result)
        yield from terminal_text.notation_key([instance.profile])
        yield from explanation(instance)


def _unknown(result: Proof) -> Iterator[Block]:
    yield bold(f"Unknown whether {_in_words(result.question.claim)}.")
    if result.reason:
        yield result.reason
    yield from _proved_sizes(result)
    if result.open_cells:
        yield ""
        yield "x0, x1, ... are the agents from the left, and a0, a1, ... the alphas of the groups as shown."
        yield "r is a reported location, p a parameter, and y the outcome that the mechanism's is compared with."
        if any("." in condition for cell in result.open_cells for condition in cell.conditions):
            yield "After a dot stands an agent's attribute, or the number of a coordinate."
        rows = [
            [", ".join(map(str, cell.groups)), "; ".join(cell.conditions), cell.reason] for cell in result.open_cells
        ]
        yield Grid(["groups", "open cell", "why"], rows)


def _proved_sizes(result: Proof) -> Iterator[str]:
    if result.proved_agents:
        yield f"The claim is proved for n = {terminal_text.numbered(result.proved_agents)}."
