"""What a model asks of each agent, and the headings under which a file may give it."""

import dataclasses
from collections.abc import Iterable, Mapping
from functools import lru_cache

from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.plane import Plane
from adversary._files.profiles.cells import is_blank, is_number
from adversary._files.profiles.elements import folded, typed_element
from adversary._files.profiles.headings import FIELDS, Heading, key_words, read_heading
from adversary._numbers.types import Rational

# A point may take two columns: one of these, and the location. No attribute can have such a name.
_Y = "y coordinate"
_EDGE = "edge's index"

_PLANE_HEADINGS = {
    **dict.fromkeys(("x", "x1", "x 1", "point"), "location"),
    **dict.fromkeys(("y", "yi", "x2", "x 2"), _Y),
}
_GRAPH_HEADINGS = {
    **dict.fromkeys(("offset", "distance", "along", "vertex", "node", "point"), "location"),
    **dict.fromkeys(("edge", "edge index", "edge id", "edge number"), _EDGE),
}
_OF_A_POINT = {"location", "position", "coordinate", "coord"}  # as in `location y`


class AgentFields:
    """By default an agent is in [0, 1], and has no attributes."""

    def __init__(self, space: Domain = UNIT_INTERVAL, attributes: Mapping[str, Domain] | None = None) -> None:
        self.space = space
        self.attributes = attributes or {}
        self.names = (*FIELDS, *self.attributes)
        self.heading = lru_cache(maxsize=1024)(self._heading)
        self.choose_columns = lru_cache(maxsize=64)(self._choose_columns)

    def _heading(self, text: str) -> Heading:
        """An attribute's name goes before any other meaning of the word."""
        attribute = self.attribute_called(text)
        if attribute is not None:
            return Heading(text, attribute, is_plain=folded(text) == folded(attribute))
        of_points = {Plane: _PLANE_HEADINGS, Graph: _GRAPH_HEADINGS}.get(type(self.space), {})
        field = of_points.get(" ".join(word for word in key_words(text) if word not in _OF_A_POINT))
        return read_heading(text) if field is None else Heading(text, field, is_plain=True)

    def attribute_called(self, text: str) -> str | None:
        """The attribute of this name, or else the only one with a name like it: `Weights (kg)` gives `weight`."""
        if text in self.attributes:
            return text
        alike = [name for name in self.attributes if folded(name) == folded(text)]
        if not alike and key_words(text) and not read_heading(text).is_plain:
            alike = [name for name in self.attributes if key_words(name) == key_words(text)]
        return alike[0] if len(alike) == 1 else None

    def _choose_columns(self, headings: tuple[str, ...]) -> dict[str, int]:
        """The index of the column to read for each field. A plain heading goes before others, and then the first."""
        chosen: dict[str, int] = {}
        for index, heading in sorted(enumerate(map(self.heading, headings)), key=lambda pair: not pair[1].is_plain):
            if heading.field:
                chosen.setdefault(heading.field, index)
        return chosen

    def read(self, profile: Profile[object]) -> Profile[object]:
        """The profile in this space, with its locations and attributes read. Unknown attributes stay as they are."""
        attributes: dict[str, tuple[object, ...]] = {}
        for typed, values in profile.attributes.items():
            name = self.attribute_called(typed)
            if name is None or name in attributes:
                attributes[typed] = values
            else:
                attributes[name] = _elements(values, self.attributes[name], name)
        if self.space == UNIT_INTERVAL:  # `exact_profile` reads those.
            return dataclasses.replace(profile, attributes=attributes)
        locations = _elements(profile.locations, self.space, "location")
        return dataclasses.replace(profile, locations=locations, attributes=attributes, space=self.space)


PLAIN = AgentFields()


def location_in(values: Mapping[str, object]) -> object:
    """An agent's location among its values by field. A point that takes two columns is put together."""
    location = values.get("location")
    if _Y in values:
        return location, values[_Y]
    if _EDGE in values and (is_number(location) or not is_blank(values[_EDGE])):  # A vertex's name needs no edge.
        return values[_EDGE], location
    return location


def _elements(values: Iterable[object], domain: Domain, name: str) -> tuple[Element[Rational], ...]:
    elements: list[Element[Rational]] = []
    previous = object()  # no value yet
    for agent, raw in enumerate(values):
        if raw is not previous:  # A crowd shares one object, and is read once.
            previous = raw
            element = typed_element(raw, domain, f"The {name} of agent {agent}")
        elements.append(element)
    return tuple(elements)
