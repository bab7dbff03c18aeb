"""The curves of the instance and of the lie. They need the user's functions, so they are saved as data."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import pairwise

from gmpy2 import mpq

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.alpha import overfilled_group
from adversary._domains.checks import profile_from_dict
from adversary._domains.outcome import Place
from adversary._domains.profile import Profile, convert
from adversary._models.setting import Setting
from adversary._numbers.rationals import parse_exact, to_float
from adversary._numbers.types import Rational
from adversary._questions.subject import Subject
from adversary._render import figure_text
from adversary._render.terminal_text import Data
from adversary._runs import options
from adversary._runs.deadline import overtime
from adversary._usercode.errors import FunctionError

_GRID, _MOST_MARKS, _MOST_SAMPLES = 48, 48, 900
_FINEST = mpq(1, 2**14)  # A curve that is still not straight over this distance has a jump.
_STRAIGHT = 1e-3  # as a share of a curve's range
_MOST_AGENTS, _MOST_GROUPS = 8, 6  # that get a curve or a bar of their own
_TO_DRAW = 0.5  # seconds past a command's deadline


def in_time(curves: Callable[[], Data]) -> Data:
    """These curves, or why they are missing: a command that is past its deadline cannot wait long for them."""
    try:
        with _cutoff.until(overtime(options.command_deadline, _TO_DRAW)):
            return curves()
    except OutOfTime:
        return {"missing": "The time ran out. Save the result as JSON, and draw it with `adversary figure`."}


def instance_curves(result: Data, setting: Setting) -> Data:
    """The objective as each facility in turn leaves the optimum; with one facility, each agent's value too."""
    exact = profile_from_dict(figure_text.profile(result))
    profile = convert(exact, float)
    best = tuple(float(parse_exact(y)) for _, y in figure_text.sites(result["optimal_outcome"]))
    marks = [parse_exact(y) for side in ("optimal_outcome", "outcome") for _, y in figure_text.sites(result[side])]
    marks += [x for x, _ in Counter(exact.locations).most_common()]

    def place(k: int, y: Rational) -> Place:
        moved = (*best[:k], float(y), *best[k + 1 :])
        return moved if len(moved) > 1 else moved[0]

    def objective(k: int, y: Rational) -> float:
        return setting.value_at(profile, place(k, y))

    def own(agent: int, y: Rational) -> float:
        return values(y)[agent]

    values = cache(lambda y: setting.values(profile, float(y)))
    unlike = {pair: agent for agent, pair in enumerate(zip(exact.locations, exact.groups))}
    return {
        "objective": [trace(partial(objective, k), marks) for k in range(len(best))],
        "agents": [
            {"group": group, "curve": trace(partial(own, i), marks)}
            for (_, group), i in unlike.items()
            if len(best) == 1 and len(unlike) <= _MOST_AGENTS
        ],
    }


def lie_curves(result: Data, subject: Subject) -> Data:
    """The first liar's true value against their report, while everyone else reports as in the lie."""
    question, liar, setting = result["question"], result["agents"][0], subject.setting
    truth, told = profile_from_dict(result["witness"]), profile_from_dict(result["after"], overfill=True)

    def value(group: int, x: Rational) -> float | None:
        locations, groups = list(told.locations), list(told.groups)
        locations[liar], groups[liar] = x, group
        report = Profile(locations, groups, told.alphas, told.parameters)
        if not question["overfill"] and (overfilled_group(report) is not None or not setting.exact_validity(report)):
            return None
        # Exactly, since a mechanism's ties are just where floats go wrong.
        return to_float(setting.exact_values(truth, subject.mechanism.replay(report)[0], (liar,))[0][0])

    groups = dict.fromkeys([truth.groups[liar], told.groups[liar]])
    if question["private"] == "group":
        shown = list(groups | dict.fromkeys(range(len(truth.alphas))))[:_MOST_GROUPS]
        return {"reports": [{"group": j, "value": _tried(partial(value, j), truth.locations[liar])} for j in shown]}
    marks = [truth.locations[liar], told.locations[liar], *dict.fromkeys(told.locations)]
    return {"reports": [{"group": j, "curve": trace(partial(value, j), marks)} for j in groups]}


def _tried(function: Callable[[Rational], float | None], x: Rational) -> float | None:
    _cutoff.check()
    try:
        return function(x)
    except FunctionError:  # The result stands without this point, so the curve just has a gap.
        return None


def trace(function: Callable[[Rational], float | None], marks: Iterable[Rational]) -> list[list[float | None]]:
    """A function on [0, 1] as a few points to join, with None as the height at a jump and where it has no value."""
    xs = {mpq(k, _GRID) for k in range(_GRID + 1)} | set(list(marks)[:_MOST_MARKS])
    known = {x: _tried(function, x) for x in sorted(xs)}
    heights = [y for y in known.values() if y is not None] or [0.0]
    slack = _STRAIGHT * (max(heights) - min(heights)) + 1e-12
    unsure = list(pairwise(known))
    for low, high in unsure:  # It grows meanwhile, so the coarse pieces come first.
        middle, a, b = (low + high) / 2, known[low], known[high]
        if high - low < _FINEST:
            if a is not None and b is not None and abs(a - b) > 10 * slack:
                known[middle] = None
        elif len(known) < _MOST_SAMPLES:
            y = known[middle] = _tried(function, middle)
            if (a, y, b) != (None,) * 3 and (a is None or y is None or b is None or abs(y - (a + b) / 2) > slack):
                unsure += [(low, middle), (middle, high)]
    return [_rounded(x, y) for x, y in _corners(sorted(known.items()), slack / 100)]


def _corners(points: list[tuple[Rational, float | None]], slack: float) -> list[tuple[Rational, float | None]]:
    """Without the points that lie on a straight piece, or inside a gap."""
    kept = points[:1]
    for (x, y), (next_x, next_y) in pairwise(points[1:]):
        last_x, last_y = kept[-1]
        if y is None or last_y is None or next_y is None:
            needed = (y, last_y) != (None, None)
        else:
            slopes = (y - last_y) / float(x - last_x), (next_y - y) / float(next_x - x)
            needed = abs(slopes[0] - slopes[1]) > slack
        kept += [(x, y)] * needed
    return kept + points[-1:]


def _rounded(x: Rational, y: float | None) -> list[float | None]:
    return [round(float(x), 6), None if y is None else float(f"{y:.6g}")]
