"""One run of a function that draws. It follows a list of choices, and extends it."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random

from adversary._usercode.errors import DrawRefused
from adversary._usercode.reals import Scalar

MAX_BRANCHES = 50_000
MAX_DRAWS = 200  # in one run

REMEDY = "Draw from finitely many outcomes, or return adversary.Lottery([(probability, outcome), ...])."


class TooManyBranches(DrawRefused):
    """Each draw can be enumerated, but not all of them together."""


def continuous(what: str) -> DrawRefused:
    """The refusal of a random number that has a continuous range."""
    return DrawRefused(f"{what} has infinitely many values, so its lottery cannot be listed. {REMEDY}")


@dataclass
class Branch:
    choices: list[int]  # for each draw, the place among its possible options of the one to take
    sampler: Random | None = None  # If given, it makes each further choice. Otherwise the first option is taken.
    widths: list[int] = field(default_factory=list)  # for each draw so far, how many options were possible
    chance: Scalar | int = 1
    seeded: dict[int, object] = field(default_factory=dict)  # what replaces each generator that the run has seeded
    seeds: list[object] = field(default_factory=list)  # that the run has given to any generator
    clock_shift: float = 0  # seconds by which the run sees the clock ahead


class _Running(threading.local):
    branch: Branch | None = None


running = _Running()


def current() -> Branch:
    """The branch that is being run. There is none outside a mechanism."""
    if running.branch is None:
        raise DrawRefused("it must not draw random numbers. Only a mechanism may: compute the expectation instead.")
    return running.branch


def note_seed(*seed: object) -> None:
    if running.branch is not None:
        running.branch.seeds.append(seed)


def choose(weights: Sequence[Scalar]) -> int:
    """An index, with a chance in proportion to its weight."""
    branch = current()
    possible = [index for index, weight in enumerate(weights) if weight > 0]
    if not possible or any(weight < 0 for weight in weights):
        raise ValueError("the weights of a draw must not be negative, nor all zero")
    if len(possible) == 1:
        return possible[0]
    index = possible[_next_choice(branch, len(possible))]
    branch.chance = branch.chance * weights[index] / sum(weights[1:], weights[0])
    return index


def choose_evenly(count: int, one: Scalar) -> int:
    """An index below `count`, each with the same chance. `one` is 1 in the kind of number that chances have."""
    branch = current()
    if count == 1:
        return 0
    branch.chance = one * branch.chance / count
    return _next_choice(branch, count)


def _next_choice(branch: Branch, options: int) -> int:
    """Which of so many options the branch takes in its next draw."""
    draw = len(branch.widths)
    if branch.sampler is not None:
        branch.choices.append(branch.sampler.randrange(options))
    elif draw == MAX_DRAWS:
        raise TooManyBranches(f"it may draw over {MAX_DRAWS} times in one run, which is too many to list. {REMEDY}")
    elif draw == len(branch.choices):
        branch.choices.append(0)
    branch.widths.append(options)
    return branch.choices[draw]
