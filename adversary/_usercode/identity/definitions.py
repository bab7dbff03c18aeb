"""Finding the syntax tree from which a function was compiled."""

import ast
import linecache
import warnings
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FunctionType
from typing import TypeAlias

from adversary._usercode.importing import neighbours
from adversary._usercode.introspection import nested_code

Definition: TypeAlias = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda


def find_definition(function: FunctionType) -> Definition | None:
    """None if there is no text that compiles to the function's code: a file may have been edited since its import."""
    code = function.__code__
    for text in _texts(function):
        tree, compiled = _compile(text)
        if code in compiled:
            candidates = [node for node in ast.walk(tree) if isinstance(node, Definition) and _starts_as(node, code)]
            return candidates[0] if len(candidates) == 1 else _innermost_around(code, candidates)
    return None


def _texts(function: FunctionType) -> Iterator[str]:
    path = function.__code__.co_filename
    folder = neighbours.folder_of(function.__globals__)
    if folder is not None:
        yield from [source.text for source in folder.contents.modules.values() if source and source.path == path]
    yield "".join(linecache.getlines(path, function.__globals__))
    linecache.checkcache(path)
    yield "".join(linecache.getlines(path, function.__globals__))


@lru_cache(maxsize=32)
def _compile(text: str) -> tuple[ast.Module, frozenset[CodeType]]:
    with warnings.catch_warnings(action="ignore"):
        try:
            tree = ast.parse(text)
            return tree, frozenset(nested_code(compile(text, "", "exec", dont_inherit=True)))
        except (SyntaxError, ValueError):
            return ast.parse(""), frozenset()


def _starts_as(node: Definition, code: CodeType) -> bool:
    if isinstance(node, ast.Lambda):
        return code.co_name == "<lambda>" and node.lineno == code.co_firstlineno
    first_line = min(part.lineno for part in (node, *node.decorator_list))
    return node.name == code.co_name and first_line == code.co_firstlineno


def _innermost_around(code: CodeType, candidates: list[Definition]) -> Definition | None:
    """Of several lambdas on one line, the innermost in whose body a piece of the code lies."""
    spans = [
        ((line, column), (end_line, end_column))
        for line, end_line, column, end_column in code.co_positions()
        if line and end_line and column is not None and end_column
    ]
    for node in reversed(candidates):  # They come from the outside in.
        if isinstance(node, ast.Lambda):
            body_start = node.body.lineno, node.body.col_offset
            body_end = node.body.end_lineno or 0, node.body.end_col_offset or 0
            if any(body_start <= start and end <= body_end for start, end in spans):
                return node
    return None
