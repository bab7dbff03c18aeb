"""The text of a user's module: reading it, seeing what it imports, and running it."""

import ast
import linecache
import os
import tokenize
import warnings
from collections.abc import Callable, Iterator
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from adversary._usercode import calls

UNREADABLE = (OSError, UnicodeError, SyntaxError)  # what `read_source` may raise

# In a watched process, a module is run through this, so that a crash in it is not repeated: (its name, what runs it).
attempt: Callable[[str, Callable[[], None]], None] | None = None


class Source(NamedTuple):
    path: str
    text: str

    @property
    def is_package(self) -> bool:
        return os.path.basename(self.path) == "__init__.py"


def read_source(path: str | Path) -> Source:
    file = Path(path)
    if file.read_bytes()[:2] in (b"\xff\xfe", b"\xfe\xff"):  # as PowerShell's > saves it
        return Source(str(path), file.read_text(encoding="utf-16"))
    with tokenize.open(file) as opened:
        return Source(str(path), opened.read())


def execute(source: Source, module: ModuleType) -> None:
    """Run the text as the body of the module. Tracebacks show this text, whatever the file holds by then."""
    path, text = source
    module.__file__ = path
    linecache.cache[path] = (len(text), None, text.splitlines(keepends=True), path)
    arguments = compile(text, path, "exec", dont_inherit=True), module.__dict__
    if calls.on_record is None:
        exec(*arguments)
    else:
        calls.on_record("file", None, exec, arguments)


def imported_names(text: str, package: str) -> Iterator[str]:
    """Every name that may be a module which the text imports, even inside a function, with the packages above it."""
    with warnings.catch_warnings(action="ignore"):
        try:
            tree = ast.parse(text)
        except (SyntaxError, ValueError):
            return
    for node in ast.walk(tree):
        for name in _names_in(node, package):
            parts = name.split(".")
            yield from (".".join(parts[: length + 1]) for length in range(len(parts)))


def _names_in(node: ast.AST, package: str) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if not isinstance(node, ast.ImportFrom):
        return []
    try:
        base = resolve_name("." * node.level + (node.module or ""), package)
    except ImportError:
        return []
    return [f"{base}.{alias.name}" for alias in node.names]
