"""A randomised outcome. It imports nothing of ours, so that an exported witness can carry it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, init=False)
class Lottery:
    """`Lottery([(probability, outcome), ...])`: evaluated in expectation, and never sampled."""

    draws: tuple[tuple[Any, Any], ...]  # as users' code gave them, in any number type

    def __init__(self, draws: Iterable[tuple[object, object]]) -> None:
        object.__setattr__(self, "draws", tuple((probability, outcome) for probability, outcome in draws))

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        return iter(self.draws)
