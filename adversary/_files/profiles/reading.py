"""A profile from a JSON, TOML or CSV file, from a mapping, or typed inline.

In JSON and TOML, `alphas` has one α a group, as a list or by label, and `agent_alphas` one an agent. A list of agents
(`[[agent]]` in TOML) gives each its `location`, `group`, `alpha`, `count` and attributes. A point or a tuple is a list.
Groups are numbered in order of value if every label is a whole number, and otherwise as they first appear.
"""

import difflib
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from adversary import _guard
from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.saved import domain_from_dict
from adversary._errors import InputError, brief, unknown
from adversary._files.notes import note
from adversary._files.profiles import table
from adversary._files.profiles.agent_fields import PLAIN, AgentFields
from adversary._files.profiles.agents import from_agents
from adversary._files.profiles.cells import is_blank, is_number
from adversary._files.profiles.columns import Row, UnreadColumn, check_unread, note_unread, read_rows
from adversary._files.profiles.elements import folded, labels_of
from adversary._files.profiles.headings import read_heading
from adversary._files.profiles.lists import checked, from_lists, note_spare_alphas
from adversary._files.profiles.notation import parse_notation
from adversary._files.text import located, parse_json, parse_toml, read_text
from adversary._numbers.types import Rational

_KEYS = ("locations", "groups", "alphas", "counts", "parameters")
_KEYS_OF_DOMAINS = ("attributes", "space")
_STARTS_AS_NOTATION = re.compile(r"#?[\d.]|empty")
_FILE_NAME = re.compile(r"\.[a-z]{3,5}$|^[.~]*[/\\]", re.IGNORECASE)
_NO_FILE = "The profile"  # what messages call a profile that is in no file


def read_profile(source: str | Path, fields: AgentFields = PLAIN) -> Profile[Rational]:
    """The profile in a file or in a line of text, checked and in rationals."""
    if isinstance(source, Path) or names_a_file(source):
        return _read_file(source, fields)
    if source.lstrip().startswith(("{", "[")):
        return from_data(parse_json(source, _NO_FILE), _NO_FILE, fields)
    if source.startswith("'-") and not labels_of(fields.space):  # So our CSV keeps a minus from starting a formula.
        source = source[1:]
    return checked(parse_notation(source), _NO_FILE, fields)


def starts_as_notation(line: str, fields: AgentFields) -> bool:
    """Whether a line of a file starts like a profile in the inline notation, and not like a table's header."""
    if _STARTS_AS_NOTATION.match(line) or re.match(r"[-−][\d.]", line):
        return True
    if fields.space.is_number:
        return False
    first = re.split(r"[\s,;|{]", line, maxsplit=1)[0]
    return line.startswith(("(", "'")) or (folded(first) in labels_of(fields.space) and not fields.heading(first).field)


def names_a_file(source: str | Path) -> bool:
    """Whether it is meant as a path, and not as a profile typed inline."""
    return isinstance(source, Path) or os.path.exists(_guard.anchored(source)) or bool(_FILE_NAME.search(source))


def read_mapping(given: Mapping[str, object], fields: AgentFields) -> Profile[Rational]:
    """A profile passed in Python, with the keys of a JSON file. A key that is unlike ours gets only a note."""
    data: dict[str, object] = {}
    names = tuple(map(str, given))
    chosen = fields.choose_columns(names).values()
    for index, (name, value) in enumerate(zip(names, map(_as_json, given.values()))):
        if index in chosen or name in _KEYS_OF_DOMAINS or _is_like_a_key(name):
            data[name] = value
        elif isinstance(value, list | dict) or not read_heading(name).is_remark:
            note_unread(name, _NO_FILE, "key", fields)
    return from_data(data, _NO_FILE, fields)


def _is_like_a_key(name: str) -> bool:
    return bool(difflib.get_close_matches(name.lower(), _KEYS, cutoff=0.8))


def _as_json(value: object) -> object:
    """A mapping as a dict, and a tuple, an array or another iterable as a list."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    return value


def _read_file(path: str | Path, fields: AgentFields) -> Profile[Rational]:
    """The content decides the format where the name does not."""
    text = read_text(path)
    suffix = Path(path).suffix.lower()
    if not text.strip():
        raise InputError(f"{path} is empty. List one agent a row, under the header location,group,alpha.")
    if suffix == ".toml" or re.search(r"(?im)^(locations? *=|\[\[agents?\]\])", text[:10_000]):
        return from_data(parse_toml(text, path), path, fields)
    if suffix == ".json" or (suffix != ".csv" and text.lstrip().startswith(("{", "["))):
        return from_data(parse_json(text, path), path, fields)
    if suffix not in (".csv", ".tsv") and "\n" not in text.strip() and starts_as_notation(text.strip(), fields):
        with located(path):
            return checked(parse_notation(text.strip()), path, fields)
    return from_agents(table.read_agents(text, path, fields), path, fields)


def from_data(data: object, file: object, fields: AgentFields) -> Profile[Rational]:
    """The profile in parsed JSON or TOML: lists by field, a list of agents, or a saved result's witness."""
    is_result = isinstance(data, dict) and "kind" in data
    if isinstance(data, dict):
        data = _unwrapped(data, file)
    if isinstance(data, list):
        data = {"agents": data}
    if not isinstance(data, dict) or "kind" in data:
        raise InputError(f'{file}: It holds no profile. Write one like {{"locations": [0, 1], "groups": [0, 1]}}.')
    profile = _from_keys({key: value for key, value in data.items() if value is not None}, file, fields)
    if not is_result:
        note_spare_alphas(profile, file)
    return profile


