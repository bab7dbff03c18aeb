"""A profile typed on one line, as results print it: `0 ×3 | 1/7, 1 with α = 1/4; p = 0`."""

import re
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._errors import InputError, brief
from adversary._limits import MAX_AGENTS

_HOW = 'Write a profile like "0 | 1/7, 1 with alpha = 1/4": commas between agents, and a bar between groups.'
_ALPHA = re.compile(r"(?:\bwith\b\s*)?(?:α|\balpha(?![a-z]))\s*[=:]?", re.IGNORECASE)
_AGENT = re.compile(r"(?:#(\d{1,9})\s+)?([^\s×x*#]+)(?:\s*[×x*]\s*(\d{1,30}))?", re.IGNORECASE)


class _Agent(NamedTuple):
    place: int | None  # in agent order, if it is given
    location: str
    group: int


def parse_notation(text: str) -> Profile[str]:
    """The profile, unchecked. Its numbers stay text, for `exact_profile` to read."""
    body, *settings = text.split(";")
    agents: list[_Agent] = []
    alphas = []
    for group, part in enumerate(body.split("|")):
        members, *alpha = _ALPHA.split(part, maxsplit=1)
        alphas.append(alpha[0].strip() if alpha else "0")
        members = members.strip().rstrip(",")
        if members.lower() not in ("", "empty", "∅"):
            for item in members.split(","):
                agents += _agents(item, group, room=MAX_AGENTS - len(agents))
    if not agents:
        raise InputError(f"The profile has no agents. {_HOW}")
    places = {agent.place for agent in agents}
    if places != {None}:
        if places != set(range(len(agents))):
            raise InputError(f"Number all agents from #0 to #{len(agents) - 1}, each once, or none of them.")
        agents.sort()
    locations = [agent.location for agent in agents]
    groups = [agent.group for agent in agents]
    return Profile(locations, groups, alphas, _parameters(settings))


def _agents(item: str, group: int, room: int) -> list[_Agent]:
    """The agents that an item such as `#2 1/7 ×3` stands for. More than `room` are refused."""
    match = _AGENT.fullmatch("/".join(piece.strip() for piece in item.split("/")))
    if match is None:
        raise InputError(f"Cannot read the agent {brief(item.strip())}. {_HOW}")
    first, location, times = match.groups()
    count = int(times or 1)
    if count > room:
        raise InputError(f"The profile has more than {MAX_AGENTS:,} agents. Give fewer.")
    if first is None:
        return [_Agent(None, location, group)] * count
    return [_Agent(int(first) + k, location, group) for k in range(count)]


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
