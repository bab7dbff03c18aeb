"""What each agent's marker shows: their kind by its shape, and all else by its label."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, cast

from adversary._questions.records import ModelRecord
from adversary._render import figure_text
from adversary._render.figure_text import SHORT
from adversary._render.outcome_parts import OutcomeParts, Shown
from adversary._render.scenes.panel import Panel, facility_name, sure_place
from adversary._render.scenes.scene import MOST_NAMED_GROUPS, Symbol

SHAPES = 5  # that can be told apart in grey


class Mark(NamedTuple):
    """An agent as the picture shows them."""

    location: Shown
    kind: int
    label: str
    is_lying: bool
    facility: int | None  # the one to which they are assigned


class _Detail(NamedTuple):
    """An attribute, or what the outcome gives each agent."""

    name: str
    texts: list[str]  # for each agent, such as `weight 3`
    values: list[str]  # the same without the name
    is_discrete: bool


class Marking:
    """Decides how the agents of some panels are marked, so that a shape means the same in all of them.

    Each kind of agent has a shape. A kind is a group together with the discrete details, or just a group if that would
    take too many shapes. A label gives the details that the shape does not.
    """

    def __init__(self, setting: ModelRecord, panels: Sequence[Panel]) -> None:
        self._domains = setting.attributes or {}
        self._parts = OutcomeParts.of(setting)
        self._panels = panels
        self._alphas = panels[0].profile.alphas
        self._groups = sorted({group for panel in panels for group in panel.profile.groups})
        kinds = sorted({kind for panel in panels for kind in self._kinds_in(panel)})
        self._kinds = kinds if len(kinds) <= SHAPES and any(details for _, details in kinds) else []

    def _details(self, panel: Panel) -> list[_Detail]:
        details = []
        for name, values in panel.profile.attributes.items():
            written = {value: SHORT.element(value) for value in set(values)}
            bare = [written[value] for value in values]
            texts = [f"{SHORT.text(name)} {value}" for value in bare]
            details.append(_Detail(name, texts, bare, not self._domains[name].dimension))
        place = sure_place(panel)
        for part in self._parts.for_agents if place is not None else ():
            values = cast(tuple[Shown, ...], part.of(place))
            is_assignment = self._parts.is_assignment(part)
            words = [_assigned(value) if is_assignment else f"gets {SHORT.element(value)}" for value in values]
            bare = list(map(SHORT.element, values))
            details.append(_Detail("what each agent gets", words, bare, not part.domain.dimension))
        return details

    def _kinds_in(self, panel: Panel) -> list[tuple[int, tuple[str, ...]]]:
        discrete = [detail.texts for detail in self._details(panel) if detail.is_discrete]
        return [(group, tuple(texts[agent] for texts in discrete)) for agent, group in enumerate(panel.profile.groups)]

    def _in_labels(self, detail: _Detail) -> bool:
        return not (detail.is_discrete and self._kinds)

    def labelled(self, panel: Panel) -> list[str]:
        """The details that only labels show."""
        return [detail.name for detail in self._details(panel) if self._in_labels(detail)]

    def marks(self, panel: Panel, is_terse: bool) -> Counter[Mark]:
        """How many agents each mark stands for. A terse label has values without their names.

        A liar's label always has the attributes that they lie about.
        """
        details = self._details(panel)
        facilities = self._assignment(panel)
        marks: Counter[Mark] = Counter()
        for agent, (location, kind) in enumerate(zip(panel.profile.locations, self._kinds_in(panel))):
            is_lying = agent in panel.liars
            shown = [
                (detail.values if is_terse else detail.texts)[agent] for detail in details if self._in_labels(detail)
            ]
            shown += [detail.texts[agent] for detail in details if is_lying and self._is_false(detail, agent)]
            number = self._kinds.index(kind) if self._kinds else kind[0]
            marks[Mark(location, number, ", ".join(shown), is_lying, facilities[agent])] += 1
        return marks

    def _is_false(self, detail: _Detail, agent: int) -> bool:
        """Whether the agent lies about an attribute that otherwise only their marker would show."""
        if self._in_labels(detail) or detail.name not in self._domains:
            return False
        return len({panel.profile.attributes[detail.name][agent] for panel in self._panels}) > 1

    def _assignment(self, panel: Panel) -> Sequence[int | None]:
        place = sure_place(panel)
        for part in self._parts.for_agents:
            if place is not None and self._parts.is_assignment(part):
                return cast(tuple[int | None, ...], part.of(place))
        return [None] * len(panel.profile.groups)

    def key(self) -> list[tuple[Symbol | None, str]]:
        """What each kind of marker stands for."""
        kinds = dict(enumerate(self._kinds)) or {group: (group, ()) for group in self._groups[:MOST_NAMED_GROUPS]}
        entries: list[tuple[Symbol | None, str]] = []
        for number, (group, details) in kinds.items():
            entries.append((Symbol("agent", number), ", ".join([*self._about(group), *details]) or "agents"))
        if len(self._groups) > MOST_NAMED_GROUPS:
            entries.append((None, f"and {len(self._groups) - MOST_NAMED_GROUPS} more groups"))
        return entries

    def _about(self, group: int) -> list[str]:
        if any(self._alphas[j] for j in self._groups):
            return [f"group {group + 1}", f"α {figure_text.equals(self._alphas[group])}"]
        return [f"group {group + 1}"] if len(self._groups) > 1 else []


def _assigned(facility: Shown) -> str:
    return "not served" if facility is None else f"served by {facility_name(cast(int, facility))}"
