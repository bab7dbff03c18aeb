"""Published facility-location mechanisms, each a plain function such as a user would write."""

from mechanisms.candidate_sites import leftmost_site, median_site
from mechanisms.capacitated import endpoint, innerpoint
from mechanisms.classic import extremes, largest_group_median, left_right_middle, mean, proportional, random_dictator
from mechanisms.congested import half, left, lof, med, mid, res
from mechanisms.improved import crowded, random_squares, squares
from mechanisms.multi_group import multi_lof, multi_res
from mechanisms.obnoxious import far_end
from mechanisms.optional import best_pair, own_medians
from mechanisms.phantoms import clamp, golden
from mechanisms.predictions import clamped_prediction
from mechanisms.weighted import weighted_median

__all__ = [  # noqa: RUF022 (in the order in which `adversary list` shows them)
    "med",
    "res",
    "left",
    "lof",
    "mid",
    "half",
    "golden",
    "clamp",
    "crowded",
    "squares",
    "random_squares",
    "mean",
    "left_right_middle",
    "random_dictator",
    "extremes",
    "proportional",
    "largest_group_median",
    "far_end",
    "clamped_prediction",
    "weighted_median",
    "best_pair",
    "own_medians",
    "median_site",
    "leftmost_site",
    "innerpoint",
    "endpoint",
    "multi_res",
    "multi_lof",
]
