"""A claim as the user states it, and which of its keys go together."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields

from adversary._commands.keyword_help import explains_keywords
from adversary._errors import InputError, brief
from adversary._numbers.reading import NumberLike
from adversary._questions.arguments import WithLike
from adversary._questions.scope import SizesLike, SpanLike
from adversary._questions.starts import StartLike
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, SpaceLike


@explains_keywords
@dataclass(frozen=True, kw_only=True)
class Claim:
    """One statement to check. Give one of `at_most`, `strategyproof`, `manipulable`, `lemma` and `lower_bound`.

    at_most:        a bound on the ratio, such as "17/8" or "2-2/n".
    tight:          whether the search must also reach that bound.
    strategyproof:  "location", "group", "both", "all", or names as in "location,weight": no lie about that gains.
    manipulable:    likewise: some lie about that gains.
    lemma:          a function of a profile that returns `(left, right)`, where left ≤ right is claimed.
    lower_bound:    a ratio that no strategyproof mechanism beats. With n in it, each number of agents is checked.
    randomized:     whether no lottery beats it either.
    at_agent:       for a lower bound, whether the facility must be at a reported location.
    max_profiles:   the most profiles that a lower bound may use.
    prove:          whether to prove what the search does not refute.
    name:           what the verdict and the memory of witnesses call the claim.
    time:           the most seconds for this claim.
    jobs:           the most processes that the whole check may use.
    """

    name: str | None = None
    mechanism: MechanismLike | None = None
    with_: WithLike | None = None  # `with` in a file
    at_most: NumberLike | None = None
    strategyproof: str | bool | None = None
    manipulable: str | bool | None = None
    lemma: Callable[..., object] | str | None = None
    lower_bound: NumberLike | None = None
    tight: bool | None = None
    prove: bool | None = None
    objective: ObjectiveLike | None = None
    model: ModelLike | None = None
    space: SpaceLike | None = None
    facilities: int | None = None
    lottery: str | None = None
    measure: str | None = None
    agents: SpanLike | None = None
    groups: SpanLike | None = None
    sizes: SizesLike | None = None
    alpha: SpanLike | None = None
    private: str | None = None
    others: str | None = None
    coalition: int | None = None
    overfill: bool | None = None
    randomized: bool | None = None
    at_agent: bool | None = None
    max_profiles: int | None = None
    start: StartLike | None = None
    optimizer: str | None = None
    seed: int | None = None
    budget: int | None = None
    target: NumberLike | None = None
    time: float | None = None
    jobs: int | None = None


KEYS = tuple(key.name for key in fields(Claim))
KEYS_IN_FILES = tuple(key.removesuffix("_") for key in KEYS)
_KEYS_FOR_LIES = ("mechanism", "with_", "private", "others", "coalition", "overfill", "start")
STATEMENTS = {  # the key that makes each kind of statement, with its keys that not every kind takes
    "at_most": ("mechanism", "with_", "tight", "measure", "prove", "start"),
    "strategyproof": (*_KEYS_FOR_LIES, "prove"),
    "manipulable": _KEYS_FOR_LIES,
    "lemma": (),
    "lower_bound": ("private", "randomized", "at_agent", "max_profiles", "start"),
}
STATEMENT_SPECIFIC_KEYS = {key for keys in STATEMENTS.values() for key in keys}


def given_values(claim: Claim, *keys: str) -> dict[str, object]:
    """Those of these keys that the claim sets, with their values."""
    return {key: getattr(claim, key) for key in keys if getattr(claim, key) is not None}


def check_keys(claim: Claim) -> None:
    """Refuses a claim that does not make exactly one statement, or that has a key which would be ignored."""
    statements = list(given_values(claim, *STATEMENTS))
    remedy = f"Give each claim one of: {', '.join(STATEMENTS)}."
    if not statements:
        raise InputError(f"This claim states nothing. {remedy}")
    if len(statements) > 1:
        raise InputError(f"This claim has both `{statements[0]}` and `{statements[1]}`. {remedy}")
    kind = statements[0]
    for key in given_values(claim, *sorted(STATEMENT_SPECIFIC_KEYS - set(STATEMENTS[kind]))):
        hint = (
            "Import the mechanism in the lemma's file, and call it there."
            if (key, kind) == ("mechanism", "lemma")
            else "Remove it."
        )
        raise InputError(f"`{key.removesuffix('_')}` does not go with {kind}. {hint}")
    if "mechanism" in STATEMENTS[kind] and claim.mechanism is None:
        raise InputError('This claim has no mechanism. Add one, as in mechanism = "mine.py:rule".')
    if kind == "lower_bound" and claim.target is not None:
        raise InputError("`target` does not go with lower_bound, which is its own target. Remove it.")
    for key, value in given_values(claim, "tight", "prove").items():
        if not isinstance(value, bool):
            raise InputError(f"`{key}` must be true or false, not {brief(value)}.")
    if claim.name is not None and not (isinstance(claim.name, str) and claim.name.strip()):
        raise InputError(f"A claim's name must be some text, not {brief(claim.name)}.")


@dataclass(frozen=True)
class LocatedClaim:
    """A claim, and where it was written."""

    claim: Claim
    origin: str  # the file, or which argument it is
    lines: Mapping[str, int] = field(default_factory=dict)  # of each key, and under "" of its header

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """An InputError within gets the line of the key that it is about, and names keys instead of options."""
        try:
            yield
        except InputError as error:
            message = re.sub(rf"(?<![\w-])--({'|'.join(KEYS_IN_FILES).replace('_', '-')})\b", _as_key, str(error))
            values = given_values(self.claim, *(key for key in KEYS if key != "name"))
            named = [key.removesuffix("_") for key in values if f"`{key.removesuffix('_')}`" in message]
            quoted = [key for key, text in values.items() if isinstance(text, str) and brief(text.strip()) in message]
            raise InputError(f"{location(self.origin, self.lines, *named, *quoted)}: {message}") from None


def _as_key(option: re.Match[str]) -> str:
    return f"`{option[1].replace('-', '_')}`"


def location(origin: str, lines: Mapping[str, int], *keys: str) -> str:
    """`claims.toml, line 7`: the line of the first of these keys that has one, or else of the claim's header."""
    for key in (*keys, ""):
        if key in lines:
            return f"{origin}, line {lines[key]}"
    return origin
