"""An adaptive argument in a terminal, case by case."""

from collections.abc import Iterator

from adversary._features.lower_bound.adaptive import sentences
from adversary._features.lower_bound.adaptive_steps import Adaptive, by_case
from adversary._features.lower_bound.result import LowerBound
from adversary._features.lower_bound.sentences import Notation
from adversary._render.blocks import Block, bold


def argument_text(result: LowerBound, argument: Adaptive, shared: str, notation: Notation) -> Iterator[Block]:
    """`shared` is the sentence about the alphas and parameters."""
    yield f"{sentences.opening(argument, notation)} {shared}".rstrip()
    cases = by_case(argument)
    for steps in cases:
        yield ""
        if len(cases) > 1:
            yield bold(f"Case {sentences.condition(steps[0].case, '≤')}")
        for number, text in enumerate(sentences.case_steps(steps, argument, result.question, notation), 1):
            yield f"{number}. {text}"
