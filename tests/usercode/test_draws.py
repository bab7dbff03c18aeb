"""A mechanism that draws is its exact lottery, or is refused."""

import os
import random
import secrets
import time
from fractions import Fraction as F
from os import urandom

import numpy as np
import pytest
from scipy import stats

from adversary import FunctionError, Lottery, Model, Profile, evaluate, prove, worst_case
from adversary._usercode.mechanism import Mechanism

OWN, GENERATOR, LEGACY = random.Random(1), np.random.default_rng(1), np.random.RandomState(1)
EVEN, UNEVEN = (F(1, 3),) * 3, (F(1, 10), F(1, 5), F(7, 10))


def shuffled(shuffle):
    def rule(xs):
        xs = list(xs)
        shuffle(xs)
        return xs[0]

    return rule


ORDER, INDICES = [0, 1, 2], np.arange(3)


def shuffling_a_list_that_lasts(xs):
    random.shuffle(ORDER)
    return xs[ORDER[0]]


def shuffling_an_array_that_lasts(xs):
    GENERATOR.shuffle(INDICES)
    return xs[INDICES[1]]


def roulette(xs):
    r = random.uniform(0, 10)
    return xs[0] if r < 1 else xs[1] if r - 1 <= 2 else xs[2]


@pytest.mark.parametrize(
    ("rule", "chances"),
    [
        (random.choice, EVEN),
        (OWN.choice, EVEN),
        (GENERATOR.choice, EVEN),
        (np.random.choice, EVEN),
        (shuffled(random.shuffle), EVEN),
        (shuffled(np.random.shuffle), EVEN),
        (lambda xs: xs[random.randint(0, 2)], EVEN),
        (lambda xs: xs[random.Random().randrange(3)], EVEN),
        (lambda xs: random.sample(xs, 2)[1], EVEN),
        (lambda xs: xs[int(3 * random.random())], EVEN),
        (lambda xs: LEGACY.permutation(xs)[0], EVEN),
        (lambda xs: xs[np.random.default_rng().integers(3)], EVEN),
        (lambda xs: xs[np.random.Generator(np.random.PCG64()).integers(2, endpoint=True)], EVEN),
        (lambda xs: GENERATOR.choice(xs, 2, replace=False)[1], EVEN),
        (lambda xs: random.choices(xs, [1, 2, 7])[0], UNEVEN),
        (lambda xs: random.choices(xs, cum_weights=[0.1, 0.3, 1])[0], UNEVEN),
        (lambda xs: np.random.choice(xs, p=[0.1, 0.2, 0.7]), UNEVEN),
        (lambda xs: xs[np.searchsorted([0.1, 0.3], np.random.rand())], UNEVEN),
        (lambda xs: xs[np.random.multinomial(1, [0.1, 0.2, 0.7]).argmax()], UNEVEN),
        (lambda xs: xs[2] if random.random() > 0.3 else Lottery([(1 / 3, xs[0]), (2 / 3, xs[1])]), UNEVEN),
        (roulette, UNEVEN),
        (shuffling_a_list_that_lasts, EVEN),
        (shuffling_an_array_that_lasts, EVEN),
        (lambda xs: xs[GENERATOR.integers(3, dtype=np.int64).item()], EVEN),
        (lambda xs: random.sample(xs, 1, counts=[1, 2, 7])[0], UNEVEN),
        (lambda xs: xs[(random.random() < np.cumsum([0.1, 0.2, 0.7])).argmax()], UNEVEN),
        (lambda xs: xs[GENERATOR.multinomial(1, [0.1, 0.2, 0.7], size=[1]).argmax()], UNEVEN),
        (lambda xs: xs[GENERATOR.binomial(1, [0.5, 0.25]).sum()], (F(3, 8), F(1, 2), F(1, 8))),
        (lambda xs: xs[(GENERATOR.uniform(0, [1, 2]) < 0.5).sum()], (F(3, 8), F(1, 2), F(1, 8))),
        (lambda xs: xs[int(10 * round(random.uniform(0, 0.2), 1))], (F(1, 4), F(1, 2), F(1, 4))),
        (lambda xs: xs[np.random.binomial(2, 0.5)], (F(1, 4), F(1, 2), F(1, 4))),
        (lambda xs: xs[(GENERATOR.random(2) < 0.5).sum()], (F(1, 4), F(1, 2), F(1, 4))),
    ],
)
def test_a_draw_is_its_lottery_exactly_and_on_floats(rule, chances):
    def mechanism(profile):
        return rule(profile.locations)

    result = evaluate(mechanism, "0, 1/7, 1")
    assert (result.outcome, result.evidence) == (Lottery(zip(chances, (0, F(1, 7), 1))), "exact")
    on_floats = Mechanism(mechanism).run(Profile([0.0, 0.5, 1.0]))
    assert sum(p * y for p, y in on_floats) == pytest.approx(chances[1] / 2 + chances[2])


