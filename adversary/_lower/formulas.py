"""Any model's costs and objective on one profile, as exact formulas in the facility's location y."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from adversary._domains.profile import Profile, convert
from adversary._errors import InputError
from adversary._lower.regions import WHOLE, End, Interval
from adversary._models.setting import Setting
from adversary._numbers import polynomial
from adversary._numbers.exact import exact_value, lift
from adversary._numbers.polynomial import UNIT, Polynomial, TooLarge
from adversary._numbers.tape import Comparison, Tape
from adversary._numbers.traced import traced, variable
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._usercode.errors import FunctionError

_MAX_PIECES = 1_000


class Piece(NamedTuple):
    """`top / bottom`, from `start` to `stop`."""

    start: End
    stop: End
    top: Polynomial
    bottom: Polynomial

    @property
    def degree(self) -> float:
        """Infinite for a quotient."""
        return max(map(len, self.top), default=0) if self.bottom == UNIT else math.inf

    def at(self, y: Rational) -> Rational:
        return polynomial.evaluate(self.top, [y]) / polynomial.evaluate(self.bottom, [y])


def formulas(setting: Setting, profile: Profile) -> list[list[Piece]]:
    """Each agent's cost, and last the objective, from left to right. Utilities are negated, so less is better."""
    cells: list[list[Piece]] = []
    uncovered = [WHOLE]
    while uncovered:
        if len(cells) == _MAX_PIECES:
            raise unfit(f"it has over {_MAX_PIECES:,} pieces", profile)
        low, high = uncovered.pop()
        cells.append(_cell(setting, profile, (low, high)))
        start, stop = cells[-1][0][:2]
        rest = (low, (start[0], start[1] - 1)), ((stop[0], stop[1] + 1), high)
        uncovered += [(a, b) for a, b in rest if a <= b]
    cells.sort(key=lambda cell: cell[0].start)
    return [list(_joined(pieces)) for pieces in zip(*cells)]


def checked_formulas(setting: Setting, profile: Profile) -> list[list[Piece]]:
    """The formulas, once a plain exact run agrees with every piece. Code may treat tracing numbers differently."""
    curves = formulas(setting, profile)
    where = convert(profile, lift)
    for y in sorted({(2 * piece.start[0] + piece.stop[0]) / 3 for curve in curves for piece in curve}):
        ran = [*setting.values(where, lift(y)), setting.value_at(where, lift(y))]
        traced_values = [piece.at(y) for curve in curves for piece in curve if piece.start <= (y, 0) <= piece.stop]
        if traced_values != [exact_value(value) * setting.sense for value in ran]:
            raise unfit(f"two runs at {y} disagree", profile)
    return curves


def unfit(reason: str, profile: Profile) -> InputError:
    return InputError(
        f"A lower bound needs the model and the objective as exact formulas in the facility's location, but on "
        f"the profile {profile}, {reason}. Write them with + - * /, abs, min, max and linear comparisons."
    )


def _cell(setting: Setting, profile: Profile, interval: Interval) -> list[Piece]:
    """The formulas at the middle of an interval, and how far into it they hold."""
    (start, stop), tape = interval, Tape()
    tape.seamless = True
    y, where = variable(tape, (start[0] + stop[0]) / 2), convert(profile, partial(traced, tape))
    try:
        values = [*setting.values(where, y), setting.value_at(where, y)]
    except TooLarge:
        raise unfit("the formula is too large", profile) from None
    except FunctionError:
        setting.exact_judgement(profile, ((ONE, y.concrete),), False)  # A fault of the user's own shows here too.
        raise unfit("it needs plain numbers", profile) from None
    if tape.escapes:
        raise unfit(tape.escapes[0], profile)
    for comparison in tape.comparisons:
        if max(map(len, comparison.polynomial)) > 1:
            raise unfit("curved terms are compared", profile)
        start, stop = _within(comparison, start, stop)
    return [Piece(start, stop, polynomial.scale(value.top, setting.sense), value.bottom) for value in values]


def _within(comparison: Comparison, start: End, stop: End) -> Interval:
    """Where a comparison of y with a number goes the same way."""
    root, allowed = -comparison.polynomial.get((), ZERO), comparison.allowed
    strict = 0 not in allowed
    if comparison.sign > 0 or (comparison.sign == 0 and -1 not in allowed):
        start = max(start, (root, int(strict)))
    if comparison.sign < 0 or (comparison.sign == 0 and 1 not in allowed):
        stop = min(stop, (root, -strict))
    return start, stop


def _joined(pieces: tuple[Piece, ...]) -> Iterator[Piece]:
    last = pieces[0]
    for piece in pieces[1:]:
        if piece[2:] == last[2:]:
            last = last._replace(stop=piece.stop)
        else:
            yield last
            last = piece
    yield last
