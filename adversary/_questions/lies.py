"""Which lies a question ranges over."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from adversary._errors import InputError, brief, read_choice, unknown
from adversary._limits import MAX_AGENTS
from adversary._numbers.reading import read_whole

# What an agent may lie about: names with commas between them, in the one spelling that `read_private` gives.
# In a model without attributes that is "location", "group" or "both".
Private: TypeAlias = str
Others: TypeAlias = Literal["truthful", "any"]  # what the agents who are no liars may report

_BOTH = ("location", "group")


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
        if self.private != _spelled(self.hidden) or not all(name.isidentifier() for name in self.hidden):
            raise ValueError(f"{self.private!r} is private")

    @property
    def hidden(self) -> tuple[str, ...]:
        return names_in(self.private)

    @property
    def hidden_attributes(self) -> tuple[str, ...]:
        return tuple(name for name in self.hidden if name not in _BOTH)

    def hides(self, name: str) -> bool:
        """Whether an agent may lie about this: "location", "group" or one of the model's attributes."""
        return name in self.hidden


def names_in(private: Private) -> tuple[str, ...]:
    return _BOTH if private == "both" else tuple(private.split(","))


def in_words(private: Private) -> str:
    """As in `location, group and weight`."""
    *others, last = names_in(private)
    return f"{', '.join(others)} and {last}" if others else last


def _spelled(names: Iterable[str]) -> Private:
    """The location and the group come first, and the attributes follow by alphabet."""
    chosen = set(names)
    ordered = (*(name for name in _BOTH if name in chosen), *sorted(chosen.difference(_BOTH)))
    return "both" if ordered == _BOTH else ",".join(ordered)


def read_private(option: str, given: object, attributes: Collection[str] = ()) -> Private:
    """Names with commas between them, or a list of names. `both` is location and group, and `all` adds `attributes`."""
    meanings = {"location": ("location",), "group": ("group",), "both": _BOTH, "all": (*_BOTH, *attributes)}
    meanings |= {name: (name,) for name in attributes}
    typed = given if isinstance(given, list | tuple) and given else str(given).split(",")
    names: list[str] = []
    for item in typed:
        word = str(item).strip()
        matches = [word] if word in meanings else [name for name in meanings if name.lower() == word.lower()]
        if not matches:
            raise unknown(option, word if isinstance(given, str) else item, meanings)
        names += meanings[matches[0]]
    return _spelled(names)


def read_lies(
    private: object = "both",
    others: object = "truthful",
    coalition: object = 1,
    overfill: object = False,
    *,
    attributes: Collection[str] = (),
) -> Lies:
    """The rules that these options give, in a model with these attributes."""
    if not isinstance(overfill, bool):
        raise InputError(f"overfill must be true or false, not {brief(overfill)}.")
    return Lies(
        read_private("--private", private, attributes),
        read_choice("--others", others, get_args(Others)),
        read_whole("--coalition", coalition, 1, MAX_AGENTS),
        overfill,
    )
