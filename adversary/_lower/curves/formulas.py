"""A model's costs and objective on one profile, as exact formulas in the facility's location y.

The profile's locations may be affine in an unknown t (see `affine`). Then so are the pieces' ends and constant terms.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from adversary._domains.profile import Profile, convert
from adversary._errors import InputError
from adversary._lower.curves.affine import NotAffine, Sweep, as_line, on_this_run, sweep_of
from adversary._lower.places import as_outcome, outcome_region
from adversary._lower.regions import Endpoint, Region, Segment, around, intersection, union
from adversary._models.setting import Setting
from adversary._numbers import polynomial
from adversary._numbers.infinity import is_infinite
from adversary._numbers.polynomial import UNIT, Polynomial, TooLarge
from adversary._numbers.tape import Comparison, Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import ONE, ZERO, N, Rational
from adversary._usercode.arithmetic import Arithmetic, Run
from adversary._usercode.confirm import exactly
from adversary._usercode.errors import FunctionError

_Y, _T = 0, 1  # the variables of a trace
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
_Program: TypeAlias = Callable[[Profile[Traced], Traced], list[Traced]]  # some values, given a profile and y


def formulas(setting: Setting, profile: Profile[Rational]) -> list[PiecewiseFormula]:
    """Each agent's cost, and last the objective. Utilities are negated, so that less is always better."""

    def values(given: Profile[Traced], y: Traced) -> list[Traced]:
        place = as_outcome(setting, y, y.concrete)
        try:
            found = [*setting.values(given, place), setting.value_at(given, place)]
        except FunctionError:
            # A fault of the user's own shows here too.
            setting.exact_judgement(
                convert(profile, on_this_run), ((ONE, as_outcome(setting, y.concrete, y.concrete)),), False
            )
            raise no_formula("it needs plain numbers", profile) from None
        if any(map(is_infinite, found)):
            raise no_formula(f"a value is infinite at {y.concrete}", profile)
        return [value * setting.sense for value in found]

    return trace(values, profile, outcome_region(setting))


def feasible_region(setting: Setting, profile: Profile[Rational], asks_the_code: bool) -> Region:
    """The outcomes that the model allows. With `asks_the_code`, an exact run must agree on every piece."""
    domain = outcome_region(setting)
    allowed = setting.allowed
    if not allowed.is_restricted:
        return domain

    def is_allowed(given: Profile[Traced], y: Traced) -> list[Traced]:
        try:
            return [traced(y.tape, int(allowed.allows(given, as_outcome(setting, y, y.concrete))))]
        except FunctionError:
            allowed.exactly_allows(plain, as_outcome(setting, y.concrete, y.concrete))  # as in `formulas`
            raise no_formula("what is allowed needs plain numbers", profile) from None

    plain = convert(profile, on_this_run)
    [formula] = trace(is_allowed, profile, domain)
    pieces = list(map(_plain_piece, formula)) if asks_the_code else []
    for y in _points_along(pieces, domain):
        by_formula = [bool(piece.top) for piece in pieces if piece.start <= (y, 0) <= piece.stop]
        if by_formula != [allowed.exactly_allows(plain, as_outcome(setting, y, y))]:
            raise no_formula(f"two runs disagree on whether {y} is allowed", profile)
    region = intersection(union((piece.start, piece.stop) for piece in formula if piece.top), domain)
    if not region:
        raise InputError(f"The model allows no outcome on the profile {plain}. Rule out such profiles with valid=.")
    return region


def trace(program: _Program, profile: Profile[Rational], region: Region) -> list[PiecewiseFormula]:
    """A formula for each value that the program returns, for every y in the region."""
    cells: list[list[FormulaPiece]] = []
    uncovered = list(region)
    while uncovered:
        if len(cells) == _MAX_PIECES:
            raise no_formula(f"it has over {_MAX_PIECES:,} pieces", profile)
        segment = uncovered.pop()
        cell = _trace_cell(program, profile, segment)
        cells.append(cell)
        uncovered += around((cell[0].start, cell[0].stop), segment)
    cells.sort(key=lambda cell: cell[0].start)
    return [list(_joined(pieces)) for pieces in zip(*cells)]


def checked_formulas(setting: Setting, profile: Profile[Rational]) -> list[PiecewiseFormula]:
    """The formulas, once an exact run and the unchanged code agree with every piece."""
    found = formulas(setting, profile)
    plain = convert(profile, on_this_run)
    pieces = [_plain_piece(piece) for formula in found for piece in formula]
    for y in _points_along(pieces, outcome_region(setting)):
        by_run, why_inexact = exactly([*setting.functions.values()], _values_at(setting, plain, y))
        if why_inexact:
            raise no_formula(why_inexact, profile)
        by_formula = [piece.at(y) for piece in pieces if piece.start <= (y, 0) <= piece.stop]
        if by_formula != [value * setting.sense for value in by_run]:
            raise no_formula(f"two runs at {y} disagree", profile)
    return found


