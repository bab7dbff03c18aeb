"""Published facility-location mechanisms, each a plain function such as a user would write."""

from mechanisms.classic import extremes, largest_group_median, left_right_middle, mean, proportional, random_dictator
from mechanisms.congested import half, left, lof, med, mid, res
from mechanisms.obnoxious import far_end
from mechanisms.phantoms import clamp, golden
from mechanisms.predictions import clamped_prediction

__all__ = [  # noqa: RUF022 (in the order in which `adversary list` shows them)
    "med",
    "res",
    "left",
    "lof",
    "mid",
    "half",
    "golden",
    "clamp",
    "mean",
    "left_right_middle",
    "random_dictator",
    "extremes",
    "proportional",
    "largest_group_median",
    "far_end",
    "clamped_prediction",
]
