"""Which lies a question ranges over."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from adversary._errors import InputError, brief, read_choice
from adversary._limits import MAX_AGENTS
from adversary._numbers.reading import read_whole

Private: TypeAlias = Literal["location", "group", "both"]  # what an agent may lie about
Others: TypeAlias = Literal["truthful", "any"]  # what the agents who are no liars may report


@dataclass(frozen=True)
class Lies:
    private: Private = "both"
    others: Others = "truthful"
    coalition: int = 1  # the most liars, who must all gain
    overfill: bool = False  # whether a reported profile may be invalid

    def __post_init__(self) -> None:
        # A saved result does not pass through `read_lies`, and with no liar every mechanism is strategyproof.
        if not 1 <= self.coalition <= MAX_AGENTS:
            raise ValueError(f"a coalition of {self.coalition}")


def read_private(option: str, given: object) -> Private:
    choices: tuple[Private, ...] = get_args(Private)
    return read_choice(option, given, choices)


def read_lies(
    private: object = "both", others: object = "truthful", coalition: object = 1, overfill: object = False
) -> Lies:
    """The rules that these options give."""
    if not isinstance(overfill, bool):
        raise InputError(f"overfill must be true or false, not {brief(overfill)}.")
    return Lies(
        read_private("--private", private),
        read_choice("--others", others, get_args(Others)),
        read_whole("--coalition", coalition, 1, MAX_AGENTS),
        overfill,
    )
