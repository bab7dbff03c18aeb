"""The built-in mechanisms, models and objectives."""

from collections.abc import Mapping
from dataclasses import dataclass

from adversary._results.result import Result


@dataclass(frozen=True, kw_only=True)
class ListedBound:
    """A published claim that the mechanism's ratio is at most `expression`."""

    mechanism: str
    objective: str
    expression: str
    source: str
    model: str
    agents: int | None  # the size at which the report tries it, if not the default range
    facilities: int
    lottery: str
    printed: str | None  # the decimal in the source, where that differs from the expression


@dataclass(frozen=True, kw_only=True)
class ListedTruthfulness:
    """A published claim on whether the mechanism is strategyproof when `private` is private."""

    mechanism: str
    private: str
    strategyproof: bool
    model: str
    facilities: int


@dataclass(frozen=True, kw_only=True)
class ListedMechanism:
    name: str
    title: str  # as its paper prints it
    summary: str
    bounds: tuple[ListedBound, ...]
    truthfulness: tuple[ListedTruthfulness, ...]


@dataclass(frozen=True)
class ListedName:
    """A model or an objective."""

    name: str
    summary: str


@dataclass(frozen=True, kw_only=True)
class Listing(Result):
    kind = "list"
    mechanisms: tuple[ListedMechanism, ...]
    models: tuple[ListedName, ...]
    objectives: tuple[ListedName, ...]
    sources: Mapping[str, str]  # the full reference for each short name
