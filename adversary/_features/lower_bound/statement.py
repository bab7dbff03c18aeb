"""What the LaTeX of every kind of lower bound starts with."""

from adversary._features.lower_bound.result import LowerBound, first_profile
from adversary._features.lower_bound.sentences import what_is_private
from adversary._render import latex_text, tex
from adversary._results import captions


def theorem(result: LowerBound, nobody: str) -> str:
    """`nobody` is the LaTeX that follows "no". The sizes belong here, since the bound may be false for others."""
    question = result.question
    first = first_profile(result)
    where = tex.escape(f"In {captions.model(question.setting)} with private {what_is_private(question)}")
    objective = tex.escape(captions.objective(question.setting))
    sizes = f"$n = {len(first.groups)}$ agents"
    if len(first.alphas) > 1:
        sizes += f" in $m = {len(first.alphas)}$ groups"
    return f"{where}, no {nobody} for the {objective}, with {sizes}."


def throughout(result: LowerBound) -> str:
    """The sentence about the alphas and parameters, if there are any."""
    first = first_profile(result)
    alphas = [latex_text.indexed(r"\alpha", first.alphas)] if any(first.alphas) else []
    shared = alphas + latex_text.parameters(first)
    return f"Throughout, {', and '.join(shared)}." if shared else ""
