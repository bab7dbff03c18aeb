"""A profile: where each agent is, in which group, and with which attributes."""

import dataclasses
import numbers
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, NoReturn, SupportsFloat, TypeVar, cast

from adversary._domains.spaces import element
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element, element_data, map_numbers
from adversary._domains.spaces.interval import UNIT_INTERVAL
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
        raise TypeError("a profile's parameters and attributes cannot be changed")


_NO_PARAMETERS: _Parameters[Any] = _Parameters()


@dataclass(frozen=True, init=False, repr=False)
class Profile(Generic[T_co]):
    """Agents in a space. `locations`, `groups` and each attribute are in agent order; `alphas` has one entry a group.

    Left out, `groups` puts everyone in group 0, `alphas` is 0 for every group, and `space` is [0, 1].
    `parameters` and `attributes` map the model's names to a number, and to a value for each agent.
    To copy a profile with a change, use `dataclasses.replace`.
    """

    locations: tuple[T_co, ...]
    groups: tuple[int, ...]
    alphas: tuple[T_co, ...]
    parameters: Mapping[str, T_co]
    # A profile holds these two only if they are given, which keeps the usual one quick to build.
    attributes: Mapping[str, tuple[Any, ...]] = _NO_PARAMETERS  # The model's domains say what their values are.
    space: Domain = field(default=UNIT_INTERVAL, hash=False)

    def __init__(
        self,
        locations: Iterable[T_co],
        groups: Iterable[int] | None = None,
        alphas: Iterable[T_co] | None = None,
        parameters: Mapping[str, T_co] | None = None,
        attributes: Mapping[str, Iterable[object]] | None = None,
        space: Domain | None = None,
    ) -> None:
        fields = self.__dict__  # The search builds millions: this is the quick way into a frozen dataclass.
        fields["locations"] = locations = tuple(locations)
        fields["groups"] = groups = (0,) * len(locations) if groups is None else tuple(groups)
        fields["alphas"] = (0,) * count_groups(groups) if alphas is None else tuple(alphas)
        fields["parameters"] = _Parameters(parameters) if parameters else _NO_PARAMETERS
        if attributes:
            fields["attributes"] = _Parameters({name: tuple(values) for name, values in attributes.items()})
        if space is not None:
            fields["space"] = space

    def to_dict(self: "Profile[SupportsFloat | str]") -> ProfileData:
        """The JSON form, with exact numbers as strings."""
        text = convert(self, _as_text)
        locations = list(text.locations if self.space.is_number else map(element_data, text.locations))
        data = ProfileData(locations=locations, groups=list(text.groups), alphas=list(text.alphas))
        if text.parameters:
            data["parameters"] = dict(text.parameters)
        if text.attributes:
            data["attributes"] = {name: list(map(element_data, values)) for name, values in text.attributes.items()}
        if self.space != UNIT_INTERVAL:
            data["space"] = self.space.to_dict()
        return data

    def __repr__(self) -> str:
        """The inline notation, with each number as it prints. It is never cut, since code may use it as a key."""
        with suppress(Exception):  # A user's profile may hold anything. It is then shown field by field.
            lengths = {len(self.locations), len(self.groups), *map(len, self.attributes.values())}
            if len(lengths) == 1 and min(self.groups) >= 0:
                notation = str(convert(self, lambda x: str(x).removesuffix(".0")))
                return f"<Profile {notation}{'' if self.space == UNIT_INTERVAL else f' on {self.space}'}>"
        shown = [spec for spec in dataclasses.fields(self) if getattr(self, spec.name) != spec.default]
        return f"Profile({', '.join(f'{spec.name}={getattr(self, spec.name)!r}' for spec in shown)})"

    def __str__(self: "Profile[SupportsFloat | str]") -> str:
        return describe(self.to_dict())


def _as_text(number: SupportsFloat | str) -> str:
    return number if isinstance(number, str) else format_exact(number)


def count_groups(groups: tuple[object, ...]) -> int:
    """How many groups these labels need, counted from 0. A label that is no such number is refused."""
    highest = 0
    for group in groups:
        if type(group) is int and 0 <= group <= highest:
            continue
        if isinstance(group, bool) or not isinstance(group, numbers.Integral) or not 0 <= int(group) < MAX_GROUPS:
            raise InputError(f"{brief(group)} is not a group. Number the groups from 0 to at most {MAX_GROUPS - 1}.")
        highest = max(highest, int(group))
    return highest + 1


def number_of(profile: Profile[T]) -> T:
    """One of the profile's numbers, which shows their type. A location may be a tuple or a label, but an α never is."""
    return profile.locations[0] if profile.space.is_number else profile.alphas[0]


def numbers_of(profile: Profile[T]) -> Iterator[T]:
    """Every number in the profile."""
    yield from profile.locations if profile.space.is_number else element.numbers_of(profile.locations)
    yield from profile.alphas
    yield from profile.parameters.values()
    for values in profile.attributes.values():
        yield from cast("Iterator[T]", element.numbers_of(values))


def convert(profile: Profile[T], number: Callable[[T], U]) -> Profile[U]:
    """The same profile in another number type. Labels stay as they are."""
    if profile.space.is_number and not (profile.parameters or profile.attributes):  # Every replay comes here.
        alphas = map(number, profile.alphas)
        return Profile(_converted(profile.locations, number), profile.groups, alphas, None, None, profile.space)

    def value(x: Element[T]) -> U:
        return cast(U, map_numbers(x, number))

    locations = _converted(profile.locations, number if profile.space.is_number else value)
    parameters = {name: number(x) for name, x in profile.parameters.items()}
    attributes = {name: _converted(xs, value) for name, xs in profile.attributes.items()} if profile.attributes else {}
    return Profile(locations, profile.groups, map(number, profile.alphas), parameters, attributes, profile.space)


def _converted(values: Iterable[T], convert_one: Callable[[T], U]) -> list[U]:
    found: list[U] = []
    previous = object()  # no value yet
    for x in values:
        if x is not previous:  # The agents of a cluster share one object, so a crowd is converted once.
            previous = x
            converted = convert_one(x)
        found.append(converted)
    return found


def with_report(
    profile: Profile[T], agent: int, location: T, group: int, attributes: Mapping[str, object] = _NO_PARAMETERS
) -> Profile[T]:
    """The profile in which one agent reports this location, this group, and these values of some attributes."""

    def replaced(values: tuple[U, ...], value: U) -> tuple[U, ...]:
        return (*values[:agent], value, *values[agent + 1 :])

    reported = {name: replaced(profile.attributes[name], value) for name, value in attributes.items()}
    return dataclasses.replace(
        profile,
        locations=replaced(profile.locations, location),
        groups=replaced(profile.groups, group),
        attributes={**profile.attributes, **reported},
    )


def group_sizes(profile: Profile[object]) -> list[int]:
    """The number of agents in each group, empty ones included."""
    sizes = [0] * len(profile.alphas)
    for group in profile.groups:
        sizes[group] += 1
    return sizes


def reports(profile: Profile[Hashable]) -> Iterator[tuple[Hashable, ...]]:
    """What each agent reports: its location, its group and its attributes."""
    return zip(profile.locations, profile.groups, *profile.attributes.values())
