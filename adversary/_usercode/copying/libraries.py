"""A library as the copy sees it."""

import builtins
import logging
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from types import BuiltinFunctionType, FunctionType, ModuleType

from adversary._usercode import origins
from adversary._usercode.draws import generators
from adversary._usercode.library import builtin, standard
from adversary._usercode.observed import STATE, doubt
from adversary._usercode.reals import adopted

SILENT_LOGGER = logging.Logger("silent")
SILENT_LOGGER.disabled = True

_STAND_INS = {id(original): ours for original, ours in standard.STAND_INS.items()}
_STAND_INS |= {id(getattr(builtins, name)): ours for name, ours in builtin.BUILTINS.items()}
_STAND_INS |= {id(getattr(logging, name)): getattr(SILENT_LOGGER, name) for name in ("debug", "info", "warning")}
_STAND_INS |= {id(Fraction): builtin.FRACTION, id(time.sleep): builtin.silent}
_STAND_INS[id(logging.getLogger)] = lambda name=None: SILENT_LOGGER

# Libraries whose answers depend on their arguments alone. Any other may read a clock or a file, or keep state.
_PURE_NAMES = """__future__ _abc _bisect _collections _functools _heapq _operator abc attr attrs bisect builtins
collections contextlib copy copyreg dataclasses enum fractions functools gmpy2 heapq itertools logging math
more_itertools numbers numpy operator re reprlib sortedcontainers statistics string sys types typing
typing_extensions warnings"""
_PURE = {origins.OUR_PACKAGE, *_PURE_NAMES.split()}
_HARMLESS = {("time", "sleep"), ("argparse", ""), ("_io", "")}  # by library and name; the last is sys.stderr
_IN_SYS = "float_info", "maxsize", "stderr", "stdout", "version_info", "exit", "setrecursionlimit", ""
_NUMPY_FILES = "load", "loadtxt", "genfromtxt", "fromfile", "memmap", "datetime64"


class Library(ModuleType):
    """A module whose attributes are looked up in the real one, and replaced by their stand-ins."""

    def __init__(self, module: ModuleType, exact: bool) -> None:
        super().__init__(module.__name__)
        vars(self).update(_Library__module=module, _Library__exact=exact)

    __module: ModuleType
    __exact: bool

    def __getattr__(self, name: str) -> object:
        value = getattr(self.__module, name)
        generator = generators.replacing(value, self.__exact)
        reason = None if name.startswith("__") else impurity(origins.package_of(self.__name__), name)
        if isinstance(value, ModuleType):
            value = Library(value, self.__exact)
        elif generator is not None:
            value = generator
        elif reason:
            doubt(reason)
            return generators.shiftable(value)  # It is not kept, so that each run that uses it is doubted.
        elif self.__exact:
            value = stand_in(value)
        vars(self)[name] = value
        return value

    def __setattr__(self, name: str, value: object) -> None:
        doubt(STATE)
        vars(self)[name] = value


def library_of(value: object) -> str:
    """The top-level package that defines this function or class, or else the value's class."""
    named = isinstance(value, type | FunctionType | BuiltinFunctionType)
    module = str(getattr(value if named else type(value), "__module__", None) or "builtins")
    return "collections" if module.startswith("namedtuple_") else origins.package_of(module)


def impurity(library: str, name: str) -> str | None:
    """Why using this name of a library rules out a proof, if it does."""
    if (library, name) in _HARMLESS:
        return None
    if library in ("time", "datetime"):
        return "it reads the clock"
    is_outside = (library == "sys" and name not in _IN_SYS) or (library == "numpy" and name in _NUMPY_FILES)
    if is_outside or library not in _PURE:
        return f"it uses {library}.{name}".rstrip(".") + ", which may depend on more than its arguments"
    return None


class _FloatInfo:
    """`sys.float_info`, with its floats as the fractions that they are."""

    def __getattr__(self, name: str) -> object:
        value = getattr(sys.float_info, name)
        return adopted(Fraction(value)) if isinstance(value, float) else value


def stand_in(value: object) -> object:
    """What the copy uses in place of a library's function, class or constant."""
    if id(value) in _STAND_INS:
        return _STAND_INS[id(value)]
    if value is sys.float_info:
        return _FloatInfo()
    library = library_of(value)
    if library == "numpy":
        from adversary._usercode.library import numpy_names

        return numpy_names.stand_in(value)
    if library in ("math", "statistics") and isinstance(value, FunctionType | BuiltinFunctionType):
        return _adopting(value)
    return adopted(value)


def _adopting(function: Callable[..., object]) -> Callable[..., object]:
    return lambda *arguments, **keywords: adopted(function(*arguments, **keywords))
