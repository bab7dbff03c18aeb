"""Claims, and the TOML file that holds them."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from adversary._errors import InputError, brief, unknown
from adversary._files.text import located, parse_toml, read_text, tidy_keys
from adversary._limits import MAX_CLAIMS


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One statement to check. Give one of these:

    at_most:        a bound on the ratio, such as "17/8" or "2-2/n". With `tight`, the search must also reach it.
    strategyproof:  "location", "group" or "both": no lie about that gains.
    manipulable:    likewise: some lie about that gains.
    lemma:          a function of a profile that returns `(left, right)`, where left ≤ right is claimed.

    `prove` asks for a proof of what the search does not refute. The other fields are the verbs' keywords.
    """

    name: str | None = None
    mechanism: Any = None
    at_most: Any = None
    strategyproof: str | bool | None = None
    manipulable: str | bool | None = None
    lemma: Any = None
    tight: bool | None = None
    prove: bool | None = None
    objective: Any = None
    model: Any = None
    facilities: int | None = None
    lottery: str | None = None
    measure: str | None = None
    agents: Any = None
    groups: Any = None
    sizes: Any = None
    alpha: Any = None
    private: str | None = None
    others: str | None = None
    coalition: int | None = None
    overfill: bool | None = None
    optimizer: str | None = None
    seed: int | None = None
    budget: int | None = None
    target: Any = None
    time: float | None = None
    jobs: int | None = None  # the most processes that the whole check may use

    def _given(self, *keys: str) -> dict[str, Any]:
        return {key: getattr(self, key) for key in keys if getattr(self, key) is not None}


KEYS = tuple(key.name for key in fields(Claim))
_LIES = ("mechanism", "private", "others", "coalition", "overfill")
STATEMENTS = {  # each with the keys that not every statement takes
    "at_most": ("mechanism", "tight", "measure", "prove"),
    "strategyproof": (*_LIES, "prove"),
    "manipulable": _LIES,
    "lemma": (),
}
_PARTICULAR = {key for keys in STATEMENTS.values() for key in keys}
_FLAGS = ("tight", "prove", "overfill", "strategyproof", "manipulable")
_REMARKS = ("title", "note", "description")  # free text
_OF_THE_RUN = ("run_dir", "scheduler", "call_timeout")
_HEADER = re.compile(r"\s*\[\[?\s*[\"']?claims?[\"']?\s*\]", re.IGNORECASE)
_KEY = re.compile(r"\s*[\"']?([\w -]+?)[\"']?\s*=")


@dataclass(frozen=True)
class Entry:
    """A claim, and where it was written."""

    claim: Claim
    origin: str  # the file, or which argument it is
    lines: Mapping[str, int] = field(default_factory=dict)  # of each key, and under "" of its header

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """An InputError gets the line of the key that it is about, and names keys instead of options."""
        try:
            yield
        except InputError as error:
            message = re.sub(rf"(?<![\w-])--({'|'.join(KEYS)})\b", r"`\1`", str(error))
            values = self.claim._given(*KEYS[1:])
            named = [key for key in values if f"`{key}`" in message]
            named += [key for key, x in values.items() if isinstance(x, str) and brief(x.strip()) in message]
            raise InputError(f"{_place(self.origin, self.lines, *named)}: {message}") from None


def statement_key(claim: Claim) -> str:
    """Which kind of statement the claim makes. Refuses keys that would be ignored."""
    made = list(claim._given(*STATEMENTS))
    if len(made) != 1:
        problem = f"This claim has both `{made[0]}` and `{made[1]}`" if made else "This claim states nothing"
        raise InputError(f"{problem}. Give each claim one of: {', '.join(STATEMENTS)}.")
    kind = made[0]
    for key in claim._given(*sorted(_PARTICULAR - set(STATEMENTS[kind]))):
        hint = "Import the mechanism in the lemma's file, and call it there." if key == "mechanism" else "Remove it."
        raise InputError(f"`{key}` does not go with {kind}. {hint}")
    if kind != "lemma" and claim.mechanism is None:
        raise InputError('This claim has no mechanism. Add one, as in mechanism = "mine.py:rule".')
    for key, value in claim._given("tight", "prove").items():
        if not isinstance(value, bool):
            raise InputError(f"`{key}` must be true or false, not {brief(value)}.")
    if claim.name is not None and not (isinstance(claim.name, str) and claim.name.strip()):
        raise InputError(f"A claim's name must be some text, not {brief(claim.name)}.")
    return kind


