"""A model's costs and objective on one profile, as exact formulas in the facility's location y."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

from adversary._domains.profile import Profile, convert
from adversary._errors import InputError
from adversary._lower.regions import WHOLE, Endpoint, Segment
from adversary._models.setting import Setting
from adversary._numbers import polynomial
from adversary._numbers.infinity import is_infinite
from adversary._numbers.polynomial import UNIT, Polynomial, TooLarge
from adversary._numbers.tape import Comparison, Tape
from adversary._numbers.traced import traced, variable
from adversary._numbers.types import ONE, ZERO, N, Rational
from adversary._usercode.arithmetic import Arithmetic, Run
from adversary._usercode.confirm import exactly
from adversary._usercode.errors import FunctionError

_MAX_PIECES = 1_000
_SHARES = ONE / 7, ONE / 3, ONE * 10 / 11  # where along each piece the unchanged code is asked


class FormulaPiece(NamedTuple):
    """The function `top / bottom` of y, from `start` to `stop`."""

    start: Endpoint
    stop: Endpoint
    top: Polynomial
    bottom: Polynomial

    @property
    def degree(self) -> float:
        """Infinite for a quotient."""
        return max(map(len, self.top), default=0) if self.bottom == UNIT else math.inf

    def coefficient(self, power: int) -> Rational:
        """The coefficient of this power of y in `top`."""
        return self.top.get((0,) * power, ZERO)

    def at(self, y: Rational) -> Rational:
        return polynomial.evaluate(self.top, [y]) / polynomial.evaluate(self.bottom, [y])


PiecewiseFormula: TypeAlias = list[FormulaPiece]  # from left to right


def formulas(setting: Setting, profile: Profile[Rational]) -> list[PiecewiseFormula]:
    """Each agent's cost, and last the objective. Utilities are negated, so that less is always better."""
    cells: list[list[FormulaPiece]] = []
    uncovered = [WHOLE]
    while uncovered:
        if len(cells) == _MAX_PIECES:
            raise no_formula(f"it has over {_MAX_PIECES:,} pieces", profile)
        low, high = uncovered.pop()
        cell = _trace_cell(setting, profile, (low, high))
        cells.append(cell)
        start, start_side = cell[0].start
        stop, stop_side = cell[0].stop
        to_the_left = (low, (start, start_side - 1))
        to_the_right = ((stop, stop_side + 1), high)
        uncovered += [(a, b) for a, b in (to_the_left, to_the_right) if a <= b]
    cells.sort(key=lambda cell: cell[0].start)
    return [list(_joined(pieces)) for pieces in zip(*cells)]


def checked_formulas(setting: Setting, profile: Profile[Rational]) -> list[PiecewiseFormula]:
    """The formulas, once an exact run and the unchanged code agree with every piece."""
    found = formulas(setting, profile)
    pieces = [piece for formula in found for piece in formula]
    ends = {(piece.start[0], piece.stop[0]) for piece in pieces}
    for y in sorted({start + share * (stop - start) for start, stop in ends for share in _SHARES}):
        by_run, why_inexact = exactly([*setting.functions.values()], _values_at(setting, profile, y))
        if why_inexact:
            raise no_formula(why_inexact, profile)
        by_formula = [piece.at(y) for piece in pieces if piece.start <= (y, 0) <= piece.stop]
        if by_formula != [value * setting.sense for value in by_run]:
            raise no_formula(f"two runs at {y} disagree", profile)
    return found


def _values_at(setting: Setting, profile: Profile[Rational], y: Rational) -> Run[list[Rational]]:
    """The run that gives each agent's cost with the facility at y, and last the objective."""

    def run(arithmetic: Arithmetic[N]) -> list[Rational]:
        given, _, back = arithmetic
        converted = convert(profile, given)
        values = [*setting.values(converted, given(y)), setting.value_at(converted, given(y))]
        if any(map(is_infinite, values)):
            raise no_formula("a value is infinite", profile)
        return list(map(back, values))

    return run


def no_formula(reason: str, profile: Profile[Rational]) -> InputError:
    """The error for a model or an objective that is no exact formula on this profile."""
    return InputError(
        f"A lower bound needs the model and the objective as exact formulas in the facility's location, but on "
        f"the profile {profile}, {reason}. Write them with + - * /, abs, min, max and linear comparisons."
    )


def _trace_cell(setting: Setting, profile: Profile[Rational], segment: Segment) -> list[FormulaPiece]:
    """The formulas at the middle of a segment, on the part of it throughout which they hold."""
    start, stop = segment
    middle = (start[0] + stop[0]) / 2
    tape = Tape()
    tape.seamless = True
    y = variable(tape, middle)
    constants = convert(profile, partial(traced, tape))
    try:
        values = [*setting.values(constants, y), setting.value_at(constants, y)]
    except TooLarge:
        raise no_formula("the formula is too large", profile) from None
    except FunctionError:
        setting.exact_judgement(profile, ((ONE, middle),), False)  # A fault of the user's own shows here too.
        raise no_formula("it needs plain numbers", profile) from None
    if any(map(is_infinite, values)):
        raise no_formula("a value is infinite", profile)
    if tape.escapes:
        raise no_formula(tape.escapes[0], profile)
    for comparison in tape.comparisons:
        if max(map(len, comparison.polynomial)) > 1:
            raise no_formula("curved terms are compared", profile)
        start, stop = _where_alike(comparison, start, stop)
    return [FormulaPiece(start, stop, polynomial.scale(value.top, setting.sense), value.bottom) for value in values]


def _where_alike(comparison: Comparison, start: Endpoint, stop: Endpoint) -> Segment:
    """The part of a segment in which a comparison of y with a number goes as it did."""
    number = -comparison.polynomial.get((), ZERO)
    allowed = comparison.allowed
    offset = 0 if 0 in allowed else 1  # The end is open if the comparison is strict.
    if comparison.sign > 0 or (comparison.sign == 0 and -1 not in allowed):
        start = max(start, (number, offset))
    if comparison.sign < 0 or (comparison.sign == 0 and 1 not in allowed):
        stop = min(stop, (number, -offset))
    return start, stop


def _joined(pieces: Sequence[FormulaPiece]) -> Iterator[FormulaPiece]:
    """The pieces, with neighbours that have the same formula made one."""
    last = pieces[0]
    for piece in pieces[1:]:
        if piece.top == last.top and piece.bottom == last.bottom:
            last = last._replace(stop=piece.stop)
        else:
            yield last
            last = piece
    yield last
