"""The settings of the literature, from a user's file: each value is reached, and the lies are found."""

import math
from fractions import Fraction

import pytest

from adversary import find_misreport, worst_case
from tests.cases.settings_known import LIES, RATIOS, Row

_SHORT = Fraction(1, 10**7)  # A limit or an irrational value is only approached.


def _rows(rows: list[Row]) -> pytest.MarkDecorator:
    return pytest.mark.parametrize("row", rows, ids=[row.name for row in rows])


@_rows([row for row in RATIOS if row.value != 1])
def test_the_worst_ratio_is_reached_and_not_exceeded(row):
    found = worst_case(**row.arguments, target=Fraction(row.value) - _SHORT, jobs=1)
    assert math.isclose(found.limit or found.ratio, row.value, abs_tol=_SHORT)
    assert (found.limit or found.ratio) <= row.value + (1e-12 if isinstance(row.value, float) else 0)
    assert found.evidence == ("float" if row.mechanism in ("cm", "lrm_const") else "exact")


@_rows([row for row in RATIOS if row.value == 1])
def test_an_optimal_mechanism_is_compared_with_feasible_outcomes_only(row):
    assert worst_case(**row.arguments, budget=300, jobs=1).ratio == 1


@_rows([row for row in LIES if row.value is not None])
def test_the_largest_lie_is_found(row):
    found = find_misreport(**row.arguments, target=row.value - _SHORT, jobs=1)
    lie = found.largest or found
    assert row.value - _SHORT <= lie.gain <= row.value
    assert lie.evidence == "exact"


@_rows([row for row in LIES if row.value is None])
def test_no_lie_is_found_where_there_is_none(row):
    assert not find_misreport(**row.arguments, budget=1500, jobs=1)
