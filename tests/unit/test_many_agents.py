"""The shortcuts for many agents give what the definitions give."""

import itertools
from fractions import Fraction
from random import Random

import pytest
from gmpy2 import mpq

from adversary import FunctionError, Model, evaluate
from adversary._domains.profile import Profile, convert
from adversary._models.builtin import MODELS
from adversary._numbers.exact import lift
from adversary._questions.subject import read_setting


def crowd(seed):
    rng = Random(seed)
    spots = [mpq(rng.randrange(98), 97) for _ in range(5)]
    agents = [agent for _ in range(12) for agent in [(rng.choice(spots), rng.randrange(3))] * rng.randint(2, 5)]
    return Profile(*zip(*agents), [mpq(1, 70), mpq(0), mpq(1, 90)], {"beta": mpq(1, 200), "p": mpq(0)})


def by_definition(model, profile, agent, place):
    away = [min(abs(y - x) for y in place) for x in profile.locations]
    if "congested" not in model:
        return 1 - away[agent] if model == "utility" else away[agent]
    own = profile.groups[agent]
    rivals = sum(1 - d for k, d in enumerate(away) if profile.groups[k] == own and k != agent)
    others = sum(1 - d for k, d in enumerate(away) if profile.groups[k] != own)
    cost = away[agent] + profile.alphas[own] * rivals
    return cost + profile.parameters["beta"] * others if model == "cross-congested" else cost


@pytest.mark.parametrize("number", [float, lift])
@pytest.mark.parametrize("model", [name for name, model in MODELS.items() if not model.extensions])
def test_every_cost_is_as_defined_to_the_last_digit(model, number):
    setting, _ = read_setting("social", model, 3)
    place = tuple(number(mpq(k, 7)) for k in (1, 3, 6))
    for seed in range(3):
        profile = convert(crowd(seed), number)
        expected = [by_definition(model, profile, agent, place) for agent in range(len(profile.groups))]
        assert setting.values(profile, place) == expected


def test_a_crowd_is_summarised_and_its_mechanism_must_still_be_repeatable():
    crowd = Profile([Fraction(k, 2_500) for k in range(2_501)], [k % 2 for k in range(2_501)])
    text = str(evaluate("left", crowd))
    assert "ratio 2501/1251 ≈ 1.9992 on a profile of 2,501 agents" in text
    assert len(text.splitlines()) < 20
    calls = itertools.count()
    with pytest.raises(FunctionError, match="different answers"):
        evaluate(lambda profile: next(calls) % 2, crowd)


def test_a_users_costs_for_many_agents_are_exact():
    model = Model(cost=lambda p, i, y: abs(p.locations[i] - y) * 0.1, candidates=lambda p: (0, 1))
    locations = [Fraction(k, 3_001) for k in range(2_001)]
    result = evaluate(lambda _: 1, Profile(locations), model=model)
    assert result.evidence == "exact"
    assert result.costs == tuple((1 - x) / 10 for x in locations)
    assert result.optimal_costs == tuple(x / 10 for x in locations)
