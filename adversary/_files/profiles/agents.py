"""A profile as a list of agents, each with a location, a group's label that group's α, and any attributes."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from adversary._domains.alpha import has_cap
from adversary._domains.checks import check_cap, exact_profile
from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._errors import InputError, brief
from adversary._files.profiles.agent_fields import AgentFields, location_in
from adversary._files.profiles.caps import unrounded
from adversary._files.profiles.cells import agent_count, group_label, is_blank, typed_number
from adversary._files.profiles.elements import typed_element
from adversary._files.text import located
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._numbers.types import ZERO, Rational


@dataclass(slots=True)
class Agent:
    """An entry as it was written. With a count, it stands for that many agents."""

    where: str  # in the file, such as "line 4"
    location: object = None
    group: object = None
    alpha: object = None
    count: object = None
    attributes: Mapping[str, object] = field(default_factory=dict)  # those of the model's that are given


def agent_of(where: str, values: Mapping[str, object], fields: AgentFields) -> Agent:
    """The entry that has these values by field."""
    attributes = {name: values[name] for name in fields.attributes if name in values}
    return Agent(where, location_in(values), values.get("group"), values.get("alpha"), values.get("count"), attributes)


def from_agents(
    agents: Iterable[Agent], file: object, fields: AgentFields, parameters: Mapping[str, object] | None = None
) -> Profile[Rational]:
    """The checked profile. Groups are numbered by value if every label is a number, and else as they first appear."""
    locations: list[object] = []
    attributes: dict[str, list[object]] = {name: [] for name in fields.attributes}
    labels: list[int | str] = []
    members: dict[int | str, list[Agent]] = {}
    for earlier, agent in enumerate(agents):
        with located(f"{file}, {agent.where}"):
            count = agent_count(agent.count)
            if len(locations) + count > MAX_AGENTS or earlier == MAX_AGENTS or len(members) > MAX_GROUPS:
                raise InputError(f"There are more than {MAX_AGENTS:,} agents or {MAX_GROUPS:,} groups. Give fewer.")
            location = _location(agent.location, fields.space)
            for name, domain in fields.attributes.items():
                if name not in agent.attributes:
                    raise InputError(f"The {name} is missing. Give every agent a value in {domain} under that name.")
                attributes[name] += [typed_element(agent.attributes[name], domain, f"The {name}")] * count
            label = "" if is_blank(agent.group) else group_label(agent.group)
        locations += [location] * count
        labels += [label] * count
        members.setdefault(label, []).append(agent)
    if not locations:
        raise InputError(f"{file} has no agents. List at least one.")
    for slip in slips_in_labels({label: f"{file}, {group[0].where}" for label, group in members.items()}):
        raise InputError(slip)
    order = list(members)
    if all(isinstance(label, int) for label in order):
        order.sort()
    alphas = [ZERO] * len(order)
    if any(not is_blank(agent.alpha) for group in members.values() for agent in group):
        sizes = Counter(labels)
        alphas = [_alpha(label, members[label], sizes[label], file) for label in order]
    numbers = {label: number for number, label in enumerate(order)}
    groups = [numbers[label] for label in labels]
    with located(file):
        return exact_profile(Profile(locations, groups, alphas, parameters, attributes, fields.space))


def _location(value: object, space: Domain) -> object:
    if space != UNIT_INTERVAL or is_blank(value):
        return typed_element(value, space, "The location")
    x = typed_number(value, "The location")
    if not 0 <= x <= 1:
        raise InputError(f"The location {brief(value)} is outside [0, 1]. Scale the locations into that interval.")
    return x


def _called(label: int | str) -> str:
    return "The only group" if label == "" else f"The group {brief(label)}"


def slips_in_labels(first_at: Mapping[int | str, str]) -> Iterator[str]:
    """A message for each group that a slip may have made. Each label comes with where it first appears."""
    if "" in first_at and len(first_at) > 1:
        yield f"{first_at['']}: The group is missing. Give every agent one."
    spellings: dict[str, int | str] = {}
    for label, where in first_at.items():
        folded = unicodedata.normalize("NFKC", str(label)).casefold().strip(".,;:")
        other = spellings.setdefault(folded, label)
        if other != label:
            yield (
                f"{where}: The groups {brief(other)} and {brief(label)} are spelt almost alike. "
                "Use one spelling if they are one group, and rename one if not."
            )


def _alpha(label: int | str, members: list[Agent], size: int, file: object) -> Rational:
    """The α of a group of `size` agents, checked against its cap. One member is enough to give it."""
    group = f"{file}, {members[0].where}: {_called(label)}"
    given_at: dict[Rational, str] = {}  # where each α is first given
    previous = None
    for agent in members:
        if is_blank(agent.alpha) or (isinstance(agent.alpha, str) and agent.alpha == previous):
            continue
        previous = agent.alpha if isinstance(agent.alpha, str) else None
        with located(f"{file}, {agent.where}"):
            alpha = typed_number(agent.alpha, "The α")
            if alpha < 0:
                raise InputError(f"The α is {alpha}. It must be 0 or more.")
            given_at.setdefault(alpha, agent.where)
            if len(given_at) > 1:
                first = next(iter(given_at))
                raise InputError(
                    f"{_called(label)} has two different α: {alpha} here, and {first} at {given_at[first]}. "
                    "All members of a group share one."
                )
    if not given_at and has_cap(size):
        raise InputError(f"{group} has no α. Give it one, or 0.")
    alpha = unrounded(next(iter(given_at), ZERO), size, group)
    check_cap(alpha, size, group)
    return alpha
