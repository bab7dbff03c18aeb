"""Our own functions and classes as standalone source, with all that they refer to."""

import ast
import inspect
import sys
from collections.abc import Iterable
from typing import Any


class _WithoutAnnotations(ast.NodeTransformer):
    """They would name types that the script does not carry."""

    def visit_arg(self, node: ast.arg) -> ast.arg:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        node.annotation = ast.Name("object", ast.Load())  # A dataclass needs one for each field.
        return node


def standalone_source(roots: Iterable[Any]) -> list[str]:
    """The imports from the standard library, then each definition after those that it needs."""
    imports: set[str] = set()
    seen: set[Any] = set()
    definitions: list[str] = []

    def carry(item: Any) -> None:
        if item in seen:
            return
        seen.add(item)
        tree, home = _WithoutAnnotations().visit(ast.parse(inspect.getsource(item))), sys.modules[item.__module__]
        names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and node.id[:2] != "__"}
        for name in sorted(names & vars(home).keys()):
            value = getattr(home, name)
            if inspect.ismodule(value):
                imports.add(f"import {value.__name__}")
            elif value.__module__.startswith(("adversary.", "mechanisms.")):
                if name not in _assigned(tree):
                    carry(value)
            else:
                imports.add(f"from {_origin(home, name)} import {name}")
        definitions.append(ast.unparse(tree))

    for root in roots:
        carry(root)
    return ["\n".join(sorted(imports, key=lambda line: (line[0] == "f", line))), *definitions]


def _assigned(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}


def _origin(module: Any, name: str) -> str | None:
    """Where a module imports a name from. The object's own `__module__` may be private to one Python version."""
    statements = [node for node in ast.parse(inspect.getsource(module)).body if isinstance(node, ast.ImportFrom)]
    return next(node.module for node in statements if name in [alias.name for alias in node.names])
