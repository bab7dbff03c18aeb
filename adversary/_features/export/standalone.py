"""Our own functions and classes as standalone source, with all that they refer to."""

import ast
import inspect
import sys
from collections.abc import Callable, Iterable
from types import ModuleType
from typing import TypeAlias

Definition: TypeAlias = Callable[..., object]  # a function or a class, at the top level of its module


class _WithoutAnnotations(ast.NodeTransformer):
    """Removes annotations, which would name types that the script does not define."""

    def visit_arg(self, node: ast.arg) -> ast.arg:
        return ast.arg(node.arg)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        node.annotation = ast.Name("object", ast.Load())  # A dataclass needs one for each field.
        return node


def standalone_source(roots: Iterable[Definition]) -> list[str]:
    """The imports from the standard library, then each definition after those that it needs."""
    imports: set[str] = set()
    seen: set[Definition] = set()
    sources: list[str] = []

    def copy(definition: Definition) -> None:
        if definition in seen:
            return
        seen.add(definition)
        tree = _WithoutAnnotations().visit(ast.parse(inspect.getsource(definition)))
        module = sys.modules[definition.__module__]
        for name in sorted(_names_used(tree) & vars(module).keys()):
            value = getattr(module, name)
            if inspect.ismodule(value):
                imports.add(f"import {value.__name__}")
            elif not value.__module__.startswith(("adversary.", "mechanisms.")):
                imports.add(f"from {_imported_from(module, name)} import {name}")
            elif name not in _names_assigned(tree):
                copy(value)
        sources.append(ast.unparse(tree))

    for root in roots:
        copy(root)
    sorted_imports = sorted(imports, key=lambda line: (line.startswith("from"), line))
    return ["\n".join(sorted_imports), *sources]


def _names_used(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and not node.id.startswith("__")}


def _names_assigned(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}


def _imported_from(module: ModuleType, name: str) -> str | None:
    """Where a module imports a name from. The object's own `__module__` may be private to one Python version."""
    statements = [node for node in ast.parse(inspect.getsource(module)).body if isinstance(node, ast.ImportFrom)]
    return next(node.module for node in statements if name in [alias.name for alias in node.names])
