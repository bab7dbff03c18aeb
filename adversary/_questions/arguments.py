"""Values for a mechanism's keywords: as the user gives them, as a result saves them, and as the function gets them.

A verb and a later replay both make their function from the saved form, so they cannot differ.
"""

import functools
import inspect
import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from adversary._errors import InputError, brief
from adversary._files.profiles import brackets
from adversary._numbers.rationals import format_exact, is_finite_number, parse_exact, rational_in_code, to_fraction
from adversary._numbers.reading import read_number
from adversary._numbers.types import is_finite
from adversary._questions.records import Argument

WithLike: TypeAlias = Mapping[str, object] | str | Sequence[str]

_BEFORE_A_KEYWORD = re.compile(r"[,;\s]\s*(?=[^\W\d]\w*\s*=)")
_STARTS_AS_A_NUMBER = re.compile(r"[-+−]?\.?\d")
_WORDS = {"true": True, "false": False, "none": None}
_FORMS = "Write t=1/2, w=1/3,2/3 for a vector, or side=left."


class Keywords(NamedTuple):
    """The parameters after the profile that can be set by name."""

    defaults: Mapping[str, object]
    takes_any: bool = False

    def has(self, name: str) -> bool:
        return self.takes_any or name in self.defaults


def keywords_of(function: object) -> Keywords:
    if not callable(function):
        return Keywords({})
    try:
        _, *others = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # It takes no profile, which is refused later, or is written in C.
        return Keywords({}, takes_any=True)
    named = {p.name: p.default for p in others if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)}
    return Keywords(named, any(p.kind == p.VAR_KEYWORD for p in others))


def read_arguments(given: WithLike | None, *functions: object) -> dict[str, Argument]:
    """What `--with` says, in the saved form. Each keyword must belong to one of the functions, if any are given."""
    signatures = list(map(keywords_of, functions))
    defaults = {name: default for signature in signatures for name, default in signature.defaults.items()}
    arguments: dict[str, Argument] = {}
    for name, value in _pairs(given):
        if signatures and not any(signature.has(name) for signature in signatures):
            hint = f"It has: {', '.join(defaults)}." if defaults else f"Add it: def rule(profile, {name}=1/2)."
            raise InputError(f"--with sets {name}, but the mechanism has no such keyword. {hint}")
        if name in arguments:
            raise InputError(f"--with sets {name} twice. Give it one value.")
        arguments[name] = _read_value(name, value, defaults.get(name))
    return dict(sorted(arguments.items()))


def _pairs(given: object) -> list[tuple[str, object]]:
    """The two sides of each `name=value`."""
    if given is None:
        return []
    pairs: list[tuple[str, object]] = []
    if isinstance(given, Mapping):
        pairs += [(str(name), value) for name, value in given.items()]
    else:
        for item in given if isinstance(given, list | tuple) else [given]:
            for text in brackets.split(str(item).strip(), _BEFORE_A_KEYWORD):
                name, _, value = text.partition("=")
                if not value.strip():
                    raise InputError(f"--with needs a keyword and its value, not {brief(item)}. {_FORMS}")
                pairs.append((name.strip(), value))
    for name, _ in pairs:
        if not name.isidentifier():
            raise InputError(f"--with cannot read the keyword {brief(name)}. {_FORMS}")
    return pairs


def _read_value(name: str, value: object, default: object) -> Argument:
    """The keyword's default tells whether it takes text, a number or a vector."""
    if isinstance(value, str):
        is_bare_vector = "," in brackets.masked(value) and not isinstance(default, str)
        value = brackets.parse_tuple(value, ",") if is_bare_vector else brackets.parse_value(value)
    if is_vector(default) and not is_vector(value) and _read_part(name, value, None) is not None:
        value = (value,)
    if is_vector(value) and _is_number(default):
        raise InputError(f"--with gives {name} several values, but its default is one number. Write {name}=1/2.")
    return _read_part(name, value, default)


def _read_part(name: str, value: object, default: object) -> Argument:
    if isinstance(value, Iterable) and is_vector(value):
        first = next(iter(default), None) if isinstance(default, Iterable) and is_vector(default) else None
        return tuple(_read_part(name, part, first) for part in value)
    if isinstance(value, bool) or value is None:
        return value
    if isinstance(value, str):
        if isinstance(default, str):
            return value
        word = value.strip().lower()
        if word in _WORDS:
            return _WORDS[word]
        if isinstance(default, bool) and word not in ("0", "1"):
            raise InputError(f"--with needs true or false for {name}, not {brief(value)}.")
        if word in ("inf", "-inf"):
            return {"number": word}
        if not (_is_number(default) or _STARTS_AS_A_NUMBER.match(word) or re.search(r"[][()]", word)):
            return value
    elif isinstance(value, float) and math.isinf(value):
        return as_argument(value)
    elif not _is_number(value):
        raise InputError(f"--with cannot save {brief(value)} as the value of {name}. Bind it with functools.partial.")
    number = read_number(value, f"--with {name}")
    return int(number) if number.denominator == 1 else {"number": format_exact(number)}


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Number) and not isinstance(value, bool)


def is_vector(value: object) -> bool:
    return isinstance(value, tuple | list | range) or _is_array(value)


def _is_array(value: object) -> bool:
    return type(value).__name__ == "ndarray" and getattr(value, "ndim", 0) > 0


def as_argument(value: object) -> Argument:
    """The saved form of a value that the user has bound with `functools.partial`."""
    if isinstance(value, bool | int | str) or value is None:
        return value
    if is_finite_number(value) or (isinstance(value, float) and math.isinf(value)):
        return {"number": format_exact(value)}
    return tuple(map(as_argument, value)) if type(value) is tuple else {"repr": brief(value)}


def with_arguments(function: Callable[..., object], arguments: Mapping[str, Argument]) -> Callable[..., object]:
    """The function with these of its keywords set."""
    return functools.partial(function, **values_for(function, arguments)) if arguments else function


def values_for(function: Callable[..., object], arguments: Mapping[str, Argument]) -> dict[str, object]:
    """What the function is given for these arguments."""
    written = function
    while isinstance(written, functools.partial):
        written = written.func
    defaults = keywords_of(written).defaults
    return {name: _as_value(name, saved, defaults.get(name)) for name, saved in arguments.items()}


def vector_like(default: object, parts: Iterable[object]) -> object:
    """A list or a numpy array if the default is one, and else a tuple."""
    if _is_array(default):
        import numpy

        return numpy.array(list(parts))
    return list(parts) if isinstance(default, list) else tuple(parts)


def _as_value(name: str, saved: Argument, default: object) -> object:
    """A value of the default's type. A fraction becomes a float only if exact runs read that back as the fraction."""
    if isinstance(saved, tuple):
        examples = list(default) if isinstance(default, Iterable) and is_vector(default) else []
        example = next((x for x in examples if not isinstance(x, int)), None)
        return vector_like(default, [_as_value(name, part, example) for part in saved])
    if not isinstance(saved, dict):
        return saved
    if "number" not in saved:
        raise InputError(f"The mechanism's argument {name} was not saved whole. Pass the mechanism itself to verify.")
    number = parse_exact(saved["number"])
    if not is_finite(number):
        return float(saved["number"])
    is_float = isinstance(default, float) and abs(number) < 10**15 and rational_in_code(float(number)) == number
    return float(number) if is_float else to_fraction(number)
