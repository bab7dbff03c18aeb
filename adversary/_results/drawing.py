"""Computing the curves of a figure, which may fail without costing the user the figure itself."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar, cast

from adversary import _cutoff
from adversary._domains.outcome import Place, map_place
from adversary._domains.profile import Profile, convert
from adversary._errors import AdversaryError
from adversary._models.setting import Setting
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import N, Rational
from adversary._render.outcome_parts import OutcomeParts
from adversary._results.reloading import CannotReplay
from adversary._results.result import Drawing
from adversary._runs import options
from adversary._runs.deadline import overtime
from adversary._usercode.arithmetic import Arithmetic
from adversary._usercode.confirm import exactly

D = TypeVar("D", bound=Drawing)
T = TypeVar("T")

_SECONDS_TO_DRAW = 0.5  # past a command's deadline


def try_drawing(cls: type[D], load: Callable[[], T], compute: Callable[[T], D]) -> D:
    """`compute(load())`. If users' code cannot be loaded, or the time is up, an empty drawing that says why."""
    try:
        loaded = load()
    except CannotReplay as error:
        # Its own message adds a remedy that only `verify` offers. The cause has none.
        return cls(missing=str(error.__cause__ or error))
    except AdversaryError as error:
        return cls(missing=str(error))
    try:
        with _cutoff.until(overtime(options.command_deadline, _SECONDS_TO_DRAW)):
            return compute(loaded)
    except _cutoff.OutOfTime:
        return cls(missing="The time ran out. Save the result as JSON, and draw it with `adversary figure`.")


def candidate_places(setting: Setting, profile: Profile[Rational]) -> list[Place[Fraction]] | None:
    """The outcomes that the model lists for this profile. None if it has no `candidates`."""
    allowed = setting.allowed
    if allowed.candidates is None:
        return None

    def run(arithmetic: Arithmetic[N]) -> list[Place[Rational]]:
        given, number, back = arithmetic
        return [map_place(place, back) for place in allowed.listed(convert(profile, given), number) or ()]

    places, _ = exactly(allowed.functions, run)
    return [map_place(place, to_fraction) for place in places]


def candidate_sites(
    parts: OutcomeParts, places: Sequence[Place[Fraction]] | None
) -> tuple[Place[Fraction], ...] | None:
    """Each location at which one of these outcomes has a facility."""
    sites = dict.fromkeys(site for place in places or () for site in parts.sites(place))
    return cast(tuple[Place[Fraction], ...], tuple(sites)) or None
