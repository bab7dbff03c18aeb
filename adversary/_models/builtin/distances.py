"""The distance to the nearest facility, on which every built-in model is built."""

from typing import TYPE_CHECKING, Any

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._models.traits import Traits
from adversary._numbers.types import N

if TYPE_CHECKING:  # An exported script has only the built-in `abs`.
    from adversary._numbers.types import absolute as abs

# What holds of a cost or utility that adds up distances, and their complements to 1, with weights of 0 or more.
DISTANCE_TRAITS = Traits(
    exact_optimum=True, anonymous=True, continuous=True, non_negative=True, bends_only_at_agents=True
)


# `place` is a Place[N]. mypy would narrow that only by isinstance, which is slower.
def _distance(x: N, place: N | Any) -> N:
    """To the nearest facility."""
    return min([abs(y - x) for y in place]) if type(place) is tuple else abs(place - x)


def distance(profile: Profile[N], agent: int, place: Place[N]) -> N:
    return _distance(profile.locations[agent], place)


def nearness(profile: Profile[N], agent: int, place: Place[N]) -> N:
    return 1 - _distance(profile.locations[agent], place)


def total_nearness(locations: list[N], place: Place[N]) -> N | int:
    """The sum of the nearness of agents at these locations."""
    terms = []  # type: list[Any]  # as a comment, which an exported script drops
    last = term = None
    for x in locations:
        if x is not last:  # The agents of a cluster share one object.
            last = x
            term = 1 - _distance(x, place)
        terms.append(term)
    return sum(terms)


def distance_in_space(profile: Profile[N], agent: int, place: Place[N]) -> N:
    """Like `distance`, in any space. There a single location may be a tuple itself."""
    x = profile.locations[agent]
    if isinstance(place, tuple) and isinstance(place[0], tuple) == isinstance(x, tuple):
        return min([profile.space.distance(x, y) for y in place])
    return profile.space.distance(x, place)
