"""The copy against numpy itself, on profiles with ties. Their numbers have few binary digits, so nothing is rounded."""

import itertools
import math

import numpy as np
import pytest

from adversary import evaluate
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
