"""`figure paper`: the whole set of figures and tables for the paper."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.figure.result import Written


@feature("figure-set")
def _load() -> "Feature[Written]":
    from adversary._features.figure.result import Written
    from adversary._paper.figure_set import command

    return Feature(result=Written, figures=(command.FIGURE,))
