"""All that a copy could carry from one call to the next. It is put back after a run, and a change is reported."""

import operator
from collections import deque
from collections.abc import Callable
from types import CellType, MemberDescriptorType
from typing import TYPE_CHECKING, TypeGuard

from adversary._usercode.introspection import held_by

if TYPE_CHECKING:
    import numpy as np

_MISSING = object()


class _Holder:
    """A mutable object, and what it should hold."""

    def __init__(self, value: object) -> None:
        self.value = value
        self.held = _contents(value)
        # An array of machine numbers makes new objects each time that it is read.
        self._differ = operator.ne if is_array(value) and value.dtype.kind != "O" else operator.is_not

    def has_changed(self) -> bool:
        now = _contents(self.value)
        return len(now) != len(self.held) or any(map(self._differ, now, self.held))


class State:
    def __init__(self) -> None:
        self._holders: dict[int, _Holder] = {}
        self._cached: list[_Holder] = []  # what the caches handed out in this run
        self.caches: list[Callable[[], None]] = []  # each empties one

    def watch(self, value: object) -> None:
        """From now on, restore this object to what it holds now."""
        self._holders[id(value)] = _Holder(value)

    def watch_cached(self, value: object, depth: int = 6) -> None:
        """A cache is harmless, unless what it holds is changed afterwards."""
        is_number = hasattr(value, "conjugate") and not is_array(value)
        if is_number or isinstance(value, str | None):
            return
        holder = _Holder(value)
        if holder.held or isinstance(value, dict | list | set | deque):
            self._cached.append(holder)
        if depth and not callable(value):
            for part in [*holder.held, getattr(value, "__dict__", None)]:
                self.watch_cached(part, depth - 1)

    def define(self, scope: dict[str, object], name: str, value: object) -> None:
        """Add to a watched namespace, without that counting as a change."""
        holder = self._holders[id(scope)]
        count = len(holder.held) // 2
        holder.held = [*holder.held[:count], name, *holder.held[count:], value]
        scope[name] = value

    def restore(self) -> list[object]:
        """Put back what each object should hold, and return those that had changed."""
        changed = [holder for holder in self._holders.values() if holder.has_changed()]
        for holder in changed:
            _refill(holder.value, holder.held)
        changed += [holder for holder in self._cached if holder.has_changed()]
        self._cached.clear()
        for clear in self.caches:
            clear()
        return [holder.value for holder in changed]


def is_array(value: object) -> "TypeGuard[np.ndarray]":
    """Whether it is a numpy array. This does not import numpy."""
    return hasattr(type(value), "__array_finalize__")


def slots(value: object) -> list[MemberDescriptorType]:
    """The descriptors of all the object's slots."""
    kinds = (kind for kind in type(value).__mro__ if "__slots__" in vars(kind))
    return [slot for kind in kinds for slot in vars(kind).values() if isinstance(slot, MemberDescriptorType)]


def _attributes(kind: type) -> dict[str, object]:
    return {name: part for name, part in vars(kind).items() if not name.startswith("__")}


def _contents(value: object) -> list[object]:
    """What a mutable object holds. For a dict, that is its keys and then its values."""
    if isinstance(value, dict):
        return [*value, *value.values()]
    if isinstance(value, list | tuple | set | deque):
        return list(value)
    if isinstance(value, type):
        return _contents(_attributes(value))
    if isinstance(value, CellType):
        return held_by(value)
    if is_array(value):
        return list(value.ravel().tolist())
    return [getattr(value, slot.__name__, _MISSING) for slot in slots(value)]


def _refill(value: object, held: list[object]) -> None:
    """The inverse of `_contents`."""
    pairs = zip(held, held[len(held) // 2 :])
    if isinstance(value, dict):
        value.clear()
        for key, part in pairs:
            value[key] = part
    elif isinstance(value, list | deque):
        value.clear()
        value.extend(held)
    elif isinstance(value, set):
        value.clear()
        value.update(held)
    elif isinstance(value, type):
        for name in _attributes(value):
            delattr(value, name)
        for key, part in pairs:
            setattr(value, str(key), part)
    elif isinstance(value, CellType):
        value.cell_contents = held[0] if held else None
    elif is_array(value):
        value.flat[:] = held
    else:
        for slot, part in zip(slots(value), held):
            if part is not _MISSING:
                slot.__set__(value, part)
