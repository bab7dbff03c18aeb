"""Bounds such as `(29+20*sqrt(10))/54` or `2-2/n`: parsed, never run as code, and evaluated exactly."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable

from gmpy2 import mpq

from adversary import _limits
from adversary._errors import InputError, brief
from adversary._numbers.parsing import parse_number
from adversary._numbers.rationals import format_exact
from adversary._numbers.reading import read_number
from adversary._numbers.surds import Real, Surd, approximate, bits, root, sign
from adversary._numbers.types import INFINITY, ONE, Infinity, Rational

_GRAMMAR = "Use numbers, + - * / ^, brackets, sqrt, floor, ceil, n and m, as in 1+sqrt(2), 2-2/n or n/ceil(n/2)."
_ARITHMETIC: dict[type, Callable[[Real, Real], Real]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_SPELLINGS = str.maketrans({"^": "**", "−": "-", "×": "*", "·": "*", "÷": "/"})
_BRACKETS = str.maketrans({"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")"})
# A number before a function, a bracket, n or m multiplies it. Not after / or ^, where people disagree on what 1/2n is.
_COEFFICIENT = re.compile(r"(?<![\w./])(?<!\*\*)(?<![/*][-+])([\d.]+) ?(?=sqrt|floor|ceil|[nm(])")


def _as_python(text: str) -> str:
    """The expression in Python's syntax."""
    source = re.sub(r"√\s*([\d.]+|n|m)", r"sqrt(\1)", text.lower())
    source = source.replace("√", "sqrt").translate(_SPELLINGS).translate(_BRACKETS)
    source = " ".join(source.split())
    source = re.sub(r"([-+*/]) (?![*/])", r"\1", source)  # so that _COEFFICIENT sees the operator before a number
    return _COEFFICIENT.sub(r"\1*", source)


