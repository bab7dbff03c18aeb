"""`prove`: a bound, or strategyproofness, decided for every profile in a scope."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.prove.result import Proof


@feature("prove", command="prove or refute a ratio or strategyproofness")
def _load() -> "Feature[Proof]":
    from adversary._features.prove import command, latex, replay, result, text, witness

    return Feature(
        result=result.Proof,
        text=text.show,
        replay=replay.replay,
        latex=latex.paragraph,
        witness=witness.witness,
        drawn_as=lambda proof: [witness.counterexample(proof)],
        command=command.COMMAND,
    )
