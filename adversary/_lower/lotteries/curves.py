"""Costs as piecewise linear curves along the one coordinate of an outcome."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import TypeAlias

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile, convert
from adversary._domains.spaces.domain import Choices
from adversary._domains.spaces.element import element_text
from adversary._errors import InputError
from adversary._lower.curves.between_agents import linear_curves
from adversary._lower.curves.cost_curves import needs_no_tracing
from adversary._lower.curves.formulas import where_alike
from adversary._lower.lotteries.outcomes import Point, outcome_domain, place_of
from adversary._lower.lotteries.runs import exact_values, not_exact, values_at
from adversary._lower.regions import WHOLE, Endpoint, Line, Segment, around
from adversary._models.setting import Setting
from adversary._numbers.polynomial import UNIT, Polynomial, TooLarge
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._usercode.errors import FunctionError

Piece: TypeAlias = tuple[Endpoint, Endpoint, Line | None]  # (start, stop, line); no line where the value is None
Curve: TypeAlias = list[Piece]  # from 0 to 1
_Cell: TypeAlias = tuple[Segment, list[Line | None]]  # a line for each column

_MAX_CELLS = 1_000
_SHARES = ONE / 7, ONE * 10 / 11  # where along each cell the unchanged code is asked
_TRACING_WORK = 2  # A traced cost takes about this many times as long as an exact one.


def curves_of(setting: Setting, profile: Profile[Rational], is_checked: bool) -> tuple[dict[Choices, list[Curve]], int]:
    """For each choice of an outcome, the curves of the agents and of the objective; and the work that they took."""
    agents = len(profile.groups)
    if not is_checked and needs_no_tracing(setting) and not setting.model.extensions:
        costs, objective = linear_curves(setting, profile)
        curves: list[Curve] = [[(start, stop, (a, b)) for start, stop, a, b in curve] for curve in (*costs, objective)]
        return {(): list(map(_joined, curves))}, agents
    by_choice = {}
    work = 0
    for choices in outcome_domain(setting, agents).all_choices():
        cells = sorted(_cells(setting, profile, choices), key=lambda cell: cell[0])
        if is_checked:
            for cell in cells:
                _check(setting, profile, choices, cell)
        columns = range(agents + 1)
        by_choice[choices] = [_joined([(*segment, lines[k]) for segment, lines in cells]) for k in columns]
        work += _TRACING_WORK * agents * len(cells)
    return by_choice, work


def value_at(curve: Curve, at: Endpoint) -> Rational | None:
    for _, stop, line in curve:
        if at <= stop:
            return _on_line(line, at[0])
    raise ValueError(f"{at} is outside [0, 1]")


def kinks(curve: Curve) -> Iterator[Endpoint]:
    """The ends of the curve's pieces. A limit stands for the point itself wherever the curve is continuous."""
    yield from WHOLE
    for (_, stop, before), (start, _, after) in pairwise(curve):
        x = stop[0]
        if _on_line(before, x) == _on_line(after, x):
            yield x, 0
        else:
            yield from (stop, start)


def _on_line(line: Line | None, x: Rational) -> Rational | None:
    return None if line is None else line[0] * x + line[1]


def _joined(curve: Curve) -> Curve:
    """The curve, with neighbouring pieces on one line made one."""
    joined = curve[:1]
    for start, stop, line in curve[1:]:
        if line == joined[-1][2]:
            start = joined.pop()[0]
        joined.append((start, stop, line))
    return joined


def _cells(setting: Setting, profile: Profile[Rational], choices: Choices) -> Iterator[_Cell]:
    """Cells that cover [0, 1]. Throughout each, the model's code takes the same branches."""
    uncovered = [WHOLE]
    for _ in range(_MAX_CELLS):
        segment = uncovered.pop()
        cell = _trace(setting, profile, choices, segment)
        yield cell
        uncovered += around(cell[0], segment)
        if not uncovered:
            return
    raise _not_linear(f"they have over {_MAX_CELLS:,} pieces", profile)


def _trace(setting: Setting, profile: Profile[Rational], choices: Choices, segment: Segment) -> _Cell:
    """The cell around the middle of a segment."""
    start, stop = segment
    middle = (start[0] + stop[0]) / 2
    domain = outcome_domain(setting, len(profile.groups))
    tape = Tape()
    place: Place[Traced] = domain.decode(choices, [variable(tape, middle)], traced(tape, 0))  # type: ignore[assignment]
    try:
        values = values_at(setting, convert(profile, partial(traced, tape)), place)
    except TooLarge:
        raise _not_linear("a formula is too large", profile) from None
    except FunctionError:
        exact_values(setting, profile, place_of(domain, Point(choices, (middle,))), True)  # shows the user's own fault
        raise not_exact("the model needs plain numbers", profile) from None
    if tape.escapes:
        raise not_exact(tape.escapes[0], profile)
    for comparison in tape.comparisons:
        if not _is_linear(comparison.polynomial):
            raise _not_linear("curved terms are compared", profile)
        start, stop = where_alike(comparison, start, stop)
    lines: list[Line | None] = []
    for column, value in enumerate(values):
        if value is None:
            lines.append(None)
        elif value.bottom == UNIT and _is_linear(value.top):
            lines.append((value.top.get((0,), ZERO), value.top.get((), ZERO)))
        else:
            what = "the objective" if column == len(profile.groups) else f"agent {column}'s value"
            raise _not_linear(f"{what} is curved", profile)
    return (start, stop), lines


def _is_linear(polynomial: Polynomial) -> bool:
    return all(len(monomial) < 2 for monomial in polynomial)


def _check(setting: Setting, profile: Profile[Rational], choices: Choices, cell: _Cell) -> None:
    """Refuse the cell unless an exact run and the unchanged code agree with its lines."""
    ((start, _), (stop, _)), lines = cell
    domain = outcome_domain(setting, len(profile.groups))
    for x in {start + share * (stop - start) for share in _SHARES}:
        place = place_of(domain, Point(choices, (x,)))
        if exact_values(setting, profile, place, True) != tuple(_on_line(line, x) for line in lines):
            raise not_exact(f"two runs at {element_text(place)} disagree", profile)


def _not_linear(reason: str, profile: Profile[Rational]) -> InputError:
    return InputError(
        "A bound for lotteries needs costs and an objective that are piecewise linear in the facility's location, but "
        f"on the profile {profile}, {reason}. Or give the model finitely many outcomes, with `candidates`."
    )
