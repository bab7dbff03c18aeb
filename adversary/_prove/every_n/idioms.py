"""The loops that can run on a crowd: comprehensions that do nothing but build a list, and the sorting into groups.

A loop's body could count its rounds, so it never just runs on a typical item. The syntax tree is rewritten instead:
where a loop has one of these forms, and names only crowds and our stand-ins, `_evaluate` reads it. Any other loop runs
as it is written, and ends the run if it meets a crowd.
"""

import ast
from collections import defaultdict
from collections.abc import Mapping
from itertools import permutations
from typing import TypeAlias, cast

from adversary._domains.profile import Profile
from adversary._prove.every_n.crowd import Container, Crowd, Each, MembersByGroup, Over
from adversary._prove.every_n.opaque import Opaque, Unanswerable
from adversary._prove.every_n.stand_ins import BUILTINS, Function, as_crowd, is_stand_in, only_typical
from adversary._usercode.copying.rewrite import rewrite

Names: TypeAlias = Mapping[str, object]

_ATTRIBUTES = "locations", "groups", "keys", "values", "items"
_NEW_DICT = "{}"
_NEW_DEFAULTDICTS = "defaultdict(list)", "collections.defaultdict(list)"
_APPEND = "{table}[{group}].append({x})"  # for a defaultdict
_APPENDS = (
    "{table}.setdefault({group}, []).append({x})",
    "if {group} not in {table}:\n    {table}[{group}] = []\n" + _APPEND,
)


def _is_readable(node: ast.expr) -> bool:
    """Whether `_evaluate` knows every part of the expression."""
    match node:
        case ast.Name() | ast.Constant(int()) | ast.UnaryOp(ast.USub(), ast.Constant(int())):
            return True
        case ast.Attribute(value, name):
            return name in _ATTRIBUTES and _is_readable(value)
        case ast.Subscript(value, index):
            return _is_readable(value) and _is_readable(index)
        case ast.Tuple(parts):
            return all(map(_is_readable, parts))
        case ast.Call(function, [ast.GeneratorExp(item, loops)], []):  # only as the one argument of a call
            return _is_readable(function) and _is_readable(ast.ListComp(item, loops))
        case ast.Call(function, arguments, []):
            return all(map(_is_readable, [function, *arguments]))
        case ast.ListComp(item, [ast.comprehension(_, items, conditions, is_async=0)]):
            return _is_readable(item) and _is_readable(items) and all(map(_is_equation, conditions))
    return False


def _is_equation(node: ast.expr) -> bool:
    match node:
        case ast.Compare(ast.Name(), [ast.Eq()], [ast.Name()]):
            return True
    return False


def _evaluate(node: ast.expr, names: Names, within: Over | None = None) -> object:
    """The value of a readable expression. `within` says what the comprehension around it goes over."""
    match node:
        case ast.Name(name) if name in names:
            named = names[name]
            if within is not None and isinstance(named, Crowd) and named._container == "iterator":
                named.refuse("goes more than once through an iterator of")  # The first round would use it up.
            return named
        case ast.Constant() | ast.UnaryOp():
            return ast.literal_eval(node)
        case ast.Attribute(value, name):
            return getattr(_evaluate(value, names, within), name)
        case ast.Subscript(value, index):
            return cast(Crowd, _evaluate(value, names, within))[_evaluate(index, names, within)]
        case ast.Tuple(parts):
            return tuple(_evaluate(part, names, within) for part in parts)
        case ast.Call(function, arguments):
            call = cast(Function, _evaluate(function, names, within))
            return call(*(_evaluate(argument, names, within) for argument in arguments))
        case ast.ListComp(item, [loop]):
            return _comprehension(item, loop, names, within, "list")
        case ast.GeneratorExp(item, [loop]):
            return _comprehension(item, loop, names, within, "iterator")
    raise Unanswerable("it goes through the agents")


def _comprehension(
    item: ast.expr, loop: ast.comprehension, names: Names, within: Over | None, container: Container
) -> Crowd:
    """The crowd that it builds. The only condition that it may have picks the members of the typical group."""
    crowd = as_crowd(_evaluate(loop.iter, names, within))
    # There is one typical agent and one typical group. So loops may nest only as agents within groups.
    if within is not None and (within != "groups" or crowd._over == "groups"):
        crowd.refuse("goes through pairs of")
    names = {**names, **_unpacked(loop.target, crowd._typical())}
    over = crowd._over
    for condition in loop.ifs:
        assert isinstance(condition, ast.Compare)
        sides = [_evaluate(side, names) for side in (condition.left, *condition.comparators)]
        if not all(isinstance(side, Each) for side in sides) or set(sides) != {Each.GROUP, Each.LABEL}:
            crowd.refuse("picks some of")
        over = "members"
    typical = only_typical(_evaluate(item, names, over))
    return Crowd(crowd._survey, over, typical, "unknown", container)


