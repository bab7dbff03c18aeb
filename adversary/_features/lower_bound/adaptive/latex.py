"""An adaptive argument in LaTeX: one paragraph, and one more for each case if there are several."""

from adversary._features.lower_bound.adaptive import sentences
from adversary._features.lower_bound.adaptive_steps import Adaptive, by_case
from adversary._features.lower_bound.result import LowerBound
from adversary._features.lower_bound.sentences import Notation
from adversary._render import latex_text


def argument_latex(result: LowerBound, argument: Adaptive, claim: str, shared: str, notation: Notation) -> str:
    """`claim` is the first sentence, and `shared` is the one about the alphas and parameters."""
    paragraphs = [[claim, sentences.opening(argument, notation), shared]]
    cases = by_case(argument)
    for steps in cases:
        if len(cases) > 1:
            condition = sentences.condition(steps[0].case, r"\le")
            paragraphs.append([rf"\emph{{Case ${condition}$.}}"])
        paragraphs[-1] += sentences.case_steps(steps, argument, result.question, notation)
    return "\n".join(map(latex_text.paragraph, paragraphs))
