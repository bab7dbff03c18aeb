"""Runs of a model at one outcome."""

from typing import TypeAlias

from adversary._domains.outcome import Place, map_place
from adversary._domains.profile import Profile, convert
from adversary._errors import InputError
from adversary._lower.lotteries.outcomes import MAX_CHOICES
from adversary._models.setting import Setting
from adversary._numbers.infinity import is_infinite
from adversary._numbers.types import N, Rational
from adversary._usercode.arithmetic import Arithmetic
from adversary._usercode.confirm import exactly
from adversary._usercode.errors import FunctionError

Values: TypeAlias = tuple[Rational | None, ...]


def values_at(setting: Setting, profile: Profile[N], place: Place[N], is_listed: bool = True) -> list[N | None]:
    """Each agent's cost, and last the objective, as `Costs` has them. `is_listed` is false for no candidate."""
    if is_listed and setting.allowed.is_feasible(profile, place):
        costs = setting.values(profile, place)
        return [_signed(setting, value) for value in (*costs, setting.objective_of(profile, costs))]
    try:  # A lie may lead to an outcome that the true profile does not allow.
        return [*(_signed(setting, cost) for cost in setting.values(profile, place)), None]
    except FunctionError:
        return [None] * (len(profile.groups) + 1)


def _signed(setting: Setting, value: N) -> N | None:
    if not is_infinite(value):
        return value if setting.sense > 0 else -value
    if setting.sense < 0 or value < 0:
        raise InputError("A bound for lotteries takes no infinite utility, and no cost of -inf. Use finite values.")
    return None


def exact_values(setting: Setting, profile: Profile[Rational], place: Place[Rational], is_listed: bool) -> Values:
    """`values_at` in rationals, once the unchanged code agrees."""

    def run(arithmetic: Arithmetic[N]) -> Values:
        given, _, back = arithmetic
        values = values_at(setting, convert(profile, given), map_place(place, given), is_listed)
        return tuple(None if value is None else back(value) for value in values)

    values, why_inexact = exactly([*setting.functions.values()], run)
    if why_inexact:
        raise not_exact(why_inexact, profile)
    return values


def exact_candidates(setting: Setting, profile: Profile[Rational]) -> list[Place[Rational]]:
    """The model's `candidates`, once the unchanged code agrees."""

    def run(arithmetic: Arithmetic[N]) -> list[Place[Rational]]:
        given, number, back = arithmetic
        return [map_place(place, back) for place in setting.allowed.listed(convert(profile, given), number) or ()]

    places, why_inexact = exactly(setting.allowed.functions, run)
    if why_inexact:
        raise not_exact(why_inexact, profile)
    if len(places) > MAX_CHOICES:
        raise InputError(f"A bound for lotteries takes at most {MAX_CHOICES:,} candidates. Try fewer --agents.")
    return places


def not_exact(reason: str, profile: Profile[Rational]) -> InputError:
    return InputError(
        f"A bound for lotteries needs exact costs, but on the profile {profile}, {reason}. "
        "Write the model with + - * /, abs, min, max and comparisons."
    )
