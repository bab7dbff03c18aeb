"""The built-in models, made with the same `Model` that users have. To add one, give it a file and two lines here.

`adversary export` copies the source of their cost, utility and valid functions, with all that those name, into a
script that has only the standard library.
"""

from adversary._models.builtin.classic import CLASSIC, PREDICTION
from adversary._models.builtin.congested import CONGESTED, CROSS_CONGESTED, congested_cost
from adversary._models.builtin.obnoxious import OBNOXIOUS
from adversary._models.builtin.utility import UTILITY

__all__ = ["MODELS", "SUMMARIES", "congested_cost"]

MODELS = {
    "congested": CONGESTED,
    "cross-congested": CROSS_CONGESTED,
    "classic": CLASSIC,
    "prediction": PREDICTION,
    "obnoxious": OBNOXIOUS,
    "utility": UTILITY,
}

SUMMARIES = {
    "congested": "cost: distance, plus α times the nearness of the other members of the agent's group",
    "cross-congested": "cost: as congested, plus beta times the nearness of the members of other groups",
    "classic": "cost: distance to the nearest facility",
    "prediction": "cost: as classic, with a public prediction p in [0, 1]",
    "obnoxious": "utility: distance to the nearest facility",
    "utility": "utility: 1 - distance to the nearest facility",
}
