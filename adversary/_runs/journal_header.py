"""The line of a journal that says which run wrote the tasks below it, and what those are worth to this run."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Literal, NamedTuple, TypeAlias

from adversary._errors import brief
from adversary._files.json_data import Json, JsonObject
from adversary._usercode import identity

FORMAT = 1

# trusted:        this very run wrote them.
# to recheck:     another version of adversary did, so a task is taken over only if its finding replays.
# findings only:  the user's function may have been another one, so every task is run again.
Standing: TypeAlias = Literal["trusted", "to recheck", "findings only"]


class Header(NamedTuple):
    run: Json  # the question, the effort and the version
    modules: Mapping[str, Json]  # Release 0.1.0 wrote a hash for each module of the user's. Now `run` covers them.

    def to_data(self) -> JsonObject:
        return {"kind": "journal", "format": FORMAT, "run": self.run, "modules": dict(self.modules)}

    def reasons_to_refuse(self, run: Json, modules: Mapping[str, str]) -> list[str]:
        """How it differs from this run, which has these modules. Empty if it is the same run."""
        reasons = list(dict.fromkeys(_differences("question", self.run, run)))
        changed = [name for name, text_hash in self.modules.items() if modules.get(name, text_hash) != text_hash]
        return reasons + [f"the module {name} has changed" for name in changed]

    def standing(self, run: Json) -> Standing:
        if unidentified_part(run) is not None:
            return "findings only"
        if self.run == run:
            return "trusted"
        pairs = zip(_hashes(self.run), _hashes(run))
        is_same_function = all(there == here or identity.is_released_kind(there) for there, here in pairs)
        return "to recheck" if is_same_function else "findings only"


def parse_header(line: bytes) -> JsonObject | None:
    """None if the line is no header, or is damaged."""
    with suppress(ValueError, RecursionError):
        data = json.loads(line)
        if isinstance(data, dict) and data.get("kind") == "journal":
            return data
    return None


def unidentified_part(run: Json) -> str | None:
    """Something in the run's functions that cannot be identified, in words."""
    parts = (identity.unidentified_part(text) for text in _hashes(run) if text is not None)
    return next(filter(None, parts), None)


def _hashes(data: Json) -> Iterator[str | None]:
    if isinstance(data, list):
        for item in data:
            yield from _hashes(item)
    elif isinstance(data, dict):
        for key in sorted(data):
            value = data[key]
            if key.endswith("_hash"):
                yield value if isinstance(value, str) else None
            else:
                yield from _hashes(value)


def _differences(name: str, there: Json, here: Json) -> Iterator[str]:
    if there == here or name == "version":
        return
    if isinstance(there, dict) and isinstance(here, dict):
        if here.keys() != there.keys():
            yield "it asks another kind of question"
            return
        renamed = here.get("mechanism") != there.get("mechanism")  # Then its source differs too, which is no news.
        for key in here:
            if not (renamed and key == "source_hash"):
                yield from _differences(key, there[key], here[key])
    elif isinstance(there, list) and isinstance(here, list) and len(there) == len(here) and dict in map(type, here):
        for item_there, item_here in zip(there, here):
            yield from _differences(name, item_there, item_here)
    elif name.endswith("_hash"):
        if not (isinstance(there, str | None) and isinstance(here, str) and identity.fits_any(there, here)):
            role = "mechanism" if name == "source_hash" else name.removesuffix("_hash")
            yield f"the source of the {role} has changed"
    else:
        yield f"{name} was {brief(there, 40)} and is now {brief(here, 40)}"
