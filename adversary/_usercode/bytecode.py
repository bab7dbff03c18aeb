"""Steps in a function's bytecode that an exact or a traced run would not notice."""

import dis
from collections.abc import Iterator
from functools import lru_cache
from itertools import dropwhile, takewhile
from types import CodeType
from typing import NamedTuple

STATE = "it keeps state between calls"
CHANCE = "it uses random numbers or the clock"
TYPES = "it tests a value's type, so it may treat floats differently"
_IDENTITY = "it uses `is` or `id`, which tell equal numbers apart"
_HIDDEN = "it runs code that cannot be inspected"

_BUILTINS = {"type": TYPES, "id": _IDENTITY} | dict.fromkeys(("eval", "exec", "globals", "__import__"), _HIDDEN)
_ATTRIBUTES = dict.fromkeys(("random", "rvs", "urandom", "now", "today"), CHANCE)
_ATTRIBUTES |= dict.fromkeys(("__class__", "dtype", "isscalar"), TYPES)
_NOT_NUMBERS = {"tuple", "list", "dict", "set", "str", "Lottery"}


class Reading(NamedTuple):
    names: list[str]  # the globals that it reads
    imports: list[str]
    attributes: frozenset[str]  # those that it asks of anything
    doubts: list[tuple[str, str | None]]  # each with the built-in name, if any, that a global could replace
    steps: frozenset[str]  # the names of its instructions


@lru_cache(maxsize=1024)
def read(function: CodeType) -> Reading:
    names, imports, attributes, doubts, kinds = [], [], set(), [], set()
    for code in _nested(function):
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        for index, step in enumerate(steps):
            kinds.add(step.opname)
            is_global = step.opname in ("LOAD_GLOBAL", "LOAD_NAME")
            if is_global:
                names.append(step.argval)
                doubt = (
                    _of_isinstance(steps[index + 1 :]) if step.argval == "isinstance" else _BUILTINS.get(step.argval)
                )
            elif step.opname in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"):
                attributes.add(step.argval)
                doubt = _ATTRIBUTES.get(step.argval)
            else:
                imports += [step.argval] if step.opname == "IMPORT_NAME" else []
                doubt = _of_step(step, steps[index - 1], function.co_freevars)
            if doubt:
                doubts.append((f"{doubt} (in {function.co_name})", step.argval if is_global else None))
    return Reading(names, imports, frozenset(attributes), doubts, frozenset(kinds))


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _of_isinstance(following: list[dis.Instruction]) -> str | None:
    """Telling a tuple from a number is harmless: `isinstance(name, (tuple, list))` and the like."""
    first, *rest = following
    classes = takewhile(
        lambda step: "CALL" not in step.opname, dropwhile(lambda step: step.opname == "LOAD_ATTR", rest)
    )
    is_harmless = first.opname.startswith(("LOAD_FAST", "LOAD_DEREF")) and {
        step.argval in _NOT_NUMBERS if step.opname == "LOAD_GLOBAL" else step.opname in ("BUILD_TUPLE", "BINARY_OP")
        for step in classes
    } == {True}
    return None if is_harmless else TYPES


def _of_step(step: dis.Instruction, previous: dis.Instruction, outer: tuple[str, ...]) -> str | None:
    """`outer` are the variables of an enclosing function, which outlive a call."""
    if step.opname in ("STORE_GLOBAL", "DELETE_GLOBAL") or (step.opname == "STORE_DEREF" and step.argval in outer):
        return STATE
    if step.opname == "IS_OP" and previous.opname not in ("LOAD_CONST", "LOAD_GLOBAL"):  # but `is None` is fine
        return _IDENTITY
    return TYPES if step.opname == "MATCH_CLASS" else None
