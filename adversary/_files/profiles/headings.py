"""What the heading of a column, or a key, says that it holds."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

FIELDS = ("location", "group", "alpha", "count")

_SYNONYMS = {
    **dict.fromkeys(("x", "xi", "position", "loc"), "location"),
    **dict.fromkeys(("g", "gi"), "group"),
    **dict.fromkeys(("α", "αi", "αj"), "alpha"),
    "multiplicity": "count",
}
_FILLERS = {"agent", "of", "the", "per", "each", "i", "j", "value"}
_LABELS = {"id", "index", "name", "label", "no", "nr", "number", "row", "unnamed"}
_NOTES = {"note", "comment", "remark", "description", "title"}
_NUMBER_OF = re.compile(r"(?:number|num|no|nr|n) (?:of )?(?:the )?(\w+s)")


class Heading(NamedTuple):
    text: str
    field: str | None = None  # one of FIELDS, or one that the model adds
    is_plain: bool = False  # the field's name and no more: `group`, but not `group id`
    is_remark: bool = False  # such as `agent id`, `name` or `notes`
    starts_as_remark: bool = False  # also `agent age`
    may_count: bool = False  # `number` or `agents`, which may hold either ids or counts
    names_agent: bool = False


@lru_cache(maxsize=1024)
def read_heading(text: str) -> Heading:
    """A heading gives a field if the field's name is all that remains without words such as `agent` and `of`.

    So `Locations`, `agent location`, `x_i` and `location (x)` all give the location.
    """
    typed = _words(text)
    stems = [word.removesuffix("s") for word in typed]
    words = [_SYNONYMS.get(stem, stem) for stem in stems]
    field = _field(set(words) - _FILLERS)
    counted = _NUMBER_OF.fullmatch(" ".join(typed))
    if counted:
        field = "count" if counted[1] == "agents" else None
    only_labels = all(word in _FILLERS | _LABELS or word.isdigit() for word in words if word != "value")
    is_remark = not field and "value" not in words and (only_labels or not _NOTES.isdisjoint(words))
    return Heading(
        text,
        field,
        is_plain=words == [field],
        is_remark=is_remark,
        starts_as_remark=is_remark or words[0] in {"agent", "i", *_LABELS, *_NOTES},
        may_count=typed in (["number"], ["agents"]),
        names_agent="agent" in words,
    )


def key_words(text: str) -> list[str]:
    """The words that tell a heading from others, in the singular."""
    stems = (word.removesuffix("s") or word for word in _words(text))
    return [stem for stem in stems if stem not in _FILLERS]


def _words(text: str) -> list[str]:
    """The words in lower case, up to a bracket. `groupId` has two."""
    text = unicodedata.normalize("NFKC", text[:100])
    text = re.sub(r"[(\[].*", "", text)
    text = re.sub(r"^#(?=\s*(of )?agents)", "number ", text, flags=re.IGNORECASE)
    text = re.sub(r"(?<=[a-z]{2})(?=I[dD]|[A-Z][a-z]{3})", " ", text)
    return re.findall(r"[^\W_]+", re.sub(r"['’]s\b", "", text.lower()))


def _field(words: set[str]) -> str | None:
    if words - _LABELS == {"group"}:
        return "group"
    if words == {"group", "alpha"}:
        return "alpha"
    return next((field for field in FIELDS if words == {field}), None)
