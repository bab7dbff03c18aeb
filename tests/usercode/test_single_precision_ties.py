"""A tie excuses a difference between floats and fractions, so only a divisor near 0 may count as one."""

from fractions import Fraction as F

import pytest

from adversary._domains.profile import Profile, convert
from adversary._numbers.types import Rational
from adversary._usercode.arithmetic import unmoved
from adversary._usercode.function import UserFunction
from adversary._usercode.precision import SINGLE
from adversary._usercode.ties import has_tie


def quotient(profile):
    return profile.locations[0] / (3 * profile.locations[1])


@pytest.mark.parametrize(("location", "is_tie"), [(F(2, 7), False), (F(1, 7000), True)])
def test_only_a_small_divisor_is_a_tie(location, is_tie):
    function = UserFunction("mechanism", quotient)
    function.precision.epsilon = SINGLE
    profile = convert(Profile([F(1, 70000), location], [0, 0], [0]), Rational)

    def run(arithmetic):
        return function.call(convert(profile, arithmetic.given))

    assert has_tie([function], run, unmoved) is is_tie
