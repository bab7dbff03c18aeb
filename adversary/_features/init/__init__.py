"""`init`: a mechanism and a claims file to start from."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.init.result import StarterFiles


@feature("init", command="write a starter mechanism and claims file")
def _load() -> "Feature[StarterFiles]":
    from adversary._features.init import command, result

    return Feature(result=result.StarterFiles, command=command.COMMAND)
