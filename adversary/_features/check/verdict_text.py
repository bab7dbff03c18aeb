"""The verdict on one claim, with its witness, for a terminal."""

from collections.abc import Iterator
from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._features.check.result import (
    BoundFacts,
    BoundOptions,
    BoundSizes,
    Grounds,
    IncentiveOptions,
    LemmaFacts,
    Stated,
    StatedBound,
    StatedIncentives,
    StatedLemma,
    StatedLowerBound,
    Verdict,
)
from adversary._features.evaluate.result import BeatenOptimum, score_of
from adversary._features.evaluate.text import beaten_optimum, score_text
from adversary._features.lower_bound.result import LowerBound, best_bound, first_profile, shown_argument
from adversary._features.misreport.result import Lie
from adversary._features.misreport.story import story, who_reports_what
from adversary._features.prove.result import Proof
from adversary._numbers.rationals import to_float
from adversary._questions.ratio import Measure
from adversary._questions.records import ModelRecord
from adversary._render import terminal_text
from adversary._render.blocks import Block, Styled
from adversary._results import captions
from adversary._results.evidence import float_warning
from adversary._results.tried import own_start


def show(claim: Verdict) -> Iterator[Block]:
    if claim.ok:
        yield Styled(verdict_in_words(claim), "bold green", followed_by=f": {claim.name}")
    else:
        yield Styled(verdict_in_words(claim).upper(), "bold red", followed_by=f": {claim.name}")
    for line in explanation(claim):
        yield f"    {line}"


def verdict_in_words(claim: Verdict) -> str:
    """`not refuted`, say; or `undecided`, if a proof was asked for and there is none either way."""
    if claim.failure == "undecided" and claim.verdict != "not_searched":
        return "undecided"
    return claim.verdict.replace("_", " ")


def explanation(claim: Verdict) -> Iterator[str]:
    """The lines that restate a claim, and say what its verdict rests on."""
    stated = claim.stated
    grounds = claim.grounds
    if claim.error or stated is None or grounds is None:
        yield from (claim.error or "").splitlines()
        return
    yield _heading(stated, claim.statement)
    if claim.verdict == "refuted" and grounds.facts is None:
        yield f"Witness, from the solver: {claim.witness}."
        return
    if claim.verdict == "not_searched":
        spent = terminal_text.count(claim.evaluations, "evaluation")
        yield f"The search ended after {spent}, before a fair try of every size. Give it more time, or more budget."
    else:
        yield from _findings(claim, stated, grounds)
        yield _effort(claim)
        if claim.evaluations:
            yield from own_start(claim.effort)
    if grounds.proof is not None:
        yield from _proof(grounds.proof)


def _heading(stated: Stated, statement: str) -> str:
    if isinstance(stated, StatedLowerBound):
        options = stated.question.options
        scope = captions.scope(options.scope, options.setting)
        return f"Lower bound: {statement} ({captions.setting(options.setting)}; {scope})."
    setting: ModelRecord = stated.question.setting
    if isinstance(stated, StatedIncentives):
        setting = stated.question.setting.without_objective()
    where = f"{captions.setting(setting)}; {captions.scope(stated.question.scope, setting)}"
    if isinstance(stated, StatedLemma):
        return f"Lemma {stated.question.lemma} ({where})."
    return f"Claim for {captions.name(stated.mechanism)}: {statement} ({where})."


def _findings(claim: Verdict, stated: Stated, grounds: Grounds) -> Iterator[str]:
    if isinstance(stated, StatedLowerBound):
        return _lower_bound(claim, grounds.lower_bound)
    if isinstance(stated, StatedBound):
        return _bound(claim, stated.question, grounds)
    if isinstance(stated, StatedIncentives):
        return _incentives(claim, stated.question, grounds)
    return _lemma(claim, grounds)


def _lower_bound(claim: Verdict, found: LowerBound | None) -> Iterator[str]:
    if found is None:
        return
    bound = terminal_text.number(best_bound(found))
    adaptive = shown_argument(found)
    first = first_profile(found)
    profiles = terminal_text.count(len(found.profiles) if adaptive is None else 1 + len(adaptive.steps), "profile")
    kind = "An argument" if adaptive is None else "An adaptive argument"
    if claim.verdict == "proved" or best_bound(found) > 1:
        yield f"{kind} with {profiles} of {terminal_text.count(len(first.groups), 'agent')} proves {bound}."
    if claim.verdict != "proved":
        yield "No argument for the claimed bound was found. That does not refute it."
        yield "A larger `budget` may find one."


def _proof(proof: Proof) -> Iterator[str]:
    if proof.verdict == "proved":
        yield f"Proved for every profile in this scope, by {proof.solver}."
    elif proof.verdict == "unknown":
        yield f"No proof either way. {proof.reason}"