def _unpacked(target: ast.expr, item: object) -> dict[str, object]:
    match target:
        case ast.Name(name):
            return {name: item}
        case ast.Tuple(parts) if type(item) is tuple and len(item) == len(parts):
            return {name: x for part, inner in zip(parts, item) for name, x in _unpacked(part, inner).items()}
    raise Unanswerable("it goes through the agents")


def _names_only_crowds(names: Names) -> bool:
    """Whether they hold a crowd, and nothing through which users' code could run."""
    others = [value for value in names.values() if not is_stand_in(value)]
    collections = [value.locations if type(value) is Profile else value for value in others]
    return bool(others) and all(isinstance(value, Crowd | MembersByGroup) for value in collections)


def _read(text: str, names: Names) -> object:
    return _evaluate(ast.parse(text, mode="eval").body, names)


def _sort_into_groups(pairs: object, location_first: bool, maker: object, factory: object) -> tuple[object, ...]:
    """The dict that the loop has filled, and its two variables. `maker(factory)` made it, if it is a defaultdict."""
    crowd = as_crowd(pairs)
    expected = (Each.LOCATION, Each.GROUP) if location_first else (Each.GROUP, Each.LOCATION)
    is_new = maker is None or (maker is defaultdict and factory is BUILTINS["list"])
    if not is_new or crowd._over != "agents" or crowd._typical() != expected:
        crowd.refuse("goes through")
    return MembersByGroup(crowd._survey), Opaque("the last agent"), Opaque("the last agent")


HELPERS: dict[str, object] = {  # the names that rewritten code needs
    "__names_only_crowds__": _names_only_crowds,
    "__read__": _read,
    "__sort_into_groups__": _sort_into_groups,
}


def _free_names(node: ast.expr) -> str:
    """The text of a dict with the value of each name that the expression does not bind itself."""
    names = [part for part in ast.walk(node) if isinstance(part, ast.Name)]
    bound = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    free = dict.fromkeys(name.id for name in names if name.id not in bound)
    return "{" + ", ".join(f"{name!r}: {name}" for name in free) + "}"


def _statement(text: str, at: ast.AST) -> ast.stmt:
    """The statement in the text, as if it stood in the place of this node."""
    [statement] = ast.parse(text).body
    for part in ast.walk(statement):
        ast.copy_location(part, at)
    return statement


def _with_sorting_into_groups(before: ast.stmt, loop: ast.stmt) -> ast.stmt:
    """The loop, with a branch for crowds if it sorts locations into the dict that was made just before."""
    match before, loop:
        case (
            ast.Assign([ast.Name(table)], start) | ast.AnnAssign(ast.Name(table), _, ast.expr() as start),
            ast.For(ast.Tuple([ast.Name(first), ast.Name(second)]), pairs, body, []),
        ) if _is_readable(pairs) and len({table, first, second}) == 3:
            pass
        case _:
            return loop
    if ast.unparse(start) == _NEW_DICT:
        appends = [*_APPENDS]
        made_by = "None, None"
    elif ast.unparse(start) in _NEW_DEFAULTDICTS:
        appends = [*_APPENDS, _APPEND]
        made_by = f"{ast.unparse(start).removesuffix('(list)')}, list"
    else:
        return loop
    for x, group in permutations([first, second]):
        if "\n".join(map(ast.unparse, body)) in (text.format(table=table, group=group, x=x) for text in appends):
            names = _free_names(pairs)
            call = f"__sort_into_groups__(__read__({ast.unparse(pairs)!r}, {names}), {x == first}, {made_by})"
            branch = _statement(f"if __names_only_crowds__({names}): {table}, {x}, {group} = {call}", loop)
            assert isinstance(branch, ast.If)
            branch.orelse = [loop]
            return branch
    return loop


class _Rewriter(ast.NodeTransformer):
    def generic_visit(self, node: ast.AST) -> ast.AST:
        for _, statements in ast.iter_fields(node):
            if isinstance(statements, list) and all(isinstance(part, ast.stmt) for part in statements):
                statements[1:] = map(_with_sorting_into_groups, statements[:-1], statements[1:])
        return super().generic_visit(node)

    def visit_ListComp(self, node: ast.ListComp | ast.Call) -> ast.AST:
        if not _is_readable(node):
            return self.generic_visit(node)
        names = _free_names(node)
        choice = _statement(f"__read__({ast.unparse(node)!r}, {names}) if __names_only_crowds__({names}) else 0", node)
        assert isinstance(choice, ast.Expr) and isinstance(choice.value, ast.IfExp)
        choice.value.orelse = node
        return choice.value

    def visit_Call(self, node: ast.Call) -> ast.AST:
        has_generator = any(isinstance(argument, ast.GeneratorExp) for argument in node.args)
        return self.visit_ListComp(node) if has_generator else self.generic_visit(node)


def rewrite_for_crowds(tree: ast.AST) -> None:
    """Change the tree in place, as for any copy too."""
    rewrite(_Rewriter().visit(tree))