def test_a_random_dictator_is_proved():
    options = {"model": "classic", "agents": 3, "groups": 1}
    assert prove(lambda p: random.choice(p.locations), at_most="4/3", **options).verdict == "proved"
    assert worst_case(lambda p: random.choice(p.locations), budget=1000, **options).ratio == F(4, 3)


def test_a_generator_that_is_seeded_in_the_call_is_no_lottery():
    def rule(profile):
        np.random.seed(3)
        return (random.Random(0).choice(profile.locations) + profile.locations[np.random.randint(2)]) / 2

    expected = (random.Random(0).choice((0, 1)) + np.random.RandomState(3).randint(2)) / 2
    assert evaluate(rule, "0, 1").outcome == expected


def test_a_fixed_seed_beside_a_timer_is_no_changing_seed():
    def rule(profile):
        started = time.perf_counter()
        place = random.Random(0).choice(profile.locations)
        print(time.perf_counter() - started)
        return place

    assert evaluate(rule, "0, 1").outcome == random.Random(0).choice((0, 1))


def test_a_mechanism_that_never_draws_is_called_as_it_is():
    assert Mechanism(roulette).code.on_floats is not roulette
    assert Mechanism(shuffled).code.on_floats is shuffled


def swallowing(profile):
    try:
        return np.random.normal() % 1
    except Exception:
        return 0


class Dice(random.Random):
    def roll(self):
        return self.randrange(10**4)


PICKED = []


def picking_once(profile):
    if not PICKED:
        PICKED.append(random.randrange(2))
    return PICKED[0]


def until_heads(profile):
    tails = 0
    while random.random() < 0.5:
        tails += 1
    return tails % 2


@pytest.mark.parametrize(
    ("rule", "why"),
    [
        (lambda p: random.uniform(0, 1), "infinitely many"),
        (lambda p: float(GENERATOR.random()), "infinitely many"),
        (lambda p: int(random.random() < random.random()), "two uniform"),
        (lambda p: random.gauss(0.5, 0.01) if random.random() < 1e-15 else 0, "`gauss`"),
        (lambda p: random.randrange(10**6) / 10**6, "too many"),
        (lambda p: int(random.Random(time.time_ns()).random() < 1e-9), "its seed changes"),
        (lambda p: random.Random(int(time.time()) // 60).choice(p.locations), "its seed changes"),
        (lambda p: int(np.random.default_rng(np.random.SeedSequence()).integers(10**9) == 0), "its seed changes"),
        (lambda p: int(Dice().roll() == 0), "`roll`"),
        (picking_once, "keeps state"),
        (swallowing, "`normal`"),
        (until_heads, "over 200 times"),
        (lambda p: int(stats.uniform.rvs() < 1e-15), "inside a library"),
    ],
)
def test_what_cannot_be_enumerated_is_refused_however_rare(rule, why):
    with pytest.raises(FunctionError, match=why):
        evaluate(rule, "0, 1")


def test_a_cost_must_not_draw():
    with pytest.raises(FunctionError, match="must not draw"):
        evaluate("left", "0, 1", model=Model(cost=lambda profile, agent, y: y + (random.random() < 1e-9)))


@pytest.mark.parametrize(
    ("draw", "why"),
    [
        (lambda: random.gauss(0.5, 0.01), "`gauss` cannot be enumerated"),
        (lambda: secrets.randbelow(2), "`randbelow` cannot be enumerated"),
        (lambda: secrets.token_bytes(1)[0] / 255, "`token_bytes` cannot be enumerated"),
        (lambda: os.urandom(1)[0] / 255, "`urandom` cannot be enumerated"),
        (lambda: urandom(1)[0] / 255, "`urandom` cannot be enumerated"),
        (lambda: random.uniform(0, 1), "infinitely many values"),
    ],
)
def test_a_draw_that_cannot_be_listed_is_refused_however_rare(draw, why):
    with pytest.raises(FunctionError, match=why):
        evaluate(lambda p: draw() if random.random() < 1e-12 else 0, "0, 1")
    with pytest.raises(FunctionError, match=why):
        prove(lambda p: draw() if p.locations[0] == 0.123 else 0, at_most="inf", measure="gap", agents=1)


def quickselect_median(profile):
    rest = list(profile.locations)
    rank = (len(rest) - 1) // 2
    while True:
        pivot = rest.pop(random.randrange(len(rest)))
        below = [x for x in rest if x < pivot]
        if rank == len(below):
            return pivot
        if rank < len(below):
            rest = below
        else:
            rest = [x for x in rest if x >= pivot]
            rank -= len(below) + 1


@pytest.mark.parametrize(("agents", "evidence"), [(5, "exact"), (101, "float")])
def test_a_randomised_algorithm_with_one_answer_is_not_refused(agents, evidence):
    result = evaluate(quickselect_median, Profile([F(i, agents - 1) for i in range(agents)]), model="classic")
    assert (result.outcome, result.evidence) == (F(1, 2), evidence)
