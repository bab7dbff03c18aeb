"""A user's file imports its own neighbours, whatever they are called, and nobody else sees them.

The modules of a folder are imported inside a package with a private name, and run with an `__import__` that looks
there first. So `helpers.py` beside one file is not `helpers.py` beside another, and `sys.path` is left alone.
Only a neighbour that the user's program has imported itself is not imported again: see `shared_modules`.
"""

import builtins
import hashlib
import importlib
import importlib.util
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from adversary import _guard
from adversary._usercode import origins
from adversary._usercode.importing import shared_modules
from adversary._usercode.importing.finding import is_importable, places_for, read_module
from adversary._usercode.importing.sources import UNREADABLE, Source, execute, imported_names

PRIVATE_PREFIX = "_adversary_user_"
PRIVATE_CATALOGUE = PRIVATE_PREFIX + "catalogue"  # holds our `mechanisms` where a user's has taken the name
_BY_PATH_ONLY = "file-"  # starts the name of a file that no import statement would find, such as my-rules.py


class FolderContents(NamedTuple):
    """All that another process needs to import the same modules."""

    package: str  # the private name
    roots: tuple[str, ...]  # the folder, and if that is in a package, the folder that holds the package
    modules: dict[str, Source | None]  # by their names for the user; None for a package without an __init__.py
    packages: dict[str, str]  # where a relative import starts, for each file that was named by its path
    shared: set[str]  # the modules that the user's program has imported itself


