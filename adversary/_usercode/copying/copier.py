"""A deep copy of all that a user's function refers to. The originals are only read."""

import enum
import functools
import logging
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from types import BuiltinFunctionType, FunctionType, MappingProxyType, MethodType, ModuleType

from adversary._domains.spaces.domain import Domain
from adversary._numbers.exact import Exact, exact_value, possible_keys
from adversary._usercode.copying import libraries, objects, scratch, source
from adversary._usercode.copying.base import BaseCopier
from adversary._usercode.copying.functions import Functions
from adversary._usercode.copying.state import is_array
from adversary._usercode.draws import generators
from adversary._usercode.observed import STATE
from adversary._usercode.reals import adopted

_CACHE = type(functools.cache(len))


class Copier(BaseCopier):
    """It knows how to copy each kind of object."""

    def __init__(self, own_package: str, exact: bool) -> None:
        super().__init__(own_package, exact)
        self.functions = Functions(self)

    def allow_scratch(self) -> None:
        """Let the methods that may be called keep their working values in their object. Call it after copying."""
        if {"vars", "__dict__"} & self.mentions:
            return
        lasting = set(map(id, self.instances))
        for kind in dict.fromkeys(map(type, self.instances)):
            methods = [name for name in dir(kind) if name in self.mentions and not name.startswith("__")]
            methods.append("__call__")
            assigned = map(source.assigned_attributes, self.functions.texts.values())
            names = {name for table in assigned for method in methods for name in table.get(method, ())}
            self.state.caches += scratch.install(kind, names, lasting)
            self.state.watch(kind)

    def _made(self, value: object) -> object:
        generator = generators.replacing(value, self.exact)
        if generator is not None:
            self.mentions.add("random")
            return generator
        number = adopted(value) if self.exact else value
        if isinstance(number, Exact):
            possible_keys.add(exact_value(number))
        if number is not value:
            return number
        if isinstance(value, float | complex | slice | Domain):
            return value
        if type(value) is tuple:
            return tuple(map(self.copy, value))
        if isinstance(value, dict | list | set | deque) and type(value) in (dict, list, set, deque):
            return self._container(value)
        if isinstance(value, MappingProxyType):
            return MappingProxyType(self.copy(dict(value)))
        if isinstance(value, MethodType):
            return MethodType(self.copy(value.__func__), self.copy(value.__self__))
        if isinstance(value, _CACHE):
            return self._cache(value)
        if isinstance(value, staticmethod | classmethod | property | functools.cached_property):
            return objects.descriptor(self, value)
        if isinstance(value, ModuleType):
            return self.functions.module(value)
        if isinstance(value, Iterator) and not hasattr(value, "write"):
            self.doubts.append(STATE)
            return value
        if isinstance(value, enum.Enum | enum.EnumType):
            return objects.enumeration(self, value)
        if not self.is_users(value):
            return self._of_library(value)
        if isinstance(value, FunctionType):
            return self.functions.function(value)
        return objects.user_class(self, value) if isinstance(value, type) else objects.instance(self, value)

    def _container(self, value: dict[object, object] | list[object] | set[object] | deque[object]) -> object:
        self.count(len(value))
        copy = self.remember(value, value.copy())
        copy.clear()
        if isinstance(copy, dict):
            copy.update(self.items(value, copy))
        elif isinstance(copy, set):
            copy.update(map(self.copy, value))
        else:
            copy.extend(map(self.copy, value))
        self.state.watch(copy)
        return copy

    def _cache(self, cache: "functools._lru_cache_wrapper[object]") -> Callable[..., object]:
        """An empty cache of the copied function, which lasts for one run."""
        wrapped: list[Callable[..., object]] = []  # It is copied last, since it may call the cache.

        @functools.lru_cache(**cache.cache_parameters())
        def copy(*arguments: object, **keywords: object) -> object:
            answer = wrapped[0](*arguments, **keywords)
            if self.exact:
                self.state.watch_cached(answer)
            return answer

        self.remember(cache, copy)
        wrapped.append(self.copy(cache.__wrapped__))
        self.state.caches.append(copy.cache_clear)
        return functools.update_wrapper(copy, wrapped[0], updated=())

    def _of_library(self, value: object) -> object:
        """The copy of an object that a library defines. That is mostly its stand-in, or the object itself."""
        owner = getattr(value, "__self__", None) if isinstance(value, BuiltinFunctionType) else None
        if not isinstance(owner, ModuleType | type | None):  # such as `table.get`
            return getattr(self.copy(owner), getattr(value, "__name__", ""))
        wrapper = self.functions.decorated(value) if isinstance(value, FunctionType) else None
        if wrapper is not None:
            return wrapper
        library = libraries.library_of(value)
        word = value.dtype if is_array(value) else getattr(value, "__name__", "")
        self.mentions.update([library, str(word)])
        if reason := libraries.impurity(library, getattr(value, "__name__", "")):
            self.doubts.append(reason)
            return generators.shiftable(value)
        if is_array(value):
            return objects.array(self, value)
        if isinstance(value, logging.Logger):
            return libraries.SILENT_LOGGER if self.exact else value
        if objects.holds_values(value):
            return objects.instance(self, value)
        if not isinstance(value, Hashable):  # It can change, and we would not see it.
            self.doubts.append(f"it uses a {type(value).__name__}, which may keep state between calls")
        return libraries.stand_in(value) if self.exact else value
