"""From typed results to JSON data, in which exact numbers are strings."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import ClassVar

from adversary._domains.lottery import Lottery
from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._errors import InputError
from adversary._files.json_data import Json, JsonObject
from adversary._numbers.rationals import format_exact
from adversary._questions.scope import Scope
from adversary._search.optimizers import OPTIMIZERS
from adversary._version import __version__

FORMAT = 1
_WHAT_WAS_ASKED = ("name", "mechanism", "source_hash", "arguments", "question", "optimizer", "seed", "budget", "target")


class Ambiguous(InputError):
    """A saved field that is read strictly has no single meaning. For `verify`, that is a problem with the result."""

    kind = ""  # of the whole result that holds the field


@dataclass(frozen=True, kw_only=True)
class Document:
    """A record that can be saved on its own. Its JSON says which format, kind and versions it has."""

    kind: ClassVar[str]
    # Those that wrote it, if it was read from a file.
    versions: Mapping[str, str] | None = field(default=None, repr=False, compare=False)


def encode(value: object) -> Json:
    """The JSON form of any value that a result may hold."""
    match value:
        case None | bool() | int() | str():
            return value
        case Fraction():
            return format_exact(value)
        case float() if math.isinf(value):
            return "inf" if value > 0 else "-inf"
        case float():
            return value
        case tuple() | list():
            return [encode(item) for item in value]
        case Lottery():
            return {"lottery": encode(value.draws)}
        case Domain():
            return encode(value.to_dict())
        case Document():
            return encode_document(value)
    return encode_fields(value)


def encode_document(document: Document) -> JsonObject:
    """Also within another, a document stays whole, so that it can be replayed or drawn alone."""
    versions = document.versions or _current_versions()
    fields = encode_fields(document)
    asked = {key: fields[key] for key in _WHAT_WAS_ASKED if key in fields}
    return {"format": FORMAT, "kind": document.kind, **asked, **fields, "versions": encode(versions)}


def encode_fields(*records: object) -> JsonObject:
    """One JSON object with the fields of all these dataclasses or mappings."""
    data: JsonObject = {}
    for record in records:
        if isinstance(record, Profile | Scope):
            record = record.to_dict()
        if isinstance(record, Mapping):
            data |= {key: encode(item) for key, item in record.items()}
        else:
            data |= _encode_dataclass(record)
    return data


def _encode_dataclass(record: object) -> JsonObject:
    assert dataclasses.is_dataclass(record), f"{type(record)} has no JSON form"
    data: JsonObject = {}
    for spec in dataclasses.fields(record):
        value = getattr(record, spec.name)
        if spec.name.startswith("_") or spec.name == "versions":
            continue
        if spec.metadata.get("optional") and value == spec.default:
            continue
        if not spec.metadata.get("inline"):
            data[spec.metadata.get("key", spec.name)] = encode(value)
        elif value is not None:
            data |= encode_fields(value)
    return data


@cache
def _current_versions() -> dict[str, str]:
    import platform
    from importlib.metadata import version

    names = ["numpy", "scipy", *(optimizer.library for optimizer in OPTIMIZERS.values())]
    libraries = {name: version(name) for name in names}
    return {"adversary": __version__, "python": platform.python_version(), **libraries}
