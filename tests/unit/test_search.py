"""The search keeps to its scope, its budget and its seed, whatever the libraries beneath it would do."""

import math
import random
from fractions import Fraction as F

import numpy as np
import pytest

import mechanisms
from adversary import FunctionError, InputError, evaluate, find_misreport, worst_case
from adversary._search.optimizers import OPTIMIZER_CHOICES
from adversary._usercode.mechanism import Mechanism
from tests.cases import brute_force

each_optimizer = pytest.mark.parametrize("optimizer", OPTIMIZER_CHOICES)


@each_optimizer
@pytest.mark.parametrize("seed", range(3))
def test_one_free_variable_is_a_normal_search(optimizer, seed):
    options = {"agents": 1, "groups": 1, "alpha": 0, "measure": "gap"}
    assert worst_case("half", **options, optimizer=optimizer, seed=seed, budget=400).gap == F(1, 2)


@each_optimizer
def test_a_pinned_alpha_is_a_normal_search(optimizer):
    result = worst_case("left", objective="max", agents=3, alpha="0..0", optimizer=optimizer, budget=400)
    assert (result.ratio, set(result.witness.alphas)) == (2, {0})


@each_optimizer
def test_seed_zero_repeats_and_leaves_the_callers_random_state(optimizer):
    np.random.seed(7)
    random.seed(7)
    first, second = (worst_case("lof", objective="max", agents=3, optimizer=optimizer, budget=900) for _ in range(2))
    assert first.to_dict() == second.to_dict()
    assert (np.random.random(), random.random()) == (np.random.RandomState(7).random(), random.Random(7).random())


@each_optimizer
@pytest.mark.parametrize("budget", [1, 50, 700])
def test_the_budget_is_used_and_never_passed(optimizer, budget):
    assert worst_case("med", optimizer=optimizer, budget=budget).evaluations == budget
    assert find_misreport("half", optimizer=optimizer, budget=budget).evaluations == budget  # flat everywhere


@each_optimizer
def test_a_small_budget_means_few_calls(optimizer, monkeypatch):
    floats, replay = [], Mechanism.replay

    def uncounted_replay(mechanism, profile):  # Replays come on top of the budget, and each is checked on floats.
        before = len(floats)
        answer = replay(mechanism, profile)
        del floats[before:]
        return answer

    monkeypatch.setattr(Mechanism, "replay", uncounted_replay)
    # So does the second look at code that keeps state, as `counting` does.
    monkeypatch.setattr("adversary._search.run_task.check_float_score", lambda *_: None)

    def counting(profile):
        floats.extend([profile] * (type(profile.locations[0]) is float))
        return mechanisms.med(profile)

    worst_case(counting, agents=4, optimizer=optimizer, budget=50)
    assert 25 <= len(floats) <= 50


@each_optimizer
def test_a_mechanism_sees_only_valid_profiles_in_scope(optimizer):
    def strict(profile):
        assert len(profile.locations) in (3, 4) and len(profile.alphas) == 2
        assert all(0 <= x <= 1 for x in profile.locations)
        assert all(0 <= a * max(profile.groups.count(j) - 1, 1) <= 0.5 for j, a in enumerate(profile.alphas))
        return mechanisms.lof(profile)

    result = worst_case(
        strict, objective="max", agents="3..4", groups=2, alpha="0..1/2", optimizer=optimizer, budget=1500
    )
    assert result.ratio >= 2


@each_optimizer
def test_nan_on_part_of_the_domain_is_a_failure(optimizer):
    with pytest.raises(FunctionError, match="nan") as caught:
        worst_case(lambda p: math.nan if p.locations[0] > 0.8 else mechanisms.med(p), optimizer=optimizer, budget=500)
    assert caught.value.profile.locations[0] > F(4, 5)


def test_cma_neither_writes_nor_obeys_files(folder):
    (folder / "cma_signals.in").write_text("{'maxiter': 1, 'timeout': 0}")
    with_file = worst_case("mid", objective="max", agents=3, optimizer="cma", budget=1500)
    assert [path.name for path in folder.iterdir()] == ["cma_signals.in"]
    (folder / "cma_signals.in").unlink()
    assert with_file == worst_case("mid", objective="max", agents=3, optimizer="cma", budget=1500)


def test_sizes_fix_each_group():
    witness = worst_case("lof", objective="max", sizes="2,0,1", budget=5000, target="17/8").witness
    assert [witness.groups.count(j) for j in range(len(witness.alphas))] == [2, 0, 1]


def test_order_and_labels_are_searched_and_kept():
    def partial_to_the_last(profile):
        xs = profile.locations
        return 1 if profile.groups == (2, 0, 1) and xs[0] > xs[2] > xs[1] else mechanisms.med(profile)

    result = worst_case(partial_to_the_last, agents=3, budget=6000, target=3)
    assert result.witness.groups == (2, 0, 1)
    assert sum(brute_force.costs(result.witness, 1)) / brute_force.optimum(result.witness, sum) == result.ratio >= 3


def test_a_result_explains_itself():
    result = worst_case("lof", objective="max", agents="2..3", budget=8000)
    assert str(result.witness) == "0 | 1/7, 1 with α = 1/4"
    assert (result.outcome, result.value, result.bearers) == (0, F(17, 14), (2,))
    assert (result.optimal_outcome, result.optimum, result.optimal_bearers) == (F(4, 7), F(4, 7), (0, 1, 2))
    assert [(size.agents, size.score) for size in result.by_agents] == [(2, 2), (3, F(17, 8))]
    assert 1 <= result.agreeing_restarts < result.restarts
    assert result.history[-1][1] == 2.125


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"agents": "8..2"}, "lower end first"),
        ({"agents": 10**9}, "from 1 to 100,000"),
        ({"agents": 2.5}, "whole number"),
        ({"agents": 4, "sizes": (1, 2)}, "--sizes makes 3 agents"),
        ({"alpha": "0..2"}, "share of the cap"),
        ({"objective": "socail"}, "Did you mean 'social'"),
        ({"model": "clasic"}, "Did you mean 'classic'"),
        ({"optimizer": "cmaes"}, "Did you mean 'cma'"),
        ({"budget": 0}, "--budget"),
        ({"seed": -1}, "--seed"),
        ({"target": "n"}, "--target"),
    ],
)
def test_bad_options_name_the_cause(options, message):
    with pytest.raises(InputError, match=message):
        worst_case("med", **options)


def test_closures_over_different_numbers_have_different_hashes():
    def constant(y):
        return lambda profile: y

    hashes = [evaluate(constant(y), "0").to_dict()["source_hash"] for y in (0.3, 0.4, 0.3)]
    assert hashes[0] == hashes[2] != hashes[1]
