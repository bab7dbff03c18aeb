"""What each place of the facility is worth on one profile, as piecewise linear curves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from gmpy2 import is_square, isqrt, mpq

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._lower.formulas import Piece, formulas, unfit
from adversary._lower.regions import WHOLE, Curve, Region, below, highest, negated, points
from adversary._models import congested
from adversary._models.setting import CongestedSetting, Setting
from adversary._numbers.types import ONE, ZERO, Rational

_CHORDS = 6  # that stand in for one curved piece


@dataclass
class CostCurves:
    """Utilities are negated, in the costs and in the objective, so that less is always better."""

    costs: list[Curve]
    objective: Curve
    sense: int
    sites: Region  # where the facility may go
    parabolas: list[Piece] | None = None  # the objective itself, if it is quadratic; `objective` then has its chords
    is_rough: bool = False  # whether chords are all there is, so that the filter only guesses

    @cached_property
    def gains(self) -> list[Curve]:
        return list(map(negated, self.costs))

    @cached_property
    def optimum(self) -> Rational:
        """The objective's best value, never negative. Among chords it is a true value, so it can only understate."""
        best = -highest(negated(self.objective), [WHOLE])[0] * self.sense
        if (least := best if self.sense > 0 else -highest(self.objective, [WHOLE])[0]) < 0:
            raise InputError(f"The objective can be negative ({least}), so a ratio means nothing. Shift it up.")
        return best

    def allowed(self, ratio: Rational) -> Region:
        """The sites where the ratio is below this one, which may be infinite. Irrational ends are rounded outwards."""
        if ratio <= 1:
            return []
        if not self.optimum:  # 0/0 is 1, and positive/0 is infinite.
            top, side = ZERO, 0
        elif ratio == math.inf and self.sense > 0:
            return self.sites
        else:
            top, side = level(ratio, self.sense) * self.optimum, -1
        if self.parabolas is None:
            return below(self.objective, self.sites, (top, side))
        return below([line for piece in self.parabolas for line in _excess(piece, top)], self.sites, (ZERO, side))


def level(ratio: Rational, sense: int) -> Rational:
    """The ratio is below `ratio` just if the objective, negated for utilities, is below this times the optimum."""
    return ratio if sense > 0 else ZERO if ratio == math.inf else -1 / ratio


def has_shortcut(setting: Setting) -> bool:
    """The costs of every built-in model bend only at the agents, so they need no tracing."""
    return setting.trusted and setting.objective in ("social", "max", "min")


def cost_curves(
    setting: Setting, profile: Profile, at_agent: bool, pieces: list[list[Piece]] | None = None
) -> CostCurves:
    """From `pieces`, if the profile's formulas are at hand."""
    sites = points(profile.locations) if at_agent else [WHOLE]
    if pieces is None and has_shortcut(setting):
        return CostCurves(*_between_agents(setting, profile), setting.sense, sites)
    pieces = pieces or formulas(setting, profile)
    try:
        *costs, objective = ([line for piece in curve for line in _chords(piece)] for curve in pieces)
    except ZeroDivisionError:
        raise unfit("a value grows without bound", profile) from None
    *degrees, degree = (max(piece.degree for piece in curve) for curve in pieces)
    parabolas = pieces[-1] if degree == 2 else None
    return CostCurves(costs, objective, setting.sense, sites, parabolas, max(degrees) > 1 or degree > 2)


def _excess(piece: Piece, top: Rational) -> Curve:
    """Lines that are negative, or zero, wherever a piece of degree 2 or less is below `top`, or equal to it."""
    a, b, c = (piece.top.get((0,) * power, ZERO) for power in (2, 1, 0))
    if not a:
        return [(piece.start, piece.stop, b, c - top)]
    vertex, sign = -b / (2 * a), 1 if a > 0 else -1
    square = (top - c) / a + vertex**2
    radius = -ONE if square < 0 else _root(square, upwards=a > 0)
    halves = (piece.start, min(piece.stop, (vertex, 0)), -sign), (max(piece.start, (vertex, 0)), piece.stop, sign)
    return [(start, stop, slope, -slope * vertex - sign * radius) for start, stop, slope in halves if start <= stop]


def _root(square: Rational, upwards: bool) -> Rational:
    if is_square(square.numerator) and is_square(square.denominator):
        return mpq(isqrt(square.numerator), isqrt(square.denominator))
    return mpq(isqrt(square.numerator * 10**24 // square.denominator) + upwards, 10**12)


def _chords(piece: Piece) -> Curve:
    start, stop, top, _ = piece
    if piece.degree < 2:
        return [(start, stop, top.get((0,), ZERO), top.get((), ZERO))]
    a, b = start[0], stop[0]
    if a == b:
        return [(start, stop, ZERO, piece.at(a))]
    knots = {a + (b - a) * k / _CHORDS for k in range(_CHORDS + 1)}
    if (0, 0) in top and a < (vertex := -top.get((0,), ZERO) / top[0, 0] / 2) < b:
        knots.add(vertex)  # which makes the optimum of a parabola exact
    return [
        (max(start, (u, 0)), min(stop, (v, 0)), *_line(u, piece.at(u), v, piece.at(v)))
        for u, v in pairwise(sorted(knots))
    ]


def _line(a: Rational, at_a: Rational, b: Rational, at_b: Rational) -> tuple[Rational, Rational]:
    slope = (at_b - at_a) / (b - a)
    return slope, at_a - slope * a


def _between_agents(setting: Setting, profile: Profile) -> tuple[list[Curve], Curve]:
    knots = sorted({ZERO, ONE, *profile.locations})
    kinds = list(zip(profile.locations, profile.groups))
    rows = [_values(setting, profile, y) for y in knots]
    curves = {
        kind: [
            ((a, 0), (b, 0), *_line(a, at_a[agent], b, at_b[agent]))
            for (a, at_a), (b, at_b) in pairwise(zip(knots, rows))
        ]
        for kind, agent in {kind: agent for agent, kind in enumerate(kinds)}.items()
    }
    objective: Curve = []
    upper = 1 if (setting.objective == "max") == (setting.sense > 0) else -1
    for gap, (a, b) in enumerate(pairwise(knots)):
        if setting.objective == "social":
            objective.append(((a, 0), (b, 0), *_line(a, sum(rows[gap]), b, sum(rows[gap + 1]))))
        else:
            lines = [(curve[gap][2] * upper, curve[gap][3] * upper) for curve in curves.values()]
            objective += [((u, 0), (v, 0), s * upper, c * upper) for u, v, s, c in _envelope(lines, a, b)]
    return [curves[kind] for kind in kinds], objective


def _values(setting: Setting, profile: Profile, y: Rational) -> list[Rational]:
    if isinstance(setting, CongestedSetting):
        return congested.costs(profile, y)
    function = setting.model.cost or setting.model.utility
    assert function is not None
    return [function(profile, agent, y) * setting.sense for agent in range(len(profile.groups))]


def _envelope(lines: Sequence[tuple[Rational, Rational]], a: Rational, b: Rational) -> Iterator[tuple[Rational, ...]]:
    """The highest of some lines, from a to b."""
    while a < b:
        _, slope, intercept = max([(s * a + c, s, c) for s, c in lines])
        until = min([b] + [(intercept - c) / (s - slope) for s, c in lines if s > slope])
        yield a, until, slope, intercept
        a = until
