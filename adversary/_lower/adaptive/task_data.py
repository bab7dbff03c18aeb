"""An adaptive bound as plain JSON data, in which tasks hand it on and a journal keeps it."""

from typing import NotRequired, TypedDict

from adversary._domains.checks import profile_from_dict, read_value
from adversary._domains.spaces.element import ElementData, element_data
from adversary._domains.written import ProfileData
from adversary._lower.adaptive.plans import AdaptiveBound, Argument, Move
from adversary._numbers.rationals import format_exact, parse_exact
from adversary._numbers.types import Rational


class MoveData(TypedDict):
    agents: list[int]
    location: NotRequired[list[str]]  # its slope in t, and its constant
    group: NotRequired[int]
    attribute: NotRequired[str]
    value: NotRequired[ElementData]  # of that attribute


class AdaptiveBoundData(TypedDict):
    bound: str
    root: ProfileData
    plans: list[list[MoveData]]


def bound_to_data(found: AdaptiveBound) -> AdaptiveBoundData:
    bound, (root, plans) = found
    return AdaptiveBoundData(
        bound=format_exact(bound), root=root.to_dict(), plans=[list(map(_move_to_data, plan)) for plan in plans]
    )


def bound_from_data(data: AdaptiveBoundData) -> AdaptiveBound:
    plans = tuple(tuple(map(_move_from_data, plan)) for plan in data["plans"])
    return AdaptiveBound(parse_exact(data["bound"]), Argument(profile_from_dict(data["root"]), plans))


def _move_to_data(move: Move) -> MoveData:
    data = MoveData(agents=list(move.agents))
    if move.location is not None:
        data["location"] = list(map(format_exact, move.location))
    if move.group is not None:
        data["group"] = move.group
    if move.attribute is not None:
        data["attribute"], value = move.attribute
        data["value"] = element_data(value)
    return data


def _move_from_data(data: MoveData) -> Move:
    move = Move(tuple(data["agents"]), group=data.get("group"))
    if "location" in data:
        slope, constant = map(Rational, data["location"])
        move = move._replace(location=(slope, constant))
    if "attribute" in data:
        move = move._replace(attribute=(data["attribute"], read_value(data["value"], "A journalled attribute")))
    return move
