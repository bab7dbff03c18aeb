"""The names by which results refer to users' functions and models."""

import functools
import inspect
import os
import sys
from collections.abc import Callable
from pathlib import Path

from adversary import _guard
from adversary._usercode import origins
from adversary._usercode.importing.neighbours import PRIVATE_CATALOGUE, PRIVATE_PREFIX


def definition_of(function: Callable[..., object]) -> Callable[..., object]:
    """The function or class that was written down: what is inside partials and decorators, or an object's class."""
    while isinstance(function, functools.partial):
        function = function.func
    function = inspect.unwrap(function)
    return function if hasattr(function, "__qualname__") else type(function)


def is_built_in(definition: Callable[..., object]) -> bool:
    """Whether it comes from our package `mechanisms`."""
    package = origins.package_of(definition.__module__ or "")
    return package in ("mechanisms", PRIVATE_CATALOGUE) and origins.is_in_catalogue(str(source_file(definition)))


def source_file(definition: Callable[..., object]) -> Path | None:
    name = getattr(sys.modules.get(definition.__module__), "__file__", None)
    return Path(name) if name and name.endswith(".py") and os.path.isfile(name) else None


def name_of(function: Callable[..., object]) -> str:
    """A built-in's short name, or else a reference that loads the function again if it has a name at all."""
    definition = definition_of(function)
    if is_built_in(definition):
        return definition.__name__
    path = source_file(definition)
    here = _guard.anchored().absolute()
    if path is not None and path.is_relative_to(here) and "site-packages" not in path.parts:
        return f"{path.relative_to(here).as_posix()}:{definition.__qualname__}"
    if path is not None and definition.__module__.startswith(("__main__", PRIVATE_PREFIX)):
        return f"{path.as_posix()}:{definition.__qualname__}"
    return f"{definition.__module__}:{definition.__qualname__}"


def name_of_model(model: object, cost: Callable[..., object]) -> str:
    """A model has no name of its own, so look for it beside its cost or utility function."""
    definition = definition_of(cost)
    module = sys.modules.get(definition.__module__)
    names = [name for name, value in vars(module).items() if value is model] if module else []
    where = definition.__module__ if is_built_in(definition) else name_of(definition).rpartition(":")[0]
    return f"{where}:{names[0] if names else '<model>'}"
