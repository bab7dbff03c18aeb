"""A design as paragraphs: the mechanism, its worst case, and all that is proved."""

from collections.abc import Iterator
from fractions import Fraction

from adversary._features.design.result import Design, covers, misses_something
from adversary._features.evaluate import latex as instance_latex
from adversary._features.evaluate.result import instance_of
from adversary._features.lower_bound.result import best_bound
from adversary._features.lower_bound.sentences import what_is_private, which_mechanisms
from adversary._features.prove import latex as proof_latex
from adversary._features.search.latex import closed_forms
from adversary._render import figure_text, latex_text, terminal_text, tex
from adversary._results import captions

_NAME = "$M$"


def paragraphs(result: Design) -> str:
    witness = [*instance_latex.sentences(instance_of(result.search), _NAME), *closed_forms(result.search)]
    parts = [[*_definition(result), *witness], _upper_bound(result), _strategyproofness(result), _lower_bound(result)]
    return "\n".join(latex_text.paragraph(sentences) for sentences in map(list, parts) if sentences)


def _definition(result: Design) -> Iterator[str]:
    values = figure_text.listed(f"{tex.escape(name)} ${{}}= {_value(x)}$" for name, x in result.parameters.items())
    family = tex.escape(captions.with_values(result.family, result.question.arguments))
    yield f"Consider the mechanism {_NAME} of the family {family} with {values}."
    yield f"It is the best that a search found for the {tex.escape(captions.setting(result.question.search.setting))},"
    yield f"on profiles with {proof_latex.scope_in_words(result.question.search.scope)}."


def _value(value: Fraction | tuple[Fraction, ...]) -> str:
    if isinstance(value, tuple):
        return "(" + r",\allowbreak ".join(map(tex.number, value)) + ")"
    return tex.number(value)


def _upper_bound(result: Design) -> Iterator[str]:
    if result.proof is not None:
        yield from proof_latex.sentences(result.proof, _NAME)
    if not covers(result.proof, result.question.search.scope):
        yield "It is not proved that this instance is the worst in the whole scope."


def _strategyproofness(result: Design) -> Iterator[str]:
    if result.question.lies is None:
        return
    if result.strategyproof is not None:
        yield from proof_latex.sentences(result.strategyproof, _NAME)
    if covers(result.strategyproof, result.question.search.scope):
        return
    if result.by_construction:
        yield f"The family of {_NAME} is strategyproof by construction."
    else:
        yield f"No lie was found in {terminal_text.count(result.lie_evaluations, 'trial')}. That is no proof."


def _lower_bound(result: Design) -> Iterator[str]:
    if result.lower_bound is None:
        return
    question = result.lower_bound.question
    private = tex.escape(what_is_private(question))
    bound = latex_text.amount(best_bound(result.lower_bound))
    yield f"With private {private}, no {which_mechanisms(question)} has a ratio below {bound} in the search's scope."
    if result.optimal:
        yield f"Hence {_NAME} is optimal among those."
    if misses_something(result):
        yield f"So the search has missed a lie against {_NAME}, or a worse instance."
