"""Users' own modules: those that are not installed, so that another machine lacks them and a journal must note them."""

import ast
import os
import sys
import sysconfig
import tokenize
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import resolve_name
from typing import NamedTuple

_EVERYWHERE = {"adversary", "mechanisms", "__main__", "__mp_main__", *sys.builtin_module_names}
_STANDARD_LIBRARY = sysconfig.get_path("stdlib") + os.sep


class Source(NamedTuple):
    path: str
    text: str

    @property
    def is_package(self) -> bool:
        return os.path.basename(self.path) == "__init__.py"


def find(files: Iterable[Source]) -> dict[str, Source]:
    """By name: those imported so far, and those that they or the files may import later, inside a function."""
    found: dict[str, Source] = {}
    names = {*list(sys.modules), *(name for file in files for name in _imports(file.text, ""))}
    while names:
        name = names.pop()
        if name not in found and (source := _source(name)):
            found[name] = source
            names.update(_imports(source.text, name if source.is_package else name.rpartition(".")[0]))
    return dict(sorted(found.items()))


def _source(name: str) -> Source | None:
    spec = None if name.partition(".")[0] in _EVERYWHERE else _spec(name)
    path = getattr(spec, "origin", None)
    if isinstance(path, str) and path.endswith(".py") and not _is_installed(path):
        with suppress(OSError, UnicodeError, SyntaxError), tokenize.open(path) as file:
            return Source(path, file.read())
    return None


def _spec(name: str) -> ModuleSpec | None:
    """Found without importing anything."""
    if name in sys.modules:
        return getattr(sys.modules[name], "__dict__", {}).get("__spec__")
    parent, _, last = name.rpartition(".")
    folders = getattr(_spec(parent), "submodule_search_locations", None) if parent else sys.path
    return PathFinder.find_spec(last, list(folders)) if folders else None


def _is_installed(path: str) -> bool:
    return "site-packages" in path or "dist-packages" in path or path.startswith(_STANDARD_LIBRARY)


def _imports(text: str, package: str) -> Iterator[str]:
    """Every name that may be a module which the text imports, with the packages above it."""
    with warnings.catch_warnings(action="ignore"):
        try:
            tree = ast.parse(text)
        except (SyntaxError, ValueError):
            return
    for node in ast.walk(tree):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import | ast.ImportFrom) else []
        if isinstance(node, ast.ImportFrom):
            try:
                base = resolve_name("." * node.level + (node.module or ""), package)
            except ImportError:
                continue
            names = [f"{base}.{name}" for name in names]
        for parts in (name.split(".") for name in names):
            yield from (".".join(parts[: length + 1]) for length in range(len(parts)))
