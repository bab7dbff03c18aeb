"""`list`: what is built in, with the published claims."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.listing.result import Listing


@feature("list", command="show the built-in mechanisms, models and objectives")
def _load() -> "Feature[Listing]":
    from adversary._features.listing import command, result, text

    return Feature(result=result.Listing, text=text.show, command=command.COMMAND)
