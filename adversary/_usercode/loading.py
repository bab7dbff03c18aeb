"""Loading what `file.py:name` or `package.module:name` stands for."""

import functools
import importlib
import sys
import warnings
from pathlib import Path
from types import ModuleType
from typing import Any

from adversary import _guard
from adversary._errors import InputError, suggestion, unknown
from adversary._limits import MAX_FILE_BYTES
from adversary._usercode import origins
from adversary._usercode.calls import user_traceback
from adversary._usercode.errors import FunctionError
from adversary._usercode.importing import imports_by_name, neighbours, search_path, sources
from adversary._usercode.importing.finding import is_importable
from adversary._usercode.importing.neighbours import UserFolder


def is_reference(text: str) -> bool:
    """Whether the text names a user's code, and not something built in."""
    return ":" in text or text.lower().endswith(".py")


def load(reference: str, folder: Path = Path()) -> Any:
    """The object that a reference names. A file's path is relative to `folder`. This runs the user's code."""
    where, colon, name = reference.strip().rpartition(":")
    if not colon or name.lower().endswith(".py"):
        where = reference.strip()
        name = ""
    module = _load_module(where, folder)
    choices = [key for key, value in vars(module).items() if not key.startswith("_") and _is_own(value, module)]
    if not name:
        raise InputError(f"Say which function of {where} to use, as in {where}:{(choices or ['rule'])[0]}.")
    try:
        return functools.reduce(getattr, name.split("."), module)
    except AttributeError:
        clash = ""
        if where == "mechanisms" and _guard.anchored(folder / "mechanisms.py").exists():
            clash = f" `mechanisms` is the built-in package; for your own file, write mechanisms.py:{name}."
        raise InputError(f"In {where}: {unknown('name', name, choices)}{clash}") from None


def _load_module(where: str, folder: Path) -> ModuleType:
    is_file = where.lower().endswith(".py") or "/" in where or "\\" in where
    imports_by_name.start_afresh()
    known = set(sys.modules)
    try:
        module = _load_file(folder / Path(where).expanduser()) if is_file else _import(where, folder)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        shown = where if where.isprintable() else repr(where)
        raise FunctionError(f"{shown} failed while it was being loaded.\n{user_traceback(error)}") from error
    for name in sys.modules.keys() - known:
        path = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
        if isinstance(path, str):
            _guard.declare_input(path)
    return module


def _is_own(value: object, module: ModuleType) -> bool:
    """Whether the module defines it: a function or a class of its own, or an object such as a Model."""
    home = getattr(value, "__module__", "") or ""
    return home.startswith(module.__name__) or (home.startswith("adversary") and not callable(value))


def _load_file(path: Path) -> ModuleType:
    file = _guard.anchored(path)
    shown = _guard.shown(path)
    if not file.is_file():
        others = sorted(other.name for other in file.parent.glob("*.py"))[:20]
        raise InputError(f"There is no file {shown}.{suggestion(path.name, others)}")
    try:
        if file.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{shown} is larger than {MAX_FILE_BYTES:,} bytes. Move its data to another file.")
        source = sources.read_source(file.resolve())
    except sources.UNREADABLE as error:
        raise InputError(f"Cannot read {shown}: {error}. Save it as UTF-8 text.") from None
    _guard.declare_input(path)
    folder = neighbours.open_folder(Path(source.path).parent)
    name = folder.add_file(source)
    _guard.declare_input(path)  # Again, so that a message calls it what the user did.
    return _run(folder, name)


def _run(folder: UserFolder, name: str) -> ModuleType:
    def run() -> None:
        folder.load(name)

    for module in folder.outdated_modules(besides=name):
        warnings.warn(
            f"The module {module} was edited after your program imported it, so its old code is used. "
            f"Call importlib.reload({module}).",
            stacklevel=1,
        )
    path_before = list(sys.path)
    if sources.attempt is not None:
        sources.attempt(f"{folder.contents.package}.{name}", run)
    loaded = folder.load(name)
    search_path.refuse_clashes(folder.contents.roots[0], path_before, folder.absent)
    return loaded


def _import(name: str, path: Path) -> ModuleType:
    """An installed module, or else one in the folder."""
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"{name!r} is neither a .py file nor a module. Write file.py:name or package.module:name.")
    if not is_importable(origins.package_of(name)):
        folder = neighbours.open_folder(_guard.real(path))
        if folder.has(name):
            return _run(folder, name)
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name and f"{name}.".startswith(f"{error.name}."):
            raise InputError(f"There is no module {name}. Install it, or give a file: file.py:name.") from None
        raise