def _unwrapped(data: dict[str, object], file: object) -> object:
    """What stands under `witness` or `profile`, and otherwise the data itself."""
    inner = next((key for key in ("witness", "profile") if data.get(key)), None)
    if inner is None:
        return data
    others = [key for key in data if key != inner and not read_heading(key).is_remark]
    if others and "kind" not in data:
        note(f"{file}: Only the key {inner!r} is read, and not {brief(others)[1:].removesuffix(']')}.")
    return data[inner]


def _from_keys(data: dict[str, object], file: object, fields: AgentFields) -> Profile[Rational]:
    with located(file):
        _take_space(data, fields.space)
        data = _flattened(data, fields)
        parameters = _take_parameters(data)
        agent_lists = _take_agent_lists(data)
        totals = _take_totals(data, fields)
        names = tuple(data)
        keys = {field: names[index] for field, index in fields.choose_columns(names).items()}
        for key in names:
            if key not in keys.values() and _check_other_key(key, data, keys, fields):
                note_unread(key, file, "key", fields)
        if len(agent_lists) + bool(keys) != 1 or not (agent_lists or "location" in keys):
            raise InputError("Give either the lists locations, groups and alphas, or one list of agents.")
    if agent_lists:
        agents = read_rows(_rows(agent_lists[0], file, fields), file, file, fields)
        profile = from_agents(agents, file, fields, parameters)
    else:
        profile = from_lists(data, keys, parameters, file, fields)
    n = len(profile.locations)
    for key, total in totals.items():
        if total not in (n, str(n)):
            raise InputError(f"{file}: The key {brief(key)} is {brief(total)}, but {n} agents are listed. Correct one.")
    return profile


def _take_space(data: dict[str, object], space: Domain) -> None:
    """Remove the space from the data. A saved profile has one, which must be the model's."""
    given = data.pop("space", space)
    if not isinstance(given, Domain | dict):
        raise InputError("The space belongs to the model. Leave the key 'space' out.")
    saved = given if isinstance(given, Domain) else domain_from_dict(given)
    if saved != space:
        raise InputError(f"The profile's space is {saved}, but the model's is {space}. Make them agree.")


def _flattened(data: dict[str, object], fields: AgentFields) -> dict[str, object]:
    """The data of a profile or of an agent, with what stands under `attributes` among its other keys."""
    attributes = data.get("attributes", {})
    if not isinstance(attributes, Mapping):
        raise InputError('The attributes need names, as in {"weight": [1, 2]}.')
    flat = {key: value for key, value in data.items() if key != "attributes"}
    for name, value in attributes.items():
        if not fields.attributes:
            raise InputError(f"This model has no attributes. Leave {brief(name)} out of the profile.")
        if fields.attribute_called(str(name)) is None:
            raise unknown("attribute", name, fields.attributes)
        if flat.setdefault(name, _as_json(value)) != _as_json(value):
            raise InputError(f"The attribute {brief(name)} is given twice, with different values. Keep one.")
    return flat


def _take_parameters(data: dict[str, object]) -> dict[str, object]:
    """Remove the model's parameters from the data, and return them."""
    key = next((key for key in data if key.strip().lower() == "parameters"), "parameters")
    parameters = data.pop(key, None) or {}
    if not isinstance(parameters, dict):
        raise InputError('The parameters need names, as in {"p": "1/2"}.')
    return parameters


def _take_agent_lists(data: dict[str, object]) -> list[list[object]]:
    """Remove the lists of agents from the data, and return them."""
    lists = []
    for key, value in list(data.items()):
        if key.strip().lower() in ("agent", "agents") and isinstance(value, list) and value:
            lists.append(value)
            del data[key]
    return lists


def _take_totals(data: dict[str, object], fields: AgentFields) -> dict[str, object]:
    """Remove the keys that state how many agents there are in all, and return them."""
    counts = [key for key in data if fields.heading(key).field == "count" or key.strip().lower() == "agents"]
    return {key: data.pop(key) for key in counts if is_number(data[key])}


def _check_other_key(key: str, data: Mapping[str, object], keys: Mapping[str, str], fields: AgentFields) -> bool:
    """Refuse a key that is not read and is likely to change the profile. Return whether it calls for a note."""
    heading = fields.heading(key)
    value = data[key]
    if heading.field:
        rival = keys[heading.field]
        column = UnreadColumn(heading, _cells(value), fields.heading(rival), _cells(data[rival]))
        return check_unread(column, keys, "key", fields)
    if not heading.starts_as_remark:
        raise unknown("key", key, [*_KEYS, *fields.attributes])
    if not isinstance(value, list | dict):
        return not heading.is_remark
    if any(isinstance(cell, list | dict) for cell in _cells(value)):
        return True
    return bool(value) and check_unread(UnreadColumn(heading, _cells(value)), keys, "key", fields)


def _cells(value: object) -> list[object]:
    if isinstance(value, dict):
        return list(value.values())
    if isinstance(value, list):
        return [cell for cell in value if not is_blank(cell)]
    return [value]


def _rows(agents: list[object], file: object, fields: AgentFields) -> Iterator[Row]:
    for number, agent in enumerate(agents):
        with located(f"{file}, agent {number}"):
            values = _flattened(agent, fields) if isinstance(agent, dict) else {"location": agent}
        yield Row(f"agent {number}", tuple(map(str, values)), list(values.values()))
