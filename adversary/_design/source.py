"""A member of a family as the text of a file with one plain function, `mechanism`."""

import ast
import inspect
import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import count
from pathlib import Path
from types import ModuleType

from adversary._design.excerpt import excerpt, globals_in, renamed
from adversary._design.family import Family, Parameters
from adversary._files.kinds import DESIGN_OPENING
from adversary._usercode.importing import sources


def run_text(text: str, name: str) -> ModuleType:
    """The module with this text. Its functions are then users' code to the engines, and get no special path."""
    module = ModuleType(f"design_{name}")
    sources.execute(sources.Source(f"<{name}>", text), module)
    return module


def source_of(family: Family, parameters: Parameters) -> str | None:
    """None for a user's function whose text cannot be had."""
    arguments = {**family.fixed, **family.like_defaults(parameters)}
    values = {name: _literal(value) for name, value in arguments.items()}
    code = _as_call(family.function, values) if family.text is None else _with_constants(family.text, values)
    return None if code is None else f'{DESIGN_OPENING}"""\n\n{code}\n'


def files_beside(family: Family, source: str) -> list[Path]:
    """The modules that this source of a user's family imports from the family's own folder."""
    if family.text is not None:
        return []
    folder = Path(inspect.unwrap(family.function).__code__.co_filename).parent
    modules = [folder / name for name in sources.imported_names(source, "") if "." not in name]
    return [path for module in modules for path in (module.with_suffix(".py"), module) if path.exists()]


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' * (len(value) == 1)})"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if hasattr(value, "tolist"):  # The user's file may know numpy by any name.
        return f"__import__('numpy').array({_literal(value.tolist())})"
    if isinstance(value, float) and math.isinf(value):
        return f"float('{value}')"
    return str(value).replace("/", " / ") if isinstance(value, Fraction) else repr(value)


def _with_constants(text: str, values: Mapping[str, str]) -> str:
    """A built-in family's function, in which each keyword has become a constant."""
    tree = ast.parse(text)
    [function] = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    lines = text.splitlines()
    docstring, first, *_ = function.body
    constants = [f"    {name} = {value}" for name, value in values.items()]
    body = [*lines[docstring.lineno - 1 : docstring.end_lineno], *constants, *lines[first.lineno - 1 :]]
    used = {node.id for statement in function.body for node in ast.walk(statement) if isinstance(node, ast.Name)}
    imports = [
        f"from {node.module} import {alias.name}"
        for node in tree.body
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
        if alias.name in used
    ]
    return "\n".join([*imports, *["", ""] * bool(imports), "def mechanism(profile):", *body])


def _as_call(function: Callable[..., object], values: Mapping[str, str]) -> str | None:
    """A user's function with all that it needs of its file, and a `mechanism` that calls it."""
    name = getattr(function, "__name__", "")
    plain = inspect.unwrap(function)
    if not inspect.isfunction(plain) or plain.__globals__.get(name) is not function:
        return None
    try:
        code = excerpt("".join(inspect.findsource(plain)[0]), name)
    except (OSError, SyntaxError):
        return None
    if "mechanism" in globals_in(ast.parse(code)):  # That name is about to be taken.
        unused = next(word for k in count() if (word := "original" + "_" * k) not in code)
        code = renamed(code, "mechanism", unused)
        name = unused if name == "mechanism" else name
    arguments = ", ".join(f"{keyword}={value}" for keyword, value in values.items())
    return f"{code}\n\ndef mechanism(profile):\n    return {name}(profile, {arguments})"
