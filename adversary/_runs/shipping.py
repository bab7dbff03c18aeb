"""Users' files as modules, here and in workers that do not have them."""

import hashlib
import linecache
import pickle
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from adversary._runs.attempts import attempts
from adversary._usercode import calls, user_modules
from adversary._usercode.errors import FunctionError
from adversary._usercode.user_modules import Source

files: list[Source] = []  # those that `load_module` has run


def load_module(path: str, text: str) -> ModuleType:
    """Run a user's file once, under a name that cannot clash with any package."""
    name = _module_name(path, text)
    if name not in sys.modules:
        folder = str(Path(path).parent)
        if folder not in sys.path:
            sys.path.append(folder)  # Last, so that it finds its neighbours and they shadow nothing.
        sys.modules[name] = ModuleType(name)
        try:
            attempts.run(name, partial(_execute, Source(path, text), sys.modules[name]), remember=False)
        except BaseException:
            del sys.modules[name]
            raise
        files.append(Source(path, text))
    return sys.modules[name]


def _module_name(path: str, text: str) -> str:
    return "_adversary_user_" + hashlib.sha256(f"{path}\0{text}".encode(errors="replace")).hexdigest()[:16]


def _execute(source: Source, module: ModuleType) -> None:
    path, text = source
    module.__file__ = path
    linecache.cache[path] = (len(text), None, text.splitlines(keepends=True), path)
    arguments = compile(text, path, "exec", dont_inherit=True), module.__dict__
    if calls.on_record is None:
        exec(*arguments)
    else:
        calls.on_record("file", None, exec, arguments)


class CodeBundle(NamedTuple):
    """A pickled function, with the users' code that it may refer to."""

    function: bytes
    files: tuple[Source, ...]
    modules: dict[str, Source]

    def open(self) -> Callable[..., Any]:
        """Only in a worker, since it changes how the process imports."""
        _Importer.modules |= self.modules
        if _Importer not in sys.meta_path:
            sys.meta_path.insert(0, _Importer)  # First: the worker's disk may hold other files of these names.
        try:
            for path, text in self.files:
                load_module(path, text)
            return pickle.loads(self.function)
        except (Exception, SystemExit) as error:
            raise FunctionError(
                f"A worker could not load your code.\n{calls.user_traceback(error)}\n"
                "Workers get your .py files, but need their own copy of any package or data that those use."
            ) from None


class _Importer:
    """Imports the modules that came in parcels."""

    modules: dict[str, Source] = {}  # noqa: RUF012

    @classmethod
    def find_spec(cls, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if source := cls.modules.get(name):
            spec = ModuleSpec(name, cls, origin=source.path)  # type: ignore[arg-type]
            spec.submodule_search_locations = [str(Path(source.path).parent)] if source.is_package else None
            return spec
        if any(other.startswith(f"{name}.") for other in cls.modules):  # a folder without an __init__.py
            return PathFinder.find_spec(name, path) or ModuleSpec(name, None, is_package=True)
        return None

    @classmethod
    def create_module(cls, spec: ModuleSpec) -> None:
        return None

    @classmethod
    def exec_module(cls, module: ModuleType) -> None:
        _execute(cls.modules[module.__name__], module)


class CodeBundler:
    """Makes the bundles of one run."""

    def __init__(self) -> None:
        self._modules: dict[str, Source] = {}
        self._seen = 0, 0

    def modules(self) -> dict[str, Source]:
        """Users' modules, each as it was first seen, so that an edit during the run does not reach its workers."""
        if self._seen != (seen := (len(sys.modules), len(files))):
            self._seen, self._modules = seen, user_modules.find(files) | self._modules
        return self._modules

    def bundle(self, function: Callable[..., Any]) -> CodeBundle:
        import cloudpickle

        pickled = cloudpickle.dumps(function)
        return CodeBundle(
            pickled, tuple(file for file in files if _module_name(*file).encode() in pickled), self.modules()
        )
