"""What a sweep varies, and the values that it takes."""

import dataclasses
import functools
import inspect
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from adversary._errors import InputError, brief, unknown
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._numbers.rationals import format_exact, to_fraction
from adversary._numbers.reading import read_number, read_whole
from adversary._numbers.types import ONE, Rational
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject, read_subject
from adversary._usercode.mechanism import Mechanism

MAX_VALUES = 1_000
KEYWORD = "keyword:"
_STEPS = 10  # in a range of fractions, unless a step is given
_ALIASES = {"n": "agents", "m": "groups", "α": "alpha"}


def keywords(function: Any) -> dict[str, Any]:
    """The parameters after the profile that can be set by name, with their defaults."""
    try:
        _, *rest = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return {}
    return {x.name: x.default for x in rest if x.kind in (x.POSITIONAL_OR_KEYWORD, x.KEYWORD_ONLY)}


def read_over(over: Any, functions: list[Any]) -> str:
    """`agents`, `groups`, `alpha` or `keyword:NAME`."""
    name, own = str(over).strip(), [name for function in functions for name in keywords(function)]
    if name in _ALIASES.values():
        return name
    if name.removeprefix(KEYWORD) in own:
        return KEYWORD + name.removeprefix(KEYWORD)
    if name in _ALIASES:
        return _ALIASES[name]
    error = unknown("quantity to sweep", name, dict.fromkeys([*_ALIASES.values(), *own]))
    raise InputError(f"{error} A keyword parameter of your mechanism can be swept too.")


def read_values(over: str, values: Any, scope: Scope, functions: list[Any]) -> list[Rational]:
    """Rising, and without repeats. By default they span the scope's own range."""
    if over in ("agents", "groups") and scope.sizes is not None:
        raise InputError(f"--sizes fixes the number of {over}. Drop it, or sweep something else with --over.")
    name = over.removeprefix(KEYWORD)
    if values is None and name != over:
        raise InputError(f"Say which values of {name} to try, as in --values 0..1:1/4 or --values 1,2,5.")
    if values is None:
        values = "..".join(map(format_exact, scope.alpha)) if over == "alpha" else getattr(scope, over)
    defaults = [keywords(function).get(name) for function in functions] if name != over else []
    counts = not any(isinstance(default, float | Fraction) for default in defaults)
    found: set[Rational] = set()
    for count, value in enumerate(_expand(values, counts)):
        if count == MAX_VALUES:
            raise InputError(f"A sweep takes at most {MAX_VALUES:,} values. Give a step, as in --values 10..5000:10.")
        found.add(value)
    if not found:
        raise InputError("--values is empty. Give a list such as 2,4,8, or a rising range such as 2..8.")
    for value in found:
        if over in ("agents", "groups"):
            read_whole("--values", format_exact(value), 1, MAX_AGENTS if over == "agents" else MAX_GROUPS)
        elif over == "alpha" and not scope.alpha[0] <= value <= 1:
            raise InputError(f"The limit on α is a share of its cap, from {scope.alpha[0]} to 1, not {value}.")
    return sorted(found)


def _expand(values: Any, counts: bool) -> Iterator[Rational]:
    """From `2,4,10..50:10`, or from any iterable of numbers."""
    items = values.split(",") if isinstance(values, str) else values if isinstance(values, Iterable) else [values]
    for item in items:
        if not isinstance(item, str) or ".." not in item:
            yield read_number(item, "--values")
            continue
        span, colon, stride = item.partition(":")
        low, high = (read_number(end, "--values") for end in span.split("..", 1))
        by_ones = (counts and low.denominator == high.denominator == 1 and (low, high) != (0, 1)) or low == high
        step = read_number(stride, "--values") if colon else ONE if by_ones else (high - low) / _STEPS
        if low > high or step <= 0:
            raise InputError(f"--values needs a rising range and a positive step, not {brief(item)}.")
        yield from (low + k * step for k in range(int((high - low) / step) + 1))


def scope_at(over: str, value: Rational, scope: Scope) -> Scope:
    if over == "alpha":
        return dataclasses.replace(scope, alpha=(scope.alpha[0], value))
    if over in ("agents", "groups"):
        return dataclasses.replace(scope, **{over: range(int(value), int(value) + 1)})  # type: ignore[arg-type]
    return scope


def function_at(over: str, value: Rational, function: Any) -> Any:
    """The same function, if it does not have the keyword that is swept."""
    name = over.removeprefix(KEYWORD)
    if name == over or name not in keywords(function):
        return function
    return functools.partial(function, **{name: int(value) if value.denominator == 1 else to_fraction(value)})


def subject_at(over: str, value: Rational, subject: Subject) -> Subject:
    function = function_at(over, value, subject.mechanism.function)
    if function is subject.mechanism.function:
        return subject
    identity = {**subject.identity, "arguments": read_subject(function).identity["arguments"]}
    return dataclasses.replace(subject, mechanism=Mechanism(function, subject.mechanism.facilities), identity=identity)
