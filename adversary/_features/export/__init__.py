"""`export`: a saved witness as a script that needs only Python's standard library and the user's own files."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.export.result import ExportedScript


@feature("export", command="write a saved witness as a standalone script for a referee")
def _load() -> "Feature[ExportedScript]":
    from adversary._features.export import command, result

    return Feature(result=result.ExportedScript, command=command.COMMAND)
