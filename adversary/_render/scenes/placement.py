"""One profile and its outcomes on a space, with markers and labels placed where they hide nothing."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome, draws_of
from adversary._render.outcome_parts import OutcomeParts, Shown
from adversary._render.scenes.embedding import Embedding, Landmark
from adversary._render.scenes.marks import SHAPES, Mark
from adversary._render.scenes.panel import Panel, facility_name, sure_place
from adversary._render.scenes.scene import WIDTHS, Label, Marker, Scene, Stroke, Symbol, scale_for
from adversary._render.scenes.sheet import Box, Measure, Sheet, around

_MOST_MARKS = 30  # With more, agents are drawn as a crowd.
_MOST_NAMED = 8  # locations of agents, or of one outcome
_TALLEST = 150  # points, of the space itself
_MARGIN = 1 / 8  # on each side of the space, as a share of the width
_FLAT_MARGIN = 1 / 27  # of a line; a chart above it leaves the same
_FIRST_LEVEL = 10  # from a location to the nearest spot for a marker
_ASSIGNED_LEVEL = 22  # high enough for the way to a facility to stand out from a line
_LEVELS = 16
_STEP = 3.5  # from one level to the next
_LEVELS_PER_TURN = 3  # A marker would rather go so many levels outwards than one more turn askew.
_LABELS_FLIP = 0.6  # Right of this share of a line, labels stand to the left of their markers.
_TICK_GAPS = (7, 16, 25)  # from a line to the rows of labels under it
_NEAR = (3, 5, 7.5)  # from a point to its label
_FAR = (14, 20, 28)  # the same, with a stem
_SHORTEST_ARROW = 14
_SMALLEST = 0.4  # the scale of a marker


class Stage(NamedTuple):
    """What the panels of a picture share."""

    embedding: Embedding
    parts: OutcomeParts
    candidates: Sequence[Shown]  # locations
    names_facilities: bool
    width: float
    measure: Measure


def draw_agents(stage: Stage, panel: Panel, marks: Counter[Mark]) -> Scene | None:
    """The panel with each mark and its label. None if they do not fit."""
    if len(marks) > _MOST_MARKS:
        return None
    drawing = _Drawing(stage, panel)
    return drawing.finished(marks) if drawing.place_all(marks) else None


def draw_crowd(stage: Stage, panel: Panel, marks: Counter[Mark]) -> Scene:
    """The panel with any number of agents, of whom only liars keep their labels."""
    drawing = _Drawing(stage, panel)
    drawing.place_crowd(marks)
    return drawing.finished(marks)


def _liars_first(marks: Counter[Mark]) -> list[Mark]:
    return sorted(marks, key=lambda mark: (not mark.is_lying, -marks[mark], mark.kind))


class _Drawing:
    """A panel in the making: first the space and the outcomes, then the agents, and last the names of locations."""

    def __init__(self, stage: Stage, panel: Panel) -> None:
        self._stage = stage
        self._panel = panel
        self._space = space = stage.embedding
        self._sheet = Sheet(stage.width, stage.measure)
        margin = stage.width * (_FLAT_MARGIN if space.is_flat else _MARGIN)
        self._size = stage.width - 2 * margin  # the width of the space, in points
        if not space.is_flat:
            self._size = min(self._size, _TALLEST / space.height)
        self._named: set[Landmark] = set()
        self._draw_space()
        self._draw_outcomes()

    def _scaled(self, at: complex) -> complex:
        return (self._stage.width - self._size) / 2 + self._size * at

    def _at(self, location: Shown) -> complex:
        return self._scaled(self._space.point(location))

    def _draw_space(self) -> None:
        for points, pen in self._space.strokes:
            self._sheet.draw(Stroke(tuple(map(self._scaled, points)), pen))
        # An agent may stand on any of these, so they take up no room.
        behind = [Marker(self._scaled(at), Symbol("vertex")) for at in self._space.dots]
        spots = dict.fromkeys(_rounded(self._at(site), 1) for site in self._stage.candidates)
        self._sheet.scene.markers += behind + [Marker(at, Symbol("candidate")) for at in spots]

    def _draw_outcomes(self) -> None:
        for outcome, role in self._panel.outcomes:
            chances: dict[complex, float] = {}
            for site, chance in self._chances(outcome).items():
                at = _rounded(self._at(site), 0.25)
                chances[at] = chances.get(at, 0) + float(chance)
            for at, total in chances.items():
                self._sheet.put(at, Symbol(role, scale=round(scale_for(total), 2)))
        if [role for _, role in self._panel.outcomes] == ["former", "chosen"]:
            self._draw_moves(*(outcome for outcome, _ in self._panel.outcomes))

    def _chances(self, outcome: PublicOutcome) -> dict[Shown, Fraction]:
        """How many facilities to expect at each location."""
        chances: dict[Shown, Fraction] = {}
        for probability, place in draws_of(outcome):
            for site in self._stage.parts.sites(place):
                chances[site] = chances.get(site, 0) + probability
        return chances

    def _draw_moves(self, before: PublicOutcome, after: PublicOutcome) -> None:
        if isinstance(before, Lottery) or isinstance(after, Lottery):
            return
        for part in self._stage.parts.facilities:
            start, end = self._at(part.of(before)), self._at(part.of(after))
            if abs(end - start) > _SHORTEST_ARROW:
                clearance = 5 * (end - start) / abs(end - start)
                self._sheet.draw(Stroke((start + clearance, end - clearance), "move"))

    def place_all(self, marks: Counter[Mark]) -> bool:
        """Labels point inwards. So the inner marks go first, and the stems of the others pass behind none."""
        if self._space.is_flat:
            for mark in marks:
                anchor = self._at(mark.location)
                self._sheet.reserve(anchor, anchor + (_FIRST_LEVEL + 3) * self._space.outward(mark.location))
        order = sorted(_liars_first(marks), key=lambda mark: abs(self._space.point(mark.location).real - _LABELS_FLIP))
        return all(self._place(mark, marks[mark]) for mark in order)

    def _place(self, mark: Mark, count: int) -> bool:
        """Puts the mark at the nearest spot with room for it and its label. False if there is none."""
        text = " ".join(filter(None, [mark.label, f"×{count:,}" if count > 1 else ""]))
        width = WIDTHS["liar" if mark.is_lying else "agent"] + 1
        sides = self._sides(mark)
        for at in self._spots(mark):
            if not self._sheet.has_room(Box(at, width, width), over_strokes=True):
                continue
            label = next(self._sheet.labels_beside(at, text, sides, width / 2 + 2), None) if text else None
            if label is not None or not text:
                self._put(mark, at, label)
                return True
        return False

    def _sides(self, mark: Mark) -> list[complex]:
        """Where the mark's label may go. On a line that is inwards, or away from the way to its facility."""
        if not self._space.is_flat:
            return around(self._space.outward(mark.location))
        way = (self._target(mark) - self._at(mark.location)).real
        if way:
            return [-1, 0.6 + 0.8j] if way > 0 else [1, -0.6 + 0.8j]
        return [1, -1] if self._space.point(mark.location).real < _LABELS_FLIP else [-1, 1]

    def _target(self, mark: Mark) -> complex:
        """The facility to which the agent is assigned, or else their own location."""
        if mark.facility is None:
            return self._at(mark.location)
        return self._at(self._stage.parts.sites(sure_place(self._panel))[mark.facility])

    def _spots(self, mark: Mark) -> Iterator[complex]:
        """Outwards from the location, and then askew. On a line, markers stand straight above it."""
        anchor = self._at(mark.location)
        outward = self._space.outward(mark.location)
        first = _ASSIGNED_LEVEL if self._space.is_flat and mark.facility is not None else _FIRST_LEVEL
        if self._space.has_room_inside:
            first += 2
            yield anchor
        turns = [outward] if self._space.is_flat else around(outward)
        options = [
            (level + _LEVELS_PER_TURN * k, level, turn) for level in range(_LEVELS) for k, turn in enumerate(turns)
        ]
        options.sort(key=lambda option: option[:2])
        spots = [anchor + (first + _STEP * level) * turn for _, level, turn in options]
        # Those come first whose strokes, to the location and to the facility, would cross no text.
        ends = {anchor, self._target(mark)}
        yield from (at for at in spots if not any(self._sheet.crosses_text(end, at) for end in ends))
        yield from spots

    def _put(self, mark: Mark, at: complex, label: Label | None) -> None:
        anchor = self._at(mark.location)
        if at != anchor:
            self._sheet.draw(Stroke((anchor, at), "stem"))
        if mark.facility is not None:
            self._sheet.draw(Stroke((at, self._target(mark)), "assignment"))
        self._sheet.put(at, Symbol("agent", mark.kind))
        if mark.is_lying:
            self._sheet.put(at, Symbol("liar"))
        if label is not None:
            self._sheet.write(label)

    def place_crowd(self, marks: Counter[Mark]) -> None:
        """Agents who are close become one marker, with an area to match. Liars and large clusters still stand out."""
        if self._space.has_room_inside:
            facilities = [at for at, symbol in self._sheet.scene.markers if symbol.role in ("best", "former", "chosen")]
            self._sheet.scene.markers += [Marker(at, Symbol("halo")) for at in facilities[:_MOST_NAMED]]
        liars = [mark for mark in marks if mark.is_lying][:_MOST_NAMED]
        others: Counter[Mark] = Counter()
        for mark, count in marks.items():
            if mark not in liars:
                others[mark._replace(label="", is_lying=False, facility=None)] += count
        clusters = [mark for mark, count in others.most_common(_MOST_NAMED) if count > max(marks.total() / 20, 3)]
        self._scatter({mark: count for mark, count in others.items() if mark not in clusters})
        singled_out = [(mark, marks[mark]) for mark in liars] + [(mark, others[mark]) for mark in clusters]
        for mark, count in singled_out:
            if not self._place(mark, count):
                self._put(mark, next(self._spots(mark)), None)

    def _scatter(self, marks: Mapping[Mark, int]) -> None:
        """Puts one marker for each heap of close agents of one kind. Beside a line, each kind has a row."""
        rows = {kind: row % SHAPES for row, kind in enumerate(sorted({mark.kind for mark in marks}))}
        inside = self._space.has_room_inside
        heaps: dict[tuple[complex, int], list[complex]] = {}
        for mark, count in marks.items():
            anchor = self._at(mark.location)
            away = 0 if inside else (8 + WIDTHS["agent"] * rows[mark.kind]) * self._space.outward(mark.location)
            cell = _rounded(anchor, 2 if inside else WIDTHS["agent"])
            heaps.setdefault((cell, mark.kind), []).extend([anchor + away] * count)
        largest = max(map(len, heaps.values()), default=1)
        full = 0.7 if inside and len(heaps) > 100 else 1  # the scale of the largest heap
        for (_, kind), spots in heaps.items():
            scale = max(full * (len(spots) / largest) ** 0.5, _SMALLEST)
            self._sheet.put(sum(spots) / len(spots), Symbol("agent", kind, round(scale, 1)))

    def finished(self, marks: Counter[Mark]) -> Scene:
        """Names the locations that matter, as far as there is room."""
        for k, (outcome, role) in enumerate(reversed(self._panel.outcomes)):
            is_replaced = role == "former" and k > 0  # Only the outcome that replaces it names its facilities.
            sites = self._chances(outcome)
            for site in sites if len(sites) <= _MOST_NAMED else ():
                self._name(self._space.landmark(site), "" if is_replaced else self._facilities_at(site))
        locations = dict.fromkeys(mark.location for mark in _liars_first(marks))
        named = locations if len(locations) <= _MOST_NAMED else [mark.location for mark in marks if mark.is_lying]
        for landmark in [*map(self._space.landmark, named), *self._space.landmarks]:
            self._name(landmark)
        return self._sheet.scene

    def _facilities_at(self, location: Shown) -> str:
        place = sure_place(self._panel)
        if place is None or not self._stage.names_facilities:
            return ""
        sites = self._stage.parts.sites(place)
        return ", ".join(facility_name(index) for index, site in enumerate(sites) if site == location)

    def _name(self, landmark: Landmark, facilities: str = "") -> None:
        """Writes the landmark's text after the names of the facilities there, unless it has been tried already."""
        if landmark._replace(is_tick=False) in self._named:
            return
        self._named.add(landmark._replace(is_tick=False))
        at = self._scaled(landmark.at)
        text = f"{facilities}: {landmark.text}" if facilities else landmark.text
        if landmark.is_tick:
            self._tick(at, text, landmark.side, _TICK_GAPS if facilities else _TICK_GAPS[:1])
        else:
            self._call_out(at, text, landmark.side)

    def _tick(self, at: complex, text: str, side: complex, gaps: Sequence[float]) -> None:
        label = next((label for gap in gaps for label in self._sheet.labels_beside(at, text, [side], gap)), None)
        if label is not None:
            self._sheet.write(label)
            self._sheet.draw(Stroke((at, at + 2.5 * side)))

    def _call_out(self, at: complex, text: str, side: complex) -> None:
        """Next to the point, where nothing else is as near. Failing that, farther off with a stem."""
        others = [other for other in self._points_of_interest if abs(other - at) > 1]
        for gap in _NEAR:
            for label in self._sheet.labels_beside(at, text, around(side), gap):
                box = self._sheet.box(label)
                if all(box.distance(other) > box.distance(at) + 2 for other in others):
                    return self._sheet.write(label)
        for gap, turn in product(_FAR, around(side)):
            for label in self._sheet.labels_beside(at, text, [turn], gap):
                if self._sheet.is_empty_between(at + _NEAR[-1] * turn, at + gap * turn):
                    self._sheet.draw(Stroke((at, at + (gap - 1) * turn), "stem"))
                    return self._sheet.write(label)
        return None

    @cached_property
    def _points_of_interest(self) -> list[complex]:
        """The points that a label could be taken to name."""
        return [
            marker.at
            for marker in self._sheet.scene.markers
            if marker.symbol.role != "agent" or self._space.has_room_inside
        ]


def _rounded(at: complex, step: float) -> complex:
    return step * complex(round(at.real / step), round(at.imag / step))
