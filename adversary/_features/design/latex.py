"""A design as paragraphs: the mechanism, its worst case, and all that is proved."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from adversary._features.design.result import Design, covers, misses_something
from adversary._features.evaluate import latex as instance_latex
from adversary._features.evaluate.result import instance_of
from adversary._features.prove import latex as proof_latex
from adversary._features.search.latex import closed_forms
from adversary._render import figure_text, latex_text, terminal_text, tex
from adversary._results import captions, formats


def paragraphs(result: Design) -> str:
    title = result.search.mechanism.title
    name = "$M$" if title is None else tex.escape(title)
    witness = [*instance_latex.sentences(instance_of(result.search), name), *closed_forms(result.search)]
    parts = [_definition(result, name), witness, _upper_bound(result, name), _strategyproofness(result, name)]
    texts = [latex_text.paragraph(sentences) for sentences in map(list, parts) if sentences]
    return "\n".join([*texts, *_lower_bound(result, name)])


def _definition(result: Design, name: str) -> Iterator[str]:
    search = result.question.search
    values = figure_text.listed(f"{tex.escape(key)}${{}}= {_value(x)}$" for key, x in result.parameters.items())
    family = tex.escape(captions.with_values(captions.without_file(result.family), result.question.arguments))
    yield f"Consider the mechanism {name} of the family {family} with {values}."
    if description := _description(result):
        yield f"Its rule reads: ``{tex.escape(description)}''"
    objective = tex.escape(captions.objective(search.setting))
    yield f"In {tex.escape(captions.model(search.setting))}, {name} is the best that a search found for the {objective}"
    yield f"on profiles with {proof_latex.scope_in_words(search.scope, search.setting)}."


def _description(result: Design) -> str:
    """The first paragraph of the family's docstring. A paper's reader has no other way to know the mechanism."""
    family = "mechanism" if result.question.mechanism is None else captions.without_file(result.family)
    with suppress(SyntaxError):  # A later Python may have saved it.
        for node in ast.parse(result.source or "").body:
            if isinstance(node, ast.FunctionDef) and node.name == family:
                return (ast.get_docstring(node) or "").split("\n\n")[0]
    return ""


def _value(value: Fraction | tuple[Fraction, ...]) -> str:
    if isinstance(value, tuple):
        return "(" + r",\allowbreak ".join(map(tex.number, value)) + ")"
    return tex.number(value)


def _upper_bound(result: Design, name: str) -> Iterator[str]:
    if result.proof is not None:
        yield from proof_latex.sentences(result.proof, name)
    if not covers(result.proof, result.question.search.scope):
        yield "It is not proved that this instance is the worst in the whole scope."


def _strategyproofness(result: Design, name: str) -> Iterator[str]:
    if result.question.lies is None:
        return
    if result.strategyproof is not None:
        yield from proof_latex.sentences(result.strategyproof, name)
    if covers(result.strategyproof, result.question.search.scope):
        return
    if result.by_construction:
        yield f"The family of {name} is strategyproof by construction."
    else:
        yield f"No lie was found in {terminal_text.count(result.lie_evaluations, 'trial')}. That is no proof."


def _lower_bound(result: Design, name: str) -> Iterator[str]:
    """Its whole argument, and what follows for the design."""
    if result.lower_bound is None:
        return
    yield formats.as_text(result.lower_bound, ".tex")
    if result.optimal:
        search = result.question.search
        scope = proof_latex.scope_in_words(search.scope, search.setting)
        yield latex_text.paragraph([f"Hence {name} is optimal among those, over the profiles with {scope}."])
    if misses_something(result):
        yield latex_text.paragraph([f"So the search has missed a lie against {name}, or a worse instance."])
