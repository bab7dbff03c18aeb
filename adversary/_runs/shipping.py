"""Sending a function to workers that do not have the user's files."""

import importlib.util
import io
import pickle
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import FunctionType, ModuleType
from typing import NamedTuple

from adversary._usercode import calls
from adversary._usercode.errors import FunctionError
from adversary._usercode.importing import imports_by_name, neighbours, user_modules
from adversary._usercode.importing.neighbours import FolderContents, UserFolder
from adversary._usercode.importing.sources import Source, execute


class CodeBundle(NamedTuple):
    """A pickled function, with the users' code that it may refer to."""

    function: bytes
    folders: tuple[FolderContents, ...]  # of the files that we loaded
    modules: dict[str, Source]  # those that Python imported

    def open(self) -> Callable[..., object]:
        """The function. Only in a worker, since it changes how the process imports."""
        _finder.modules |= self.modules
        if _finder not in sys.meta_path:
            sys.meta_path.insert(0, _finder)  # First: the worker's disk may hold other files of these names.
        imports_by_name.start_afresh()
        for contents in self.folders:
            folder = neighbours.folders.get(contents.package) or UserFolder(contents)
            folder.contents.modules.update(contents.modules)
            folder.contents.packages.update(contents.packages)
            folder.contents.shared.update(contents.shared)
        try:
            function: Callable[..., object] = pickle.loads(self.function)
        except (Exception, SystemExit) as error:
            raise FunctionError(
                f"A worker could not load your code.\n{calls.user_traceback(error)}\n"
                "Workers get your .py files, but need their own copy of any package or data that those use."
            ) from None
        return function


class _Finder:
    """Finds the modules that came in bundles."""

    def __init__(self) -> None:
        self.modules: dict[str, Source] = {}

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name in self.modules:
            file = self.modules[name].path
            return importlib.util.spec_from_file_location(name, file, loader=_Loader(name, file))
        if any(other.startswith(f"{name}.") for other in self.modules):  # a folder without an __init__.py
            return PathFinder.find_spec(name, path) or ModuleSpec(name, None, is_package=True)
        return None


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        execute(_finder.modules[self.name], module)


_finder = _Finder()


class CodeBundler:
    """Makes the bundles of one run."""

    def __init__(self) -> None:
        self._modules: dict[str, Source] = {}
        self._modules_imported = 0

    def modules(self) -> dict[str, Source]:
        """Users' modules, each as it was first seen, so that an edit during the run does not reach its workers."""
        if self._modules_imported != len(sys.modules):
            self._modules_imported = len(sys.modules)
            self._modules = user_modules.find() | self._modules
        return self._modules

    def bundle(self, function: Callable[..., object]) -> CodeBundle:
        pickled = _pickled(function)
        folders = [folder.contents for name, folder in neighbours.folders.items() if name.encode() in pickled]
        return CodeBundle(pickled, tuple(folders), self.modules())


def _pickled(function: Callable[..., object]) -> bytes:
    """As cloudpickle does it, except that a lambda or a nested function still imports its own neighbours."""
    from cloudpickle import Pickler

    def reduce(pickler: pickle.Pickler, value: object) -> object:
        recipe = Pickler.reducer_override(pickler, value)
        if recipe is NotImplemented or not isinstance(value, FunctionType):
            return recipe
        if neighbours.folder_of(value.__globals__) is None:
            return recipe
        make, arguments, state, items, pairs, set_state = recipe
        return partial(_make_function, make), arguments, state, items, pairs, partial(_set_function_state, set_state)

    file = io.BytesIO()
    type("FolderPickler", (Pickler,), {"reducer_override": reduce})(file).dump(function)
    return file.getvalue()


def _make_function(make: Callable[..., FunctionType], *arguments: object) -> FunctionType:
    """A function keeps the built-ins that its globals had when it was made, so it is made a second time."""
    function = make(*arguments)
    folder = neighbours.folder_of(function.__globals__)
    assert folder is not None
    function.__globals__["__builtins__"] = folder.builtins
    return FunctionType(function.__code__, function.__globals__, function.__name__, None, function.__closure__)


def _set_function_state(
    set_state: Callable[[FunctionType, object], None], function: FunctionType, state: object
) -> None:
    folders_builtins = function.__globals__["__builtins__"]
    set_state(function, state)
    function.__globals__["__builtins__"] = folders_builtins