def _points_along(pieces: Sequence[FormulaPiece], domain: Region) -> list[Rational]:
    """A few points of the domain in each piece."""
    segments = intersection(list({(piece.start, piece.stop) for piece in pieces}), domain)
    return sorted({start + share * (stop - start) for (start, _), (stop, _) in segments for share in _SHARES})


def _plain_piece(piece: FormulaPiece) -> FormulaPiece:
    """The piece at the value that t has on this run."""
    start, stop = ((on_this_run(x), side) for x, side in (piece.start, piece.stop))
    top = {monomial: on_this_run(coefficient) for monomial, coefficient in piece.top.items()}
    return FormulaPiece(start, stop, top, piece.bottom)


def _values_at(setting: Setting, profile: Profile[Rational], y: Rational) -> Run[list[Rational]]:
    """The run that gives each agent's cost with the facility at y, and last the objective."""

    def run(arithmetic: Arithmetic[N]) -> list[Rational]:
        given, _, back = arithmetic
        converted = convert(profile, given)
        place = as_outcome(setting, given(y), y)
        values = [*setting.values(converted, place), setting.value_at(converted, place)]
        if any(map(is_infinite, values)):
            raise no_formula("a value is infinite", profile)
        return list(map(back, values))

    return run


def no_formula(reason: str, profile: Profile[Rational]) -> InputError:
    """The error for a model or an objective that is no exact formula on this profile."""
    return InputError(
        f"A lower bound needs the model and the objective as exact formulas in the facility's location, but on "
        f"the profile {convert(profile, on_this_run)}, {reason}. "
        "Write them with + - * /, abs, min, max and linear comparisons."
    )


def _trace_cell(program: _Program, profile: Profile[Rational], segment: Segment) -> list[FormulaPiece]:
    """The formulas at the middle of a segment, on the part of it throughout which they hold."""
    start, stop = segment
    sweep = next(filter(None, map(sweep_of, profile.locations)), None)
    tape = Tape()
    tape.seamless = True
    y = variable(tape, on_this_run((start[0] + stop[0]) / 2))
    t = variable(tape, sweep.at) if sweep else None

    def tracing(x: Rational) -> Traced:
        slope, constant = as_line(x)
        return t * slope + constant if t is not None and slope else traced(tape, constant)

    try:
        values = program(convert(profile, tracing), y)
    except TooLarge:
        raise no_formula("the formula is too large", profile) from None
    if tape.escapes:
        raise no_formula(tape.escapes[0], profile)
    for comparison in tape.comparisons:
        if max(map(len, comparison.polynomial)) > 1:
            raise no_formula("curved terms are compared", profile)
        start, stop = where_alike(comparison, start, stop, sweep)
    if start > stop:  # It never is. But comparing them keeps t to where that is so.
        raise NotAffine
    return [FormulaPiece(start, stop, _in_y(value.top, sweep), _without_t(value.bottom)) for value in values]


def _in_y(terms: Polynomial, sweep: Sweep | None) -> Polynomial:
    """A polynomial in y and t, as one in y whose constant term is affine in t."""
    if sweep is None or (_T,) not in terms:
        return _without_t(terms)
    rest = _without_t({monomial: factor for monomial, factor in terms.items() if monomial != (_T,)})
    return rest | {(): sweep.number(terms[_T,], terms.get((), ZERO))}


def _without_t(terms: Polynomial) -> Polynomial:
    if any(_T in monomial for monomial in terms):
        raise NotAffine
    return terms


def where_alike(comparison: Comparison, start: Endpoint, stop: Endpoint, sweep: Sweep | None = None) -> Segment:
    """The part of a segment in which a linear comparison goes as it did."""
    terms = _in_y(comparison.polynomial, sweep)
    slope = terms.get((_Y,), ZERO)
    constant = terms.get((), ZERO)
    if sweep and not slope:
        sweep.sign(*as_line(constant))
        return start, stop
    number = -constant / slope
    direction = 1 if slope > 0 else -1
    sign = comparison.sign * direction  # of y - number
    allowed = {each * direction for each in comparison.allowed}
    offset = 0 if 0 in allowed else 1  # The end is open if the comparison is strict.
    if sign > 0 or (sign == 0 and -1 not in allowed):
        start = max(start, (number, offset))
    if sign < 0 or (sign == 0 and 1 not in allowed):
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
