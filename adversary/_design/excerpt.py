"""The part of a user's file that one of its functions needs."""

import ast
import io
import symtable
import tokenize
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace


def excerpt(text: str, name: str) -> str:
    """The statements that set this name or change its value, and those that they need in turn."""
    kept = _statements_behind(name, ast.parse(text).body)
    lines = text.splitlines()
    code = ""
    for before, node in zip([None, *kept], kept):
        first = min([node.lineno, *(decorator.lineno for decorator in getattr(node, "decorator_list", ()))])
        if before is not None and before.end_lineno == node.end_lineno:
            continue  # They share a line.
        stands_apart = any(isinstance(part, ast.FunctionDef | ast.ClassDef) for part in (before, node))
        code += ("\n\n" if stands_apart and code else "") + "\n".join(lines[first - 1 : node.end_lineno]) + "\n"
    return code


def renamed(code: str, old: str, new: str) -> str:
    """The code with another name for a variable. Attributes, strings and comments stay as they are."""
    lines = io.StringIO(code).readlines()
    tokens = list(tokenize.generate_tokens(iter(lines).__next__))
    for before, token in reversed(list(zip([None, *tokens], tokens))):
        if token.type == tokenize.NAME and token.string == old and (before is None or before.string != "."):
            row, column = token.start
            lines[row - 1] = lines[row - 1][:column] + new + lines[row - 1][column + len(old) :]
    return "".join(lines)


def globals_in(node: ast.AST) -> set[str]:
    """The names of the file that a statement mentions. A function's own variables are none of those."""
    top = symtable.symtable(ast.unparse(node), "<excerpt>", "exec")
    return {*top.get_identifiers(), *_globals_below(top)}


def _globals_below(table: symtable.SymbolTable) -> Iterator[str]:
    for inner in table.get_children():
        yield from (symbol.get_name() for symbol in inner.get_symbols() if symbol.is_global())
        yield from _globals_below(inner)


def _statements_behind(name: str, statements: list[ast.stmt]) -> list[ast.stmt]:
    functions = {node.name: node for node in statements if isinstance(node, ast.FunctionDef)}
    modules = {_bound_by(alias) for node in statements if isinstance(node, ast.Import) for alias in node.names}
    effects = _Effects(functions, unchanging=modules | functions.keys())
    needed = {name, "annotations", "*"}  # The last two are set by imports that bear on everything.
    while True:
        kept = [node for node in statements if effects.names_set(node) & needed]
        reached = needed.union(*map(globals_in, kept))
        if reached == needed:
            return kept
        needed = reached


def _bound_by(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def _root(node: ast.expr) -> set[str]:
    """`table`, for `table[0].rows`."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


@dataclass(frozen=True)
class _Effects:
    """What running a statement does to the names of its file, as far as its text shows."""

    functions: Mapping[str, ast.FunctionDef]  # of the file
    unchanging: set[str]  # names whose values no call changes

    def names_set(self, node: ast.AST) -> set[str]:
        """The names that it binds, or may change in place."""
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                decorators = [part.func if isinstance(part, ast.Call) else part for part in node.decorator_list]
                return {name}.union(*map(self._set_by_calling, decorators))
            case ast.Name(id=name, ctx=ast.Store()):
                return {name}
            case ast.alias():
                return {_bound_by(node)}
            case ast.If(test=test) if "__name__" in globals_in(test):
                return set()
            case ast.Lambda() | ast.comprehension():
                return set()
            case ast.Subscript(ctx=ast.Store() | ast.Del()) | ast.Attribute(ctx=ast.Store() | ast.Del()):
                return _root(node)
        inner = set[str]().union(*map(self.names_set, ast.iter_child_nodes(node)))
        match node:
            case ast.Call(func=function):
                return inner | self._set_by_calling(function)
            case ast.Expr(ast.Call(func=function, args=arguments)) if _root(function) != {"print"}:
                # A call whose value is dropped is there to change something, as in sites.sort() or shuffle(sites).
                owner = _root(function) if isinstance(function, ast.Attribute) else set()
                return inner | (owner.union(*map(_root, arguments[:1])) - self.unchanging)
        return inner

    def _set_by_calling(self, function: ast.expr) -> set[str]:
        if not isinstance(function, ast.Name) or function.id not in self.functions:
            return set()
        definition = self.functions[function.id]
        others = {name: node for name, node in self.functions.items() if node is not definition}  # It may recurse.
        inside = replace(self, functions=others)
        changed = set[str]().union(*(inside.names_set(node) for node in ast.walk(definition) if node is not definition))
        own = {node.id for node in ast.walk(definition) if isinstance(node, ast.Name)} - globals_in(definition)
        return changed - own - self.unchanging
