"""Computes the paper's example. It goes past the cap on α and past y = 1, which no search may do."""

from fractions import Fraction

from adversary._domains.alpha import alpha_cap
from adversary._domains.profile import Profile
from adversary._models.builtin import congested_cost
from adversary._paper.aversion.result import Aversion, AversionCurve

_LOCATIONS = (Fraction(1, 10), Fraction(1), Fraction(1))
_ALPHAS = (Fraction(2, 5), Fraction(3, 5))
_FARTHEST = Fraction(3, 2)


def aversion() -> Aversion:
    return Aversion(locations=_LOCATIONS, curves=tuple(map(_curve, _ALPHAS)))


def _curve(alpha: Fraction) -> AversionCurve:
    profile = Profile(_LOCATIONS, alphas=[alpha])
    kinks = sorted({Fraction(0), *_LOCATIONS, _FARTHEST})
    points = tuple((y, congested_cost(profile, 0, y)) for y in kinks)
    return AversionCurve(alpha, alpha_cap(len(_LOCATIONS)) >= alpha, points)
