"""A profile: where each agent is, and in which group."""

import dataclasses
import numbers
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, NoReturn, SupportsFloat, TypeVar

from adversary._domains.written import ProfileData, describe
from adversary._errors import InputError, brief
from adversary._limits import MAX_GROUPS
from adversary._numbers.rationals import format_exact

T = TypeVar("T")
U = TypeVar("U")

if TYPE_CHECKING:
    import typing_extensions

    # In a user's annotation, a bare `Profile` holds floats.
    T_co = typing_extensions.TypeVar("T_co", covariant=True, default=float)
else:
    T_co = TypeVar("T_co", covariant=True)


class _Parameters(dict[str, T]):
    """A dict that is read-only and hashable, so that a profile is too."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[object, ...]:
        return _Parameters, (dict(self),)

    def __setitem__(self, name: str, value: T) -> NoReturn:
        raise TypeError("a profile's parameters cannot be changed")


_NO_PARAMETERS: _Parameters[object] = _Parameters()


@dataclass(frozen=True, init=False)
class Profile(Generic[T_co]):
    """Agents on [0, 1]. `locations` and `groups` are in agent order, and `alphas` has one entry a group.

    Left out, `groups` puts everyone in group 0, and `alphas` is 0 for every group.
    To copy a profile with a change, use `dataclasses.replace`.
    """

    locations: tuple[T_co, ...]
    groups: tuple[int, ...]
    alphas: tuple[T_co, ...]
    parameters: Mapping[str, T_co]

    def __init__(
        self,
        locations: Iterable[T_co],
        groups: Iterable[int] | None = None,
        alphas: Iterable[T_co] | None = None,
        parameters: Mapping[str, T_co] | None = None,
    ) -> None:
        fields = self.__dict__  # The search builds millions: this is the quick way into a frozen dataclass.
        fields["locations"] = locations = tuple(locations)
        fields["groups"] = groups = (0,) * len(locations) if groups is None else tuple(groups)
        fields["alphas"] = (0,) * count_groups(groups) if alphas is None else tuple(alphas)
        fields["parameters"] = _Parameters(parameters) if parameters else _NO_PARAMETERS

    def to_dict(self: "Profile[SupportsFloat | str]") -> ProfileData:
        """The JSON form, with exact numbers as strings."""
        text = convert(self, _as_text)
        data = ProfileData(locations=list(text.locations), groups=list(text.groups), alphas=list(text.alphas))
        if text.parameters:
            data["parameters"] = dict(text.parameters)
        return data

    def __str__(self: "Profile[SupportsFloat | str]") -> str:
        return describe(self.to_dict())


def _as_text(number: SupportsFloat | str) -> str:
    return number if isinstance(number, str) else format_exact(number)


def count_groups(groups: tuple[object, ...]) -> int:
    """How many groups these labels need, counted from 0. A label that is no such number is refused."""
    highest = 0
    for group in groups:
        if isinstance(group, bool) or not isinstance(group, numbers.Integral) or not 0 <= int(group) < MAX_GROUPS:
            raise InputError(f"{brief(group)} is not a group. Number the groups from 0 to at most {MAX_GROUPS - 1}.")
        highest = max(highest, int(group))
    return highest + 1


def convert(profile: Profile[T], number: Callable[[T], U]) -> Profile[U]:
    """The same profile in another number type."""
    locations: list[U] = []
    previous = object()  # no location yet
    for x in profile.locations:
        if x is not previous:  # The agents of a cluster share one object, so a crowd is converted once.
            previous = x
            converted = number(x)
        locations.append(converted)
    parameters = {name: number(value) for name, value in profile.parameters.items()}
    return Profile(locations, profile.groups, map(number, profile.alphas), parameters)


def with_report(profile: Profile[T], agent: int, location: T, group: int) -> Profile[T]:
    """The profile in which one agent reports this location and group."""
    locations = list(profile.locations)
    locations[agent] = location
    groups = list(profile.groups)
    groups[agent] = group
    return dataclasses.replace(profile, locations=tuple(locations), groups=tuple(groups))


def group_sizes(profile: Profile[object]) -> list[int]:
    """The number of agents in each group, empty ones included."""
    sizes = [0] * len(profile.alphas)
    for group in profile.groups:
        sizes[group] += 1
    return sizes
