"""A worst case as a paragraph: its witness, any guess at a closed form, and the proof that came with it."""

from collections.abc import Iterator

from adversary._features.evaluate import latex as instance_latex
from adversary._features.evaluate.result import instance_of
from adversary._features.prove import latex as proof_latex
from adversary._features.search.result import WorstCase, tight_to
from adversary._render import figure_text, latex_text, tex
from adversary._results import captions
from adversary._search.presenting.closed_witness import DIGITS


def paragraph(result: WorstCase) -> str:
    name = tex.escape(captions.title(result.mechanism))
    text = latex_text.paragraph([*instance_latex.sentences(instance_of(result), name), *closed_forms(result)])
    if result.proof is None:
        return text
    places = tight_to(result)
    tight = f"By the instance above, the bound is tight to within $10^{{-{places}}}$." if places else ""
    return f"{text}\n{latex_text.paragraph([*proof_latex.sentences(result.proof, name), tight])}"


def closed_forms(result: WorstCase) -> Iterator[str]:
    """The guesses at an irrational worst case, and at the numbers of its witness."""
    if result.closed_form is None:
        return
    measure = result.question.measure
    yield f"From these digits we guess that the worst {measure} is ${tex.closed_form(result.closed_form)}$."
    if result.closed_form_numbers:
        forms = result.closed_form_numbers.items()
        swaps = figure_text.listed(f"${tex.closed_form(form)}$ for ${tex.expression(x)}$" for x, form in forms)
        yield f"The {measure} matches that number to {DIGITS} digits if we substitute {swaps}."
