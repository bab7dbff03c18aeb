"""A worst case, explained in a terminal."""

import math
from collections.abc import Iterator

from adversary._features.evaluate.result import instance_of
from adversary._features.evaluate.text import explanation, headline
from adversary._features.prove.result import BoundClaim
from adversary._features.search.result import WorstCase, tight_to
from adversary._numbers.types import Value
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._results import captions
from adversary._results.tried import could_be_complete, groups_unread, own_start, untried
from adversary._search.presenting.closed_witness import DIGITS
from adversary._search.settling import ENOUGH_RESTARTS

_HUGE_RATIO = 10_000


def show(result: WorstCase) -> Iterator[Block]:
    question = result.question
    instance = instance_of(result)
    scope = captions.scope(question.scope, question.setting)
    yield f"{captions.name(result.mechanism)}: {captions.setting(question.setting)}; {scope}"
    yield from own_start(result.effort)
    yield from _worst(result)
    yield from _limit(result)
    yield from closed_forms(result)
    if result.proof is not None:
        yield bold(proof_summary(result))
    yield from explanation(instance)
    if len(result.by_agents) > 1:
        yield ""
        yield _by_agents(result)
    yield ""
    yield from terminal_text.notation_key([result.witness, *(row.witness for row in result.by_agents)])
    if result.complete:
        yield f"Complete: all {result.evaluations:,} profiles in this scope were tried exactly, and none is worse."
        yield from groups_unread(result.cases, result.evaluations)
        return
    if result.exhaustive:
        yield f"All {result.evaluations:,} profiles in this scope were tried, but not each was decided exactly."
    else:
        yield _effort(result)
    yield from untried(result.tried, question.scope)
    if _is_settled(result):
        return
    if result.stopped_early:
        yield "It stopped there, as nothing new was turning up. Give --budget to search for longer."
    if result.few_agreed and not _seems_unbounded(result):
        yield f"Warning: it takes {ENOUGH_RESTARTS} restarts to trust a value, so worse may exist. Raise --budget."
    yield from could_be_complete(result.cases, result.effort.budget, question.scope)
    yield "A search gives a lower bound on the worst case."


def _is_settled(result: WorstCase) -> bool:
    """Whether a longer search could find nothing worse."""
    proved = () if result.proof is None else result.proof.proved_agents
    is_proved = all(n in proved for n in result.question.scope.agents)
    return is_proved or math.inf in (instance_of(result).score, result.limit)


def _seems_unbounded(result: WorstCase) -> bool:
    """Whether the ratio is huge because it divides by next to nothing.

    Only exact arithmetic can follow a ratio to its limit. In floats, an unbounded one ends at some large number.
    """
    if result.question.measure != "ratio" or result.ratio is None or result.limit is not None:
        return False
    is_bounded = result.complete or (result.proof is not None and bool(result.proof.proved_agents))
    return not is_bounded and _HUGE_RATIO < result.ratio < math.inf and _divisor(result) < 1 / _HUGE_RATIO


def _divisor(result: WorstCase) -> Value:
    return min(result.value, result.optimum)


def _worst(result: WorstCase) -> Iterator[Block]:
    found = headline(instance_of(result))
    if not _seems_unbounded(result):
        yield bold(f"Worst found: {found}")
        return
    yield bold("The ratio may be unbounded.")
    yield f"Worst found: {found}"
    divisor = terminal_text.decimal(_divisor(result), 2)
    yield f"It divides by only {divisor} there, which the search could not follow to 0. Try --measure gap too."


def closed_forms(result: WorstCase) -> Iterator[str]:
    """The guesses at an irrational worst case, and at the numbers of its witness."""
    if result.closed_form:
        yield f"A guess at the closed form, from its digits: {result.closed_form}"
    if result.closed_form_numbers:
        yield f"The {result.question.measure} matches that to {DIGITS} digits with these guesses in the witness:"
        yield from (f"  {form} for {fraction}" for fraction, form in result.closed_form_numbers.items())


def _limit(result: WorstCase) -> Iterator[str]:
    if result.limit is None or result.approaches is None:
        return
    measure = result.question.measure
    path = terminal_text.limit_path(result.witness, result.approaches)
    if result.limit == math.inf:
        yield f"The {measure} grows without bound as {path}."
    else:
        yield f"The {measure} approaches {terminal_text.number(result.limit)} as {path}. No profile found attains that."


def _by_agents(result: WorstCase) -> Grid:
    rows = [
        [str(row.agents), terminal_text.reached(row.score, row.limit), str(row.witness)] for row in result.by_agents
    ]
    return Grid(["n", f"worst {result.question.measure} found", "witness"], rows)


def _effort(result: WorstCase) -> str:
    restarts = terminal_text.count(result.restarts, "independent restart")
    effort = f"{terminal_text.count(result.evaluations, 'evaluation')}, seed {result.effort.seed}"
    if result.agreeing_restarts:
        return f"{result.agreeing_restarts} of {restarts} reached this value ({effort})."
    return f"This value came from refining {restarts}; none reached it alone ({effort})."


def proof_summary(result: WorstCase) -> str:
    """What the proof that came with a search has shown."""
    proof = result.proof
    assert proof is not None and isinstance(proof.question.claim, BoundClaim)
    claim = proof.question.claim
    if proof.evaluation is not None:
        worse = instance_of(proof.evaluation)._replace(measure=claim.measure)
        return f"z3 finds worse than the search did: {headline(worse)}."
    if not proof.proved_agents:
        return f"Not proved. {proof.reason}"
    covers_witness = len(result.witness.groups) in proof.proved_agents
    is_attained = result.evidence == "exact" and result.limit is None and result.closed_form is None
    relation = "exactly" if covers_witness and is_attained else "at most"
    scope = captions.scope(proof.question.scope, claim.setting, agents=terminal_text.numbered(proof.proved_agents))
    summary = f"Proved: the worst case is {relation} {terminal_text.bound(claim.at_most)} for {scope}."
    places = tight_to(result)
    return f"{summary} The witness shows that this is tight to within 1e-{places}." if places else summary
