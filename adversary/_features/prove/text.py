"""A claim with its verdict, and the exact scope of what is proved."""

from collections.abc import Iterator
from typing import Any

from adversary._features.evaluate.text import explanation, headline
from adversary._render import terminal_text
from adversary._render.blocks import plain, table
from adversary._render.terminal_text import Data

_ASSUMED = {"agents": "the order of the agents", "groups": "the labels of the groups"}
_ASSUMED["both"] = " and ".join(_ASSUMED.values())


def show(result: Data) -> Iterator[Any]:
    question = result["question"]
    yield f"{result['mechanism']}: {terminal_text.setting(question)}; {terminal_text.scope(question)}"
    if "strategyproof" in question:
        yield f"Rules: {terminal_text.rules(question)}."
    yield from {"proved": _proved, "refuted": _refuted, "unknown": _unknown}[result["verdict"]](result)
    if question["symmetric"] and result["proved_agents"]:
        yield f"This assumes, as declared, that changing {_ASSUMED[question['symmetric']]} makes no difference."


def _claim(question: Data) -> str:
    return f"the {question['measure']} is at most {question['at_most']}" if "at_most" in question else "no lie gains"


def _proved(result: Data) -> Iterator[Any]:
    question = result["question"]
    yield plain(f"Proved: {_claim(question)}, on every valid profile with {terminal_text.scope(question)}.", "bold")
    if question["alpha"] != "0..1":
        yield "For a group of one or none, which has no cap, that range is of α itself."
    yield (
        f"That scope is covered by {terminal_text.count(result['cells'], 'cell')}, and {result['solver']} closed them all "
        f"({result['queries']:,} unsatisfiable queries). Nothing is proved for other sizes."
    )


def _refuted(result: Data) -> Iterator[Any]:
    question, evaluation = result["question"], result["evaluation"]
    if evaluation is None:
        yield plain(f"Refuted: a lie gains {terminal_text.number(result['gain'])}.", "bold")
        yield from terminal_text.story(result, question["values"])
    else:
        found = headline(evaluation | {"question": question}, result["witness"])
        yield plain(f"Refuted: {found}, which is above {question['at_most']}.", "bold")
        yield from explanation(evaluation, result["witness"])
    yield from _smaller(result)


def _unknown(result: Data) -> Iterator[Any]:
    yield plain(f"Unknown whether {_claim(result['question'])}.", "bold")
    yield result["reason"]
    yield from _smaller(result)
    if cells := result["open_cells"]:
        yield from ("", "x0, x1, ... are the agents from the left, and a0, a1, ... the alphas of the groups as shown.")
        yield "r is a reported location, p a parameter, and y the outcome that the mechanism's is compared with."
        rows = ([", ".join(map(str, x["groups"])), "; ".join(x["conditions"]), x["reason"]] for x in cells)
        yield table(["groups", "open cell", "why"], rows)


def _smaller(result: Data) -> Iterator[str]:
    if result["proved_agents"]:
        yield f"The claim is proved for n = {terminal_text.numbered(result['proved_agents'])}."
