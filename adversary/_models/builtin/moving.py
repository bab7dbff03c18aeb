"""`--space`: the built-in models in another space than [0, 1]."""

import dataclasses
import math

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.product import Product
from adversary._errors import InputError
from adversary._models.builtin import MODELS
from adversary._models.builtin.congested import congested_cost, cross_congested_cost
from adversary._models.builtin.distances import distance, distance_in_space, nearness
from adversary._models.model import AgentValue, Model, with_traits
from adversary._models.traits import Traits
from adversary._numbers.types import N


def nearness_in_space(profile: Profile[N], agent: int, place: Place[N]) -> N:
    return 1 - distance_in_space(profile, agent, place)


def congested_cost_in_space(profile: Profile[N], agent: int, place: Place[N]) -> N:
    own = profile.groups[agent]
    rivals = [k for k, group in enumerate(profile.groups) if group == own and k != agent]
    crowding = sum([nearness_in_space(profile, k, place) for k in rivals])
    return distance_in_space(profile, agent, place) + profile.alphas[own] * crowding


def cross_congested_cost_in_space(profile: Profile[N], agent: int, place: Place[N]) -> N:
    others = [k for k, group in enumerate(profile.groups) if group != profile.groups[agent]]
    crowding = sum([nearness_in_space(profile, k, place) for k in others])
    return congested_cost_in_space(profile, agent, place) + profile.parameters["beta"] * crowding


# The functions that are written for [0, 1], for speed, each with its form for any space. The others ask the space.
_IN_SPACE: dict[AgentValue | None, AgentValue] = {
    distance: distance_in_space,
    nearness: nearness_in_space,
    congested_cost: congested_cost_in_space,
    cross_congested_cost: cross_congested_cost_in_space,
}


def moved(name: str, space: Domain) -> Model:
    """The built-in model with its agents and facilities in this space. Its optimum is then searched for."""
    model = MODELS[name]
    if space == UNIT_INTERVAL:
        return model
    _require_meaning(name, space)
    in_space = dataclasses.replace(
        model,
        cost=_IN_SPACE.get(model.cost, model.cost),
        utility=_IN_SPACE.get(model.utility, model.utility),
        optimum=None,
        space=space,
        outcome=_with_facilities_in(space, model.outcome_domain),
    )
    return with_traits(in_space, Traits(anonymous=model.traits.anonymous, non_negative=model.traits.non_negative))


def _require_meaning(name: str, space: Domain) -> None:
    """Refuses a space in which the model would make no sense."""
    model = MODELS[name]
    diameter = space.diameter
    if (model.alphas or model.utility is nearness) and diameter > 1:
        raise InputError(
            f"The {name} model counts 1 - distance, which can be negative on {space}. "
            "Choose --model classic, or a space in which no distance is above 1."
        )
    if model.utility is distance and diameter == math.inf:
        raise InputError(f"On {space} the {name} model has no optimum: farther is always better. Bound the space.")
    is_prediction_on_cycle = name == "prediction" and space == Cycle()
    if model.parameters and not model.alphas and not is_prediction_on_cycle:
        raise InputError(
            f"The parameters of the {name} model ({', '.join(model.parameters)}) are locations in [0, 1], "
            f"not on {space}. Write a Model with space= and parameters of its own."
        )


def _with_facilities_in(space: Domain, outcome: Domain | None) -> Domain | None:
    """In a built-in model's outcome, each [0, 1] is a facility's location."""
    if isinstance(outcome, Product):
        return Product(tuple(space if part == UNIT_INTERVAL else part for part in outcome.parts))
    return outcome
