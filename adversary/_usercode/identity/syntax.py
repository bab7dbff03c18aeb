"""What one function says: its text without what cannot matter, the names that it reads, and those that it writes to."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import CodeType, FunctionType
from typing import NamedTuple
from weakref import WeakKeyDictionary

from adversary._usercode.identity.definitions import Definition, find_definition
from adversary._usercode.introspection import nested_code

_IGNORED_FIELDS = {"annotation", "returns", "type_comment", "type_params", "ctx", "kind", "is_lazy"}
_CHANGING_METHODS = {
    "add",
    "append",
    "appendleft",
    "clear",
    "extend",
    "insert",
    "pop",
    "popitem",
    "setdefault",
    "update",
}


@dataclass
class Writes:
    """The names that code assigns to, or whose containers it changes."""

    variables: set[str] = field(default_factory=set)
    attributes: set[str] = field(default_factory=set)
    assigned: set[str] = field(default_factory=set)  # those of both that get another value, and not just other contents


class Import(NamedTuple):
    """An import statement inside a function."""

    variable: str
    module: str
    member: str | None = None  # in `from module import member`
    level: int = 0  # the leading dots
    binds_top: bool = False  # `import a.b` binds a, and `import a.b as c` binds a.b


class Syntax(NamedTuple):
    text: str  # the same for any layout, comments, docstrings and annotations; with a source, on any version of Python
    global_names: frozenset[str]
    paths: frozenset[tuple[str, ...]]  # `helpers.pick` is ("helpers", "pick")
    attributes: frozenset[str]
    imports: tuple[Import, ...]
    writes: Writes


_known: WeakKeyDictionary[CodeType, Syntax] = WeakKeyDictionary()  # A later edit of the file cannot change these.


def syntax_of(function: FunctionType) -> Syntax:
    code = function.__code__
    if code not in _known:
        names = frozenset(name for part in nested_code(code) for name in part.co_names)
        definition = find_definition(function)
        _known[code] = _without_source(code, names) if definition is None else _from_source(definition, names)
    return _known[code]


def _without_source(code: CodeType, names: frozenset[str]) -> Syntax:
    """The compiled code stands for the text, and any name in it may be a global, an attribute or a module."""
    imports = tuple(Import(name, name) for name in sorted(names))
    return Syntax(_compiled_text(code), names, frozenset((name,) for name in names), names, imports, Writes())


def _compiled_text(value: object) -> str:
    if isinstance(value, CodeType):
        arguments = value.co_argcount, value.co_kwonlyargcount, value.co_flags, value.co_varnames
        parts = value.co_code, value.co_exceptiontable, value.co_names, value.co_freevars, arguments
        return repr((parts, list(map(_compiled_text, value.co_consts))))
    if isinstance(value, frozenset):
        return repr(sorted(map(repr, value)))
    return repr(value)


def _from_source(definition: Definition, compiled_names: frozenset[str]) -> Syntax:
    """Its decorators and defaults are left out: what they made is found in the function object."""
    body: list[ast.AST] = [definition.body] if isinstance(definition, ast.Lambda) else [*definition.body]
    nodes = [node for statement in body for node in _walk(statement)]
    signature = definition.args
    parameters = [signature.posonlyargs, signature.args, signature.vararg, signature.kwonlyargs, signature.kwarg]
    inner = {node.value for node in nodes if isinstance(node, ast.Attribute)}
    paths = frozenset(filter(None, (_path(node) for node in nodes if node not in inner)))
    return Syntax(
        text=_text([*parameters, body]),
        global_names=compiled_names & {path[0] for path in paths},
        paths=paths,
        attributes=frozenset(node.attr for node in nodes if isinstance(node, ast.Attribute)),
        imports=tuple(item for node in nodes for item in _imports(node)),
        writes=_writes(nodes),
    )


def _fields(node: ast.AST) -> Iterator[tuple[str, object]]:
    """Empty fields are left out, since newer versions of Python add some."""
    for name, value in ast.iter_fields(node):
        if name not in _IGNORED_FIELDS and value is not None and value != []:
            yield name, value


def _walk(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for _, value in _fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield from _walk(child)


def _text(value: object) -> str:
    if isinstance(value, list):
        return "[" + ",".join(_text(item) for item in value if not _is_docstring(item)) + "]"
    if isinstance(value, ast.AnnAssign) and value.value is not None:
        return _text(ast.Assign([value.target], value.value))
    if isinstance(value, ast.JoinedStr):  # Versions of Python differ in the empty pieces of an f-string.
        return "f" + _text([piece for piece in value.values if getattr(piece, "value", None) != ""])
    if isinstance(value, ast.AST):
        return type(value).__name__ + "(" + ",".join(f"{name}={_text(item)}" for name, item in _fields(value)) + ")"
    return ascii(value)


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)


def _path(node: ast.AST) -> tuple[str, ...]:
    """The names in `a.b.c`, or none if the node is something else."""
    if isinstance(node, ast.Name):
        return (node.id,)
    if isinstance(node, ast.Attribute) and (start := _path(node.value)):
        return (*start, node.attr)
    return ()


def _imports(node: ast.AST) -> list[Import]:
    if isinstance(node, ast.Import):
        return [Import(x.asname or x.name.partition(".")[0], x.name, binds_top=not x.asname) for x in node.names]
    if isinstance(node, ast.ImportFrom):
        return [Import(x.asname or x.name, node.module or "", x.name, node.level) for x in node.names]
    return []


def _writes(nodes: list[ast.AST]) -> Writes:
    writes = Writes()
    for node in nodes:
        target = _changed_by(node)
        while isinstance(target, ast.Subscript):
            target = target.value
        if isinstance(target, ast.Name):
            writes.variables.add(target.id)
        elif isinstance(target, ast.Attribute):
            writes.attributes.add(target.attr)
            if target is node:
                writes.assigned.add(target.attr)
        elif isinstance(node, ast.Global | ast.Nonlocal):
            assigned = {x.id for x in nodes if isinstance(x, ast.Name) and not isinstance(x.ctx, ast.Load)}
            writes.variables |= assigned.intersection(node.names)
            writes.assigned |= assigned.intersection(node.names)
    return writes


def _changed_by(node: ast.AST) -> ast.AST | None:
    """What `x[k] = v`, `x.a = v` or `x.append(v)` changes."""
    if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
        return node
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr in _CHANGING_METHODS:
        return node.func.value
    return None
