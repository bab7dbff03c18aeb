"""A member of a family as the text of a file with one plain function, `mechanism`."""

import ast
import inspect
import math
import textwrap
from collections.abc import Callable, Mapping
from fractions import Fraction
from pathlib import Path
from types import ModuleType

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
    values = {name: _literal(value) for name, value in {**family.fixed, **parameters}.items()}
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
    used = set().union(*map(_names_in, function.body))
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
        text = "".join(inspect.findsource(plain)[0])
        kept = _statements_behind(name, ast.parse(text).body)
    except (OSError, SyntaxError):
        return None
    lines = text.splitlines()
    code = ""
    for before, node in zip([None, *kept], kept):
        first = min([node.lineno, *(decorator.lineno for decorator in getattr(node, "decorator_list", ()))])
        if before is not None and before.end_lineno == node.end_lineno:
            continue  # They share a line.
        stands_apart = any(isinstance(part, ast.FunctionDef | ast.ClassDef) for part in (before, node))
        code += ("\n\n" if stands_apart and code else "") + "\n".join(lines[first - 1 : node.end_lineno]) + "\n"
    if name == "mechanism":
        code += "\n\nfamily = mechanism\n"
        name = "family"
    arguments = ", ".join(f"{keyword}={value}" for keyword, value in values.items())
    call = textwrap.indent(f"return {name}(profile, {arguments})", "    ")
    return f"{code}\n\ndef mechanism(profile):\n{call}"


def _statements_behind(name: str, statements: list[ast.stmt]) -> list[ast.stmt]:
    """The statements of a file that set this name or change its value, and those that they need in turn."""
    needed = {name, "annotations", "*"}  # The last two are set by imports that bear on everything.
    while True:
        kept = [node for node in statements if _names_set(node) & needed]
        reached = needed.union(*map(_names_in, kept))
        if reached == needed:
            return kept
        needed = reached


def _names_in(node: ast.AST) -> set[str]:
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


def _names_set(node: ast.AST) -> set[str]:
    """The names that a statement binds, or may change in place."""
    match node:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name) | ast.Name(id=name, ctx=ast.Store()):
            return {name}
        case ast.alias(name=name, asname=alias):
            return {alias or name.partition(".")[0]}
        case ast.If(test=test) if "__name__" in _names_in(test):
            return set()
        case ast.Lambda() | ast.comprehension():
            return set()
        case ast.Subscript(value=changed, ctx=ast.Store()) | ast.Attribute(value=changed, ctx=ast.Store()):
            return _names_in(changed)
        case ast.Expr(ast.Call(ast.Attribute(value=ast.Name(changed_name)))) if changed_name != "adversary":
            return {changed_name}
    return set().union(*map(_names_set, ast.iter_child_nodes(node)))
