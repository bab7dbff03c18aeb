"""Exact numbers: what users' floats mean, and when a function needs floats after all."""

import array
import json
import math
import operator
import statistics
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mechanisms
from adversary import FunctionError, InputError, Profile, evaluate, worst_case
from adversary._numbers.exact import Exact
from adversary._numbers.parsing import parse_number
from adversary._numbers.rationals import intended_rational, snap

fractions = st.fractions(-5, 5, max_denominator=1000)
OPERATIONS = "add sub mul truediv floordiv mod lt le eq ne gt ge".split()  # noqa: SIM905


@given(fractions, fractions.filter(bool), st.sampled_from(OPERATIONS))
def test_exact_arithmetic_is_that_of_fractions(a, b, name):
    operation = getattr(operator, name)
    for left, right in ((Exact(a), Exact(b)), (Exact(a), b), (a, Exact(b)), (Exact(a), float(b)), (float(a), Exact(b))):
        assert operation(left, right) == operation(a, b)


@given(fractions)
def test_exact_rounding_is_that_of_fractions(a):
    for function in (int, round, math.floor, math.ceil, abs, lambda x: round(x, 2), lambda x: x**3):
        assert function(Exact(a)) == function(a)


@given(st.floats(-10, 10), st.floats(1e-18, 0.5))
def test_snapping_stays_within_its_tolerance(x, tolerance):
    assert abs(F(str(snap(x, tolerance))) - F(x)) <= F(tolerance)


@pytest.mark.parametrize(
    ("x", "intended"),
    [(0.1, "1/10"), (1 / 3, "1/3"), (1 - 1 / 3, "2/3"), (0.1 + 0.2, "3/10"), (1e-9, "1e-9"), (0.3718281, "0.3718281")],
)
def test_floats_are_read_as_they_were_meant(x, intended):
    assert intended_rational(x) == F(intended)


@pytest.mark.parametrize("x", [math.sqrt(2), math.pi, 1 / math.e, (1 + 5**0.5) / 2, 0.1 + 0.2 - 0.3 + 1e-17])
def test_rounded_constants_are_noticed(x):
    assert intended_rational(x) is None


@pytest.mark.parametrize("text", ["", "1/0", "1/2/3", "nan", "inf", "0x10", "1e999999999", "1" * 5000, "½"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def insists_on_floats(xs):
    if not all(isinstance(x, float) for x in xs):
        raise ValueError("floats only")
    return (min(xs) + max(xs)) / 2


@pytest.mark.parametrize(
    "middle",
    [
        insists_on_floats,
        lambda xs: math.sqrt((min(xs) + max(xs)) ** 2) / 2,
        lambda xs: np.array([min(xs), max(xs)], dtype=float).mean(),
        lambda xs: np.sqrt(np.array([min(xs) + max(xs)]) ** 2)[0] / 2,
        lambda xs: 0.5 * min(xs) + 0.5 * max(xs),
        lambda xs: (1 / 3) * sum(xs) - (1 - 1 / 3) * 0 + F(1, 21) * 1.0 - xs[1] / 3 + 1 / 6 - 1 / 21,
        lambda xs: np.median([min(xs), max(xs)]),
        lambda xs: np.mean([min(xs), max(xs)]),
        lambda xs: statistics.mean([min(xs), max(xs)]),
        lambda xs: np.float64(0.5) * (min(xs) + np.int64(1) * max(xs)),
        lambda xs: min(math.inf, (min(xs) + max(xs)) * Decimal("0.5")),
        lambda xs: ((max(xs) - min(xs)) ** 2 / 4) ** 0.5,
    ],
)
def test_ordinary_code_stays_exact(middle):
    result = evaluate(lambda p: middle(p.locations), "0, 1/7, 1")
    assert (result.outcome, result.evidence) == (F(1, 2), "exact")


def outside_program(xs):
    script = "import sys; xs = list(map(float, sys.argv[1:])); print((min(xs) + max(xs)) / 2)"
    return float(
        subprocess.check_output([sys.executable, "-S", "-c", script, *map(str, xs)], stderr=subprocess.DEVNULL)
    )


FLOAT_ONLY = [
    lambda xs: math.ldexp(min(xs) + max(xs), -1),
    lambda xs: np.frombuffer(array.array("d", [min(xs), max(xs)])).mean(),
    lambda xs: sum(json.loads(json.dumps([min(xs), max(xs)]))) / 2,
    lambda xs: (min(xs) + max(xs)) * math.sqrt(2) / math.sqrt(8),
]


@pytest.mark.parametrize("middle", [*FLOAT_ONLY, outside_program])
def test_a_function_that_needs_floats_is_labelled(middle):
    result = evaluate(lambda p: middle(p.locations), "0, 1/7, 1")
    assert (result.outcome, result.evidence) == (F(1, 2), "float")
    assert "ran on floats" in result.evidence_reason


@pytest.mark.parametrize("middle", FLOAT_ONLY[::2])
def test_rounding_does_not_inflate_float_evidence(middle):
    result = worst_case(lambda p: middle(p.locations), objective="max", agents=3, budget=4000)
    assert (result.ratio, result.evidence) == (F(14, 9), "float")


def test_a_failure_on_an_exact_tie_is_not_blamed_on_fractions():
    def fragile(profile):
        a, b, c = profile.locations
        return 0 * (1 / (a + b + c - 0.6))

    assert fragile(Profile([0.1, 0.2, 0.3])) == 0
    with pytest.raises(FunctionError, match="ZeroDivisionError"):
        evaluate(fragile, "0.1, 0.2, 0.3")


def test_numpy_integers_do_not_overflow():
    tiny = F(np.int64(1), np.int64(2**62))
    result = evaluate(mechanisms.mean, Profile([tiny, F(1, 3), np.int64(1)], np.zeros(3, dtype=int), [np.float64(0.5)]))
    assert result.outcome == (F(1, 2**62) + F(4, 3)) / 3
    assert type(result.outcome.denominator) is int


def test_alpha_typed_as_a_decimal_at_its_cap_is_valid():
    assert evaluate(mechanisms.med, Profile([0] * 6, alphas=[0.2])).profile.alphas == (F(1, 5),)


def test_the_cap_is_reached_exactly_in_a_group_of_50():
    def weightless_crowd(profile):
        return 0 if profile.alphas[0] * 49 == 1 else mechanisms.res(profile)

    result = worst_case(weightless_crowd, sizes=(50, 1), budget=3000, target="51/50")
    assert (result.ratio, result.witness.alphas[0]) == (F(51, 50), F(1, 49))
