"""A digest of a value, the same in every process. Users' code counts by its text, and a library's by its name."""

import dataclasses
import enum
import functools
import hashlib
from collections import defaultdict, deque
from collections.abc import Mapping
from types import FunctionType, MethodType, ModuleType

from adversary._usercode import origins
from adversary._usercode.identity import values
from adversary._usercode.identity.reach import Variable, variables_read
from adversary._usercode.identity.syntax import Syntax, Writes, syntax_of

_LOOKS_UP_NAMES = {"eval", "exec", "globals", "__import__", "import_module"}
_CONSTRUCTORS = {"__init__", "__post_init__", "__new__"}

# The variables that were empty or 0 when this process first met them. Holding them keeps their ids from being reused.
_began_empty: dict[tuple[int, str], object] = {}


def digest(*parts: str) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


class Fingerprinter:
    """Goes once through all that a value reaches. `writes` says which variables the code that is met will change."""

    def __init__(self, own_package: str, writes: Writes) -> None:
        self.state: list[str] = []  # digests of what may change without the function being another one
        self.unidentified: list[str] = []
        self.read_only: list[Variable] = []  # the variables that were met, and that the code does not write to
        self.own_package = own_package
        self._writes = writes
        self._functions: list[tuple[FunctionType, Syntax]] = []
        self._methods: set[FunctionType] = set()
        self._bound: set[object] = set()  # methods that are held ready to be called
        self._finished: dict[int, tuple[str, object]] = {}  # by id, with the value, to keep that id taken
        self._depths: dict[int, int] = {}  # of the values that are being gone through, by id

    def of(self, value: object) -> str:
        plain = values.plain_text(value)
        if plain is not None:
            return plain
        key = id(value)
        if key in self._finished:
            return self._finished[key][0]
        if key in self._depths:  # a recursive function, or a structure that holds itself
            return f"{len(self._depths) - self._depths[key]} levels up"
        self._depths[key] = len(self._depths)
        try:
            result = digest(*self._parts(value))
        except Exception:  # An object may do anything when it is taken apart, or be nested too deeply.
            self.unidentified.append(f"an object of type {type(value).__name__}")
            result = digest(type(value).__name__)
        del self._depths[key]
        self._finished[key] = result, value
        return result

    def writes(self) -> Writes:
        """What the code met so far writes to in a call. A method such as `fit`, which no call reaches, is left out."""
        writes = Writes()
        named: set[str] = set()
        waiting = list(self._functions)
        while reached := [item for item in waiting if self._may_be_called(item[0], named)]:
            waiting = [item for item in waiting if not self._may_be_called(item[0], named)]
            for function, syntax in reached:
                named |= syntax.attributes
                writes.variables |= syntax.writes.variables & {*syntax.global_names, *function.__code__.co_freevars}
                writes.attributes |= syntax.writes.attributes
                writes.assigned |= syntax.writes.assigned
        return writes

    def _may_be_called(self, function: FunctionType, named: set[str]) -> bool:
        name = function.__name__
        if name in _CONSTRUCTORS:
            return False  # It writes to a new object.
        return function not in self._methods - self._bound or name in named or name.startswith("__")

    def _is_users(self, value: object) -> bool:
        return origins.is_defined_by_users(value, self.own_package)

    def _parts(self, value: object) -> list[str]:
        kind = type(value)
        if isinstance(value, ModuleType):
            if not self._is_users(value):
                return ["module", value.__name__]
            members = {name: member for name, member in vars(value).items() if not name.startswith("__")}
            return self._attributes(value, members)
        if isinstance(value, FunctionType) and self._is_users(value):
            return self._function(value)
        if isinstance(value, type) and self._is_users(value):
            return self._class(value)
        if isinstance(value, MethodType):
            self._bound.add(value.__func__)
            return [self.of(value.__func__), self.of(value.__self__)]
        if isinstance(value, list | tuple) and kind in (list, tuple):
            return [kind.__name__, *map(self.of, value)]
        if isinstance(value, set | frozenset):
            return [self.of(kind), *sorted(map(self.of, value))]
        if isinstance(value, dict) and kind is dict:
            return ["dict", *(self.of(item) for pair in value.items() for item in pair)]
        if isinstance(value, enum.Enum):
            return [self.of(kind), str(value.name), self.of(value.value)]
        name = None if self._is_users(value) else values.library_name(value)
        if name is not None:
            return ["library", name]
        return self._object(value)

    def _function(self, function: FunctionType) -> list[str]:
        syntax = syntax_of(function)
        self._functions.append((function, syntax))
        parts = [syntax.text]
        for spelling, variable in variables_read(function, syntax, self._is_users):
            written = variable.name in self._writes.variables
            if "." in spelling:  # a module's member
                written |= variable.name in self._writes.attributes
            parts += [spelling, self.of_variable(variable, written)]
        for name, default in values.defaults(function).items():
            parts += [name, self.of_variable(Variable(function, name, default), name in syntax.writes.variables)]
        for name in _LOOKS_UP_NAMES & {*syntax.global_names, *(syntax.attributes & {"import_module"})}:
            self.unidentified.append(f"what it finds through {name}()")
        return parts + self._attributes(function, values.public_entries(vars(function)))

    def _class(self, kind: type) -> list[str]:
        members = values.class_members(kind)
        self._methods |= {member for member in members.values() if isinstance(member, FunctionType)}
        return [kind.__name__, *map(self.of, kind.__bases__), *self._attributes(kind, members)]

    def _object(self, value: object) -> list[str]:
        kind = type(value)
        if isinstance(value, functools.partial):
            keywords = {name: values.as_saved(item) for name, item in sorted(value.keywords.items())}
            if not value.args and not keywords:  # A saved result names only the function.
                return self._parts(value.func)
            return ["partial", self.of(value.func), self.of(value.args), self.of(keywords)]
        is_ours = origins.package_of(kind.__module__) == "adversary"
        if is_ours and dataclasses.is_dataclass(value) and not isinstance(value, type):
            return [kind.__name__, *self._attributes(value, values.given_fields(value))]
        if values.is_generator_of_random_numbers(value):
            self.state.append(self.of(values.contents(value)))
            return [kind.__name__]
        wrapped = None if self._is_users(value) else values.wrapped_by(value)
        if wrapped is not None:  # The rest is the decorator's own: its options, but also its caches.
            self.state += map(self.of, values.decorator_options(value))
            return [kind.__name__, self.of(wrapped)]
        contents, attributes = values.contents(value)
        return [self.of(kind), self.of(contents), *self._attributes(value, attributes)]

    def _attributes(self, owner: object, attributes: Mapping[str, object]) -> list[str]:
        parts = []
        for name in sorted(attributes):
            variable = Variable(owner, name, attributes[name])
            if isinstance(getattr(type(owner), name, None), functools.cached_property):
                continue  # It follows from the rest.
            text = self.of_variable(variable, name in self._writes.attributes)
            if name not in self._writes.attributes & self._writes.assigned:  # A call may add such an attribute.
                parts += [name, text]
        return parts

    def of_variable(self, variable: Variable, written: bool) -> str:
        """The digest of a variable's value, unless it may be a cache or a counter, which is no part of the code.

        The contents of such a one go to `state` instead, except if it began empty and the code alone has filled it.
        """
        owner, name, value = variable
        if not written:
            self.read_only.append(variable)
        is_container = isinstance(value, dict | list | set | deque)
        has_own_methods = isinstance(value, ModuleType) or (self._is_users(value) and not is_container)
        if has_own_methods and name not in self._writes.assigned:
            return self.of(value)  # `numpy.append` changes nothing, and a user's `update` says itself what it changes.
        key = (id(value), "") if is_container else (id(owner), name)
        if (is_container and not value) or (written and type(value) is int and value == 0):
            _began_empty[key] = value if is_container else owner
        began_empty = key in _began_empty
        may_be_cache = written or (is_container and began_empty)
        if not may_be_cache:
            return self.of(value)
        code_fills_it = written or isinstance(value, defaultdict)
        if not began_empty or (not code_fills_it and value):
            self.state.append(digest(name, self.of(value)))
        return digest("variable", self.of(getattr(value, "default_factory", None)))
