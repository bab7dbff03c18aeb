"""A design, explained in a terminal."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from adversary._features.design.result import Contender, Design, covers, misses_something, was_cut_short
from adversary._features.evaluate.result import instance_of
from adversary._features.evaluate.text import headline
from adversary._features.lower_bound.result import best_bound
from adversary._features.lower_bound.sentences import which_mechanisms
from adversary._features.prove.result import BoundClaim, Proof
from adversary._render import terminal_text
from adversary._render.blocks import Block, Code, Grid, bold
from adversary._results import captions
from adversary._results.evidence import float_warning


def show(result: Design) -> Iterator[Block]:
    question = result.question
    setting = question.search.setting
    yield f"design: {captions.setting(setting)}; {captions.scope(question.search.scope, setting)}"
    if question.lies is not None:
        yield f"Rules: {captions.rules(question.lies)}."
    family = captions.with_values(result.family, question.arguments)
    yield bold(f"Best found: {family} with {in_words(result.parameters)}")
    yield bold(f"Its worst case: {headline(instance_of(result.search))}")
    if result.limit is not None:
        yield f"The {question.search.measure} approaches {terminal_text.number(result.limit)} near that profile."
    if result.search.closed_form:
        yield f"A guess at the closed form, from its digits: {result.search.closed_form}"
    yield from float_warning(result.search)
    yield from _guarantees(result)
    if question.mechanism is None and result.source is not None:
        yield ""
        yield from map(Code, result.source.split("\n\n", 1)[-1].replace("\n\n\n", "\n\n").splitlines())
    if len(result.families) > 1:
        yield ""
        yield _families(result)
    yield ""
    yield from terminal_text.notation_key([result.search.witness])
    yield from _effort(result)


def in_words(parameters: Mapping[str, Fraction | tuple[Fraction, ...]]) -> str:
    """`q = 1/2, w = (0, 1)`."""
    texts = {
        name: f"({', '.join(map(str, value))})" if isinstance(value, tuple) else str(value)
        for name, value in parameters.items()
    }
    return ", ".join(f"{name} = {text}" for name, text in texts.items())


def _guarantees(result: Design) -> Iterator[Block]:
    proof = result.proof
    if proof is not None and (proof or proof.proved_agents) and isinstance(proof.question.claim, BoundClaim):
        claim = proof.question.claim
        yield f"Proved: the {claim.measure} is at most {terminal_text.bound(claim.at_most)} for {_scope(proof)}."
    else:
        yield "Not proved: a search gives a lower bound on the worst case."
    if proof is not None and proof.reason:
        yield f"The proof stopped. {proof.reason}"
    yield from _strategyproofness(result)
    if result.lower_bound is not None:
        kind = which_mechanisms(result.lower_bound.question)
        bound = terminal_text.number(best_bound(result.lower_bound))
        yield f"Lower bound: in this scope, no {kind} has a ratio below {bound}."
        if result.optimal:
            yield bold(f"Optimal: in this scope, no {kind} does better.")
    if misses_something(result):
        yield bold("So the searches have missed a lie or a worse profile. Raise --budget.")
    yield from result.remarks


def _strategyproofness(result: Design) -> Iterator[str]:
    proof = result.strategyproof
    if result.question.lies is None:
        yield "Lies were not considered. To rule out members with one, add --strategyproof."
        return
    if proof is not None and (proof or proof.proved_agents):
        yield f"Proved: it is strategyproof for {_scope(proof)}."
        if covers(proof, result.question.search.scope):
            return
    if result.by_construction:
        yield "Its family is strategyproof by construction."
    else:
        yield f"No lie was found in {terminal_text.count(result.lie_evaluations, 'evaluation')}. That is no proof."


def _scope(proof: Proof) -> str:
    scope = proof.question.scope
    return captions.scope(
        scope,
        proof.question.claim.setting,
        agents=None if scope.any_agents else terminal_text.numbered(proof.proved_agents),
    )


def _families(result: Design) -> Grid:
    by_family: dict[str, list[Contender]] = {family: [] for family in result.families}
    for contender in result.contenders:
        by_family.setdefault(contender.family, []).append(contender)
    rows = []
    for family, members in by_family.items():
        scores = [member.score for member in members if member.fate in ("won", "beaten") and member.score is not None]
        otherwise = "all ruled out" if members else "none looked better" if result.settled else "none yet"
        rows.append([family, str(len(members)), f"{min(scores):.6g}" if scores else otherwise])
    return Grid(["family", "members tried", f"{result.question.search.measure} found for the best"], rows)


def _effort(result: Design) -> Iterator[str]:
    members = terminal_text.count(len(result.contenders), "member")
    evaluations = terminal_text.count(result.evaluations, "evaluation")
    last = f"{result.search.evaluations:,}"
    yield f"Tried {members} with {evaluations}, seed {result.seed}; the winner's last search had {last}."
    failed = [contender for contender in result.contenders if contender.fate == "failed"]
    if failed:
        first = in_words(failed[0].parameters)
        yield f"Your code failed for {len(failed)} of them, which are left out. The first had {first}."
    if was_cut_short(result):
        yield "The winner's search was cut short, so its worst case may be worse. Raise --time."
    if not result.optimal:
        if result.settled:
            yield "No other member looked better on the witnesses found. That is no proof that none is."
        else:
            yield "Other members still looked promising. Raise --rounds or --time to try them."
