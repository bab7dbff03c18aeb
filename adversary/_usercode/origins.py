"""Telling a user's code from a library's."""

import os
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import ModuleType

_STANDARD_LIBRARY = Path(os.__file__).resolve().parent
OUR_PACKAGE = __name__.partition(".")[0]
OUR_FOLDER = Path(__file__).resolve().parents[1]
CATALOGUE_FOLDER = OUR_FOLDER.with_name("mechanisms")


def package_of(module: str) -> str:
    return module.partition(".")[0]


def scope_of(value: object) -> Mapping[str, object]:
    """The globals of the module that defines a function or a class, or else the value's class."""
    scope = getattr(value, "__globals__", None) if callable(value) and not isinstance(value, type) else None
    if isinstance(scope, dict):
        return scope
    kind = value if isinstance(value, type) else type(value)
    if kind.__module__ == "builtins" and isinstance(vars(kind).get("__module__"), str):
        return {}  # made by `exec`, in globals without a name
    module = sys.modules.get(kind.__module__)
    return vars(module) if module else {}


def is_standard(scope: Mapping[str, object]) -> bool:
    """Whether these are the globals of our own code, of numpy or of the standard library."""
    name = str(scope.get("__name__"))
    if package_of(name) in (OUR_PACKAGE, "numpy") or name.startswith("namedtuple_"):
        return True
    file = scope.get("__file__")
    return package_of(name) in sys.stdlib_module_names and (not isinstance(file, str) or _is_in_standard_library(file))


def is_defined_by_users(value: object, own_package: str) -> bool:
    """Whether this module, function or class, or else the value's class, is defined in users' code."""
    return is_users(vars(value) if isinstance(value, ModuleType) else scope_of(value), own_package)


def is_users(scope: Mapping[str, object], own_package: str) -> bool:
    """Whether these are the globals of a user's module. `own_package` is theirs even if it is installed."""
    if is_standard(scope):
        return False
    package = package_of(str(scope.get("__name__")))
    file = scope.get("__file__")
    return package in (own_package, "mechanisms") or not (isinstance(file, str) and _is_installed(package, file))


@cache
def is_users_file(module: str, file: str) -> bool:
    """Whether the file is neither a part of adversary, nor of Python, nor of an installed package."""
    if Path(file).resolve().is_relative_to(OUR_FOLDER) or is_in_catalogue(file):
        return False
    return not (_is_in_standard_library(file) or _is_installed(package_of(module), file))


@cache
def is_in_catalogue(file: str) -> bool:
    """Whether the file belongs to the built-in package `mechanisms`, and not to a user's of that name."""
    return Path(file).resolve().is_relative_to(CATALOGUE_FOLDER)


@cache
def _is_in_standard_library(file: str) -> bool:
    return Path(file).resolve().is_relative_to(_STANDARD_LIBRARY)


@cache
def _is_installed(package: str, file: str) -> bool:
    """Whether an installer put the file there, be it into an environment or into a folder on PYTHONPATH."""
    path = Path(file).resolve()
    if {"site-packages", "dist-packages"} & set(path.parts):
        return True
    tops = [top for top in (path, *path.parents) if top.stem == package]
    return any(top.name in _installed_in(top.parent) for top in tops)


@cache
def _installed_in(folder: Path) -> frozenset[str]:
    lines = (line for record in folder.glob("*.dist-info/RECORD") for line in record.read_bytes().splitlines())
    return frozenset(line.split(b",")[0].split(b"/")[0].decode(errors="replace") for line in lines)
