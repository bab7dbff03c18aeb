"""The paper's whole table, which `report --lower-bounds` adds: what is published, beside what is found and proved."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._paper.table.result import PaperTable


@feature("paper-table")
def _load() -> "Feature[PaperTable]":
    from adversary._paper.table import replay, result, text

    return Feature(result=result.PaperTable, text=text.show, replay=replay.replay)
