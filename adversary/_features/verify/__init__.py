"""`verify`: a saved result, replayed exactly and without a search."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.verify.result import Verification


@feature("verify", command="replay a saved result exactly")
def _load() -> "Feature[Verification]":
    from adversary._features.verify import command, result, text

    return Feature(result=result.Verification, text=text.show, command=command.COMMAND)
