"""The verdict on one claim, with its witness."""

from collections.abc import Iterator
from typing import Any

from rich.text import Text

from adversary._domains.written import describe
from adversary._numbers.rationals import parse_exact, to_float
from adversary._render import terminal_text
from adversary._render.blocks import plain
from adversary._render.terminal_text import Data


def show(claim: Data) -> Iterator[Any]:
    style = "bold green" if claim["failure"] is None else "bold red"
    verdict = standing(claim)
    name = plain(terminal_text.one_line(claim["name"]))
    yield Text.assemble((verdict if claim["failure"] is None else verdict.upper(), style), ": ", name)
    yield from (f"    {line}" for line in explanation(claim))


def standing(claim: Data) -> str:
    if claim["failure"] == "undecided" and claim["verdict"] != "not_searched":
        return "undecided"
    return claim["verdict"].replace("_", " ")


def explanation(claim: Data) -> list[str]:
    if claim["error"]:
        return claim["error"].splitlines()
    question = claim["question"]
    who = claim["mechanism"] or question["lemma"]
    tell = _bound if "at_most" in question else _lemma if "lemma" in question else _lies
    setting = terminal_text.setting({key: x for key, x in question.items() if key != "objective" or tell is not _lies})
    heading = terminal_text.one_line(f"{who}: {claim['statement']} ({setting}; {terminal_text.scope(question)}).")
    if claim["verdict"] == "refuted" and "evidence" not in claim:
        return [heading, f"Witness, from the solver: {describe(claim['witness'])}."]
    if claim["verdict"] == "not_searched":
        return [heading, _cut_short(claim), *_proof(claim["proof"])]
    return [heading, *tell(claim), _effort(claim), *_proof(claim["proof"])]


def _cut_short(claim: Data) -> str:
    evaluations = terminal_text.count(claim["evaluations"], "evaluation")
    return f"The search ended after {evaluations}, before a fair try of every size. Give it more time, or more budget."


def _proof(proof: Data | None) -> Iterator[str]:
    if proof and proof["verdict"] == "proved":
        yield f"Proved for every profile in this scope, by {proof['solver']}."
    elif proof and proof["verdict"] == "unknown":
        yield f"No proof either way. {proof['reason']}"


def _effort(claim: Data) -> str:
    if claim["remembered"]:
        return "This witness was remembered from an earlier check."
    if claim.get("cut_short") and not claim["evaluations"]:
        return "There was no time for a search."
    if not claim["evaluations"]:
        return "No search was run: only remembered witnesses were replayed."
    return f"{terminal_text.count(claim['evaluations'], 'evaluation')} with seed {claim['seed']}."


def _sizes(sizes: Data) -> str:
    return ", ".join(f"{name} = {size}" for name, size in sizes.items())


def _bound(claim: Data) -> Iterator[str]:
    if claim["witness"] is not None:
        measure, witness = claim["question"]["measure"], claim["witness"]
        score = f"{measure} {'' if claim['optimum_exact'] else 'at least '}{terminal_text.number(claim[measure])}"
        yield f"{'Witness' if claim['verdict'] == 'refuted' else 'Nearest'}: {describe(witness)}, {score}."
        if claim["at"]:
            yield f"At {_sizes(claim['at'])} the bound is {float(claim['bound_value']):.12g}."
        if claim["verdict"] == "refuted":
            yield (
                f"The outcome {terminal_text.outcome(claim['outcome'])} scores {terminal_text.short(claim['value'])}, "
                f"while {terminal_text.outcome(claim['optimal_outcome'])} scores {terminal_text.short(claim['optimum'])}."
            )
        if claim["limit"]:
            how = terminal_text.approach(witness, claim["approaches"])
            yield f"The {measure} approaches {terminal_text.number(claim['limit'])} as {how}."
        if claim["verdict"] == "not_reached":
            short = float(claim["bound_value"]) - to_float(parse_exact(claim["limit"] or claim[measure]))
            yield f"That is {f'{short:.3g}' if short > 1e-15 else 'just'} short of the bound."
        if claim["within_rounding"]:
            yield "That is within rounding of the bound, so it refutes nothing."
        yield from terminal_text.float_warning(claim)
    if claim["not_reached_at"]:
        yield f"The bound was not reached at {'; '.join(map(_sizes, claim['not_reached_at']))}."


def _lies(claim: Data) -> Iterator[str]:
    if claim["witness"] is None:
        yield f"No lie found. Rules: {terminal_text.rules(claim['question'])}."
    elif claim["failure"] is None:
        yield f"In {describe(claim['witness'])}, {terminal_text.told(claim)}: a gain of {terminal_text.number(claim['gain'])}."
        yield from terminal_text.float_warning(claim)
    else:
        yield f"A lie gains {terminal_text.number(claim['gain'])}."
        yield from terminal_text.story(claim, claim["question"]["values"])


def _lemma(claim: Data) -> Iterator[str]:
    if claim["verdict"] == "not_reached":
        yield "The lemma returned None on every profile that was tried, so nothing was checked."
    elif claim["witness"] is not None:
        refuted, where = claim["verdict"] == "refuted", describe(claim["witness"])
        if claim["sides"] and (refuted or "0" not in claim["sides"]):
            left, right = map(terminal_text.short, claim["sides"])
            yield (
                f"Witness: {where}, where {left} > {right}."
                if refuted
                else f"Nearest: {where}, where {left} ≤ {right}."
            )
        elif refuted:
            yield f"Witness: {where}, where the lemma returns False."
        yield from terminal_text.float_warning(claim)
