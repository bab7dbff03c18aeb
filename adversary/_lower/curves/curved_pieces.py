"""Lines that stand in for the curved pieces of a formula, since the filter works on lines alone."""

from itertools import pairwise

from gmpy2 import is_square, isqrt, mpq

from adversary._lower.curves.formulas import FormulaPiece, PiecewiseFormula
from adversary._lower.regions import PiecewiseLinear, line_through
from adversary._numbers.types import ONE, ZERO, Rational

_CHORDS = 6  # that stand in for one curved piece


def chords(formula: PiecewiseFormula) -> PiecewiseLinear:
    """The formula itself where it is linear, and its chords elsewhere."""
    return [line for piece in formula for line in _chords_of(piece)]


def _chords_of(piece: FormulaPiece) -> PiecewiseLinear:
    start = piece.start
    stop = piece.stop
    if piece.degree < 2:
        return [(start, stop, piece.coefficient(1), piece.coefficient(0))]
    a = start[0]
    b = stop[0]
    if a == b:
        return [(start, stop, ZERO, piece.at(a))]
    knots = {a + (b - a) * k / _CHORDS for k in range(_CHORDS + 1)}
    if piece.coefficient(2) and a < _vertex(piece) < b:
        knots.add(_vertex(piece))  # which makes the optimum of a parabola exact
    return [
        (max(start, (u, 0)), min(stop, (v, 0)), *line_through(u, piece.at(u), v, piece.at(v)))
        for u, v in pairwise(sorted(knots))
    ]


def _vertex(parabola: FormulaPiece) -> Rational:
    return -parabola.coefficient(1) / (2 * parabola.coefficient(2))


def excess_over(piece: FormulaPiece, level: Rational) -> PiecewiseLinear:
    """Lines that are negative wherever a piece of degree 2 or less is below the level, and zero where it is equal.

    An irrational crossing is rounded, so that the lines are negative on a little more.
    """
    a = piece.coefficient(2)
    c = piece.coefficient(0)
    if not a:
        return [(piece.start, piece.stop, piece.coefficient(1), c - level)]
    # The piece meets the level at vertex ± radius, so sign · (|y - vertex| - radius) has the sign of its excess.
    vertex = _vertex(piece)
    sign = ONE if a > 0 else -ONE
    square = (level - c) / a + vertex**2
    radius = -ONE if square < 0 else _root(square, round_up=a > 0)
    left = (piece.start, min(piece.stop, (vertex, 0)), -sign)
    right = (max(piece.start, (vertex, 0)), piece.stop, sign)
    return [
        (start, stop, slope, -slope * vertex - sign * radius) for start, stop, slope in (left, right) if start <= stop
    ]


def _root(square: Rational, round_up: bool) -> Rational:
    """The square root: exact if it is rational, else to 12 decimals."""
    if is_square(square.numerator) and is_square(square.denominator):
        return mpq(isqrt(square.numerator), isqrt(square.denominator))
    rounded_down = isqrt(square.numerator * 10**24 // square.denominator)
    return mpq(rounded_down + 1 if round_up else rounded_down, 10**12)