class UserFolder:
    """The modules of one folder, each with the text that it had when it was first asked for."""

    def __init__(self, contents: FolderContents) -> None:
        self.contents = contents
        self.builtins = vars(builtins) | {"__import__": self._import}
        self.absent: set[str] = set()  # the names that were looked for in vain
        self._shared_specs: dict[str, ModuleSpec] = {}
        self._importlib = ModuleType("importlib")  # the same, but for an `import_module` that looks here first
        vars(self._importlib).update(vars(importlib), __getattr__=importlib.__getattribute__)
        vars(self._importlib).update(import_module=self._import_module)
        package = ModuleType(contents.package)
        package.__path__ = []
        sys.modules[contents.package] = package
        folders[contents.package] = self
        if _finder not in sys.meta_path:
            sys.meta_path.insert(0, _finder)

    def add_file(self, source: Source) -> str:
        """Take in a file that the user has named by its path, and return its module's name."""
        path = Path(source.path)
        name = path.stem
        if not (name.isidentifier() and self.has(name) and self.contents.modules[name] == source):
            name = _BY_PATH_ONLY + _short_hash(*source)
            self.contents.modules[name] = source
        if name not in self.contents.packages:
            package = ".".join(path.parent.relative_to(self.contents.roots[-1]).parts)
            self.contents.packages[name] = package
            self._read_imports(source, package)
        return name

    def has(self, name: str) -> bool:
        """Whether the folder has a module of this name. If so, it is read now, with all that it may import."""
        modules = self.contents.modules
        if name in modules or name in self.absent:
            return name in modules
        parent = name.rpartition(".")[0]
        if parent and not self.has(parent):
            return False
        try:
            source = read_module(self.contents.roots, name)
        except (LookupError, *UNREADABLE):
            self.absent.add(name)
            return False
        modules[name] = source
        spec = shared_modules.imported_from(self.contents.roots, name)
        if spec is not None:
            self._shared_specs[name] = spec
            self.contents.shared.add(name)
        if source is not None:
            _guard.declare_input(source.path)
            self._read_imports(source, name if source.is_package else parent)
        return True

    def _read_imports(self, source: Source, package: str) -> None:
        inside = f"{self.contents.package}.{package}".rstrip(".")
        for name in imported_names(source.text, inside):
            self.has(name.removeprefix(f"{self.contents.package}."))

    def is_current(self) -> bool:
        """Whether every module that was looked for is still as it was found, on disk and in the user's program."""
        names = [name for name in self.contents.modules if not name.startswith(_BY_PATH_ONLY)]
        for name in names:
            if shared_modules.imported_from(self.contents.roots, name) is not self._shared_specs.get(name):
                return False
        try:
            unchanged = all(read_module(self.contents.roots, name) == self.contents.modules[name] for name in names)
        except (LookupError, *UNREADABLE):
            return False
        return unchanged and not any(map(self._is_on_disk, self.absent))

    def _is_on_disk(self, name: str) -> bool:
        with suppress(LookupError, *UNREADABLE):
            read_module(self.contents.roots, name)
            return True
        return False

    def outdated_modules(self, besides: str) -> list[str]:
        """The shared modules whose files were edited after their import. The file of `besides` is left out."""
        modules = self.contents.modules
        return [
            name
            for name, spec in self._shared_specs.items()
            if (source := modules[name]) and shared_modules.is_outdated(spec, source) and source != modules[besides]
        ]

    def load(self, name: str) -> ModuleType:
        """Import one of the folder's modules."""
        return importlib.import_module(f"{self.contents.package}.{name}")

    def is_neighbour(self, name: str, importer: Mapping[str, object]) -> bool:
        """Whether `import name` means a private module. A mechanisms.py that imports `mechanisms` means ours."""
        top = origins.package_of(name)
        if not self.has(top) or top in self.contents.shared:
            return False
        source = self.contents.modules[top]
        is_itself = source is not None and not source.is_package and source.path == importer.get("__file__")
        return not (is_itself and is_importable(top))

    def _import(
        self,
        name: str,
        globals: Mapping[str, object] | None = None,
        locals: Mapping[str, object] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        by_c_library = fromlist == [] and globals is not None  # It borrows the `__import__` of the code that called it.
        if level or by_c_library or not self.is_neighbour(name, globals or {}):
            module = builtins.__import__(name, globals, locals, fromlist or (), level)
            return self._importlib if module is importlib else module
        try:
            module = builtins.__import__(f"{self.contents.package}.{name}", globals, locals, fromlist or ())
        except ModuleNotFoundError as error:
            raise _under_users_name(error, self.contents.package) from None
        return module if fromlist else self.load(origins.package_of(name))

    def _import_module(self, name: str, package: str | None = None) -> ModuleType:
        """`importlib.import_module`, as the folder's modules see it."""
        return self.load(name) if self.is_neighbour(name, {}) else importlib.import_module(name, package)


class _Finder:
    """Finds and runs the modules inside the private packages."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        folder = folders.get(package)
        if folder is None or not folder.has(module):
            return None
        source = folder.contents.modules[module]
        if source is None:
            spec = ModuleSpec(name, None, is_package=True)
            places = places_for(folder.contents.roots, module)
            spec.submodule_search_locations = list(filter(os.path.isdir, places))
            return spec
        return importlib.util.spec_from_file_location(name, source.path, loader=_Loader(name, source.path))


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        package, _, name = self.name.partition(".")
        folder = folders[package]
        source = folder.contents.modules[name]
        assert source is not None
        vars(module)["__builtins__"] = folder.builtins
        parent = folder.contents.packages.get(name)
        if parent:
            is_shared = folder.has(parent) and origins.package_of(parent) in folder.contents.shared
            module.__package__ = parent if is_shared else f"{package}.{parent}"
            module.__spec__ = None  # It would contradict that.
        execute(source, module)


_finder = _Finder()
folders: dict[str, UserFolder] = {}  # by private name, in the order in which they were last opened


def open_folder(path: Path) -> UserFolder:
    """The folder as it is now. If one of its modules was edited since the last time, all are imported afresh."""
    top = path
    while (top / "__init__.py").exists() and top.name.isidentifier():
        top = top.parent
    roots = tuple(dict.fromkeys([str(path), str(top)]))
    earlier = [folder for folder in folders.values() if folder.contents.roots == roots]
    if earlier and earlier[-1].is_current():
        package = earlier[-1].contents.package
        folder = folders.pop(package)
        folders[package] = folder  # It is now the last.
        for source in filter(None, folder.contents.modules.values()):
            _guard.declare_input(source.path)
        return folder
    return UserFolder(FolderContents(f"{PRIVATE_PREFIX}{_short_hash(*roots)}_{len(earlier)}", roots, {}, {}, set()))


def folder_of(scope: Mapping[str, object]) -> UserFolder | None:
    """The folder of the module with these globals, if we loaded it."""
    return folders.get(origins.package_of(str(scope.get("__name__"))))


def import_function(scope: Mapping[str, object]) -> Callable[..., ModuleType]:
    """The `__import__` of the module with these globals."""
    folder = folder_of(scope)
    return builtins.__import__ if folder is None else folder._import


def _under_users_name(error: ModuleNotFoundError, package: str) -> ModuleNotFoundError:
    renamed = ModuleNotFoundError(str(error).replace(f"{package}.", ""))
    renamed.name = error.name and error.name.removeprefix(f"{package}.")
    return renamed.with_traceback(error.__traceback__)


def _short_hash(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="replace")).hexdigest()[:12]
