"""Every trait that a built-in model or objective declares holds. Proofs rest on them."""

import dataclasses
from itertools import pairwise, product
from random import Random

import pytest
from gmpy2 import mpq

from adversary._domains.alpha import alpha_cap
from adversary._domains.outcome import as_place, map_place
from adversary._domains.profile import Profile, convert
from adversary._models.builtin import MODELS
from adversary._models.objectives import OBJECTIVES, Objective
from adversary._models.traits import ObjectiveTraits, Traits
from adversary._numbers.exact import lift

GRID = [mpq(k, 12) for k in range(13)]  # coarse, so that ties are common
TINY = mpq(1, 10**9)
AGGREGATES = {"sum": sum, "max": max, "min": min}


def valid_profiles(model, count=40):
    rng = Random(0)
    while count:
        n, m = rng.randint(1, 5), rng.randint(1, 3)
        groups = [rng.randrange(m) for _ in range(n)]
        alphas = [rng.choice(GRID) * alpha_cap(groups.count(j)) if model.alphas else mpq(0) for j in range(m)]
        profile = Profile(rng.choices(GRID, k=n), groups, alphas, {name: rng.choice(GRID) for name in model.parameters})
        if model.valid is None or model.valid(profile):
            count -= 1
            yield profile, rng


def costs(model, profile, place):
    return [(model.cost or model.utility)(profile, agent, place) for agent in range(len(profile.groups))]


def any_place(rng):
    return as_place(rng.choices(GRID, k=rng.randint(1, 2)))


def renumbered(profile, rng):
    """The profile with its agents and its groups in another order, and the old index of each agent."""
    order = rng.sample(range(len(profile.groups)), len(profile.groups))
    labels = rng.sample(range(len(profile.alphas)), len(profile.alphas))
    changed = dataclasses.replace(
        profile,
        locations=[profile.locations[i] for i in order],
        groups=[labels.index(profile.groups[i]) for i in order],
        alphas=[profile.alphas[j] for j in labels],
    )
    return changed, order


def declaring(trait):
    return pytest.mark.parametrize(
        "model", [pytest.param(x, id=k) for k, x in MODELS.items() if getattr(x.traits, trait)]
    )


@declaring("anonymous")
def test_anonymous(model):
    for profile, rng in valid_profiles(model):
        place = any_place(rng)
        other, order = renumbered(profile, rng)
        assert costs(model, other, place) == [costs(model, profile, place)[i] for i in order]
        assert model.valid is None or model.valid(other)


@declaring("continuous")
def test_continuous(model):
    for profile, rng in valid_profiles(model):

        def move(x, rng=rng):
            return x + TINY * rng.choice((-1, 0, 1))

        place = any_place(rng)
        near = costs(model, convert(profile, move), map_place(place, move))
        assert all(abs(a - b) < 100 * TINY for a, b in zip(costs(model, profile, place), near))


@declaring("non_negative")
def test_non_negative(model):
    for profile, rng in valid_profiles(model):
        assert min(costs(model, profile, any_place(rng))) >= 0


@declaring("bends_only_at_agents")
def test_bends_only_at_agents(model):
    for profile, rng in valid_profiles(model):
        for a, b in pairwise(sorted({mpq(0), mpq(1), *profile.locations})):
            t = rng.choice(GRID[1:-1])
            line = [u + t * (v - u) for u, v in zip(costs(model, profile, a), costs(model, profile, b))]
            assert costs(model, profile, a + t * (b - a)) == line


@declaring("all_costs")
def test_all_costs(model):
    for profile, rng in valid_profiles(model):
        y = rng.choice(GRID)
        assert model.traits.all_costs(profile, y) == costs(model, profile, y)


@declaring("all_costs_at_place")
def test_all_costs_at_place(model):
    for profile, rng in valid_profiles(model):
        place = any_place(rng)
        quick = model.traits.all_costs_at_place(convert(profile, lift), map_place(place, lift))
        assert quick == costs(model, profile, place)


@declaring("solvers")
def test_solvers(model):
    for (profile, _), (name, solve) in product(valid_profiles(model), model.traits.solvers.items()):
        best, optimum, values = solve(profile, GRID)
        assert values == [AGGREGATES[name](costs(model, profile, y)) for y in GRID]
        assert optimum == AGGREGATES[name](costs(model, profile, best)) <= min(values)


@declaring("exact_optimum")
def test_exact_optimum(model):
    sense = 1 if model.cost else -1
    for (profile, _), name, facilities in product(valid_profiles(model, 8), OBJECTIVES, (1, 2)):
        objective = Objective(name, OBJECTIVES[name], facilities)
        best = model.optimum(profile, objective)
        if best is not None:
            places = [best, *map(as_place, product(GRID, repeat=facilities))]
            losses = [sense * objective(profile, costs(model, profile, place)) for place in places]
            assert losses[0] == min(losses)


@pytest.mark.parametrize("name", OBJECTIVES)
def test_the_traits_of_an_objective(name):
    objective = Objective(name, OBJECTIVES[name])
    traits = objective.traits
    assert traits.anonymous and traits.continuous and traits.non_negative
    for profile, rng in valid_profiles(MODELS["classic"]):
        values, others = (rng.choices(GRID, k=len(profile.groups)) for _ in range(2))
        value = objective(profile, values)
        other, order = renumbered(profile, rng)
        assert objective(other, [values[i] for i in order]) == value >= 0
        assert abs(objective(profile, [x + TINY * rng.choice((-1, 1)) for x in values]) - value) < 100 * TINY
        if traits.convex:
            middle = objective(profile, [(a + b) / 2 for a, b in zip(values, others)])
            assert 2 * middle <= value + objective(profile, others)
            assert objective(profile, list(map(max, values, others))) >= value
        if traits.aggregate:
            assert value == AGGREGATES[traits.aggregate](values)
        if traits.sums_squares:
            assert value == sum(x * x for x in values)
        if traits.max_of:
            assert value == max(traits.max_of(profile, values))
        if traits.min_of:
            assert value == min(traits.min_of(profile, values))


def test_a_changed_model_and_a_users_objective_promise_nothing():
    assert dataclasses.replace(MODELS["classic"], cost=lambda profile, agent, y: -1).traits == Traits()
    assert Objective("social", lambda profile, values: -1).traits == ObjectiveTraits()


@declaring("formula")
def test_formula(model):
    for profile, rng in valid_profiles(model):
        facilities = rng.choices(GRID, k=rng.randint(1, 2))
        distances = [min(abs(x - y) for y in facilities) for x in profile.locations]
        congested = [
            d + profile.alphas[g] * sum(1 - e for k, e in enumerate(distances) if k != i and profile.groups[k] == g)
            for i, (d, g) in enumerate(zip(distances, profile.groups))
        ]
        formulas = {"distance": distances, "nearness": [1 - d for d in distances], "congested": congested}
        assert costs(model, profile, as_place(facilities)) == formulas[model.traits.formula]
        assert model.valid is None
