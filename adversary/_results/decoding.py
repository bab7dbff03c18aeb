"""From JSON data to typed results, by cattrs. Only the form is checked here: `verify` checks the content."""

import dataclasses
from collections.abc import Callable, Mapping
from contextlib import suppress
from contextvars import ContextVar
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, cast, get_args, get_origin, get_type_hints

import cattrs

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element, Label, is_numeral, map_numbers
from adversary._domains.spaces.saved import domain_from_dict
from adversary._errors import InputError
from adversary._numbers.parsing import parse_number
from adversary._numbers.rationals import parse_exact, to_fraction
from adversary._numbers.types import Value
from adversary._questions.records import Argument, MechanismRecord
from adversary._questions.scope import Scope, read_scope_of_proof
from adversary._results.encoding import Ambiguous, encode

T = TypeVar("T")

_PLACE = Fraction | tuple[Fraction, ...]  # what Place[Fraction] comes to
_WRONG_FORM = (LookupError, TypeError, AttributeError, ValueError, ArithmeticError, RecursionError)

# Without this, an outcome that is no number is damage, on which text and figures would trip.
_may_have_labels = ContextVar("may_have_labels", default=False)


def decode(data: object, cls: type[T], name: object) -> T:
    """The record of this class that the data stands for. `name` says where the data is from, if it is damaged."""
    outer = _may_have_labels.set(_names_domains(data))
    try:
        return _converter().structure(data, cls)
    except Ambiguous:
        raise
    except _WRONG_FORM as error:
        cause = f"it lacks the field {error}" if isinstance(error, KeyError) else "a field has the wrong form"
        raise InputError(f"{name} is damaged: {cause}. Restore it, or run its command again.") from error
    finally:
        _may_have_labels.reset(outer)


def _names_domains(data: object) -> bool:
    """Whether the data, or a record within it, is about a model with a space or an outcome of its own."""
    waiting = [data]
    while waiting:
        part = waiting.pop()
        if isinstance(part, dict):
            if "space" in part or "outcome_domain" in part:
                return True
            waiting += part.values()
        elif isinstance(part, list) and part and isinstance(part[0], dict):
            waiting += part
    return False


@cache
def _converter() -> cattrs.BaseConverter:
    converter = cattrs.BaseConverter(detailed_validation=False)
    converter.register_structure_hook_factory(dataclasses.is_dataclass, _record_reader)
    converter.register_structure_hook_func(_is_literal, _literal)
    readers: dict[object, Callable[[Any], object]] = {
        bool: _only(bool),  # cattrs would take the text "false" for true
        int: _only(int),
        str: _only(str),
        float: float,  # which takes "inf" too
        Fraction: _fraction,
        Value: _value,
        Value | None: _or_none(_value),
        _PLACE: _place,
        _PLACE | None: _or_none(_place),
        int | str: _only(int, str),
        PublicOutcome: _outcome,
        PublicOutcome | None: _or_none(_outcome),
        Profile[Fraction]: _profile,
        Domain: domain_from_dict,
        Scope: _scope,
        get_type_hints(MechanismRecord)["arguments"]: _or_none(_arguments),
    }
    converter.register_structure_hook_func(readers.__contains__, lambda data, cls: readers[cls](data))
    return converter


def _record_reader(cls: type[Any]) -> Callable[[Mapping[str, object], object], object]:
    """Reads a dataclass whose fields may have the marks of `_files.fields`. Keys that it does not know are ignored."""
    types = get_type_hints(cls)

    def read(data: Mapping[str, object], _: object) -> object:
        fields = {}
        for spec in dataclasses.fields(cls):
            key = spec.metadata.get("key", spec.name)
            if spec.name.startswith("_"):
                continue
            if spec.metadata.get("inline"):
                fields[spec.name] = _inline(data, types[spec.name])
            elif "strict" in spec.metadata:
                fields[spec.name] = _strictly(data[key], types[spec.name], spec.metadata["strict"])
            elif key in data or _is_required(spec):
                fields[spec.name] = _converter().structure(data[key], types[spec.name])
        return cls(**fields)

    return read


