"""A guess at a formula in n behind a curve, such as 2 - 2/n or n/ceil(n/2).

The candidates are quotients of two short sums. Some points fix the coefficients, and more must confirm them exactly.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple

from adversary._features.sweep.result import Point, supremum_at
from adversary._numbers.elimination import Equation, corrected
from adversary._numbers.rationals import rational
from adversary._numbers.types import ONE, ZERO, Rational

_CONFIRMING = 3  # points, beyond those that fix the coefficients
_MOST_TERMS = 5
_MOST_EXCEPTIONS = 2  # Small sizes often follow no rule.
_LARGEST_COEFFICIENT = 100


class Formula(NamedTuple):
    text: str  # as a bound is written
    fitted: tuple[int, ...]  # the sizes at which it is the curve's value: all that were swept, from some size on


class _Term(NamedTuple):
    text: str  # {} is the variable
    at: Callable[[int], int]
    period: int = 1


class _Form(NamedTuple):
    """A quotient whose coefficients are still open."""

    top: tuple[_Term, ...]
    bottom: tuple[_Term, ...]

    @property
    def unknowns(self) -> int:
        return len(self.top) + len(self.bottom) - 1  # A common factor makes no difference.

    @property
    def period(self) -> int:
        return max(term.period for term in (*self.top, *self.bottom))


_ONE = _Term("1", lambda n: 1)
_SIZE = _Term("{}", lambda n: n)
_SQUARE = _Term("{}^2", lambda n: n * n)


def formula_of(points: Sequence[Point], variable: str) -> Formula | None:
    """Only exact, finite values can bear a formula out."""
    heights = {int(point.value): supremum_at(point) for point in points}
    if math.inf in heights.values() or any(point.evidence != "exact" for point in points):
        return None
    return guess({n: rational(height) for n, height in heights.items()}, variable)


def guess(values: Mapping[int, Rational], variable: str = "n") -> Formula | None:
    """The shortest formula that gives these values. Each small size that it misses counts as one more term."""
    sizes = tuple(sorted(values))
    candidates = [(form, skipped) for skipped in range(_MOST_EXCEPTIONS + 1) for form in _forms()]
    for form, skipped in sorted(candidates, key=lambda pair: pair[0].unknowns + pair[1]):
        fitted = sizes[skipped:]
        if _are_enough(fitted, form) and (coefficients := _fit(form, {n: values[n] for n in fitted})):
            return Formula(_written(form, coefficients).replace("{}", variable), fitted)
    return None


@cache
def _forms() -> list[_Form]:
    """Those without rounding come first."""
    families = [[_SQUARE, _SIZE, _ONE], *([_SIZE, *_rounded(period), _ONE] for period in (2, 3, 4))]
    forms = [_Form(top, bottom) for terms in families for top in _sums(terms) for bottom in _sums(terms)]
    return [form for form in dict.fromkeys(forms) if form.unknowns < _MOST_TERMS and not _cancels(form)]


def _cancels(form: _Form) -> bool:
    """Whether n is a factor of every term."""
    return {*form.top, *form.bottom} <= {_SIZE, _SQUARE}


def _rounded(period: int) -> list[_Term]:
    return [
        _Term(f"floor({{}}/{period})", lambda n: n // period, period),
        _Term(f"ceil({{}}/{period})", lambda n: -(-n // period), period),
    ]


def _sums(terms: Sequence[_Term]) -> Iterator[tuple[_Term, ...]]:
    for length in range(1, len(terms) + 1):
        yield from combinations(terms, length)


def _are_enough(sizes: Sequence[int], form: _Form) -> bool:
    """A formula that rounds must also be seen twice at each remainder."""
    remainders = [n % form.period for n in sizes]
    is_repeated = all(remainders.count(remainder) >= 2 for remainder in range(form.period))
    return is_repeated and len(sizes) >= form.unknowns + _CONFIRMING


def _fit(form: _Form, values: Mapping[int, Rational]) -> list[int] | None:
    """Small whole coefficients, the top's first, with which the form gives all these values."""
    rows = [_row(form, n, value) for n, value in values.items()]
    lead = len(form.top)  # The first coefficient of the bottom is 1.
    start = [ONE if k == lead else ZERO for k in range(form.unknowns + 1)]
    equations = [Equation(dict(enumerate(row)), ZERO) for row in rows[-form.unknowns - _CONFIRMING :]]
    solution = corrected(start, equations, held=[lead])
    if any(sum(x * entry for x, entry in zip(solution, row)) for row in rows):
        return None
    multiple = math.lcm(*(int(x.denominator) for x in solution))
    coefficients = [int(x * multiple) for x in solution]
    if max(map(abs, coefficients)) > _LARGEST_COEFFICIENT:
        return None
    sizes = [*values, *range(max(values), max(values) + 4 * _LARGEST_COEFFICIENT)]  # A pole lies no farther out.
    bottoms = [sum(x * term.at(n) for x, term in zip(coefficients[lead:], form.bottom)) for n in sizes]
    if max(bottoms) < 0:
        return [-x for x in coefficients]
    return coefficients if min(bottoms) > 0 else None


def _row(form: _Form, n: int, value: Rational) -> list[Rational]:
    """What each coefficient is multiplied by in the equation top - value * bottom = 0."""
    top = [ONE * term.at(n) for term in form.top]
    bottom = [-value * term.at(n) for term in form.bottom]
    return top + bottom


def _written(form: _Form, coefficients: Sequence[int]) -> str:
    """`2*n/(n + 1)`. Over a single term that the top has too, that part is divided out: `2 - 2/n`."""
    top = {term: x for term, x in zip(form.top, coefficients) if x}
    bottom = {term: x for term, x in zip(form.bottom, coefficients[len(form.top) :]) if x}
    [divisor, *others] = bottom
    if others or divisor == _ONE or divisor not in top or len(top) != 2:
        return _quotient(top, bottom)
    whole = Fraction(top.pop(divisor), bottom[divisor])
    [(term, x)] = top.items()
    rest = Fraction(abs(x), bottom[divisor])
    quotient = _quotient({term: rest.numerator}, {divisor: rest.denominator})
    if whole < 0 < x:
        return f"{quotient} - {-whole}"
    return f"{whole} {'+' if x > 0 else '-'} {quotient}"


def _quotient(top: Mapping[_Term, int], bottom: Mapping[_Term, int]) -> str:
    above, below = _sum(top), _sum(bottom)
    if below == "1":
        return above
    if len(top) > 1:
        above = f"({above})"
    return f"{above}/({below})" if len(bottom) > 1 or "*" in below else f"{above}/{below}"


def _sum(terms: Mapping[_Term, int]) -> str:
    products = []
    for term, x in sorted(terms.items(), key=lambda pair: pair[1] < 0):
        factors = [factor for factor in (str(abs(x)), term.text) if factor != "1"]
        products.append(f"{'+' if x > 0 else '-'} {'*'.join(factors) or 1}")
    return " ".join(products).removeprefix("+ ") or "0"
