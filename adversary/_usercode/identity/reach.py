"""The variables outside a function that it reads: its globals, its closure, and the users' modules that it imports."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from types import FunctionType, ModuleType
from typing import NamedTuple

from adversary._usercode.identity.syntax import Import, Syntax
from adversary._usercode.importing import neighbours, user_modules
from adversary._usercode.introspection import held_by


class Variable(NamedTuple):
    owner: object  # the namespace, cell or object that holds it
    name: str
    value: object


def variables_read(
    function: FunctionType, syntax: Syntax, is_users: Callable[[ModuleType], bool]
) -> Iterator[tuple[str, Variable]]:
    """Each with the way that the function spells it. Of a user's module, only the members that it names count."""
    for variable in _outer_variables(function, syntax):
        reached = {}
        for path in syntax.paths:
            if path[0] == variable.name:
                spelling, member = _follow(variable, path[1:], is_users)
                reached[spelling] = member
        yield from sorted(reached.items(), key=lambda item: item[0])


def _outer_variables(function: FunctionType, syntax: Syntax) -> Iterator[Variable]:
    scope = function.__globals__
    for name in sorted(syntax.global_names & scope.keys()):
        if name not in ("__name__", "__file__", "__doc__"):  # Moving a file does not change its functions.
            yield Variable(scope, name, scope[name])
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        for value in held_by(cell):
            yield Variable(cell, name, value)
    for statement in syntax.imports:
        if _imports_users_module(function, statement):
            with suppress(Exception, SystemExit):  # The function will meet the same error, and that is reported.
                yield _imported(function, statement)


def _follow(variable: Variable, path: tuple[str, ...], is_users: Callable[[ModuleType], bool]) -> tuple[str, Variable]:
    spelling = variable.name
    for name in path:
        module = variable.value
        if not (isinstance(module, ModuleType) and is_users(module) and name in vars(module)):
            break
        spelling += f".{name}"
        variable = Variable(vars(module), name, vars(module)[name])
    return spelling, variable


def _imports_users_module(function: FunctionType, statement: Import) -> bool:
    """A library is known by its name, and need not be imported for that."""
    folder = neighbours.folder_of(function.__globals__)
    if statement.level or (folder is not None and folder.is_neighbour(statement.module, function.__globals__)):
        return True
    candidates = statement.module, f"{statement.module}.{statement.member}"
    return any(map(user_modules.source_of, candidates))


def _imported(function: FunctionType, statement: Import) -> Variable:
    run_import = neighbours.import_function(function.__globals__)
    members = () if statement.binds_top else (statement.member or "__name__",)
    module = run_import(statement.module, function.__globals__, None, members, statement.level)
    value = module if statement.member is None else getattr(module, statement.member)
    return Variable(vars(module), statement.variable, value)
