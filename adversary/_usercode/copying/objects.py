"""Copies of classes, and of their instances."""

from __future__ import annotations

import enum
import functools
from collections import OrderedDict
from collections.abc import Hashable
from types import FunctionType, GetSetDescriptorType, MemberDescriptorType
from typing import TYPE_CHECKING

from adversary._usercode import origins
from adversary._usercode.copying.base import BaseCopier
from adversary._usercode.copying.state import slots

if TYPE_CHECKING:
    import numpy as np


_AT_CREATION = "__module__", "__slots__", "__orig_bases__", "__doc__"
_SHARED = (
    "__annotations__",
    "__annotate_func__",
    "__annotations_cache__",
    "__classdictcell__",
    "__dataclass_params__",
    "__parameters__",
    "__type_params__",
)
_HOLDERS = origins.OUR_PACKAGE, "argparse", "collections", "dataclasses", "functools", "operator", "sortedcontainers"


def user_class(copier: BaseCopier, original: type) -> type:
    """The copy of a user's class."""
    parts = dict(vars(original))
    first = {name: parts.pop(name) for name in _AT_CREATION if name in parts}
    bases = tuple(copier.copy(base) if copier.is_users(base) else base for base in original.__bases__)
    maker: type[type] = type(original)
    if copier.is_users(maker):
        maker = copier.copy(maker)
    copy = maker(original.__name__, bases, first)
    copy.__qualname__ = original.__qualname__
    copier.remember(original, copy)
    for name, part in parts.items():
        if name != "_abc_impl" and not isinstance(part, GetSetDescriptorType | MemberDescriptorType):
            setattr(copy, name, part if name in _SHARED else copier.copy(part))
    copier.state.watch(copy)
    return copy


def enumeration(copier: BaseCopier, value: enum.Enum | enum.EnumType) -> object:
    """The enumeration itself, since its members are told apart by identity. So its methods rule out a proof."""
    owner = value if isinstance(value, type) else type(value)
    for base in filter(copier.is_users, owner.__mro__):
        functions = (getattr(part, "fget", getattr(part, "__func__", part)) for part in vars(base).values())
        if any(isinstance(function, FunctionType) and copier.is_users(function) for function in functions):
            copier.doubts.append(f"the enumeration {owner.__name__} has functions of its own")
    members: list[enum.Enum] = list(owner.__members__.values())
    if not all(isinstance(member.value, Hashable) for member in members):
        copier.doubts.append(f"the enumeration {owner.__name__} may keep state between calls")
    return value


def descriptor(copier: BaseCopier, value: object) -> object:
    """The copy of a property, a static method or a class method."""
    if isinstance(value, property):
        return property(copier.copy(value.fget), copier.copy(value.fset), copier.copy(value.fdel))
    if isinstance(value, functools.cached_property):
        cached = functools.cached_property(copier.copy(value.func))
        cached.attrname = value.attrname
        return cached
    assert isinstance(value, staticmethod | classmethod)
    return type(value)(copier.copy(value.__func__))


def holds_values(value: object) -> bool:
    """Whether a library's object is one that may hold a user's numbers or functions."""
    name = type(value).__name__
    if isinstance(value, type):
        return False
    if name in ("frozenset", "SimpleNamespace", "vectorize"):
        return True
    return type(value).__module__.partition(".")[0] in _HOLDERS and not name.startswith(("_", "Field", "Key"))


def instance(copier: BaseCopier, original: object) -> object:
    """The copy of an object, built from its parts as `pickle` would, but with all that its class leaves out."""
    if isinstance(original, functools.partial):
        copy: object = functools.partial(
            copier.copy(original.func), *copier.copy(original.args), **copier.copy(original.keywords)
        )
        return copy
    reduced = original.__reduce_ex__(4) if _has_builtin_contents(original) else None
    if isinstance(reduced, tuple):
        maker, arguments = reduced[:2]
        if isinstance(maker, type):
            maker = copier.copy(maker)
        copy = maker(*copier.copy(arguments))
    else:
        copy = object.__new__(copier.copy(type(original)))
    copier.remember(original, copy)
    if isinstance(copy, dict):
        copy.clear()
        plain = OrderedDict if isinstance(copy, OrderedDict) else dict  # A subclass may change what it stores.
        for key, part in copier.items(original, copy):
            plain.__setitem__(copy, key, part)
    elif isinstance(copy, list) and isinstance(original, list):
        copy[:] = map(copier.copy, original)
    for old, new in zip(slots(original), slots(copy)):
        if hasattr(original, old.__name__):
            new.__set__(copy, copier.copy(old.__get__(original)))
    if hasattr(original, "__dict__"):
        vars(copy).update({name: copier.copy(part) for name, part in vars(original).items()})
        copier.state.watch(vars(copy))
        if copier.is_users(original):
            copier.instances.append(copy)
    if isinstance(copy, dict | list | set) or slots(copy):
        copier.state.watch(copy)
    return copy


def _has_builtin_contents(value: object) -> bool:
    """Whether a class written in C, other than `object`, holds a part of it."""
    if type(value).__module__ in ("operator", "collections"):
        return True
    return any("__new__" in vars(base) and "__module__" not in vars(base) for base in type(value).__mro__[:-1])


def array(copier: BaseCopier, original: np.ndarray) -> np.ndarray:
    """The copy of an array. In an exact copy, it holds exact numbers for floats."""
    from adversary._usercode.library import arrays

    copier.count(original.size)
    copy = original.copy()
    if original.dtype.kind == "O":
        for index, part in enumerate(original.flat):
            copy.flat[index] = copier.copy(part)
    if copier.exact:
        copy = arrays.adopted_array(copy)
    copier.state.watch(copy)
    return copy