class Expression:
    """A bound that may depend on the number of agents, n, and of groups, m."""

    def __init__(self, written: object) -> None:
        if not isinstance(written, str):
            written = "inf" if written == math.inf else format_exact(read_number(written, "The bound"))
        self.text = written.strip()
        self.variables: set[str] = set()
        if len(self.text) > _limits.MAX_EXPRESSION_LENGTH:
            raise self._error(f"is longer than {_limits.MAX_EXPRESSION_LENGTH} characters. Shorten it.")
        self._source = _as_python(self.text)
        self.tree: ast.expr | None = None  # None for infinity
        if self._source not in ("inf", "infinity", "∞"):
            self.tree = self._parse()
            if not self.variables:
                self.value()  # so that a bad constant is refused before any search

    def value(self, n: int = 1, m: int = 1) -> Real | Infinity:
        """The bound for n agents in m groups. Compare it with `surds.compare`."""
        if self.tree is None:
            return INFINITY
        where = "".join(f" at {name} = {value}" for name, value in (("n", n), ("m", m)) if name in self.variables)
        try:
            return self._evaluate(self.tree, {"n": mpq(n), "m": mpq(m)}, [])
        except ZeroDivisionError:
            raise self._error(f"divides by zero{where}. Change it, or the range of agents and groups.") from None

    def _error(self, problem: str) -> InputError:
        return InputError(f"The expression {brief(self.text)} {problem}")

    def _parse(self) -> ast.expr:
        if not re.fullmatch(r"[0-9a-z+\-*/(). ]+", self._source):
            raise self._error(f"cannot be read. {_GRAMMAR}")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                tree = ast.parse(self._source, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise self._error(f"cannot be read. {_GRAMMAR}") from None
        self._check(tree, 1)
        return tree

    def _check(self, node: ast.expr, depth: int) -> None:
        if depth > _limits.MAX_EXPRESSION_DEPTH:
            raise self._error(f"is nested more than {_limits.MAX_EXPRESSION_DEPTH} deep. Simplify it.")
        match node:
            case ast.Constant():
                self._constant(node)
            case ast.Name(id="n" | "m" as name):
                self.variables.add(name)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd(), operand=inner):
                self._check(inner, depth + 1)
            case ast.Call(func=ast.Name(id="sqrt" | "floor" | "ceil"), args=[inner], keywords=[]):
                self._check(inner, depth + 1)
            case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div() | ast.Pow()):
                self._check(node.left, depth + 1)
                self._check(node.right, depth + 1)
            case _:
                raise self._error(f"has a part that cannot be read, {brief(self.segment(node))}. {_GRAMMAR}")

    def segment(self, node: ast.expr) -> str:
        """The text of one part of the tree."""
        return self._source[node.col_offset : node.end_col_offset]

    def _constant(self, node: ast.expr) -> Rational:
        return parse_number(self.segment(node))  # from the text: Python's own reading would round it

    def _evaluate(self, node: ast.expr, names: dict[str, Real], roots: list[Surd]) -> Real:
        """The value of a checked node. `roots` collects the different square roots that are met."""
        match node:
            case ast.Constant():
                return self._constant(node)
            case ast.Name():
                return names[node.id]
            case ast.UnaryOp():
                return self._evaluate(node.operand, names, roots) * (-1 if isinstance(node.op, ast.USub) else 1)
            case ast.Call(func=ast.Name(id="floor")):
                return self._floor(self._evaluate(node.args[0], names, roots))
            case ast.Call(func=ast.Name(id="ceil")):
                return -self._floor(-self._evaluate(node.args[0], names, roots))
            case ast.Call():
                return self._root(self._evaluate(node.args[0], names, roots), roots)
        assert isinstance(node, ast.BinOp)
        left = self._evaluate(node.left, names, roots)
        right = self._evaluate(node.right, names, roots)
        if isinstance(node.op, ast.Pow):
            return self._power(left, right, roots)
        self._check_size(bits(left) + bits(right), roots)
        return _ARITHMETIC[type(node.op)](left, right)

    def _check_size(self, size: int, roots: list[Surd]) -> None:
        if size * 4 ** len(roots) > _limits.MAX_EXPRESSION_BITS:  # each root makes arithmetic four times the work
            raise self._error("builds a number past the limit on size. Use smaller numbers or exponents.")

    def _floor(self, x: Real) -> Rational:
        """Digits propose the whole number, and exact comparisons decide."""
        top, bottom = approximate(x).as_integer_ratio()
        for step in (0, -1, 1):
            whole = mpq(top // bottom + step)
            if sign(x - whole) >= 0 > sign(x - whole - 1):
                return whole
        raise self._error("rounds a root with too many digits. Use smaller numbers or exponents.")

    def _root(self, x: Real, roots: list[Surd]) -> Real:
        if sign(x) < 0:
            raise self._error("takes the root of a negative number. Change it, or the range of agents and groups.")
        for known in roots:
            if not sign(known.radicand - x):
                return known
        result = root(x, len(roots) + 1)
        if isinstance(result, Surd):
            roots.append(result)
        if len(roots) > _limits.MAX_ROOTS:
            raise self._error(f"has more than {_limits.MAX_ROOTS} different square roots. Simplify it.")
        return result

    def _power(self, base: Real, exponent: Real, roots: list[Surd]) -> Real:
        if isinstance(exponent, Surd) or exponent.denominator > 2 or abs(exponent) > _limits.MAX_EXPONENT:
            raise self._error(f"has an exponent that is not a whole or half number up to {_limits.MAX_EXPONENT:,}.")
        if exponent.denominator == 2:
            base = self._root(base, roots)
        self._check_size(bits(base) * abs(exponent.numerator), roots)
        result: Real = ONE
        for digit in f"{abs(int(exponent.numerator)):b}":  # by repeated squaring
            result = result * result * (base if digit == "1" else ONE)
        return result if exponent >= 0 else ONE / result
