"""A profile as lists by field, the form that results have: locations and groups by agent, and alphas by group."""

import dataclasses
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import TypeVar

from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._errors import InputError, brief
from adversary._files.notes import note
from adversary._files.profiles.agent_fields import AgentFields, location_in
from adversary._files.profiles.agents import agent_of, from_agents, slips_in_labels
from adversary._files.profiles.caps import unrounded
from adversary._files.profiles.cells import agent_count, group_label, typed_number
from adversary._files.text import located
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._numbers.types import Rational

T = TypeVar("T")


def from_lists(
    data: Mapping[str, object],
    keys: Mapping[str, str],
    parameters: Mapping[str, object],
    file: object,
    fields: AgentFields,
) -> Profile[Rational]:
    """The checked profile. `keys` says under which key of `data` each field is given."""
    with located(file):
        locations = data[keys["location"]]
        if not isinstance(locations, list):
            raise InputError('The locations must be a list, as in [0, "1/7", 1].')
        if len(locations) > MAX_AGENTS:
            raise InputError(f"There are more than {MAX_AGENTS:,} agents. Give fewer.")
        lists = {field: _by_agent(data, key, field, len(locations)) for field, key in keys.items() if field != "alpha"}
    groups = lists.setdefault("group", [0] * len(locations))
    counts = lists.setdefault("count", [1] * len(locations))
    rows = [dict(zip(lists, values)) for values in zip(*lists.values())]
    alphas = data[keys["alpha"]] if "alpha" in keys else None
    if isinstance(alphas, list) and len(alphas) == len(locations) and fields.heading(keys["alpha"]).names_agent:
        agents = (agent_of(f"agent {i}", {**row, "alpha": alphas[i]}, fields) for i, row in enumerate(rows))
        return from_agents(agents, file, fields, parameters)
    with located(file):
        labels = list(map(group_label, groups))
    for slip in islice(slips_in_labels(dict.fromkeys(labels, str(file))), 1):
        note(slip)
    with located(file):
        if "group" not in keys and isinstance(alphas, list | dict) and len(alphas) > 1:
            raise InputError("There are several alphas but no groups. Say which group each agent is in.")
        numbers, listed = _numbered(labels, alphas)
        if listed and "group" in keys and len(listed) <= max(numbers, default=0) < MAX_GROUPS:
            raise InputError(
                f"The key {brief(keys['group'])} uses group {max(numbers)} but {brief(keys['alpha'])} has "
                f"{len(listed)} alphas. Give one α a group, from group 0."
            )
        sizes = list(map(agent_count, counts))
        if sum(sizes) > MAX_AGENTS:
            raise InputError(f"There are more than {MAX_AGENTS:,} agents. Give fewer.")
        places = list(map(location_in, rows))
        if fields.space == UNIT_INTERVAL:
            places = [typed_number(x, f"The location of agent {i}") for i, x in enumerate(places)]
        attributes = {name: _repeated(lists[name], sizes) for name in fields.attributes if name in lists}
        profile = Profile(_repeated(places, sizes), _repeated(numbers, sizes), listed or None, parameters, attributes)
        return checked(profile, file, fields)


def _repeated(values: Sequence[T], counts: Sequence[int]) -> list[T]:
    return [value for value, count in zip(values, counts) for _ in range(count)]


def checked(profile: Profile[object], file: object, fields: AgentFields) -> Profile[Rational]:
    """The profile in rationals. An α that is its cap rounded up becomes the cap."""
    sizes = Counter(profile.groups)
    alphas = [
        unrounded(typed_number(alpha, f"The α of group {j}"), sizes[j], f"{file}: Group {j}")
        for j, alpha in enumerate(profile.alphas[: MAX_AGENTS + 1])  # More are refused below.
    ]
    return exact_profile(dataclasses.replace(fields.read(profile), alphas=tuple(alphas)))


def note_spare_alphas(profile: Profile[object], file: object) -> None:
    """Note alphas beyond the last agent's group, if they are not 0 or may have been meant one for each agent."""
    used = max(profile.groups) + 1
    spare = profile.alphas[used:]
    one_an_agent = len(profile.alphas) == len(profile.locations) and any(profile.alphas)
    if any(spare) or (spare and one_an_agent):
        note(
            f"{file}: There are {len(profile.alphas)} alphas, but no agent is in a group beyond group {used - 1}. "
            "The alphas are read one a group, and the other groups are empty."
        )


def _by_agent(data: Mapping[str, object], key: str, field: str, length: int) -> Sequence[object]:
    values = data[key]
    if not isinstance(values, list):
        raise InputError(f"The key {brief(key)} must be a list, with one entry for each location.")
    if len(values) != length:
        raise InputError(f"The profile has {length} locations but {len(values)} {field}s. Give one {field} an agent.")
    return values


def _numbered(labels: list[int | str], alphas: object) -> tuple[list[int], Sequence[object]]:
    """Each agent's group as a number, and the alphas in the order of those numbers. None given is an empty list."""
    whole = [label for label in labels if isinstance(label, int)]
    if len(whole) == len(labels) and not isinstance(alphas, dict):
        if alphas is None:
            return whole, []
        return whole, alphas if isinstance(alphas, list) else [alphas]
    names = list(dict.fromkeys(labels))
    if len(whole) == len(labels):
        names.sort()
    if isinstance(alphas, dict):
        by_name = _alphas_by_name(alphas, names)
        names = list(dict.fromkeys([*names, *by_name]))  # The rest are empty groups.
        listed = [by_name[name] for name in names]
    elif alphas is None:
        listed = []
    elif isinstance(alphas, list) and len(alphas) == len(names) and names == sorted(names, key=str):
        listed = alphas
    else:
        raise InputError(f'It is unclear which α is whose. Name the groups there too: {{"{names[0]}": "1/4", ...}}.')
    numbers = {name: number for number, name in enumerate(names)}
    return [numbers[label] for label in labels], listed


def _alphas_by_name(alphas: Mapping[object, object], names: list[int | str]) -> dict[int | str, object]:
    by_name: dict[int | str, object] = {}
    for key, alpha in alphas.items():
        if by_name.setdefault(group_label(key), alpha) != alpha:
            raise InputError(f"The group {brief(group_label(key))} has two different α. Keep one.")
    for name in names:
        if name not in by_name:
            raise InputError(f"The group {brief(name)} has no α. Add it to the alphas.")
    return by_name
