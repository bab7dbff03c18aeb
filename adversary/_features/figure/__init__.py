"""`figure`: figures and tables from saved results. Each feature that has one adds its own sub-command."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.figure.result import Written


@feature("figure", command="draw figures and tables for a paper")
def _load() -> "Feature[Written]":
    from adversary._features.figure import command, result, text, written_forms

    return Feature(
        result=result.Written,
        text=text.show,
        figures=(written_forms.TABLE, written_forms.WITNESS),
        command=command.COMMAND,
    )