def _strictly(data: object, cls: type[T], what: str) -> T:
    with suppress(InputError, *_WRONG_FORM):
        record = _converter().structure(data, cls)
        if encode(record) == _without_null_hashes(data):
            return record
    raise Ambiguous(f"{what} is incomplete or contradicts itself. Restore the result, or run its command again.")


def _without_null_hashes(data: object) -> object:
    """The first release saved null as the hash of a function without source. We leave that key out."""
    if not isinstance(data, dict):
        return data
    return {key: value for key, value in data.items() if value is not None or not key.endswith("_hash")}


def _is_required(spec: dataclasses.Field[object]) -> bool:
    return spec.default is dataclasses.MISSING and spec.default_factory is dataclasses.MISSING


def _inline(data: Mapping[str, object], annotation: type[object]) -> object:
    """A record among its owner's keys. If it may be None, or one of several, it is the first whose keys are there."""
    if get_origin(annotation) is not UnionType:
        return _converter().structure(data, annotation)
    *earlier, last = get_args(annotation)
    for option in earlier:
        try:
            return _converter().structure(data, option)
        except KeyError:
            continue
    return None if last is NoneType else _converter().structure(data, last)


def _only(*types: type) -> Callable[[T], T]:
    def read(data: T) -> T:
        if type(data) not in types:
            raise TypeError
        return data

    return read


def _is_literal(cls: object) -> bool:
    return get_origin(cls) is Literal


def _literal(data: object, cls: object) -> object:
    if data not in get_args(cls):
        raise ValueError(data)
    return data


def _or_none(read: Callable[[Any], T]) -> Callable[[object], T | None]:
    return lambda data: None if data is None else read(data)


def _fraction(text: str) -> Fraction:
    return to_fraction(parse_number(text))


def _value(text: str) -> Value:
    return to_fraction(parse_exact(text))


def _arguments(data: Mapping[str, object]) -> dict[str, Argument]:
    return {name: _argument(value) for name, value in data.items()}


def _argument(data: object) -> Argument:
    if isinstance(data, list):
        return tuple(map(_argument, data))
    return cast(Argument, _only(bool, int, str, dict, NoneType)(data))


def _element(data: object) -> Element[Fraction]:
    """Text that reads as a number is one, since no label does."""
    if isinstance(data, list):
        return tuple(map(_element, data))
    if isinstance(data, str) and is_numeral(data):
        return _fraction(data)
    return cast(Label, _only(str, int, bool, NoneType)(data))


def _place(data: str | list[str]) -> Fraction | tuple[Fraction, ...]:
    if _may_have_labels.get():
        return cast(Fraction | tuple[Fraction, ...], _element(data))
    return tuple(map(_fraction, data)) if isinstance(data, list) else _fraction(data)


def _outcome(data: Any) -> PublicOutcome:
    if isinstance(data, dict):
        return Lottery((_fraction(probability), _place(place)) for probability, place in data["lottery"])
    return _place(data)


def _profile(data: Any) -> Profile[Fraction]:
    space = domain_from_dict(data["space"]) if "space" in data else None
    locations = map(_fraction, data["locations"])
    if space is not None:
        locations = cast("map[Fraction]", (map_numbers(space.parse(x), to_fraction) for x in data["locations"]))
    return Profile(
        locations,
        map(_only(int), data["groups"]),
        map(_fraction, data["alphas"]),
        {name: _fraction(text) for name, text in data.get("parameters", {}).items()},
        {name: map(_element, _only(list)(values)) for name, values in data.get("attributes", {}).items()},
        space,
    )


def _scope(data: Mapping[str, Any]) -> Scope:
    return read_scope_of_proof(data["agents"], data["groups"], data["sizes"], data["alpha"])
