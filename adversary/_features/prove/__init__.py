"""`prove`: a bound, or strategyproofness, decided for every profile in a scope."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.prove.result import Proof


@feature("prove", command="decide a claim for all profiles of the given sizes, or of any size")
def _load() -> "Feature[Proof]":
    from adversary._features.prove import command, latex, replay, result, text, witness

    return Feature(
        result=result.Proof,
        text=text.show,
        replay=replay.replay,
        latex=latex.paragraph,
        witness=witness.witness,
        drawn_as=witness.counterexample,
        command=command.COMMAND,
    )
