"""A profile typed on one line, as results print it: `0 ×3 | 1/7, 1 with α = 1/4; p = 0`."""

import re
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._errors import InputError, brief
from adversary._files.profiles.brackets import inside, masked, parse_value, split
from adversary._limits import MAX_AGENTS, MAX_GROUPS

_HOW = 'Write a profile like "0 | 1/7, 1 with alpha = 1/4": commas between agents, and a bar between groups.'
_ALPHA = re.compile(r"(?:\bwith\b\s*)?(?:α|\balpha(?![a-z]))\s*[=:]?", re.IGNORECASE)
_EMPTY_GROUPS = re.compile(r"(?:empty|∅)(?:\s*[×x*]\s*(?P<times>[1-9]\d{0,29}))?|", re.IGNORECASE)
_AGENT = re.compile(  # for masked text
    r"""(?:\#(?P<place>\d{1,9})\s+)?
    (?P<location>[^\W\d][\w-]*+ | [^\s×x*\#{/]++(?:\s*+/\s*+[^\s×x*\#{/]*+)*+)
    (?:\s*+[×x*]\s*+(?P<times>\d{1,30}))?""",
    re.IGNORECASE | re.VERBOSE,
)


class _Agent(NamedTuple):
    place: int | None  # in agent order, if it is given
    location: object
    group: int
    attributes: dict[str, object]


def parse_notation(text: str) -> Profile[object]:
    """The profile, unchecked. Its numbers stay text, for `exact_profile` to read."""
    body, *settings = split(text, ";", most=1)
    agents: list[_Agent] = []
    alphas: list[str] = []
    for part in split(body, r"\|"):
        members, *alpha = split(part, _ALPHA, most=1)
        members = members.strip().rstrip(",")
        groups_here = 1
        if empty := _EMPTY_GROUPS.fullmatch(members):
            groups_here = int(empty["times"] or 1)
        else:
            for item in split(members, ","):
                agents += _agents(item, len(alphas), room=MAX_AGENTS - len(agents))
        if len(alphas) + groups_here > MAX_GROUPS:
            raise InputError(f"The profile has more than {MAX_GROUPS:,} groups. Give fewer.")
        alphas += [alpha[0].strip() if alpha else "0"] * groups_here
    if not agents:
        raise InputError(f"The profile has no agents. {_HOW}")
    places = {agent.place for agent in agents}
    if places != {None}:
        if places != set(range(len(agents))):
            raise InputError(f"Number all agents from #0 to #{len(agents) - 1}, each once, or none of them.")
        agents.sort(key=lambda agent: agent.place or 0)
    locations = [agent.location for agent in agents]
    groups = [agent.group for agent in agents]
    return Profile(locations, groups, alphas, _parameters("".join(settings).split(";")), _by_name(agents))


def _agents(item: str, group: int, room: int) -> list[_Agent]:
    """The agents that an item such as `#2 1/7 {weight = 2} ×3` stands for. More than `room` are refused."""
    agent, attributes = _without_attributes(item)
    match = _AGENT.fullmatch(masked(agent))
    if match is None:
        raise InputError(f"Cannot read the agent {brief(item.strip())}. {_HOW}")
    location = parse_value(agent[slice(*match.span("location"))])
    count = int(match["times"] or 1)
    if count > room:
        raise InputError(f"The profile has more than {MAX_AGENTS:,} agents. Give fewer.")
    if match["place"] is None:
        return [_Agent(None, location, group, attributes)] * count
    return [_Agent(int(match["place"]) + k, location, group, attributes) for k in range(count)]


def _without_attributes(item: str) -> tuple[str, dict[str, object]]:
    """The item without its part in braces, and the attributes that this part sets."""
    braces = re.search(r"\{[^{}]*\}", masked(item))
    if braces is None:
        return item.strip(), {}
    attributes: dict[str, object] = {}
    for setting in filter(str.strip, split(inside(item[slice(*braces.span())]) or "", "[,;]")):
        name, *value = map(str.strip, split(setting, "[=:]", most=1))
        if not value or name in attributes:
            raise InputError(
                f"Cannot read {brief(setting.strip())}. In braces, set each attribute once: "
                '"1/2 {weight = 2, needs = (0, 1)}".'
            )
        attributes[name] = parse_value(value[0])
    return f"{item[: braces.start()]} {item[braces.end() :]}".strip(), attributes


def _by_name(agents: list[_Agent]) -> dict[str, list[object]]:
    names = dict.fromkeys(name for agent in agents for name in agent.attributes)
    for number, agent in enumerate(agents):
        for name in names:
            if name not in agent.attributes:
                raise InputError(f"Agent {number} has no {brief(name)}, but others have. Give every agent one.")
    return {name: [agent.attributes[name] for agent in agents] for name in names}


def _parameters(settings: list[str]) -> dict[str, str]:
    parameters = {}
    for setting in filter(str.strip, settings):
        name, equals, value = (word.strip() for word in setting.partition("="))
        if not equals or name in parameters:
            raise InputError(
                f'Cannot read {brief(setting.strip())}. After a semicolon, set each parameter once: "p = 0".'
            )
        parameters[name] = value
    return parameters
