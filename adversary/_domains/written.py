"""A profile as it is written down: in JSON, and on one line."""

from itertools import groupby
from typing import NotRequired, TypedDict

from adversary._domains.spaces.domain import DomainData
from adversary._domains.spaces.element import ElementData, data_text

_SHORTEST_COUNTED_RUN = 3  # `0, 0` stays, and `0, 0, 0` becomes `0 ×3`


class ProfileData(TypedDict):
    """A profile's JSON form."""

    locations: list[ElementData]
    groups: list[int]
    alphas: list[str]
    parameters: NotRequired[dict[str, str]]
    attributes: NotRequired[dict[str, list[ElementData]]]
    space: NotRequired[DomainData]


def describe(profile: ProfileData) -> str:
    """The inline notation, which can be typed back in: `0 ×3 | 1/7, 1 with α = 1/4`. A bar separates the groups."""
    groups = []
    for (members, alpha), run in groupby(zip(_members(profile), profile["alphas"])):
        count = len(list(run))
        with_alpha = "" if alpha == "0" else f" with α = {alpha}"
        if members or count == 1:
            groups += [f"{', '.join(members) or 'empty'}{with_alpha}"] * count
        else:
            groups.append(f"empty ×{count}{with_alpha}")
    parameters = [f"{name} = {value}" for name, value in profile.get("parameters", {}).items()]
    return "; ".join([" | ".join(groups), *parameters])


def _agents(profile: ProfileData) -> list[str]:
    """Each agent's location, and then its attributes, as in `1/2 {weight = 2}`."""
    is_plain = "space" not in profile  # Then each location is a number, which needs no quotes.
    agents = list(map(str if is_plain else data_text, profile["locations"]))
    attributes = profile.get("attributes", {})
    for agent, values in enumerate(zip(*attributes.values())):
        settings = ", ".join(f"{name} = {data_text(value)}" for name, value in zip(attributes, values))
        agents[agent] += f" {{{settings}}}"
    return agents


def _members(profile: ProfileData) -> list[list[str]]:
    """Each group's agents. If the groups interleave in agent order, `#i` gives each agent's index."""
    interleaved = profile["groups"] != sorted(profile["groups"])
    members: list[list[str]] = [[] for _ in profile["alphas"]]
    index = 0
    for (x, group), run in groupby(zip(_agents(profile), profile["groups"])):
        count = len(list(run))
        if interleaved:
            members[group].append(f"#{index} {x} ×{count}" if count > 1 else f"#{index} {x}")
        elif count < _SHORTEST_COUNTED_RUN:
            members[group] += [x] * count
        else:
            members[group].append(f"{x} ×{count}")
        index += count
    return members
