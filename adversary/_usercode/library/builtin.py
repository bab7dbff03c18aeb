"""The built-ins that would turn our numbers into floats, or tell them from floats.

`min`, `max`, `sorted`, `abs`, `sum`, `round`, `int`, sets and dicts only use the methods of our numbers, which record
each comparison. Some of them have a stand-in for another reason: see `blindfold.py`.
"""

import builtins
from collections.abc import Callable
from fractions import Fraction

from adversary._numbers.exact import Exact
from adversary._usercode import blindfold, reals
from adversary._usercode.observed import doubt


class StandIn(type):
    """A class that stands for another: it has the same instances and attributes, but calling it calls `make`."""

    real: type
    make: Callable[..., object]

    def __call__(cls, *arguments: object, **keywords: object) -> object:
        return cls.make(*arguments, **keywords)

    def __instancecheck__(cls, x: object) -> bool:
        return _isinstance(x, cls.real)

    def __subclasscheck__(cls, other: type) -> bool:
        return issubclass(other.real if isinstance(other, StandIn) else other, cls.real)

    def __getattr__(cls, name: str) -> object:
        return getattr(cls.real, name)


def standing_for(real: type, make: Callable[..., object]) -> StandIn:
    return StandIn(real.__name__, (), {"real": real, "make": staticmethod(make)})


def _isinstance(x: object, kinds: type | tuple[type, ...]) -> bool:
    return isinstance(0.5 if reals.is_ours(x) else x, kinds)


def _float(x: object = 0) -> object:
    return reals.real(x)


def _type(*arguments: object) -> object:
    if len(arguments) != 1:
        make: Callable[..., type] = type
        return make(*arguments)
    blindfold.look_at(arguments[0])
    return FLOAT if reals.is_ours(arguments[0]) or type(arguments[0]) is float else type(arguments[0])


def _fraction(top: object = 0, bottom: object = 1) -> object:
    if isinstance(top, str):
        return Exact(Fraction(top))
    return reals.real(top) if type(bottom) is int and bottom == 1 else reals.real(top) / reals.real(bottom)


def _pow(base: reals.Scalar, exp: reals.Scalar, mod: int | None = None) -> object:
    return reals.power(base, exp) if mod is None else pow(int(base), int(exp), mod)


def silent(*arguments: object, **keywords: object) -> None:
    """In place of `print`: the unchanged code does the printing."""


def doubted(function: Callable[..., object], reason: str) -> Callable[..., object]:
    """The function, each call of which rules out a proof."""

    def call(*arguments: object, **keywords: object) -> object:
        doubt(reason)
        return function(*arguments, **keywords)

    return call


def _on_numbers(function: Callable[[object], int]) -> Callable[[object], int]:
    """`hash`, which rules out a proof, or `id`, which does so on a number."""

    def call(x: object) -> int:
        blindfold.look_at(x)
        if function is hash or reals.is_ours(x):
            doubt(f"it calls `{function.__name__}`, which depends on more than a number's value")
        return function(x)

    return call


FLOAT = standing_for(float, _float)
FRACTION = standing_for(Fraction, _fraction)

BUILTINS: dict[str, object] = {
    **blindfold.BUILTINS,
    "float": FLOAT,
    "type": standing_for(type, _type),
    "isinstance": _isinstance,
    "pow": _pow,
    "print": silent,
    "id": _on_numbers(id),
    "hash": _on_numbers(hash),
}
for _name in ("eval", "exec", "globals", "open", "input"):
    BUILTINS[_name] = doubted(getattr(builtins, _name), f"it calls `{_name}`, which cannot be followed")
