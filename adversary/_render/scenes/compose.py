"""A whole picture: panels under their captions, and then the key."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from adversary._domains.outcome import draws_of
from adversary._errors import shortened
from adversary._questions.records import ModelRecord
from adversary._render import figure_text, mathematics
from adversary._render.outcome_parts import OutcomeParts, Shown
from adversary._render.scenes.embedding import Embedding, embed
from adversary._render.scenes.marks import Marking
from adversary._render.scenes.panel import Panel
from adversary._render.scenes.placement import Stage, draw_agents, draw_crowd
from adversary._render.scenes.scene import LINE_HEIGHT, Label, Marker, Role, Scene, Symbol
from adversary._render.scenes.sheet import Measure

_TALL = 0.5  # Spaces stand side by side only if their height is more than this share of their width.
_NARROWEST = 105  # points, of a panel beside another
_GAP = 8  # between panels, and between entries of the key
_INDENT = 15  # of an entry's text, past its symbol


class Picture(NamedTuple):
    """What to show, before it has a size or a medium."""

    setting: ModelRecord
    panels: Sequence[Panel]
    key: Sequence[tuple[Role | None, str]]  # besides the agents
    candidates: Sequence[Shown] = ()  # locations

    def locations(self) -> list[Shown]:
        """Every location that is shown."""
        parts = OutcomeParts.of(self.setting)
        found = list(self.candidates)
        for panel in self.panels:
            found += panel.profile.locations
            for outcome, _ in panel.outcomes:
                found += [site for _, place in draws_of(outcome) for site in parts.sites(place)]
        return found

    def embedding(self) -> Embedding:
        return embed(OutcomeParts.of(self.setting).space, self.locations())


def needs_scene(setting: ModelRecord) -> bool:
    """Whether there is more to show than agents in groups, and facilities, on [0, 1]."""
    return bool(setting.space or setting.attributes or setting.outcome or setting.has_candidates)


def names_facilities(setting: ModelRecord) -> bool:
    """Whether it matters which facility is which: attributes, or other parts of the outcome, may refer to them."""
    parts = OutcomeParts.of(setting)
    if any(map(parts.is_assignment, parts.for_agents)):
        return True
    return len(parts.facilities) > 1 and bool(setting.attributes or setting.outcome)


def compose(picture: Picture, width: float, measure: Measure) -> Scene:
    """The picture at this width, in points. It hangs down from 0."""
    embedding = picture.embedding()
    panels = picture.panels
    fitting = int((width + _GAP) // (_NARROWEST + _GAP)) if embedding.height > _TALL else 1
    columns = max(1, min(fitting, len(panels)))
    panel_width = (width - _GAP * (columns - 1)) / columns
    setting = picture.setting
    stage = Stage(
        embedding, OutcomeParts.of(setting), picture.candidates, names_facilities(setting), panel_width, measure
    )
    marking = Marking(setting, panels)
    drawings, notes = _drawn(stage, marking, panels)

    scene = Scene()
    top = 0.0
    for first in range(0, len(panels), columns):
        captions = [_text(panel.caption, panel_width, measure) for panel in panels[first : first + columns]]
        row = drawings[first : first + columns]
        # The spaces of a row stand level with each other.
        caption_height = LINE_HEIGHT * max(len(caption.labels) for caption in captions)
        base = top - caption_height - 2 - max(drawing.top for drawing in row)
        for column, (caption, drawing) in enumerate(zip(captions, row)):
            scene.add(caption, complex(column * (panel_width + _GAP), top))
            scene.add(drawing, complex(column * (panel_width + _GAP), base))
        top = scene.bottom - 5

    entries = [(role and Symbol(role), text) for role, text in picture.key]
    entries += [(Symbol("candidate"), "candidate site")] if picture.candidates else []
    entries += [*marking.key(), *((None, note) for note in [*notes, embedding.note] if note)]
    scene.add(_key(entries, width, measure), top * 1j)
    return scene


def _drawn(stage: Stage, marking: Marking, panels: Sequence[Panel]) -> tuple[list[Scene], list[str]]:
    """The panels in as much detail as fits, and what the key has to say about that."""
    labelled = ", ".join(dict.fromkeys(name for panel in panels for name in marking.labelled(panel)))
    for is_terse in (False, True):
        drawings = [draw_agents(stage, panel, marking.marks(panel, is_terse)) for panel in panels]
        if None not in drawings:
            return list(filter(None, drawings)), [f"beside an agent: {labelled}"] if is_terse else []
    crowds = [draw_crowd(stage, panel, marking.marks(panel, is_terse=False)) for panel in panels]
    return crowds, ["a larger marker covers more agents", f"not shown: {labelled}" if labelled else ""]


def _text(text: str, width: float, measure: Measure) -> Scene:
    """Lines that fit, from 0 downwards."""
    lines = enumerate(_wrapped(text, width, measure))
    return Scene(labels=[Label(-1j * LINE_HEIGHT * (k + 0.5), line) for k, line in lines])


def _wrapped(text: str, width: float, measure: Measure) -> Iterator[str]:
    text, formulas = mathematics.masked(text)
    rest = shortened(text, figure_text.LONGEST_LABEL)
    while rest := rest.strip():
        too_long = (k for k in range(1, len(rest)) if measure(rest[: k + 1].translate(formulas)) > width)
        fitting = next(too_long, len(rest))  # characters
        line = textwrap.wrap(rest, fitting, break_on_hyphens=False, expand_tabs=False)[0]
        yield line.translate(formulas)
        rest = rest[len(line) :]


def _key(entries: Sequence[tuple[Symbol | None, str]], width: float, measure: Measure) -> Scene:
    """The entries one after the other, on as many lines as they need."""
    scene = Scene()
    at = 0j
    for symbol, text in entries:
        indent = _INDENT if symbol else 0
        block = _text(text, width - indent, measure)
        length = indent + max(measure(label.text) for label in block.labels)
        if at.real and at.real + length > width:
            at = 1j * (scene.bottom - 1)
        if symbol:
            scene.markers.append(Marker(at + complex(6.5, -LINE_HEIGHT / 2), symbol))
        scene.add(block, at + indent)
        at += length + _GAP if len(block.labels) == 1 else width
    return scene
