"""Marks for the fields of a dataclass whose JSON form is not simply one key for each field.

Use them as `scope: Scope = field(metadata=INLINE)`.
"""

INLINE = {"inline": True}  # The keys of this record stand among those of its owner.
OPTIONAL: dict[str, object] = {"optional": True}  # The key is left out while the field has its default.


def saved_as(key: str) -> dict[str, str]:
    """The field has this other name in JSON."""
    return {"key": key}


def read_strictly(what: str) -> dict[str, str]:
    """The field is read only if it is saved just as we would write it: no key is ignored, guessed or overruled.

    `what` names it at the start of a sentence.
    """
    return {"strict": what}
