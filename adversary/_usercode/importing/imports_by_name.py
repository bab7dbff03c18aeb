"""Imports that a library makes for a user's code, as `pickle.load` does to find a class of a neighbour.

They do not pass through the folder's own `__import__`. So a last resort, after all of Python's, looks in the folder of
the user's code that is running. It also finds what only Python can import from there, such as a compiled module.
"""

import inspect
import sys
from collections.abc import Sequence
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from adversary._usercode import origins
from adversary._usercode.importing import neighbours
from adversary._usercode.importing.neighbours import UserFolder

_aliases: set[str] = set()  # the plain names under which neighbours stand in sys.modules


class _LastResort:
    is_last_resort = True

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        frame = inspect.currentframe()
        library_is_loading = False
        while frame is not None and (folder := neighbours.folder_of(frame.f_globals)) is None:
            library_is_loading |= frame.f_code.co_name == "<module>"
            frame = frame.f_back
        if frame is None or folder is None or path is not None:
            return None
        if not folder.has(name):
            return PathFinder.find_spec(name, list(folder.contents.roots))
        # A library that tries whether `yaml` is installed must not get a neighbour of that name.
        return None if library_is_loading else ModuleSpec(name, _Alias(folder))


class _Alias(Loader):
    """Puts a neighbour in sys.modules under its plain name, where `pickle` looks for it."""

    def __init__(self, folder: UserFolder) -> None:
        self._folder = folder

    def exec_module(self, module: ModuleType) -> None:
        _aliases.add(module.__name__)
        sys.modules[module.__name__] = self._folder.load(module.__name__)


_last_resort = _LastResort()


def start_afresh() -> None:
    """Call this before users' code is loaded, so that it meets no neighbour of another file under a plain name."""
    for name in list(sys.modules) if _aliases else ():
        if origins.package_of(name) in _aliases:
            del sys.modules[name]
    _aliases.clear()
    if _last_resort not in sys.meta_path:
        sys.meta_path.append(_last_resort)
