"""The built-ins and library functions that can take a crowd. On anything else they work as usual."""

import builtins
import inspect
import math
from collections.abc import Callable
from functools import partial
from typing import NoReturn, cast

from adversary._prove.every_n.counts import Count
from adversary._prove.every_n.crowd import SEQUENCES, Container, Crowd, Each, MembersByGroup
from adversary._prove.every_n.opaque import Opaque, Unanswerable
from adversary._usercode.library import builtin
from adversary._usercode.reals import Scalar

Function = Callable[..., object]


def as_crowd(x: object) -> Crowd:
    """What going through x gives."""
    if isinstance(x, MembersByGroup):
        return x.keys()
    if not isinstance(x, Crowd):
        raise Unanswerable("it mixes the agents with other values")
    return x


def _smallest(xs: object, *, default: object = None) -> object:
    return as_crowd(xs)._extreme(largest=False)


def _largest(xs: object, *, default: object = None) -> object:
    return as_crowd(xs)._extreme(largest=True)


def _sorted(xs: object, *, reverse: bool = False) -> Crowd:
    copy = _collected("list", xs)
    copy.sort(reverse=reverse)
    return copy


def _collected(container: Container, xs: object) -> Crowd:
    crowd = as_crowd(xs)
    return crowd._with(crowd._typical(), crowd._order, container)


def _array(xs: object, dtype: object = None) -> Crowd:
    crowd = as_crowd(xs)
    is_of_locations = crowd._item is Each.LOCATION and crowd._container in SEQUENCES
    if not is_of_locations or (dtype is not None and dtype is not builtin.FLOAT):
        crowd.refuse("makes an unusual array of")
    return _collected("array", crowd)


def _as_array(xs: object, dtype: object = None) -> Crowd:
    """An array stays the same object, which may be sorted in place under either name."""
    copy = _array(xs, dtype)
    return as_crowd(xs) if as_crowd(xs)._container == "array" else copy


def _sorted_array(xs: object) -> Crowd:
    return _array(_sorted(xs))


def _set(xs: object) -> Crowd:
    crowd = as_crowd(xs)
    item = crowd._typical()
    if crowd._over != "agents" or not isinstance(item, Each):
        crowd.refuse("makes a set of a part of")
    if item is Each.GROUP:
        return Crowd(crowd._survey, "groups", Each.LABEL, "unknown", "set")
    return Crowd(crowd._survey, "places", item, "unknown", "set")


def _zip(first: object, second: object, *, strict: bool = False) -> Crowd:
    """Only tuples will do, since a list could be sorted before the pairs are read."""
    one = as_crowd(first)
    other = as_crowd(second)
    for crowd in (one, other):
        if (crowd._over, crowd._order, crowd._container) != ("agents", "given", "tuple"):
            crowd.refuse("depends on the order of")
    return one._with((one._item, other._item), "given", "iterator")


def _map(function: Function, xs: object) -> Crowd:
    crowd = as_crowd(xs)
    item = crowd._typical()
    if not (isinstance(item, Crowd) and is_stand_in(function)):
        crowd.refuse("goes through")
    return crowd._with(only_typical(function(item)), "unknown", "iterator")


def only_typical(item: object) -> object:
    """The item, if it can stand for all those of a collection."""
    if type(item) is tuple:
        return tuple(map(only_typical, item))
    if not isinstance(item, Each) and not (isinstance(item, Crowd) and item._over == "members"):
        raise Unanswerable("it goes through the agents")
    return item


def _median(xs: object, *, low: bool = True, high: bool = True) -> object:
    """The mean of the two middle agents, or with `low` or `high` alone just that one."""
    ordered = _sorted(xs)
    n = ordered._size()
    left = cast(Scalar, ordered[(n - 1) // 2 if low else n // 2])
    right = cast(Scalar, ordered[n // 2 if high else (n - 1) // 2])
    return (left + right) / 2


def _of_sequence(function: Function) -> Function:
    """numpy's version of the function. It takes a set or an iterator for a single object, not for its items."""

    def in_numpy(xs: object) -> object:
        crowd = as_crowd(xs)
        if crowd._container not in SEQUENCES:
            crowd.refuse("gives numpy a set or an iterator of")
        return function(crowd)

    return in_numpy


def _int(*arguments: object) -> object:
    make: Function = int
    return math.trunc(arguments[0]) if len(arguments) == 1 and isinstance(arguments[0], Count) else make(*arguments)


def _isinstance(x: object, kinds: object) -> object:
    if isinstance(x, Opaque):
        x.refuse("tests the type of")
    return cast(Function, builtin.BUILTINS["isinstance"])(x, kinds)


def _refused(name: str, *arguments: object) -> NoReturn:
    raise Unanswerable(f"it calls `{name}`")


_FOR_CROWDS: dict[tuple[str, str], Function] = {  # by library and name
    ("builtins", "min"): _smallest,
    ("builtins", "max"): _largest,
    ("builtins", "sorted"): _sorted,
    ("builtins", "len"): lambda xs: as_crowd(xs)._size(),
    ("builtins", "list"): partial(_collected, "list"),
    ("builtins", "tuple"): partial(_collected, "tuple"),
    ("builtins", "set"): _set,
    ("builtins", "zip"): _zip,
    ("builtins", "map"): _map,
    ("statistics", "median"): _median,
    ("statistics", "median_low"): partial(_median, high=False),
    ("statistics", "median_high"): partial(_median, low=False),
    ("numpy", "median"): _of_sequence(_median),
    ("numpy", "sort"): _of_sequence(_sorted_array),
    ("numpy", "array"): _array,
    ("numpy", "asarray"): _as_array,
    ("numpy", "min"): _of_sequence(_smallest),
    ("numpy", "amin"): _of_sequence(_smallest),
    ("numpy", "max"): _of_sequence(_largest),
    ("numpy", "amax"): _of_sequence(_largest),
}


class _Dispatcher:
    """Calls one function if an argument is a collection of unknown size, and another if not."""

    def __init__(self, name: str, for_crowds: Function, usual: Function) -> None:
        self.__name__ = name
        self._for_crowds = for_crowds
        self._usual = usual

    def __call__(self, *arguments: object, **keywords: object) -> object:
        if not any(isinstance(argument, Crowd | MembersByGroup) for argument in arguments):
            return self._usual(*arguments, **keywords)
        try:
            inspect.signature(self._for_crowds).bind(*arguments, **keywords)
        except TypeError:
            raise Unanswerable(f"it calls `{self.__name__}` on the agents with other arguments too") from None
        return self._for_crowds(*arguments, **keywords)


def stand_in(library: str, name: str, usual: object) -> object:
    """What the copy finds under this name, where any other copy finds `usual`."""
    if (library, name) not in _FOR_CROWDS:
        return usual
    return _Dispatcher(name, _FOR_CROWDS[library, name], cast(Function, usual))


def is_stand_in(x: object) -> bool:
    return isinstance(x.make if isinstance(x, builtin.StandIn) else x, _Dispatcher)


def _built_in(name: str) -> object:
    usual = getattr(builtins, name)
    ours = cast(Function, stand_in("builtins", name, usual))
    return builtin.standing_for(usual, ours) if isinstance(usual, type) else ours


BUILTINS: dict[str, object] = {
    **{name: _built_in(name) for library, name in _FOR_CROWDS if library == "builtins"},
    "int": builtin.standing_for(int, _int),
    "isinstance": _isinstance,
    # These would tell our objects from those that they stand for, without asking them.
    **{name: partial(_refused, name) for name in ("type", "id", "hasattr", "getattr", "vars", "locals", "callable")},
}
