"""Attributes that a method assigns before it reads them, as in `self.xs = sorted(...)`. They are no state."""

from collections.abc import Callable, Iterable

from adversary._usercode.observed import STATE, doubt

_MISSING = object()


class _Scratch:
    """On an object that outlives the call, the attribute lasts for one call, and reading an older value is doubted."""

    def __init__(self, name: str, default: object, lasting: set[int]) -> None:
        self._name = name
        self._default = default
        self._lasting = lasting
        self.values: dict[int, object] = {}

    def __get__(self, instance: object, owner: type | None = None) -> object:
        if id(instance) in self.values:
            return self.values[id(instance)]
        if id(instance) in self._lasting:
            doubt(STATE)
        value = self._default if instance is None else vars(instance).get(self._name, self._default)
        if value is _MISSING:
            raise AttributeError(self._name)
        return value

    def __set__(self, instance: object, value: object) -> None:
        if id(instance) in self._lasting:
            self.values[id(instance)] = value
        else:
            vars(instance)[self._name] = value


def install(kind: type, names: Iterable[str], lasting: set[int]) -> list[Callable[[], None]]:
    """Make these attributes of a copied class last for one call, and return the functions that clear them.

    `lasting` has the ids of the copied instances.
    """
    clears: list[Callable[[], None]] = []
    for name in names:
        default = next((vars(base)[name] for base in kind.__mro__ if name in vars(base)), _MISSING)
        if not hasattr(type(default), "__get__"):
            scratch = _Scratch(name, default, lasting)
            setattr(kind, name, scratch)
            clears.append(scratch.values.clear)
    return clears
