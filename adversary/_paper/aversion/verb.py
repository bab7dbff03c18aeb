"""Figure 1 of Peng and Zhou, computed from the cost formula."""

from dataclasses import dataclass
from fractions import Fraction

from adversary._domains.alpha import overfilled_group
from adversary._domains.profile import Profile
from adversary._models.builtin import congested_cost
from adversary._results.result import Result

# The paper's example. It goes past the cap on α and past y = 1, which no search may do.
_LOCATIONS = (Fraction(1, 10), Fraction(1), Fraction(1))
_ALPHAS = (Fraction(2, 5), Fraction(3, 5))
_FARTHEST = Fraction(3, 2)


@dataclass(frozen=True)
class Curve:
    alpha: Fraction
    valid: bool  # whether α is within its cap
    points: tuple[tuple[Fraction, Fraction], ...]  # (facility, the first agent's cost); straight in between


@dataclass(frozen=True, kw_only=True)
class Aversion(Result):
    _kind = "aversion"
    locations: tuple[Fraction, ...]
    curves: tuple[Curve, ...]


def aversion() -> Aversion:
    kinks = sorted({Fraction(0), *_LOCATIONS, _FARTHEST})
    profiles = [Profile(_LOCATIONS, alphas=[alpha]) for alpha in _ALPHAS]
    curves = (
        Curve(p.alphas[0], overfilled_group(p) is None, tuple((y, congested_cost(p, 0, y)) for y in kinks))
        for p in profiles
    )
    return Aversion(_record={}, locations=_LOCATIONS, curves=tuple(curves))
