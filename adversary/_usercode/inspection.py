"""What exact and traced runs cannot see: a function that depends on more than the values in its profile.

The user's functions are read, with all that they refer to. Libraries are not entered. Whatever is doubtful counts
against a proof, even in a branch that never runs.
"""

from __future__ import annotations

import functools
import inspect
import numbers
import os
import sys
import sysconfig
from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from types import BuiltinMethodType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import NamedTuple, TypeAlias

from adversary._usercode import bytecode

Parts: TypeAlias = Iterator[tuple[Hashable, object]]  # what a value refers to, each under a name

LIBRARIES = tuple(sysconfig.get_path(name) + os.sep for name in ("stdlib", "purelib", "platlib"))
_RANDOM_MODULES = ("random.", "_random.", "secrets.", "uuid.", "numpy.random.")
_CACHE = type(functools.cache(len))
_WRAPPERS = functools.partial, _CACHE, MethodType, BuiltinMethodType, staticmethod, classmethod
_WRAPPED = "func", "args", "keywords", "__func__", "__self__", "__wrapped__"


class Habits(NamedTuple):
    """What an exact run of some code must guard against."""

    catches: bool = False  # It handles exceptions, so it may swallow one that an exact number caused.
    memoises: bool = False  # It may hand an exact run what it remembers from a float run.
    uses_numpy: bool = False  # Its floats may be numpy's, which differ from Python's in more than rounding.


class Inspection:
    def __init__(self, functions: Iterable[object]) -> None:
        self.doubts: list[str] = []
        self._steps: set[str] = set()  # the instructions, attributes and imports that the user's functions use
        self._state: dict[Hashable, object] = {}  # what each variable that outlives a call holds
        self._seen: dict[Hashable, object] = {}
        waiting: deque[tuple[object, frozenset[str]]] = deque((function, frozenset()) for function in functions)
        # The user's own package may be installed among the libraries.
        self._packages = {_package(_unwrapped(f)) for f, _ in waiting}
        while waiting:
            value, attributes = waiting.popleft()
            if (key := (id(value), isinstance(value, ModuleType) and attributes)) not in self._seen:
                self._seen[key] = value  # kept, so that its id stays its own
                if isinstance(value, FunctionType):
                    attributes = bytecode.read(value.__code__).attributes
                for name, part in self._parts(value, attributes):
                    self._state[id(value), name] = part
                    if not isinstance(part, numbers.Number | str | bytes | None):
                        waiting.append((part, attributes))

        if self.habits.uses_numpy and "UNARY_INVERT" in self._steps:
            self.doubts.append("it uses ~, which negates numpy's bools but not Python's; write np.logical_not")

    @property
    def habits(self) -> Habits:
        kinds = [type(value) for value in self._seen.values()]
        writes = any(issubclass(kind, dict) for kind in kinds) and bool({"STORE_SUBSCR", "setdefault"} & self._steps)
        uses_numpy = any(_package(value) in ("numpy", "scipy", "pandas") for value in self._seen.values())
        return Habits("PUSH_EXC_INFO" in self._steps, _CACHE in kinds or writes, uses_numpy or "numpy" in self._steps)

    def differs_from(self, earlier: Inspection) -> bool:
        both = ((earlier._state[key], now) for key, now in self._state.items() if key in earlier._state)
        return any(was != now if type(was) is type(now) in (int, bytes) else was is not now for was, now in both)

    def _is_users(self, module: str) -> bool:
        package, path = module.partition(".")[0], str(getattr(sys.modules.get(module), "__file__", ""))
        if package == "adversary" or package in sys.stdlib_module_names:
            return False
        return package in self._packages or not path.startswith(LIBRARIES)

    def _parts(self, value: object, attributes: frozenset[str]) -> Parts:
        module = _module(value)
        if f"{module}.".startswith(_RANDOM_MODULES):
            self.doubts.append(bytecode.CHANCE)
        elif isinstance(value, ModuleType):
            if self._is_users(module) or module in ("time", "os"):
                yield from ((name, vars(value)[name]) for name in sorted(attributes & vars(value).keys()))
        elif isinstance(value, BuiltinMethodType) and (module == "time" or value is os.urandom):
            self.doubts += [bytecode.CHANCE] * (value.__name__ != "sleep")
        elif isinstance(value, Iterator) and not hasattr(value, "write"):
            self.doubts.append(bytecode.STATE)
        elif isinstance(value, dict | list | tuple | set | frozenset | deque):
            yield "length", len(value)
            yield from enumerate(list(value.values() if isinstance(value, Mapping) else value))
            yield "class", type(value)
        elif hasattr(type(value), "tobytes") and hasattr(value, "tobytes"):
            yield "bytes", value.tobytes()
        elif isinstance(value, FunctionType):
            yield from self._function_parts(value)
        elif isinstance(value, _WRAPPERS):
            yield from ((name, getattr(value, name)) for name in _WRAPPED if hasattr(value, name))
        elif isinstance(value, property):
            yield "getter", value.fget
        elif self._is_users(module) or isinstance(value, SimpleNamespace):
            yield from _fields(value)

    def _function_parts(self, function: FunctionType) -> Parts:
        yield from (("length", len(vars(function))), *vars(function).items())
        for index, cell in enumerate(function.__closure__ or ()):
            with suppress(ValueError):  # not yet assigned
                yield index, cell.cell_contents
        scope = function.__globals__
        if scope.get("__name__") == "functools" and "dispatch" in vars(function):  # singledispatch
            self.doubts.append(bytecode.TYPES)
        if self._is_users(str(scope.get("__name__"))):
            reading = bytecode.read(function.__code__)
            self._steps |= reading.steps | reading.attributes | set(reading.imports)
            self.doubts += [doubt for doubt, builtin in reading.doubts if builtin not in scope]
            self.doubts += [bytecode.CHANCE for name in reading.imports if f"{name}.".startswith(_RANDOM_MODULES)]
            yield from (("defaults", function.__defaults__), ("keywords", function.__kwdefaults__))
            yield from ((("global", name), scope[name]) for name in reading.names if name in scope)
            yield from ((("import", name), sys.modules[name]) for name in reading.imports if name in sys.modules)


def _unwrapped(function: object) -> object:
    inner = getattr(function, "func", function)
    return inspect.unwrap(inner) if callable(inner) else inner


def _fields(value: object) -> Parts:
    """Of a user's class or instance."""
    fields = dict(getattr(value, "__dict__", {}))
    if isinstance(value, type):
        yield from enumerate(value.__bases__)
        for name, part in fields.items():
            code = getattr(inspect.unwrap(part), "__code__", None) if isinstance(part, FunctionType) else None
            if code and code.co_qualname.startswith("__create_fn__"):  # written by `dataclass`, not by the user
                continue
            yield from [(name, part)] if code or not name.startswith(("__", "_abc_")) else []
    else:
        fields |= {name: getattr(value, name, None) for name in getattr(value, "__slots__", ())}
        yield from (("class", type(value)), ("length", len(fields)), *fields.items())


def _module(value: object) -> str:
    if isinstance(value, ModuleType):
        return value.__name__
    return str(
        value.__module__ if inspect.isroutine(value) and hasattr(value, "__module__") else _class(value).__module__
    )


def _class(value: object) -> type:
    return value if isinstance(value, type) else type(value)


def _package(value: object) -> str:
    return _module(value).partition(".")[0]
