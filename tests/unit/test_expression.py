"""Bounds are parsed, never run, and compared exactly."""

import math
from contextlib import suppress

import mpmath
import pytest
from gmpy2 import mpq
from hypothesis import assume, given
from hypothesis import strategies as st

from adversary import InputError
from adversary._numbers.expression import Expression
from adversary._numbers.surds import approximate, compare


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2-2/n", "8/5"),
        ("2.125 - 1e-12", "2124999999999/1000000000000"),
        ("-2^2 + 2^3^2", "508"),
        ("(1 − 1/N)^m", "16/25"),
        ("2n + 3(m-1)", "13"),
        ("sqrt(2)*sqrt(8)", "4"),
        ("sqrt(3+2*sqrt(2)) - √2", "1"),
        ("(29+20√10)/54 - 10*sqrt(10)/27", "29/54"),
        ("1/(sqrt(8)+2*sqrt(2)) * 2^(1/2)", "1/4"),
        (14 / 9, "14/9"),
        ("n/ceil(n/2) + 2floor(n/m)", "17/3"),
        ("⌊-n/2⌋ + ⌈-n/2⌉", "-5"),
        ("floor(sqrt(2)*sqrt(8)) + ceil(sqrt(2)*sqrt(8))", "8"),
        ("floor(sqrt(2)*sqrt(8) - 1e-200) + ceil(sqrt(n))", "6"),
    ],
)
def test_values_are_exact(text, value):
    bound = Expression(text).value(5, 2)
    assert [compare(mpq(value) + mpq(side, 10**300), bound) for side in (-1, 0, 1)] == [-1, 0, 1]


def test_an_infinite_bound():
    assert [compare(x, Expression("inf").value()) for x in (mpq(10**500), math.inf)] == [-1, 0]


@pytest.mark.parametrize(
    "text",
    [
        *(
            "9^9^9^9",
            "1e999999999",
            "(9^1000)^1000",
            "2^(1/3)",
            "1" * 600,
            "-" * 60 + "1",
            "(" * 240 + "1" + ")" * 240 + "^",
        ),
        *(
            "+".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17)),
            "sqrt(-1)",
            "1/0",
            "1/floor(1/2)",
            "floor(1, 2)",
            "floor(10^400*sqrt(2))",
            "1/(sqrt(8)-2*sqrt(2))",
        ),
        *("", "k", "1/2n", "2^2n", "1/ 2√2", "2,125", "0x10", "1j", "n.real", "1 if n else 2", "open(n)", True),
        "__import__('pathlib').Path('ran').touch()",
    ],
    ids=lambda text: str(text)[:30],
)
def test_what_is_unreadable_or_past_a_limit_is_refused(text, folder):
    with pytest.raises(InputError):
        Expression(text)
    assert not list(folder.iterdir())


@given(st.text("0123456789+-*/^().e nm√", max_size=25) | st.text(max_size=10))
def test_any_text_has_a_value_or_a_message(text):
    with suppress(InputError):
        assert compare(math.inf, Expression(text).value(3, 2)) >= 0


def _formulas(inner):
    pairs = st.tuples(inner, st.sampled_from("+-*/"), inner).map(lambda parts: "({}{}{})".format(*parts))
    return (
        pairs | inner.map("sqrt({})".format) | st.tuples(inner, st.integers(-2, 3)).map(lambda p: "({}**{})".format(*p))
    )


@given(st.recursive(st.sampled_from(["n", "m", "sqrt(m)", "sqrt(n)"]), _formulas, max_leaves=8))
def test_comparisons_agree_with_mpmath(text):
    try:
        bound = Expression(text).value(8, 2)
    except InputError:
        assume(False)
    with mpmath.workdps(400):
        expected = mpmath.re(eval(text, {"n": mpmath.mpf(8), "m": mpmath.mpf(2), "sqrt": mpmath.sqrt}))
        near, step = mpq(int(expected * 10**40), 10**40), mpq(2, 10**40)
    assert (compare(near - step, bound), compare(near + step, bound)) == (-1, 1)
    assert abs(approximate(bound) - near) < step