def read_claims(path: str | Path) -> list[Entry]:
    """Keys above the first claim are defaults, for the claims that take them."""
    text = read_text(path)
    data, (top_lines, *claim_lines) = parse_toml(text, path), _key_lines(text)
    tables: list[Any] = []
    for key in [key for key in data if key.lower() in ("claim", "claims")]:
        found = data.pop(key)
        if tables:  # Their order, and so their lines, can no longer be told.
            claim_lines = []
        tables += found if isinstance(found, list) else [found]
    defaults = _read_keys(data, str(path), top_lines, ("claim", "format"))
    if defaults.pop("format", 1) != 1:
        raise InputError(f"{path} has a format that this version cannot read. Upgrade it.")
    if not tables or not all(isinstance(table, dict) for table in tables):
        raise InputError(f"{path} has no claims. Start each with a line [[claim]]; `adversary init` writes an example.")
    if len(tables) > MAX_CLAIMS:
        raise InputError(f"{path} has more than {MAX_CLAIMS:,} claims. Split it into several files.")
    entries = []
    for index, table in enumerate(tables):
        lines = claim_lines[index] if len(claim_lines) == len(tables) else {}
        origin = str(path) if lines else f"{path}, claim {index + 1}"
        own = _read_keys(table, origin, lines)
        entries.append(Entry(Claim(**_inherited(defaults, own) | own), origin, top_lines | lines))
    return entries


def _inherited(defaults: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    kind = next((key for key in (*own, *defaults) if key in STATEMENTS), "lemma")
    dropped = {"name", *_PARTICULAR, *STATEMENTS} - {kind, *STATEMENTS[kind]}
    if "sizes" in own:
        dropped |= {"agents", "groups"}
    if "agents" in own or "groups" in own:
        dropped.add("sizes")
    return {key: value for key, value in defaults.items() if key not in dropped}


def _read_keys(table: dict[str, Any], origin: str, lines: Mapping[str, int], more: tuple[str, ...] = ()) -> Any:
    with located(_place(origin, lines)):
        table = tidy_keys(table)
    for key, value in table.items():
        with located(_place(origin, lines, key)):
            if key in _OF_THE_RUN:
                raise InputError(f"{key} is for the whole run. Pass --{key.replace('_', '-')} to the command instead.")
            if key not in (*KEYS, *_REMARKS, *more):
                raise unknown("key", key, (*KEYS, *more))
        if key in _FLAGS and isinstance(value, str):
            table[key] = {"true": True, "yes": True, "false": False, "no": False}.get(value.strip().lower(), value)
    if isinstance(table.get("name"), str):  # The memory goes by it, on every system.
        table["name"] = unicodedata.normalize("NFC", table["name"].strip())
    return {key: value for key, value in table.items() if key not in _REMARKS}


def _key_lines(text: str) -> list[dict[str, int]]:
    """Where the keys are, at the top and in each claim. tomllib does not tell, and it is only for messages."""
    sections: list[dict[str, int]] = [{}]
    for number, line in enumerate(text.split("\n"), 1):
        if _HEADER.match(line[:100]):
            sections.append({"": number})
        elif key := _KEY.match(line[:100]):
            sections[-1] = tidy_keys({key[1]: number}) | sections[-1]
    return sections


def _place(origin: str, lines: Mapping[str, int], *keys: str) -> str:
    line = next((lines[key] for key in (*keys, "") if key in lines), None)
    return origin if line is None else f"{origin}, line {line}"
