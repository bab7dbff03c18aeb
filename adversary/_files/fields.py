"""Marks for the fields of a dataclass whose JSON form is not simply one key for each field.

Use them as `scope: Scope = field(metadata=INLINE)`.
"""

INLINE = {"inline": True}  # The keys of this record stand among those of its owner.
OPTIONAL = {"optional": True}  # The key is left out while the field has its default.


def saved_as(key: str) -> dict[str, str]:
    """The field has this other name in JSON."""
    return {"key": key}
