"""A worst case, explained."""

from collections.abc import Iterator
from typing import Any

from adversary._domains.written import describe
from adversary._features.evaluate.text import explanation, headline
from adversary._render import terminal_text
from adversary._render.blocks import plain, table
from adversary._render.terminal_text import Data


def show(result: Data) -> Iterator[Any]:
    question = result["question"]
    measure = question["measure"]
    yield f"{result['mechanism']}: {terminal_text.setting(question)}; {terminal_text.scope(question)}"
    yield plain(f"Worst found: {headline(result, result['witness'])}", "bold")
    if result["limit"]:
        how = terminal_text.approach(result["witness"], result["approaches"])
        if result["limit"] == "inf":
            yield f"The {measure} grows without bound as {how}."
        else:
            yield f"The {measure} approaches {terminal_text.number(result['limit'])} as {how}. No profile found attains that."
    if result["closed_form"]:
        yield f"A guess at the closed form, from its digits: {result['closed_form']}"
    if result.get("proof"):
        yield plain(ceiling(result), "bold")
    yield from explanation(result, result["witness"])
    if len(result["by_agents"]) > 1:
        yield ""
        rows = (
            [str(x["agents"]), reached(x["score"], x["limit"]), describe(x["witness"])] for x in result["by_agents"]
        )
        yield table(["n", f"worst {measure} found", "witness"], rows)
    yield ""
    restarts, agreeing = terminal_text.count(result["restarts"], "independent restart"), result["agreeing_restarts"]
    effort = f"{terminal_text.count(result['evaluations'], 'evaluation')}, seed {result['seed']}"
    if agreeing:
        yield f"{agreeing} of {restarts} reached this value ({effort})."
    else:
        yield f"This value came from refining {restarts}; none reached it alone ({effort})."
    yield from terminal_text.untried(result)
    yield "A search gives a lower bound on the worst case."


def ceiling(result: Data) -> str:
    """What the proof that came with a search has shown."""
    proof = result["proof"]
    value, sizes = proof["question"]["at_most"], proof["proved_agents"]
    if proof["verdict"] == "refuted":
        worse = headline(proof["evaluation"] | {"question": proof["question"]}, proof["witness"])
        return f"z3 finds worse than the search did: {worse}."
    if not sizes:
        return f"Not proved. {proof['reason']}"
    is_met = len(result["witness"]["groups"]) in sizes and result["evidence"] == "exact"
    how = "exactly" if is_met and not (result["limit"] or result["closed_form"]) else "at most"
    scope = terminal_text.scope(proof["question"] | {"agents": terminal_text.numbered(sizes)})
    return f"Proved: the worst case is {how} {value} for {scope}."


def reached(score: str, limit: str | None) -> str:
    return (
        terminal_text.number(score)
        if limit is None
        else "unbounded"
        if limit == "inf"
        else f"{terminal_text.number(limit)} (limit)"
    )
