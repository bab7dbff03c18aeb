"""Several profiles from one source: a list of them, a line for each, or all that a saved result holds."""

from collections.abc import Iterator
from pathlib import Path

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.brackets import masked
from adversary._files.profiles.reading import from_data, names_a_file, read_profile, starts_as_notation
from adversary._files.text import located, parse_json, parse_toml, read_text
from adversary._numbers.types import Rational


def read_profiles(source: str | Path, fields: AgentFields) -> list[Profile[Rational]]:
    """The profiles in a file or in a line of text. Whatever `read_profile` takes gives one."""
    is_file = names_a_file(source)
    text = read_text(source).strip() if is_file else str(source).strip()
    name = source if is_file else "The profile"
    suffix = Path(source).suffix.lower() if is_file else ""
    if suffix in (".csv", ".tsv"):
        return [read_profile(source, fields)]
    if suffix == ".toml":
        listed = _listed(parse_toml(text, name), name)
    elif text.startswith(("{", "[")) and not text.startswith("[[agent"):
        listed = _listed(parse_json(text, name), name)
    else:
        listed = _lines(text, fields)
    if not listed:
        return [read_profile(source, fields)]
    return [_read_item(item, f"{name}, profile {number}", fields) for number, item in enumerate(listed, 1)]


def profiles_in_result(data: object, name: str, fields: AgentFields) -> list[Profile[Rational]]:
    """The profiles in a result's JSON form."""
    return [_read_item(item, name, fields) for item in _held_by_result(data, name)]


def _read_item(item: object, name: str, fields: AgentFields) -> Profile[Rational]:
    if not isinstance(item, str):
        return from_data(item, name, fields)
    with located(name):
        if names_a_file(item):
            raise InputError("It names a file. Write the profile itself, or give that file on its own.")
        return read_profile(item, fields)


def _lines(text: str, fields: AgentFields) -> list[object]:
    """The lines, if there are several and each starts like the inline notation. A line after `# ` is a comment."""
    lines = [line for line in map(str.strip, text.splitlines()) if line and not line.startswith("# ")]
    if len(text.splitlines()) > 1 and all(starts_as_notation(line, fields) for line in lines):
        return [*lines]
    return []


def _listed(data: object, name: object) -> list[object]:
    """The profiles in parsed data, not yet read. Nothing if the data is just one profile."""
    if isinstance(data, dict) and "kind" in data:
        return _held_by_result(data, name)
    if isinstance(data, dict) and isinstance(data.get("profiles"), list):
        return list(data["profiles"])
    if isinstance(data, list) and all(map(_is_whole_profile, data)):
        return data
    return []


def _is_whole_profile(item: object) -> bool:
    """Whether an item of a list is a profile, and not one agent of a profile."""
    if isinstance(item, str):
        return not {",", "|", "{"}.isdisjoint(masked(item))
    return isinstance(item, dict) and ("locations" in item or "agents" in item)


def _held_by_result(data: object, name: object) -> list[object]:
    held = list(_held(data))
    if not held:
        raise InputError(f"{name} is a result without a profile. Give one that has a witness.")
    return held


def _held(data: object) -> Iterator[object]:
    """Every profile in a saved result, apart from those that its own search started from."""
    if isinstance(data, list):
        for item in data:
            yield from _held(item)
    elif isinstance(data, dict) and {"locations", "groups", "alphas"} <= data.keys():
        yield {"kind": "witness", "witness": data}  # As part of a result, it is read without notes on its form.
    elif isinstance(data, dict):
        yield from _held([value for key, value in data.items() if key not in ("question", "start", "drawing")])
