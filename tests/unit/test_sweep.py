"""Sweeps: each point has its own witness, and neighbours help each other."""

import math
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise

import pytest

import adversary
import mechanisms
from adversary import FunctionError, InputError, sweep
from adversary._features.sweep import axis
from adversary._questions.scope import Scope


def kth(profile, k):
    return sorted(profile.locations)[k - 1]


def blend(profile, weight=0.5, alpha=0):
    return weight * min(profile.locations) + (1 - weight) * max(profile.locations)


@cache
def median_by_agents():
    return sweep("med", agents="2..7", budget=1200)


def reach(point):
    return point.limit or point.ratio


def test_the_median_zigzags_with_the_number_of_agents():
    points = median_by_agents().points
    assert [str(point.ratio) for point in points] == ["1", "3/2", "2", "5/3", "2", "7/4"]
    for point in points:
        assert len(point.witness.locations) == point.value
        assert adversary.evaluate(mechanisms.med, point.witness).ratio == point.ratio


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("over", "values"), [("alpha", "0..1:1/8"), ("groups", "1..6")])
def test_a_widening_scope_has_no_dip_even_when_searches_fail(over, values, seed):
    points = sweep("lof", objective="max", over=over, values=values, agents=3, budget=16, seed=seed).points
    assert all(reach(one) <= reach(other) for one, other in pairwise(points))
    for point in points:
        sizes = [point.witness.groups.count(j) for j in range(len(point.witness.alphas))]
        if over == "groups":
            assert len(sizes) == point.value
        else:
            assert all(alpha * max(size - 1, 1) <= point.value for alpha, size in zip(point.witness.alphas, sizes))


def test_those_searches_would_dip_without_their_neighbours(monkeypatch):
    monkeypatch.setattr("adversary._features.sweep.warm_start.starts_from", lambda *_: [])
    points = sweep("lof", objective="max", over="alpha", values="0..1:1/8", agents=3, budget=16).points
    assert any(reach(one) > reach(other) for one, other in pairwise(points))


def test_a_witness_is_carried_to_far_more_agents():
    points = sweep("left", model="classic", values=[3, 10, 300], budget=200).points
    assert [point.ratio for point in points] == [2, 9, 299]


def test_a_limit_is_carried_too():
    found = sweep("mid", objective="max", over="alpha", values="1/8,1/4", agents=3, groups=2, budget=1400)
    assert [point.limit for point in found.points] == [Fraction(3, 2)] * 2
    assert adversary.verify(found).ok


def test_a_keyword_is_swept_beside_a_mechanism_that_lacks_it():
    found = sweep({"rank": kth, "median": "med"}, over="k", values="1..3", model="classic", agents=5, budget=200)
    assert [(point.title, point.ratio) for point in found.points] == [
        *zip(["rank"] * 3, [4, Fraction(3, 2), 1]),
        *[("median", 1)] * 3,
    ]
    assert adversary.verify(found).ok


def test_a_fractional_keyword_stays_exact_and_curves_get_distinct_names():
    rules = [blend, blend, partial(blend, alpha=1)]
    found = sweep(rules, over="weight", values=[1 / 3], model="classic", objective="max", agents=2, budget=20)
    assert {(point.value, point.ratio, point.evidence) for point in found.points} == {
        (Fraction(1, 3), Fraction(4, 3), "exact")
    }
    assert [point.title.partition(":blend")[2] for point in found.points] == ["", " (2)", " (alpha = 1)"]


def test_an_infinite_ratio_is_a_point_like_any_other():
    assert [point.ratio for point in sweep("half", agents="1..2", budget=50).points] == [math.inf] * 2


@pytest.mark.parametrize(
    ("over", "values", "expected"),
    [
        ("agents", None, "2 3 4 5 6 7 8"),
        ("n", "10..30:10, 4,2,4", "2 4 10 20 30"),
        ("groups", range(1, 6, 2), "1 3 5"),
        ("alpha", "0..1/2:1/4", "0 1/4 1/2"),
        ("k", "-1..2", "-1 0 1 2"),
        ("weight", "0..5", "0 1/2 1 3/2 2 5/2 3 7/2 4 9/2 5"),
        ("keyword:alpha", (0.1, 7), "1/10 7"),
    ],
)
def test_values_are_read(over, values, expected):
    over = axis.read_over(over, [kth, blend])
    assert " ".join(map(str, axis.read_values(over, values, Scope(), [kth, blend]))) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"over": "wieght"}, "Did you mean 'weight'"),
        ({"over": "weight"}, "Say which values"),
        ({"values": "1..10000000000000"}, "at most 1,000 values"),
        ({"values": "8..2"}, "rising range"),
        ({"values": "2..8:0"}, "positive step"),
        ({"values": "5/2"}, "whole number"),
        ({"values": []}, "empty"),
        ({"values": "x"}, "not a number"),
        ({"values": "2..3", "agents": 4}, "Drop one"),
        ({"sizes": "1,2"}, "--sizes fixes"),
        ({"over": "alpha", "values": "2"}, "share of its cap"),
        ({"over": "alpha", "model": "classic"}, "no α"),
    ],
)
def test_bad_input_is_explained(options, message):
    with pytest.raises(InputError, match=message):
        sweep(blend, **options)


def test_a_failure_says_where_the_sweep_was():
    with pytest.raises(FunctionError, match="at k = 3"):
        sweep(kth, over="k", values="2..3", agents=2, budget=10)


@pytest.mark.parametrize("change", [{"ratio": "2"}, {"value": "4"}, {"value": "99"}])
def test_a_moved_point_does_not_replay(change):
    result = median_by_agents().to_dict()
    assert adversary.verify(result).ok
    result["points"][1] |= change
    assert not adversary.verify(result).ok


def test_a_sweep_repeats_itself_and_resumes(tmp_path):
    first, again = (sweep("mid", agents="2..3", budget=100, run_dir=tmp_path) for _ in range(2))
    assert [point.witness for point in again.points] == [point.witness for point in first.points]
    assert again.to_dict()["resumed_tasks"] > 0


def test_points_that_the_time_did_not_reach_are_left_out():
    result = sweep("lof", objective="max", agents="2..300", time=1e-6)
    assert [point.value for point in result.points] == [2]
