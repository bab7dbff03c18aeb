"""The TOML file that holds claims."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from pathlib import Path

from adversary._errors import InputError, unknown
from adversary._features.check.claims import (
    KEYS_IN_FILES,
    STATEMENT_SPECIFIC_KEYS,
    STATEMENTS,
    Claim,
    LocatedClaim,
    location,
)
from adversary._files.text import located, parse_toml, read_text, tidy_keys
from adversary._limits import MAX_CLAIMS

_FLAGS = ("tight", "prove", "overfill", "strategyproof", "manipulable", "randomized", "at_agent")
_TRUTH_VALUES = {"true": True, "yes": True, "false": False, "no": False}
_REMARKS = ("title", "note", "description")  # free text
_OPTIONS_OF_THE_RUN = ("run_dir", "scheduler", "call_timeout")
_HEADER = re.compile(r"\s*\[\[?\s*[\"']?claims?[\"']?\s*\]", re.IGNORECASE)
_KEY = re.compile(r"\s*[\"']?([\w -]+?)[\"']?\s*=")

# A file may give a key a value of any type. Each is checked where it is read, as a verb's keyword is.
_unchecked_claim: Callable[..., Claim] = Claim


def read_claims(path: str | Path) -> list[LocatedClaim]:
    """The claims of a file. Keys above the first claim are defaults, for the claims that take them."""
    text = read_text(path)
    data = parse_toml(text, path)
    top_lines, *claim_lines = _key_lines(text)
    headers = [key for key in data if key.lower() in ("claim", "claims")]
    listed: list[object] = []
    for header in headers:
        found = data.pop(header)
        if listed:  # Under two spellings of the header, the claims' order, and so their lines, cannot be told.
            claim_lines = []
        listed += found if isinstance(found, list) else [found]
    defaults = _read_keys(data, str(path), top_lines, also_known=("claim", "format"))
    if defaults.pop("format", 1) != 1:
        raise InputError(f"{path} has a format that this version cannot read. Upgrade it.")
    tables = [table for table in listed if isinstance(table, dict)]
    if not tables or len(tables) < len(listed):
        raise InputError(f"{path} has no claims. Start each with a line [[claim]]; `adversary init` writes an example.")
    if len(tables) > MAX_CLAIMS:
        raise InputError(f"{path} has more than {MAX_CLAIMS:,} claims. Split it into several files.")
    claims = []
    for index, table in enumerate(tables):
        lines = claim_lines[index] if len(claim_lines) == len(tables) else {}
        origin = str(path) if lines else f"{path}, claim {index + 1}"
        own = _read_keys(table, origin, lines)
        claim = _unchecked_claim(**_inherited(defaults, own) | own)
        claims.append(LocatedClaim(claim, origin, top_lines | lines))
    return claims


def _inherited(defaults: dict[str, object], own: dict[str, object]) -> dict[str, object]:
    """The defaults that go with a claim's own keys."""
    kind = next((key for key in (*own, *defaults) if key in STATEMENTS), "lemma")
    dropped = {"name", *STATEMENT_SPECIFIC_KEYS, *STATEMENTS} - {kind, *STATEMENTS[kind]}
    if "mechanism" in own and "mechanism" in defaults:
        dropped.add("with_")  # It is for the other mechanism.
    if "sizes" in own:
        dropped |= {"agents", "groups"}
    if "agents" in own or "groups" in own:
        dropped.add("sizes")
    return {key: value for key, value in defaults.items() if key not in dropped}


def _read_keys(
    written: Mapping[str, object], origin: str, lines: Mapping[str, int], also_known: tuple[str, ...] = ()
) -> dict[str, object]:
    """A table in standard spelling, without its remarks. An unknown key is refused."""
    with located(location(origin, lines)):
        tidy = tidy_keys(dict(written))
    table = {}
    for key, value in tidy.items():
        if key in _REMARKS:
            continue
        with located(location(origin, lines, key)):
            if key in _OPTIONS_OF_THE_RUN:
                raise InputError(f"{key} is for the whole run. Pass --{key.replace('_', '-')} to the command instead.")
            if key not in (*KEYS_IN_FILES, *also_known):
                raise unknown("key", key, (*KEYS_IN_FILES, *also_known))
        table["with_" if key == "with" else key] = _tidy_value(key, value)
    return table


def _tidy_value(key: str, value: object) -> object:
    if isinstance(value, str) and key in _FLAGS:
        return _TRUTH_VALUES.get(value.strip().lower(), value)
    if isinstance(value, str) and key == "name":  # The memory goes by it, on every system.
        return unicodedata.normalize("NFC", value.strip())
    return value


def _key_lines(text: str) -> list[dict[str, int]]:
    """The line of each key, at the top and in each claim. tomllib does not tell, and it is only for messages."""
    sections: list[dict[str, int]] = [{}]
    for number, line in enumerate(text.split("\n"), 1):
        start = line[:100]
        if _HEADER.match(start):
            sections.append({"": number})
        elif key := _KEY.match(start):
            sections[-1] = tidy_keys({key[1]: number}) | sections[-1]
    return sections
