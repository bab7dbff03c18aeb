"""Collections of unknown size: of the agents, of the groups that have members, and of one group's members.

Each is described by its typical item. Users' code never holds such an item: only `idioms` and `stand_ins` do.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, TypeAlias

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._numbers.types import ZERO, N
from adversary._prove.every_n.counts import Count, Split, holds
from adversary._prove.every_n.landmarks import LEFTMOST, RIGHTMOST, InnerEnd, Landmark, Landmarks
from adversary._prove.every_n.opaque import EndOfRun, Opaque, Unanswerable
from adversary._prove.every_n.sizes import SIZE, Linear

Over: TypeAlias = Literal["agents", "places", "groups", "members"]  # Places are the agents without repeats.
Order: TypeAlias = Literal["given", "rising", "falling", "unknown"]
Container: TypeAlias = Literal["tuple", "list", "array", "set", "iterator", "used up"]

SEQUENCES: tuple[Container, ...] = "tuple", "list", "array"


class Each(Enum):
    """A typical item."""

    LOCATION = auto()  # of an agent
    GROUP = auto()  # of that same agent
    LABEL = auto()  # of a group
    LEFT_END = auto()  # of that same group
    RIGHT_END = auto()


_EXTREMES: dict[tuple[Over, Each], tuple[Landmark | Each, Landmark | Each]] = {  # the smallest item, and the largest
    ("agents", Each.LOCATION): (LEFTMOST, RIGHTMOST),
    ("places", Each.LOCATION): (LEFTMOST, RIGHTMOST),
    ("members", Each.LOCATION): (Each.LEFT_END, Each.RIGHT_END),
    ("groups", Each.LEFT_END): (LEFTMOST, InnerEnd.LAST_LEFT),
    ("groups", Each.RIGHT_END): (InnerEnd.FIRST_RIGHT, RIGHTMOST),
}


class NewLandmark(EndOfRun):
    """The run must be made again, with a variable for this landmark too."""

    def __init__(self, landmark: Landmark) -> None:
        super().__init__()
        self.landmark = landmark


@dataclass(frozen=True)
class Survey:
    """All that one run may learn of the agents."""

    landmarks: Landmarks
    locate: Callable[[Landmark], object]  # gives one of them, as an exact or a tracing number

    def read(self, landmark: Landmark) -> object:
        """Where the landmark is. Raises Split if it passes another rank as n grows, or NewLandmark."""
        sizes = self.landmarks.sizes
        if isinstance(landmark, Linear):
            landmark = sizes.simplest(landmark)
            for rank in self.landmarks.ranks:
                ahead = landmark.minus(rank)
                if not (sizes.always(ahead, lambda x: x <= 0) or sizes.always(ahead, lambda x: x >= 0)):
                    raise Split(sizes.by_sign(ahead))
        if landmark not in self.landmarks.all:
            raise NewLandmark(landmark)
        return self.locate(landmark)


class Crowd(Opaque):
    """A collection with an item for each agent, place, group or member. It is never empty."""

    def __init__(self, survey: Survey, over: Over, item: object, order: Order, container: Container) -> None:
        super().__init__("the groups" if over == "groups" or item is Each.GROUP else "the agents")
        self._survey = survey
        self._over = over
        self._item = item  # an Each, a Crowd of members, or a tuple of those
        self._order = order
        self._container = container

    def _typical(self) -> object:
        """The item, for code that goes through them all."""
        if self._container == "used up":
            self.refuse("goes twice through an iterator of")
        if self._container == "iterator":
            self._container = "used up"
        return self._item

    def _with(self, item: object, order: Order, container: Container) -> Crowd:
        return Crowd(self._survey, self._over, item, order, container)

    def _extreme(self, largest: bool) -> object:
        item = self._typical()
        if not isinstance(item, Each) or (self._over, item) not in _EXTREMES:
            self.refuse("compares the labels or the members of")
        found = _EXTREMES[self._over, item][largest]
        return found if isinstance(found, Each) else self._survey.read(found)

    def _size(self) -> Count:
        if self._over != "agents" or self._container not in SEQUENCES:
            self.refuse("counts a part of")
        return Count(self._survey.landmarks.sizes, SIZE)

    def __bool__(self) -> bool:
        if self._container == "array":
            self.refuse("takes the truth of an array of")
        return True

    def __getitem__(self, index: object) -> object:
        if isinstance(index, slice):
            self.refuse("takes a slice of")
        if self._order not in ("rising", "falling") or self._container not in SEQUENCES:
            self.refuse("depends on the order of")
        if isinstance(index, int) and index in (0, -1):
            index_of_largest = -1 if self._order == "rising" else 0
            return self._extreme(largest=index == index_of_largest)
        if self._over != "agents" or self._item is not Each.LOCATION or not isinstance(index, int | Count):
            self.refuse("reads more than the ends of a part of")
        position = self._position(index._as_index() if isinstance(index, Count) else Linear(ZERO, mpq(int(index))))
        return self._survey.read(position if self._order == "rising" else RIGHTMOST.minus(position))

    def _position(self, index: Linear) -> Linear:
        """The index as counted from the start."""
        sizes = self._survey.landmarks.sizes
        if holds(sizes, index, lambda x: x < 0):
            index = index.plus(SIZE)
        if holds(sizes, index, lambda x: x < 0) or holds(sizes, index.minus(SIZE), lambda x: x >= 0):
            raise Unanswerable(f"it reads past the end of the agents at n = {sizes.first}")
        return index

    def sort(self, **options: object) -> None:
        reverse = options.pop("reverse", False) if self._container == "list" else False  # An array has no such option.
        if options or self._container not in ("list", "array"):
            self.refuse("sorts by a key, or in place,")
        self._order = "falling" if reverse else "rising"

    def min(self) -> object:
        return self._as_array()._extreme(largest=False)

    def max(self) -> object:
        return self._as_array()._extreme(largest=True)

    def _as_array(self) -> Crowd:
        if self._container != "array":
            self.refuse("calls a method of arrays on")
        return self


class MembersByGroup(Opaque):
    """A dict from the label of each group that has members to a list of their locations."""

    def __init__(self, survey: Survey) -> None:
        super().__init__("the groups")
        self._survey = survey

    def _each_group(self, item: object) -> Crowd:
        return Crowd(self._survey, "groups", item, "unknown", "set")

    def keys(self) -> Crowd:
        return self._each_group(Each.LABEL)

    def values(self) -> Crowd:
        return self._each_group(self[Each.LABEL])

    def items(self) -> Crowd:
        return self._each_group((Each.LABEL, self[Each.LABEL]))

    def __getitem__(self, label: object) -> Crowd:
        if label is not Each.LABEL:
            self.refuse("depends on the labels of")
        return Crowd(self._survey, "members", Each.LOCATION, "unknown", "list")


def crowd_profile(survey: Survey, parameters: Mapping[str, N]) -> Profile[N]:
    """A profile of unknown size."""
    profile = Profile((), (), (), parameters)
    vars(profile).update(
        locations=Crowd(survey, "agents", Each.LOCATION, "given", "tuple"),
        groups=Crowd(survey, "agents", Each.GROUP, "given", "tuple"),
        alphas=Opaque("the groups' α"),
    )
    return profile
