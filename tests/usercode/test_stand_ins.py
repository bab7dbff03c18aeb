"""The copy against numpy itself, on profiles with ties. Their numbers have few binary digits, so nothing is rounded."""

import itertools
import math

import numpy as np
import pytest

from adversary import Model, Profile, evaluate, prove
from adversary._features.prove import verb
from adversary._numbers.exact import Exact
from adversary._numbers.watch import SeparateWatch, watch
from adversary._usercode.function import UserFunction

PROFILES = [*itertools.product([0.0, 0.5, 0.75], repeat=4), (0.75, 1.0, 0.125, 0.75, 0.25)]


def with_nan(a):
    return np.where(a == 0.5, np.nan, a)


def sorted_in_place(a):
    a.sort()
    return a


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "function",
    [
        lambda a: np.argsort(a),
        lambda a: np.argsort(a.tolist()),
        lambda a: (-a).argsort(),
        lambda a: np.argsort([a, a[::-1]], axis=1),
        lambda a: np.argsort([a, a[::-1]], axis=None),
        lambda a: np.argsort(with_nan(a), kind="stable"),
        lambda a: np.argpartition(a, 1),
        lambda a: np.sort(with_nan(a)),
        lambda a: sorted_in_place(with_nan(a)),
        lambda a: np.argmax(with_nan(a)),
        lambda a: with_nan(np.array([a, a[::-1]])).argmin(axis=1),
        lambda a: np.clip(with_nan(a), 0.25, 0.5),
        lambda a: np.clip(a[0], a[1], a[2]),
        lambda a: a.clip(max=0.5),
        lambda a: np.nan_to_num((a - a.min()) / np.ptp(a), nan=0.5),
        lambda a: np.divide(1, a, out=np.zeros_like(a), where=a > 0),
        lambda a: np.min(a, where=a > 0.5, initial=1),
        lambda a: a.mean(where=a > 0.25),
        lambda a: np.fmod(a - 0.5, 0.375),
        lambda a: np.linspace(-2, 1, 3, dtype=int),
    ],
)
def test_the_copy_gives_what_numpy_gives(function):
    def of_locations(xs):
        return function(np.array(xs))

    copy = UserFunction("lemma", of_locations).version(Exact(0))
    for xs in PROFILES:
        with SeparateWatch():
            found = copy(tuple(map(Exact, xs)))
            assert watch.leak is None
        np.testing.assert_allclose(np.asarray(found, dtype=float), of_locations(xs))


@pytest.mark.parametrize(
    "rule",
    [
        lambda p: np.ma.masked_equal(p.locations, 0.5).sum(),
        lambda p: np.interp(0.5, p.locations, [0, 0.25, 1]),
        lambda p: np.arange(0, 1, math.sqrt(0.5))[1],
    ],
)
def test_what_the_copy_cannot_do_as_numpy_does_is_left_to_floats(rule):
    assert evaluate(rule, "0.75, 0.5, 0.125").evidence == "float"


def nearest(locations):
    return min(locations, key=lambda y: abs(y - 0.375))


def test_a_tie_that_the_order_of_a_set_breaks_is_not_proved_away(monkeypatch):
    def difference(profile):
        return abs(nearest(set(profile.locations)) - nearest(profile.locations))

    monkeypatch.setattr(verb, "search_refutation", lambda *_: None)
    model = Model(cost=lambda profile, agent, y: y, optimum=lambda profile, objective: 0)
    assert any(difference(Profile([x, 0.75 - x])) for x in np.linspace(0, 0.01, 50).tolist())
    assert prove(difference, at_most=0, measure="gap", model=model, agents=2, groups=1).verdict == "unknown"


SHIFTS = {0.25: 0.5}


def test_a_set_whose_order_does_not_matter_is_proved_beside_a_table():
    def rule(profile):
        return SHIFTS.get(profile.locations[0], nearest(sorted(set(profile.locations)))) * SHIFTS[0.25]

    assert prove(rule, at_most=2, measure="gap", model="classic", agents=2, groups=1).verdict == "proved"


def test_a_view_shares_its_entries():
    def median(profile):
        stored = np.zeros(3)
        stored[0] = 1
        np.asarray(stored, dtype=float)[:] = profile.locations
        return np.median(stored)

    result = evaluate(median, "1/3, 1/10, 1/2", model="classic")
    assert (result.ratio, result.evidence) == (1, "exact")


def told_from_floats(profile):
    """The copy goes another way, and meets ties that no rounding can turn."""
    scale = 1 if isinstance(np.array(profile.locations)[0], np.floating) else 0
    return scale * profile.locations[0] + np.median(np.zeros(3))


def counting_with_numpys_bools(profile):
    a = np.array(profile.locations)
    return int((2 * a[0] == 1) + (2 * a[1] == 1)) / 2


@pytest.mark.parametrize(("rule", "at"), [(told_from_floats, "1/2, 1/3"), (counting_with_numpys_bools, "1/2, 1/2")])
def test_a_tie_between_unrounded_numbers_excuses_no_disagreement(rule, at):
    result = evaluate(rule, at, model="classic")
    assert (result.outcome, result.evidence) == (0.5, "float")


NEARLY_ONE = 1 / 49 * 49


@pytest.mark.parametrize(
    "rule",
    [
        lambda p: int(p.locations[1] <= NEARLY_ONE),
        lambda p: int(p.locations[0] <= np.linspace(0, 1, 99)[49]),
        lambda p: int(abs(-p.locations[1] / 49) * 49 // 1),
        lambda p: math.floor(p.locations[1] / 49 * 49),
    ],
)
def test_fractions_decide_a_tie_that_floats_reach_by_rounding(rule):
    assert rule(Profile([0.5, 1.0])) == 0
    result = evaluate(rule, "1/2, 1", model="classic")
    assert (result.outcome, result.evidence) == (1, "exact")