def _effort(claim: Verdict) -> str:
    if claim.remembered:
        noun = "argument" if isinstance(claim.stated, StatedLowerBound) else "witness"
        return f"This {noun} was remembered from an earlier check."
    if claim.evaluations and claim.effort is not None:
        return f"{terminal_text.count(claim.evaluations, 'evaluation')} with seed {claim.effort.seed}."
    if claim.cut_short:
        return "There was no time for a search."
    return "No search was run: only remembered witnesses were replayed."


def _sizes(sizes: BoundSizes) -> str:
    """`n = 3, m = 2`."""
    return ", ".join(f"{name} = {size}" for name, size in vars(sizes).items() if size is not None)


def _bound(claim: Verdict, question: BoundOptions, grounds: Grounds) -> Iterator[str]:
    if claim.witness is not None and isinstance(grounds.facts, BoundFacts):
        yield from _bound_witness(claim, claim.witness, grounds.facts, question.measure)
        if question.tight and claim.verdict in ("not_refuted", "proved"):
            yield _tightness(claim, grounds.facts, question.measure)
    if elsewhere := grounds.beaten_elsewhere:
        yield f"Another profile: {elsewhere.profile}."
        yield from _beaten(elsewhere.beaten)
    if grounds.not_reached_at:
        yield f"The bound was not reached at {'; '.join(map(_sizes, grounds.not_reached_at))}."


def _tightness(claim: Verdict, facts: BoundFacts, measure: Measure) -> str:
    """For a bound that is claimed to be tight, and was reached."""
    score = score_of(facts.assessment, measure)
    if facts.at != BoundSizes():
        how = "is reached or approached at each size searched"
    elif facts.limit is not None:
        how = "is reached in the limit"
    elif facts.assessment.evidence == "float":
        how = "is reached in floating point"
    else:
        how = "is reached" if terminal_text.is_short(score) else "is reached to within 1e-13"
    return f"The bound {how}, so it is tight{'' if claim.verdict == 'proved' else ' if it holds'}."


def _bound_witness(claim: Verdict, witness: Profile[Fraction], facts: BoundFacts, measure: Measure) -> Iterator[str]:
    assessment = facts.assessment
    score = score_of(assessment, measure)
    label = "Witness" if claim.verdict == "refuted" else "Nearest"
    yield f"{label}: {score_text(assessment, measure)} on the profile {witness}."
    if facts.at != BoundSizes():
        yield f"At {_sizes(facts.at)} the bound is {facts.bound_value:.12g}."
    if claim.verdict == "refuted":
        chosen = f"{terminal_text.outcome(assessment.outcome)} scores {terminal_text.short(assessment.value)}"
        best = f"{terminal_text.outcome(assessment.optimal_outcome)} scores {terminal_text.short(assessment.optimum)}"
        yield f"The outcome {chosen}, while {best}."
    if facts.limit is not None and facts.approaches is not None:
        path = terminal_text.limit_path(witness, facts.approaches)
        yield f"The {measure} approaches {terminal_text.number(facts.limit)} as {path}."
    if claim.verdict == "not_reached":
        shortfall = facts.bound_value - to_float(score if facts.limit is None else facts.limit)
        how_far = f"{shortfall:.3g}" if shortfall > 1e-15 else "just"
        yield f"That is {how_far} short of the bound."
    if facts.within_rounding:
        yield "That is within rounding of the bound, so it refutes nothing."
    if assessment.beaten_optimum is not None:
        yield from _beaten(assessment.beaten_optimum)
    yield from float_warning(assessment)


def _beaten(beaten: BeatenOptimum) -> Iterator[str]:
    yield beaten_optimum(beaten)
    yield "The verdict goes by the model's own optimum."


def _incentives(claim: Verdict, question: IncentiveOptions, grounds: Grounds) -> Iterator[str]:
    lie = grounds.facts
    if not isinstance(lie, Lie):
        yield f"No lie found. Rules: {captions.rules(question.lies)}."
    elif claim.ok:
        yield f"A lie gains {terminal_text.number(lie.gain)} on the profile {lie.witness}."
        yield f"There {who_reports_what(lie)}."
        yield from float_warning(lie)
    else:
        yield f"A lie gains {terminal_text.number(lie.gain)}."
        yield from story(lie, question.setting.values)


def _lemma(claim: Verdict, grounds: Grounds) -> Iterator[str]:
    facts = grounds.facts
    if claim.verdict == "not_reached":
        yield "The lemma returned None on every profile that was tried, so nothing was checked."
    if not isinstance(facts, LemmaFacts):
        return
    if facts.sides is not None:
        left, right = map(terminal_text.short, facts.sides)
        if claim.verdict == "refuted":
            yield f"Witness: {left} > {right} on the profile {claim.witness}."
        elif 0 not in facts.sides:
            yield f"Nearest: {left} ≤ {right} on the profile {claim.witness}."
    elif claim.verdict == "refuted":
        yield f"Witness: the lemma returns False on the profile {claim.witness}."
    yield from float_warning(facts)
