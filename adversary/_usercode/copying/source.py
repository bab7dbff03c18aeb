"""From a function's code to its rewritten code, by way of its source.

A text counts as the source only if it compiles to that very code, so a file that was edited since cannot mislead.
"""

import __future__

import ast
import linecache
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import lru_cache
from types import CodeType

from adversary._usercode.copying.rewrite import rewrite
from adversary._usercode.introspection import nested_code

Rewrite = Callable[[ast.AST], None]  # changes a syntax tree in place, and adds no scope to it

# By file name, the texts that this process may be unable to read: those of a notebook, or of another machine.
known_texts: dict[str, str] = {}


def rewritten(code: CodeType, scope: dict[str, object], change: Rewrite) -> tuple[CodeType, str] | None:
    """The code after this change to its syntax tree, and the text that it came from. None if there is no source."""
    file = code.co_filename
    flags = code.co_flags & __future__.annotations.compiler_flag
    for text in _texts(file, scope):
        for by_statement in (False, True):  # A notebook compiles one statement at a time.
            if found := _counterparts(text, file, flags, by_statement, change).get(code):
                return found, text
    return None


def _texts(file: str, scope: dict[str, object]) -> Iterator[str]:
    """The texts that may be the file's source."""
    if file in known_texts:
        yield known_texts[file]
    yield "".join(linecache.getlines(file, scope))
    linecache.checkcache(file)
    yield "".join(linecache.getlines(file, scope))
    if file == "<string>" and "-c" in sys.orig_argv[:-1]:
        yield sys.orig_argv[sys.orig_argv.index("-c") + 1]


@lru_cache(maxsize=64)
def _counterparts(text: str, file: str, flags: int, by_statement: bool, change: Rewrite) -> dict[CodeType, CodeType]:
    """For each code object that the text compiles to, the rewritten one."""

    def functions(tree: ast.Module) -> dict[tuple[str, int], list[CodeType]]:
        parts = [ast.Module([statement], []) for statement in tree.body] if by_statement else [tree]
        by_place = defaultdict(list)
        for part in parts:
            compiled = compile(part, file, "exec", flags | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
            for code in nested_code(compiled):
                by_place[code.co_qualname, code.co_firstlineno].append(code)
        return by_place

    try:
        with warnings.catch_warnings(action="ignore"):  # The user has seen them already.
            tree = ast.parse(text)
            before = functions(tree)
            change(tree)
            after = functions(tree)
    except (SyntaxError, ValueError, RecursionError):
        return {}
    places = [place for place in before if len(before[place]) == len(after[place])]
    pairs = (pair for place in places for pair in zip(before[place], after[place]))
    return {old: new for old, new in pairs if old.co_freevars == new.co_freevars}


@lru_cache(maxsize=64)
def assigned_attributes(text: str) -> dict[str, set[str]]:
    """By the name of a function in the text: the attributes that it assigns."""
    with warnings.catch_warnings(action="ignore"):
        tree = ast.parse(text)
    found = defaultdict[str, set[str]](set)
    for function in ast.walk(tree):
        if isinstance(function, ast.FunctionDef):
            attributes = (node for node in ast.walk(function) if isinstance(node, ast.Attribute))
            found[function.name] |= {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
    return dict(found)


@lru_cache(maxsize=64)
def definitions(text: str) -> dict[str, tuple[CodeType, CodeType]]:
    """For each `NAME = arithmetic` at the top of a file: the right side, as it is and rewritten."""
    with warnings.catch_warnings(action="ignore"):
        tree = ast.parse(text)
    assigned = Counter[str]()
    found = {}
    for statement in tree.body:
        match statement:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                assigned[name] += 1
                if all(isinstance(node, _ARITHMETIC) for node in ast.walk(value)):
                    changed = ast.Expression(deepcopy(value))
                    rewrite(changed)
                    found[name] = compile(ast.Expression(value), name, "eval"), compile(changed, name, "eval")
    return {name: codes for name, codes in found.items() if assigned[name] == 1}


_ARITHMETIC = (
    ast.Constant,
    ast.Name,
    ast.Attribute,
    ast.Tuple,
    ast.BinOp,
    ast.UnaryOp,
    ast.operator,
    ast.unaryop,
    ast.Load,
)
