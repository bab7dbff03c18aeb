"""The changes to a syntax tree that make its arithmetic that of the reals, and the helpers that it then calls.

Names, such as `float` and `math`, are replaced in the copy's globals. What is rewritten here has no name: literals,
before the compiler folds 0.1 + 0.2, and operators, since the quotient of two integers meets none of our numbers.
"""

import ast
import logging
import math
import sys
from collections.abc import Callable

from adversary._numbers.watch import leak
from adversary._usercode import blindfold, reals
from adversary._usercode.library.builtin import silent
from adversary._usercode.observed import doubt, observed

# The globals that rewritten code needs. Their names end in two underscores, so that a class does not mangle them.
NAMES: dict[str, object] = {}
LITERALS: set[int] = set()  # the ids of the numbers among them

_LOGGING = "debug", "info", "warning", "error"


def _invert(x: int) -> int:
    """Our comparisons give Python's bools where numpy's numbers give numpy's, which `~` negates."""
    return not x if isinstance(x, bool) else ~x


def _is_identical(x: object, other: object) -> bool:
    blindfold.look_at(x)
    blindfold.look_at(other)
    if reals.is_ours(x) and reals.is_ours(other):
        doubt("it uses `is` on numbers, which tells equal ones apart")
    return x is other


def _note_error() -> None:
    """A handler of the user's own may hide that our numbers were refused, and take a path that floats never would."""
    error = sys.exception()
    if isinstance(error, TypeError | AttributeError | NameError):
        leak(f"it does not accept fractions ({type(error).__name__})")
    observed.has_divided_by_zero |= isinstance(error, ZeroDivisionError)


class _Blank:
    """In place of a value in a message, or of its template."""

    def format(self, *values: object, **named: object) -> str:
        return ""

    __format__ = __mod__ = format


def _reported(reporter: object, value: object) -> object:
    """A value in a message. If the message is only printed or logged, the value need not become text."""
    is_dropped = reporter is silent or isinstance(getattr(reporter, "__self__", None), logging.Logger)
    return _Blank() if is_dropped else value


def _name(label: str, value: object) -> ast.Name:
    """A name under which rewritten code finds this value."""
    name = f"__adversary_{label}__"
    NAMES.setdefault(name, value)
    return ast.Name(name, ast.Load())


def _call(helper: Callable[..., object], at: ast.AST, *arguments: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Call(_name(helper.__name__, helper), list(arguments), []), at)


class _Rewriter(ast.NodeTransformer):
    """It adds no scope and removes none, so each code object has its counterpart."""

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        if type(node.value) is not float or not math.isfinite(node.value):
            return node
        name = _name(repr(node.value), reals.typed(node.value))
        LITERALS.add(id(NAMES[name.id]))
        return ast.copy_location(name, node)

    def visit_match_case(self, node: ast.match_case) -> ast.AST:
        """The pattern is left alone, since it must keep its literals."""
        if node.guard is not None:
            node.guard = self.visit(node.guard)
        node.body = [self.visit(statement) for statement in node.body]
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            return _call(reals.divide, node, node.left, node.right)
        if isinstance(node.op, ast.Pow):
            return _call(reals.power, node, node.left, node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            node.value = _call(reals.divisor, node.value, node.value)
        return node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.expr:
        self.generic_visit(node)
        return _call(_invert, node, node.operand) if isinstance(node.op, ast.Invert) else node

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        if len(node.ops) > 1 or not isinstance(node.ops[0], ast.Is | ast.IsNot):
            return node
        if isinstance(node.comparators[0], ast.Constant) and type(node.comparators[0].value) is not int:
            return node
        same = _call(_is_identical, node, node.left, node.comparators[0])
        return same if isinstance(node.ops[0], ast.Is) else ast.copy_location(ast.UnaryOp(ast.Not(), same), node)

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> ast.AST:
        self.generic_visit(node)
        node.body.insert(0, ast.copy_location(ast.Expr(_call(_note_error, node)), node))
        return node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        match node.func:
            case ast.Name("print"):
                self._report(node)
            case ast.Attribute(ast.Name() | ast.Attribute(ast.Name()), method) if method in _LOGGING:
                self._report(node)
        return node

    def _report(self, call: ast.Call) -> None:
        """Wrap the values in a message that may be printed or logged, so that they need not become text."""

        def reported(value: ast.expr) -> ast.expr:
            return _call(_reported, value, call.func, value)

        for message in call.args:
            match message:
                case ast.JoinedStr(parts):
                    for part in parts:
                        if isinstance(part, ast.FormattedValue):
                            part.value = reported(part.value)
                case ast.BinOp(ast.Constant(str()), ast.Mod()):
                    message.left = reported(message.left)
                case ast.Call(ast.Attribute(ast.Constant(str()), "format") as method):
                    method.value = reported(method.value)


def rewrite(tree: ast.AST) -> None:
    """Change the tree in place."""
    ast.fix_missing_locations(_Rewriter().visit(tree))
