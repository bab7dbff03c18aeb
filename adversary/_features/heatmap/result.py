"""A heat map's data."""

import dataclasses
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from adversary._domains.profile import Profile
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.types import Value
from adversary._questions.ratio import Measure
from adversary._questions.records import SettingRecord
from adversary._results.result import MechanismResult


@dataclass(frozen=True, kw_only=True)
class HeatmapOptions:
    """What was asked."""

    setting: SettingRecord = field(metadata=INLINE)
    measure: Measure


@dataclass(frozen=True)
class Coordinate:
    """A number of the profile that varies along one side of the map."""

    name: str  # x1, y1, alpha1 or weight1 (all counted from 1), or a parameter of the model
    field: Literal["locations", "alphas", "parameters", "attributes"]  # of the profile
    entries: tuple[int | str, ...]  # in that field. Agents that are alike move as one.
    at: Fraction  # in the witness
    low: Fraction
    high: Fraction
    attribute: str | None = dataclasses.field(default=None, metadata=OPTIONAL)  # its name, in the field `attributes`
    part: int | None = dataclasses.field(default=None, metadata=OPTIONAL)  # which entry, if the value is a tuple


@dataclass(frozen=True, kw_only=True)
class Heatmap(MechanismResult):
    kind = "landscape"
    _in_repr = ("mechanism", "score", "witness")
    question: HeatmapOptions = field(repr=False)
    witness: Profile[Fraction]
    score: Value  # the witness's ratio, or its gap if that is the measure
    optimum_exact: bool
    x: Coordinate
    y: Coordinate
    scores: list[list[float | None]]  # a row for each y, from low to high; None where the profile is not valid
