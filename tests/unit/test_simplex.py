"""The cells' linear programs, against HiGHS."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from adversary._search.cells.simplex import Row, minimize

QUARTERS = st.integers(-4, 4).map(lambda k: k / 4)  # Few values make many ties, and so degenerate vertices.


@st.composite
def programs(draw):
    size = draw(st.integers(1, 7))
    vectors = st.lists(QUARTERS, min_size=size, max_size=size)
    rows = draw(st.lists(st.tuples(vectors, QUARTERS.map(lambda floor: floor - 0.5)), min_size=1, max_size=10))
    return draw(vectors), rows, [abs(high) for high in draw(vectors)]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(programs())
def test_the_least_cost_is_that_of_highs(program):
    costs, table, highs = program
    rows = [Row(list(enumerate(line)), floor) for line, floor in table]
    found = minimize(costs, rows, highs)
    negated = [[-a for a in line] for line, _ in table]
    expected = linprog(costs, negated, [-row.floor for row in rows], bounds=[(0, high) for high in highs])
    assert (found is not None) == expected.success
    if found is not None:
        assert Row(list(enumerate(costs)), 0).at(found) == pytest.approx(expected.fun, abs=1e-9)
        assert all(row.at(found) >= row.floor - 1e-9 for row in rows)
        assert all(-1e-9 <= x <= high + 1e-9 for x, high in zip(found, highs))
