"""`check`: tries to refute a paper's claims, and remembers the witnesses. Each verdict is a result of its own."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.check.result import Check, Verdict


@feature("check", command="try to refute every claim in a file")
def _load() -> "Feature[Check]":
    from adversary._features.check import command, replay, result, text, witness

    return Feature(
        result=result.Check,
        text=text.show,
        replay=replay.replay,
        choose_claim=witness.choose_claim,
        command=command.COMMAND,
    )


@feature("claim")
def _load_claim() -> "Feature[Verdict]":
    from adversary._features.check import result, verdict_replay, verdict_text, witness

    return Feature(result=result.Verdict, text=verdict_text.show, replay=verdict_replay.replay, witness=witness.witness)
