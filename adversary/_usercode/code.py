"""Users' code: loaded from `file.py:name` or `package.module:name`, and named again in results."""

import functools
import hashlib
import importlib
import inspect
import numbers
import os
import sys
import tokenize
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any

from adversary._errors import InputError, unknown
from adversary._files import guard
from adversary._limits import MAX_FILE_BYTES
from adversary._runs.shipping import load_module
from adversary._usercode.calls import user_traceback
from adversary._usercode.errors import FunctionError


def is_reference(text: str) -> bool:
    return ":" in text or text.lower().endswith(".py")


def load(reference: str, folder: Path = Path()) -> Any:
    """The object that a reference names. A file's path is relative to `folder`. This runs the user's code."""
    where, colon, name = reference.strip().rpartition(":")
    if not colon or name.lower().endswith(".py"):
        where, name = reference.strip(), ""
    is_file = where.lower().endswith(".py") or "/" in where or "\\" in where
    known = set(sys.modules)
    try:
        module = _load_file(folder / Path(where).expanduser()) if is_file else _import(where, folder)
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        shown = where if where.isprintable() else repr(where)
        raise FunctionError(f"{shown} failed while it was being loaded.\n{user_traceback(error)}") from error
    _declare_imports(known)
    own = [key for key, value in vars(module).items() if not key.startswith("_") and _is_own(value, module)]
    if not name:
        raise InputError(f"Say which function of {where} to use, as in {where}:{(own or ['rule'])[0]}.")
    try:
        return functools.reduce(getattr, name.split("."), module)
    except AttributeError:
        clash = ""
        if not is_file and where == "mechanisms" and guard.anchored(folder / "mechanisms.py").exists():
            clash = f" `mechanisms` is the built-in package; for your own file, write mechanisms.py:{name}."
        raise InputError(f"In {where}: {unknown('name', name, own)}{clash}") from None


def _declare_imports(known: set[str]) -> None:
    """Tell the guard of the file of each module but those that were known before."""
    for name in sys.modules.keys() - known:
        path = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
        if isinstance(path, str):
            guard.declare_input(path)


def _is_own(value: object, module: ModuleType) -> bool:
    home = getattr(value, "__module__", "") or ""
    return home.startswith(module.__name__) or (home.startswith("adversary") and not callable(value))


def _load_file(path: Path) -> ModuleType:
    file = guard.anchored(path)
    if not file.is_file():
        neighbours = sorted(other.name for other in file.parent.glob("*.py"))[:20]
        raise InputError(f"There is no file {path}. {unknown('file', path.name, neighbours)}")
    guard.declare_input(path)
    try:
        if file.stat().st_size > MAX_FILE_BYTES:
            raise InputError(f"{path} is larger than {MAX_FILE_BYTES:,} bytes. Move its data to another file.")
        text = _read_source(file)
    except (OSError, UnicodeError, SyntaxError) as error:
        raise InputError(f"Cannot read {path}: {error}. Save it as UTF-8 text.") from None
    return load_module(str(file.resolve()), text)


def _read_source(path: Path) -> str:
    if path.read_bytes()[:2] in (b"\xff\xfe", b"\xfe\xff"):  # as PowerShell's > saves it
        return path.read_text(encoding="utf-16")
    with tokenize.open(path) as file:
        return file.read()


def _import(name: str, folder: Path) -> ModuleType:
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"{name!r} is neither a .py file nor a module. Write file.py:name or package.module:name.")
    if (here := str(guard.real(folder))) not in sys.path:
        sys.path.append(here)
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name and f"{name}.".startswith(f"{error.name}."):
            raise InputError(f"There is no module {name}. Install it, or give a file: file.py:name.") from None
        raise


def _underlying(function: Any) -> Any:
    while isinstance(function, functools.partial):
        function = function.func
    function = inspect.unwrap(function)
    return function if hasattr(function, "__qualname__") else type(function)


def _is_builtin(function: Any) -> bool:
    return (function.__module__ or "").startswith("mechanisms.") and "mechanisms.congested" in sys.modules


def _source_file(function: Any) -> Path | None:
    name = getattr(sys.modules.get(function.__module__), "__file__", None)
    return Path(name) if name and name.endswith(".py") and os.path.isfile(name) else None


def name_of(function: Any) -> str:
    """A built-in's short name, or else a reference that loads the function again if it has a name at all."""
    function = _underlying(function)
    if _is_builtin(function):
        return function.__name__
    path = _source_file(function)
    here = guard.anchored().absolute()
    if path is not None and path.is_relative_to(here) and "site-packages" not in path.parts:
        return f"{path.relative_to(here).as_posix()}:{function.__qualname__}"
    if path is not None and function.__module__.startswith(("__main__", "_adversary_user_")):
        return f"{path.as_posix()}:{function.__qualname__}"
    return f"{function.__module__}:{function.__qualname__}"


def source_hash(function: Any) -> str | None:
    """Of the function's whole file, since its helpers matter too. For a built-in or in a notebook, of it alone."""
    function = _underlying(function)
    path = None if _is_builtin(function) else _source_file(function)
    try:
        text = inspect.getsource(function) if path is None else _read_source(path)
    except (OSError, TypeError, UnicodeError, SyntaxError):
        return None
    return "sha256:" + hashlib.sha256((text + _captured(function)).encode()).hexdigest()


def _captured(function: Any) -> str:
    """The numbers and words that a closure holds, which tell make(0.3) from make(0.4)."""
    values = []
    for cell in getattr(function, "__closure__", None) or ():
        with suppress(ValueError):  # a cell that is still empty
            values.append(cell.cell_contents)
    return "".join(f"\n{value!r}" for value in values if isinstance(value, numbers.Number | str))


def name_of_model(model: object, function: Any) -> str:
    """A model has no name of its own, so look for it beside its cost function."""
    function = _underlying(function)
    module = sys.modules.get(function.__module__)
    names = [name for name, value in vars(module).items() if value is model] if module else []
    where = function.__module__ if _is_builtin(function) else name_of(function).rpartition(":")[0]
    return f"{where}:{names[0] if names else '<model>'}"
