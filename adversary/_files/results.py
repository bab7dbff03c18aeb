"""Saved results, read back as data. Nothing that they name is imported here."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from adversary._errors import InputError, brief
from adversary._files.json_data import JsonObject
from adversary._files.text import parse_json, read_text

_NEWEST_FORMAT = 1


def read_result(path: str | Path) -> JsonObject:
    """The JSON form of a result, with a known `format` and a `kind`. Use its other fields under `well_formed`."""
    return as_result(parse_json(read_text(path), path, float), path)


def as_result(data: object, name: object) -> JsonObject:
    """The data itself, if it has a known `format` and a `kind`. `name` says in messages where it came from."""
    if not isinstance(data, dict) or not isinstance(data.get("kind"), str) or type(data.get("format")) is not int:
        raise InputError(f"{name} is not a saved result: it needs a `format` and a `kind`. Save one with --out FILE.")
    if not 1 <= data["format"] <= _NEWEST_FORMAT:
        raise InputError(f"{name} has format {brief(data['format'])}, which this version cannot read. Upgrade it.")
    return data


@contextmanager
def well_formed(name: object) -> Iterator[None]:
    """Around code that takes saved data apart: a missing or mistyped field becomes a short InputError."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, ArithmeticError, RecursionError) as error:
        cause = f"it lacks the field {error}" if isinstance(error, KeyError) else "a field has the wrong form"
        raise InputError(f"{name} is damaged: {cause}. Restore it, or run its command again.") from error
