"""A traced run must stand for the exact run at every point of its cell, or say that it does not."""

import contextlib
import math
import numbers
import pickle
import statistics
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from adversary import Profile
from adversary._numbers import polynomial as poly
from adversary._numbers.exact import exact_value, lift
from adversary._numbers.tape import Tape
from adversary._numbers.traced import traced, variable
from adversary._usercode.mechanism import Mechanism
from tests.cases.generated import random_mechanism

GRID = list(product([mpq(0), mpq(1, 3), mpq(1, 2), mpq(1)], repeat=3))  # two locations and an α, with many ties


def outcome(function, point, wrap, number):
    *locations, alpha = map(wrap, point)
    return Mechanism(function).run(Profile(locations, [0, 0], [alpha]), number)[0][1]


def trace(function, point):
    tape = Tape()
    return tape, outcome(function, point, partial(variable, tape), partial(traced, tape))


def is_in_cell(tape, point):
    values = ((poly.evaluate(c.polynomial, point), c.allowed) for c in tape.comparisons)
    return all((x > 0) - (x < 0) in allowed for x, allowed in values)


@given(st.integers(0, 10**6), st.sampled_from(GRID))
def test_a_traced_formula_is_the_exact_outcome_throughout_its_cell(seed, start):
    function = random_mechanism(Random(seed), 3)
    tape, formula = trace(function, start)
    assert is_in_cell(tape, start)
    if tape.escapes:  # Constants alone may multiply into a float that is no simple fraction.
        assert all("rounded number" in how for how in tape.escapes)
        return
    for point in filter(partial(is_in_cell, tape), GRID):
        top, bottom = poly.evaluate(formula.top, point), poly.evaluate(formula.bottom, point)
        assert bottom > 0
        assert top / bottom == outcome(function, point, lift, exact_value), function.__doc__


@given(st.integers(0, 10**6))
def test_float_exact_and_traced_runs_agree_away_from_ties(seed):
    rng = Random(seed)
    function, point = random_mechanism(rng, 2), [mpq(rng.randrange(1, 2**20), 2**20) for _ in range(3)]
    exact = outcome(function, point, lift, exact_value)
    assert trace(function, point)[1].concrete == exact
    assert outcome(function, point, float, float) == pytest.approx(float(exact), abs=1e-12)


def forever(x):
    for _ in range(10):
        x = x * x


@pytest.mark.parametrize(
    "use",
    [
        float,
        lambda x: int(1000 * x),
        lambda x: round(x, 9),
        hash,
        str,
        math.sqrt,
        pickle.dumps,
        Fraction,
        forever,
        lambda x: x**0.5,
        lambda x: 2**x,
        lambda x: x // 0.001,
        lambda x: x % 0.001,
        lambda x: x * math.pi,
        lambda x: f"{x:.2f}",
        lambda x: x in {0.5},
        lambda x: x.numerator,
        lambda x: hasattr(x, "as_integer_ratio"),
        lambda x: isinstance(x, numbers.Real),
        lambda x: statistics.mean([x, x]),
        lambda x: np.array([x], dtype=float),
        lambda x: x + variable(Tape(), mpq(1)),
        lambda x: traced(x.tape, variable(Tape(), mpq(1))),
    ],
)
def test_a_value_that_leaves_is_noticed_even_if_the_error_is_swallowed(use):
    tape = Tape()
    with contextlib.suppress(BaseException):
        use(variable(tape, mpq(1, 4)))
    assert tape.escapes


@pytest.mark.parametrize(
    "use",
    [
        lambda x: Fraction(1, 3) < x,
        lambda x: Fraction(1, 4) == x,
        lambda x: Fraction(1, 3) * x - 0.1,
        lambda x: min(math.inf, x),
        lambda x: x - math.inf < x * math.inf,
        lambda x: x**-2,
        lambda x: x.real,
        int,
        round,
        math.floor,
        lambda x: x // 0.1,
        lambda x: -x % 0.1,
        lambda x: ((x - 1) ** 2) ** 0.5,
        lambda x: statistics.median([x, 1 - x]),
        lambda x: np.array([x, 1 - x]).max(),
    ],
)
def test_ordinary_arithmetic_stays_inside(use):
    tape = Tape()
    result = use(variable(tape, mpq(1, 4)))
    assert tape.escapes == []
    assert use(lift(mpq(1, 4))) == getattr(result, "concrete", result)


polynomials = st.dictionaries(
    st.lists(st.integers(0, 2), max_size=3).map(lambda monomial: tuple(sorted(monomial))),
    st.integers(-3, 3).filter(bool).map(mpq),
    min_size=1,
    max_size=4,
)


@given(polynomials, polynomials)
def test_a_quotient_of_polynomials_is_exact_or_absent(p, q):
    assert poly.quotient(poly.multiply(p, q), q) == p
    found = poly.quotient(p, q)
    assert found is None or poly.multiply(found, q) == p
