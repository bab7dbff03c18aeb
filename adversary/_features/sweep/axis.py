"""What a sweep varies, and the values that it takes. `over` is agents, groups, alpha or keyword:NAME."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice

from adversary._errors import InputError, brief, unknown
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._numbers.rationals import format_exact, to_fraction
from adversary._numbers.reading import read_number, read_whole
from adversary._numbers.types import ONE, Rational
from adversary._questions.arguments import as_argument, keywords_of, with_arguments
from adversary._questions.records import Argument
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._usercode import identity
from adversary._usercode.mechanism import Mechanism

MAX_VALUES = 1_000
_KEYWORD = "keyword:"
_STEPS = 10  # in a range of fractions, unless a step is given
ALIASES = {"n": "agents", "m": "groups", "α": "alpha"}
_IN_WORDS = {"agents": "number of agents", "groups": "number of groups", "alpha": "limit on α, as a share of its cap"}


def keyword_of(over: str) -> str | None:
    """The mechanism's keyword, if that is what varies."""
    return over.removeprefix(_KEYWORD) if over.startswith(_KEYWORD) else None


def short_name(over: str) -> str:
    return keyword_of(over) or over


def variable_of(over: str) -> str | None:
    """The letter for what varies, if a bound may depend on it."""
    return {"agents": "n", "groups": "m"}.get(over)


def symbol_of(over: str) -> str:
    """What varies, as it stands in an equation or in the corner of a table."""
    if variable := variable_of(over):
        return variable
    return "α/cap" if over == "alpha" else short_name(over)


def in_words(over: str) -> str:
    return keyword_of(over) or _IN_WORDS[over]


def read_over(given: object, functions: Sequence[object]) -> str:
    """What the user asked to vary. A mechanism's own keyword goes before the short names n, m and α."""
    name = str(given).strip()
    keywords = [keyword for function in functions for keyword in keywords_of(function).defaults]
    if name in _IN_WORDS:
        return name
    if short_name(name) in keywords:
        return _KEYWORD + short_name(name)
    if name in ALIASES:
        return ALIASES[name]
    error = unknown("quantity to sweep", name, dict.fromkeys([*_IN_WORDS, *keywords]))
    raise InputError(f"{error} A keyword parameter of your mechanism can be swept too.")


def read_values(over: str, given: object, scope: Scope, functions: Sequence[object]) -> list[Rational]:
    """The values to try, rising and without repeats. By default they span the scope's own range."""
    if over in ("agents", "groups") and scope.sizes is not None:
        raise InputError(f"--sizes fixes the number of {over}. Drop it, or sweep something else with --over.")
    defaults = [keywords_of(function).defaults.get(keyword_of(over) or "") for function in functions]
    # A keyword whose default is no whole number takes fractions, also between whole ends.
    may_step_by_one = not any(isinstance(default, float | Fraction) for default in defaults)
    listed = _default_values(over, scope) if given is None else given
    values = list(islice(_expand(listed, may_step_by_one), MAX_VALUES + 1))
    if len(values) > MAX_VALUES:
        raise InputError(f"A sweep takes at most {MAX_VALUES:,} values. Give a step, as in --values 10..5000:10.")
    if not values:
        raise InputError("--values is empty. Give a list such as 2,4,8, or a rising range such as 2..8.")
    for value in values:
        _check_value(over, value, scope)
    return sorted(set(values))


def _default_values(over: str, scope: Scope) -> range | str:
    if over == "agents":
        return scope.agents
    if over == "groups":
        return scope.groups
    if over == "alpha":
        return "..".join(map(format_exact, scope.alpha))
    raise InputError(f"Say which values of {short_name(over)} to try, as in --values 0..1:1/4 or --values 1,2,5.")


def _check_value(over: str, value: Rational, scope: Scope) -> None:
    if over in ("agents", "groups"):
        read_whole("--values", format_exact(value), 1, MAX_AGENTS if over == "agents" else MAX_GROUPS)
    elif over == "alpha" and not scope.alpha[0] <= value <= 1:
        raise InputError(f"The limit on α is a share of its cap, from {scope.alpha[0]} to 1, not {value}.")


def _expand(given: object, may_step_by_one: bool) -> Iterator[Rational]:
    """The numbers in `2,4,10..50:10`, or in any iterable."""
    if isinstance(given, str):
        given = given.split(",")
    for item in given if isinstance(given, Iterable) else [given]:
        if isinstance(item, str) and ".." in item:
            yield from _expand_range(item, may_step_by_one)
        else:
            yield read_number(item, "--values")


def _expand_range(text: str, may_step_by_one: bool) -> Iterator[Rational]:
    """The values in "low..high:step". The default step is 1 for whole ends other than 0..1, or a tenth of the range."""
    span, has_step, step_text = text.partition(":")
    low, high = (read_number(end, "--values") for end in span.split("..", 1))
    has_whole_ends = low.denominator == high.denominator == 1
    if has_step:
        step = read_number(step_text, "--values")
    elif low == high or (may_step_by_one and has_whole_ends and not (low == 0 and high == 1)):
        step = ONE
    else:
        step = (high - low) / _STEPS
    if low > high or step <= 0:
        raise InputError(f"--values needs a rising range and a positive step, not {brief(text)}.")
    return (low + k * step for k in range(int((high - low) / step) + 1))


def scope_at(over: str, value: Rational, scope: Scope) -> Scope:
    """The scope of the search at this value."""
    if over == "alpha":
        return dataclasses.replace(scope, alpha=(scope.alpha[0], value))
    if over == "agents":
        return dataclasses.replace(scope, agents=range(int(value), int(value) + 1))
    if over == "groups":
        return dataclasses.replace(scope, groups=range(int(value), int(value) + 1))
    return scope


def arguments_at(over: str, value: Rational, function: object) -> dict[str, Argument]:
    """The keyword that varies, with this value. Nothing for a function that does not have it."""
    keyword = keyword_of(over)
    if keyword is None or keyword not in keywords_of(function).defaults:
        return {}
    return {keyword: int(value) if value.denominator == 1 else as_argument(to_fraction(value))}


def subject_at(over: str, value: Rational, subject: Subject) -> Subject:
    """The subject of the search at this value."""
    arguments = arguments_at(over, value, subject.mechanism.function)
    if not arguments:
        return subject
    function = with_arguments(subject.mechanism.function, arguments)
    named = subject.mechanism_record
    record = dataclasses.replace(
        named, source_hash=identity.source_hash(function), arguments={**(named.arguments or {}), **arguments}
    )
    return dataclasses.replace(
        subject,
        mechanism=Mechanism(function, subject.mechanism.allowed),
        mechanism_record=record,
    )
