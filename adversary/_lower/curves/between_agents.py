"""The curves of a model whose costs bend only at the agents. They follow from the costs there, with no tracing."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from adversary._domains.profile import Profile
from adversary._lower.regions import Line, LinearPiece, PiecewiseLinear, line_through, negated
from adversary._models.setting import Setting
from adversary._numbers.types import ONE, ZERO, Rational, total


def linear_curves(setting: Setting, profile: Profile[Rational]) -> tuple[list[PiecewiseLinear], PiecewiseLinear]:
    """Each agent's cost, and the objective, for a setting that `needs_no_tracing`. Utilities are negated."""
    knots = sorted({ZERO, ONE, *profile.locations})
    costs_at_knots = [_costs(setting, profile, y) for y in knots]
    reports = list(zip(profile.locations, profile.groups))
    one_agent_each = {report: agent for agent, report in enumerate(reports)}  # Agents who are alike share a curve.
    curves = {
        report: _interpolated(knots, [costs[agent] for costs in costs_at_knots])
        for report, agent in one_agent_each.items()
    }
    aggregate = setting.objective.traits.aggregate
    worst = "max" if setting.sense > 0 else "min"  # The least utility is the largest negated one.
    if aggregate == "sum":
        objective = _interpolated(knots, [total(costs) for costs in costs_at_knots])
    elif aggregate == worst:
        objective = _maximum(list(curves.values()))
    else:
        objective = negated(_maximum([negated(curve) for curve in curves.values()]))
    return [curves[report] for report in reports], objective


def _costs(setting: Setting, profile: Profile[Rational], y: Rational) -> list[Rational]:
    """Every agent's cost, or negated utility."""
    if all_costs := setting.traits.all_costs:
        values = all_costs(profile, y)
    else:
        # Such a model takes bare rationals, which are much quicker than `Exact` numbers.
        function: Callable[..., Any] | None = setting.model.cost or setting.model.utility
        assert function is not None
        values = [function(profile, agent, y) for agent in range(len(profile.groups))]
    return values if setting.sense > 0 else [-value for value in values]


def _interpolated(knots: Sequence[Rational], values: Sequence[Rational]) -> PiecewiseLinear:
    """The curve that has these values at the knots, and is linear between them."""
    return [((a, 0), (b, 0), *line_through(a, at_a, b, at_b)) for (a, at_a), (b, at_b) in pairwise(zip(knots, values))]


def _maximum(curves: Sequence[PiecewiseLinear]) -> PiecewiseLinear:
    """The pointwise maximum of curves with the same knots."""
    maximum: PiecewiseLinear = []
    for pieces in zip(*curves):
        (a, _), (b, _), _, _ = pieces[0]
        maximum += _upper_envelope([(slope, intercept) for _, _, slope, intercept in pieces], a, b)
    return maximum


def _upper_envelope(lines: Sequence[Line], a: Rational, b: Rational) -> Iterator[LinearPiece]:
    """The highest of the lines at each point from a to b."""
    while a < b:
        _, slope, intercept = max([(s * a + c, s, c) for s, c in lines])
        overtaken_at = [(intercept - c) / (s - slope) for s, c in lines if s > slope]
        until = min([b, *overtaken_at])
        yield (a, 0), (until, 0), slope, intercept
        a = until
