"""Taking apart the kinds of value that users' code may hold."""

import copyreg
import dataclasses
import enum
import functools
import hashlib
import inspect
import logging
import numbers
import operator
import random
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from pathlib import PurePath
from types import FunctionType, MappingProxyType
from typing import TYPE_CHECKING, TypeGuard

from adversary._numbers.rationals import format_exact, is_finite_number
from adversary._usercode import origins
from adversary._usercode.introspection import closure_values

if TYPE_CHECKING:
    import numpy as np
    from _typeshed import DataclassInstance

_PLAIN = (type(None), bool, float, complex, str, bytes, Fraction, Decimal, range, type(...))
_WITHOUT_MEANING = (logging.Logger, type(threading.Lock()), type(threading.RLock()))
_MADE_BY_PYTHON = {"_abc_impl", "_is_protocol", "_is_runtime_protocol", "_make", "_replace", "_asdict"}


def plain_text(value: object) -> str | None:
    """The text of a value that holds no others."""
    if type(value) is int:
        return hex(value)  # Python refuses to write a huge integer in decimal.
    if type(value) in _PLAIN:
        return ascii(value)
    if isinstance(value, PurePath):
        return ascii(("path", value.as_posix()))
    if isinstance(value, _WITHOUT_MEANING) or value is sys.stdout or value is sys.stderr:
        return "nothing that bears on an answer"
    return None


def as_saved(argument: object) -> object:
    """A partial's keyword as a result saves it, which gives 0.3 back as 3/10."""
    if isinstance(argument, numbers.Number) and not isinstance(argument, int) and is_finite_number(argument):
        return "number", format_exact(argument)
    return tuple(map(as_saved, argument)) if type(argument) is tuple else argument


def library_name(value: object) -> str | None:
    """The name under which a library offers a function or a class, without its private modules, which come and go."""
    name = getattr(value, "__qualname__", None) or getattr(value, "__name__", None)
    module = getattr(value, "__module__", None)
    if not (isinstance(name, str) and isinstance(module, str)) or not callable(value):
        return None
    home = sys.modules.get(module)
    if home is None or origins.is_users(vars(home), ""):  # A library's wrapper has taken the name of a user's function.
        return None
    with suppress(AttributeError):
        if isinstance(value, type) or operator.attrgetter(name)(home) is value:
            package, *inner = module.split(".")
            return ".".join([package.lstrip("_"), *(part for part in inner if not part.startswith("_")), name])
    return None


def defaults(function: FunctionType) -> dict[str, object]:
    positional = function.__code__.co_varnames[: function.__code__.co_argcount]
    return dict(zip(reversed(positional), reversed(function.__defaults__ or ()))) | (function.__kwdefaults__ or {})


def public_entries(namespace: Mapping[str, object]) -> dict[str, object]:
    """Without the entries such as `__doc__` and `_member_map_`, which Python makes and its versions change."""
    return {name: value for name, value in namespace.items() if not (name.startswith("_") and name.endswith("_"))}


def class_members(kind: type) -> dict[str, object]:
    """The methods and the class variables that were written for a class, and the fields that it declares."""
    members: dict[str, object] = {}
    public = public_entries(vars(kind))
    for name, member in vars(kind).items():
        is_field = inspect.isdatadescriptor(member) and type(member).__name__.endswith(("descriptor", "tuplegetter"))
        if name not in _MADE_BY_PYTHON and not is_field and (name in public or _is_written_method(member)):
            members[name] = member
    if issubclass(kind, enum.Enum):
        members |= {name: member.value for name, member in kind.__members__.items()}
    if dataclasses.is_dataclass(kind):
        fields = [(x.name, x.default, x.default_factory, x.compare) for x in dataclasses.fields(kind)]
        members["the fields"] = [[item for item in field if item is not dataclasses.MISSING] for field in fields]
    return members


def _is_written_method(member: object) -> bool:
    """Not one that dataclasses or a library has added."""
    function = member.__func__ if isinstance(member, classmethod) else member
    if callable(function):
        function = inspect.unwrap(function)
    if not isinstance(function, FunctionType) or function.__name__.startswith("__annotate"):
        return False
    is_generated = function.__code__.co_qualname.startswith("__create_fn__")
    return not is_generated and not origins.is_standard(function.__globals__)


def given_fields(record: "DataclassInstance") -> dict[str, object]:
    """The fields of one of our own dataclasses that differ from their defaults, so that a new field changes no hash."""
    fields = [field for field in dataclasses.fields(record) if field.init]
    given = {x.name: getattr(record, x.name) for x in fields if getattr(record, x.name) is not x.default}
    return {name: value for name, value in given.items() if not (isinstance(value, dict) and not value)}


def is_generator_of_random_numbers(value: object) -> bool:
    return isinstance(value, random.Random) or type(value).__module__.startswith("numpy.random")


def wrapped_by(value: object) -> object:
    """The function inside a library's decorator, such as `functools.cache`, or None."""
    if isinstance(value, property):
        return value.fget, value.fset
    if isinstance(value, functools.cached_property):
        return value.func
    if hasattr(value, "registry") and hasattr(value, "dispatch"):  # functools.singledispatch
        return dict(value.registry)
    return getattr(value, "__wrapped__", None) if callable(value) or isinstance(value, classmethod) else None


def decorator_options(wrapper: object) -> list[object]:
    """The plain values that a library's decorator holds beside the function."""
    held = [*public_entries(getattr(wrapper, "__dict__", {})).values(), *closure_values(wrapper)]
    return [value for value in held if isinstance(value, numbers.Number | str)]


def contents(value: object) -> tuple[object, Mapping[str, object]]:
    """What an object is built from, and its attributes: mostly what `pickle` would save. It may raise."""
    if isinstance(value, FunctionType):  # made by a library
        return (value.__code__.co_qualname, value.__defaults__, closure_values(value)), {}
    if isinstance(value, MappingProxyType):
        return dict(value), {}
    if _is_like_array(value):
        return _array(value), {}
    reduce = copyreg.dispatch_table.get(type(value))
    recipe = reduce(value) if reduce else value.__reduce_ex__(4)
    if isinstance(recipe, str):
        return recipe, {}
    build, arguments, state, items, pairs = (*recipe, None, None, None)[:5]
    built_from = [build, arguments, list(items or ()), list(pairs or ())]
    if isinstance(state, tuple) and len(state) == 2 and hasattr(value, "__slots__"):
        state = (state[0] or {}) | state[1]
    if state is None or (isinstance(state, dict) and all(isinstance(name, str) for name in state)):
        # A user's `__getstate__` may leave out what cannot be saved, and yet matters.
        left_out = vars(value) if isinstance(type(value).__getstate__, FunctionType) and _is_own(value) else {}
        return built_from, {name: item for name, item in (left_out | (state or {})).items() if name != "__doc__"}
    return [*built_from, state], {}


def _is_own(value: object) -> bool:
    return hasattr(value, "__dict__") and origins.is_users(origins.scope_of(value), "")


def _is_like_array(value: object) -> "TypeGuard[np.ndarray]":
    """A series of pandas is not, since its index matters too."""
    return all(hasattr(value, name) for name in ("dtype", "shape", "tolist")) and not hasattr(value, "index")


def _array(array: "np.ndarray") -> object:
    """An array of numpy, torch or the like, by its numbers and not by where they lie in memory."""
    if type(array).__name__ == "ndarray" and not array.dtype.hasobject:
        return str(array.dtype), array.shape, hashlib.sha256(array.tobytes()).hexdigest()
    return str(array.dtype), tuple(array.shape), array.tolist()
