"""Traced runs in which users' code cannot tell the order of the agents, or their groups.

The code gets stand-ins that answer only what is the same in every order: `len`, `sorted`, `min`, `max` and `sum` of a
list, and an agent's own entry in it. Any other use ends the run with `Peeked`. So a run that does end would have taken
the same steps in every order, and with any groups.
"""

from __future__ import annotations

import copy
import enum
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NoReturn, SupportsFloat, cast

from adversary._domains.profile import Profile
from adversary._numbers.exact import quickly_sorted

Function = Callable[..., object]


class Detail(enum.Flag):
    """What code may depend on, beyond where the agents are and what attributes they have."""

    ORDER = enum.auto()  # the agents' indices
    LABELS = enum.auto()  # the groups' numbers, and how many groups are empty
    GROUPS = enum.auto()  # who shares a group with whom, and the alphas


class Peeked(BaseException):
    """The code asked for a hidden detail. It is no Exception, so that users' code does not swallow it."""


@dataclass
class Blindfold:
    """Hides details from the functions that run while it is worn. A detail that one asks for is no longer hidden."""

    hidden: Detail
    anonymous: Collection[str] = ()  # the roles of built-in functions that are known to ignore the order and the labels

    @contextmanager
    def worn(self) -> Iterator[None]:
        """Raises Peeked if the code asked for a hidden detail, even if it has caught that."""
        hidden = self.hidden
        _worn.blindfold = self
        try:
            yield
        finally:
            _worn.blindfold = None
            if self.hidden != hidden:
                raise Peeked

    def reveal(self, detail: Detail) -> NoReturn:
        self.hidden &= ~detail
        raise Peeked


class _Worn(threading.local):
    blindfold: Blindfold | None = None


_worn = _Worn()


def blindfolded(role: str, function: Function) -> Function:
    """The function, which gets stand-ins for whatever the blindfold that is now worn hides."""
    blindfold = _worn.blindfold
    if blindfold is None:
        return function
    is_anonymous = role in blindfold.anonymous
    # A function that asks for the groups may read their labels too, unless it is known to be anonymous.
    of_groups = blindfold.hidden & (Detail.GROUPS if is_anonymous else Detail.GROUPS | Detail.LABELS)
    hides_order = Detail.ORDER in blindfold.hidden and not is_anonymous
    if not (of_groups or hides_order):
        return function

    def unordered(values: object) -> _Unordered:
        return _Unordered(blindfold, Detail.ORDER, cast(Sequence[object], values))

    def with_stand_ins(profile: Profile[SupportsFloat], *arguments: object) -> object:
        masked = copy.copy(profile)
        fields = vars(masked)
        if hides_order:
            fields["locations"] = unordered(profile.locations)
            fields["groups"] = unordered(profile.groups)
            fields["attributes"] = {name: unordered(values) for name, values in profile.attributes.items()}
            if role in ("cost", "utility"):
                arguments = (_Agent(blindfold, Detail.ORDER, cast(int, arguments[0])), *arguments[1:])
            elif role == "objective":
                arguments = (unordered(arguments[0]),)
        if of_groups:
            fields["groups"] = _Counted(blindfold, of_groups, profile.groups)
            fields["alphas"] = _Hidden(blindfold, of_groups)
        return function(masked, *arguments)

    return with_stand_ins


class _Hidden:
    """In place of a tuple or an int. Whatever could be done with those reveals the detail instead."""

    def __init__(self, blindfold: Blindfold, detail: Detail) -> None:
        self._blindfold = blindfold
        self._detail = detail

    def _peek(self, *arguments: object, **keywords: object) -> NoReturn:
        self._blindfold.reveal(self._detail)

    __getattr__ = _peek
    __class__ = property(_peek)  # `isinstance` asks for it.


# Every special method of a list or an int peeks, except those that a stand-in needs in order to exist.
_OWN = "__class__ __class_getitem__ __doc__ __getattribute__ __init__ __init_subclass__ __new__ __setattr__"
for _name in {*dir(list), *dir(int)}.difference(_OWN.split(), ["__subclasshook__"]):
    if _name.startswith("__"):
        setattr(_Hidden, _name, _Hidden._peek)
Sequence.register(_Hidden)  # Otherwise a `match` would pass it over without asking anything.


class _Agent(_Hidden):
    """An agent's index, which serves only to look up its own entries."""

    def __init__(self, blindfold: Blindfold, detail: Detail, index: int) -> None:
        super().__init__(blindfold, detail)
        self._index = index


class _Counted(_Hidden):
    """A list with an entry for each agent, of which only the length can be read."""

    def __init__(self, blindfold: Blindfold, detail: Detail, values: Sequence[object]) -> None:
        super().__init__(blindfold, detail)
        self._values = values

    def __len__(self) -> int:
        return len(self._values)


class _Unordered(_Counted):
    """A list with an entry for each agent, in an order that cannot be read."""

    def __getitem__(self, agent: object) -> object:
        return self._values[agent._index] if type(agent) is _Agent else self._peek()


def look_at(value: object) -> None:
    """For what no method of a stand-in gets to see, such as `type` and `is`."""
    if issubclass(type(value), _Hidden):
        cast(_Hidden, value)._peek()


def _in_any_order(function: Function, order: Callable[[Sequence[object]], Iterable[object]] = iter) -> Function:
    """The built-in, which also takes an unordered list. A `key` could break ties by the order, so not with one."""

    def stand_in(*arguments: object, **keywords: object) -> object:
        if len(arguments) == 1 and type(arguments[0]) is _Unordered and keywords.keys() <= {"reverse", "default"}:
            return function(order(arguments[0]._values), **keywords)
        return function(*arguments, **keywords)

    return stand_in


# A proof lists the agents from the left. Starting at the right end, `max` needs no cell for each tie.
BUILTINS = {
    "sorted": _in_any_order(quickly_sorted),
    "min": _in_any_order(min),
    "max": _in_any_order(max, reversed),
    "sum": _in_any_order(sum),
}
