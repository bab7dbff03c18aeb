"""Copies of functions, and of the globals and modules that they see."""

from __future__ import annotations

import builtins
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from types import CellType, CodeType, FunctionType, ModuleType

from adversary._numbers.watch import SeparateWatch, watch
from adversary._usercode.copying import libraries, source
from adversary._usercode.copying.base import BaseCopier
from adversary._usercode.copying.rewrite import NAMES, rewrite
from adversary._usercode.copying.whole import Whole, length
from adversary._usercode.importing import neighbours
from adversary._usercode.introspection import closure_values, held_by, nested_code
from adversary._usercode.library import builtin
from adversary._usercode.reals import adopted

Globals = dict[str, object]

RECOMPUTED: dict[int, object] = {}  # by id, the constants that were computed again, which floats may have rounded

_IDENTITY = "__name__", "__package__", "__file__", "__spec__", "__path__"


class Functions:
    """The part of a copier that copies functions and modules."""

    def __init__(self, copier: BaseCopier, change: source.Rewrite = rewrite) -> None:
        self._copier = copier
        self._rewrite = change
        self._modules: dict[int, tuple[Globals, ModuleType]] = {}  # by the id of the original globals
        self._originals: dict[int, Globals] = {}  # by the id of their copy's module
        self._texts: dict[int, str] = {}  # by the id of the original globals
        self._cells: dict[int, CellType] = {}  # by the id of the original cell
        self._begun: set[tuple[int, str]] = set()  # the globals whose copying has begun: (id of the scope, name)
        self._builtins = vars(builtins) | {"__import__": self._import}
        if copier.exact:
            self._builtins |= builtin.BUILTINS
        self.texts: dict[str, str] = {}  # the sources that were used, by file name
        self.lacks_source = False

    def function(self, original: FunctionType) -> FunctionType:
        """The copy of a user's function, with the globals that it names."""
        scope = original.__globals__
        code = self._code(original) if self._copier.exact else original.__code__
        copy = self._rebuilt(original, code, vars(self._namespace(scope)))
        names = [name for part in nested_code(code) for name in part.co_names]
        words = (word for part in nested_code(code) for word in part.co_consts if isinstance(word, str))
        self._copier.mentions.update(names, words)
        self._define(scope, names)
        self._define_in_modules(scope, names)
        return copy

    def _define_in_modules(self, scope: Globals, names: Sequence[str]) -> None:
        """Copy these names in each user's module that they reach from the scope.

        Which name is an attribute of which module is not known. A name too many does no harm.
        """
        copied_scope = vars(self._namespace(scope))
        imported = [self._copier.copy(module) for module in self._users_modules(scope, names)]
        waiting = [*imported, *(copied_scope.get(name) for name in names)]
        seen = set()
        while waiting:
            module = waiting.pop()
            if id(module) in self._originals and id(module) not in seen:
                seen.add(id(module))
                self._define(self._originals[id(module)], names)
                waiting += [vars(module).get(name) for name in names]

    def decorated(self, original: FunctionType) -> FunctionType | None:
        """The copy of a library's function if it wraps a user's, as a decorator's result does."""
        parts = closure_values(original)
        parts.append(vars(original).get("__wrapped__"))
        if not any(isinstance(part, FunctionType) and self._copier.is_users(part) for part in parts):
            return None
        library = original.__globals__.get("__name__")
        if library not in ("contextlib", "dataclasses", "reprlib"):
            self._copier.doubts.append(
                f"{original.__name__} is wrapped by {library}, which may test types or keep state"
            )
            return original
        return self._rebuilt(original, original.__code__, original.__globals__)

    def module(self, original: ModuleType) -> ModuleType:
        """The copy of a user's module, or the stand-in for a library."""
        if self._copier.is_users(original):
            return self._namespace(vars(original))
        self._copier.mentions.update(original.__name__.split("."))
        return libraries.Library(original, self._copier.exact)

    def _users_modules(self, scope: Globals, names: Iterable[str]) -> list[ModuleType]:
        """Those that are loaded already, and that an import of one of these names would give in this scope."""
        folder = neighbours.folder_of(scope)
        prefixes = [""] if folder is None else ["", f"{folder.contents.package}."]
        found = [sys.modules.get(prefix + name) for name in names for prefix in prefixes]
        return [module for module in found if isinstance(module, ModuleType) and self._copier.is_users(module)]

    def _code(self, original: FunctionType) -> CodeType:
        """The function's code over the reals: rewritten from its source, or else with exact constants."""
        found = source.rewritten(original.__code__, original.__globals__, self._rewrite)
        if found is None:
            if original.__code__.co_qualname.startswith("__create_fn__"):
                return original.__code__  # `dataclass` has written it, and it does no arithmetic.
            self.lacks_source = True
            self._builtins["len"] = length
            return _with_exact_constants(original.__code__, integers=True)
        code, text = found
        self.texts[code.co_filename] = text
        self._texts[id(original.__globals__)] = text
        return _with_exact_constants(code, integers=False)

    def _rebuilt(self, original: FunctionType, code: CodeType, scope: Globals) -> FunctionType:
        """A function with this code and these globals, and with copies of the original's closure and defaults."""
        copier = self._copier
        cells = original.__closure__ or ()
        fresh = [cell for cell in cells if id(cell) not in self._cells]
        self._cells.update({id(cell): CellType() for cell in fresh})
        closure = tuple(self._cells[id(cell)] for cell in cells)
        copy = copier.remember(original, FunctionType(code, scope, original.__name__, None, closure))
        copy.__qualname__ = original.__qualname__
        copy.__doc__ = original.__doc__
        for cell in fresh:
            for part in held_by(cell):
                self._cells[id(cell)].cell_contents = copier.copy(part)
            copier.state.watch(self._cells[id(cell)])
        copy.__defaults__ = copier.copy(original.__defaults__)
        copy.__kwdefaults__ = copier.copy(original.__kwdefaults__)
        vars(copy).update({name: copier.copy(part) for name, part in vars(original).items()})
        copier.state.watch(vars(copy))
        return copy

    def _namespace(self, scope: Globals) -> ModuleType:
        """The module whose attributes are the copy of these globals. It holds only the names that were asked for."""
        if id(scope) not in self._modules:
            module = ModuleType(str(scope.get("__name__")))

            def missing(name: str) -> object:
                self._define(scope, [name])
                if name not in vars(module):
                    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
                return vars(module)[name]

            vars(module).update({name: scope[name] for name in _IDENTITY if name in scope})
            vars(module).update(__builtins__=self._builtins, __getattr__=missing, __warningregistry__={})
            self._modules[id(scope)] = scope, module
            self._originals[id(module)] = scope
            self._copier.state.watch(vars(module))
        return self._modules[id(scope)][1]

    def _define(self, scope: Globals, names: Iterable[str]) -> None:
        """Copy those of these globals that the copy of the scope still lacks."""
        copy = vars(self._namespace(scope))
        for name in names:
            if name in NAMES:
                self._builtins[name] = NAMES[name]
            elif name in scope and name not in copy and (id(scope), name) not in self._begun:
                self._begun.add((id(scope), name))
                self._copier.state.define(copy, name, self._global(scope, name))

    def _global(self, scope: Globals, name: str) -> object:
        """A constant such as `0.5 + EPSILON` is computed again from its definition, if that still gives its value."""
        value = scope[name]
        if type(value) in (float, tuple) and id(scope) in self._texts:
            with suppress(Exception):
                plain, exact = source.definitions(self._texts[id(scope)])[name]
                if eval(plain, scope) == value and not any(callable(scope.get(part)) for part in plain.co_names):
                    self._define(scope, exact.co_names)
                    with SeparateWatch():
                        again = eval(exact, vars(self._namespace(scope)))
                        if watch.leak is None:
                            RECOMPUTED.update({id(part): part for part in (again if type(again) is tuple else [again])})
                            return again
        return self._copier.copy(value)

    def _import(
        self,
        name: str,
        scope: Globals | None = None,
        local: object = None,
        names: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        """The copy's `__import__`."""
        import_module = neighbours.import_function(scope or {})
        return self._copier.copy(import_module(name, scope, None, () if names is None else names, level))


def _with_exact_constants(code: CodeType, integers: bool) -> CodeType:
    """The code with the floats that rewriting did not reach made exact. Without a source, that is all of them."""

    def exact(constant: object) -> object:
        if isinstance(constant, CodeType):
            return _with_exact_constants(constant, integers)
        if isinstance(constant, tuple | frozenset):
            return type(constant)(map(exact, constant))
        return Whole(constant) if integers and type(constant) is int else adopted(constant)

    return code.replace(co_consts=tuple(map(exact, code.co_consts)))
