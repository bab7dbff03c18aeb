"""The built-in models, made with the same `Model` that users have. To add one, give it a file and two lines here.

`adversary export` copies the source of their functions, with all that those name, into a script that has only the
standard library. `moving.py` takes them to other spaces.
"""

from adversary._models.builtin.candidate_sites import CANDIDATE_SITES
from adversary._models.builtin.capacitated import CAPACITATED
from adversary._models.builtin.classic import CLASSIC, PREDICTION
from adversary._models.builtin.congested import CONGESTED, CROSS_CONGESTED, congested_cost
from adversary._models.builtin.multi_group import MULTI_GROUP
from adversary._models.builtin.obnoxious import OBNOXIOUS
from adversary._models.builtin.optional import OPTIONAL, OPTIONAL_SUM
from adversary._models.builtin.utility import UTILITY
from adversary._models.builtin.weighted import WEIGHTED

__all__ = ["MODELS", "SUMMARIES", "congested_cost"]

MODELS = {
    "congested": CONGESTED,
    "cross-congested": CROSS_CONGESTED,
    "classic": CLASSIC,
    "prediction": PREDICTION,
    "obnoxious": OBNOXIOUS,
    "utility": UTILITY,
    "weighted": WEIGHTED,
    "optional": OPTIONAL,
    "optional-sum": OPTIONAL_SUM,
    "candidate-sites": CANDIDATE_SITES,
    "capacitated": CAPACITATED,
    "multi-group": MULTI_GROUP,
}

SUMMARIES = {
    "congested": "cost: distance, plus α times the nearness of the other members of the agent's group",
    "cross-congested": "cost: as congested, plus beta times the nearness of the members of other groups",
    "classic": "cost: distance to the nearest facility",
    "prediction": "cost: as classic, with a public prediction p in [0, 1]",
    "obnoxious": "utility: distance to the nearest facility",
    "utility": "utility: 1 - distance to the nearest facility",
    "weighted": "cost: as classic, times the agent's weight in [1, 3]",
    "optional": "cost: distance to the nearest of the facilities that the agent needs, out of two",
    "optional-sum": "cost: sum of the distances to the facilities that the agent needs, out of two",
    "candidate-sites": "cost: distance to the facility, which must be at one of the public sites a and b",
    "capacitated": "cost: distance to the assigned facility; each of two serves at most half, rounded up",
    "multi-group": "cost: as congested, in the agent's own group and in those that it is `also` in",
}
