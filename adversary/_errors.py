"""The errors for bad input, and the pieces of their messages."""

import difflib
from collections.abc import Iterable
from typing import TypeVar

Name = TypeVar("Name", bound=str)


class AdversaryError(Exception):
    """The root of every error that adversary raises."""


class InputError(AdversaryError, ValueError):
    """An option, a file or a profile cannot be used. The message names the cause and the remedy."""


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a wrong name. It suggests the nearest right one."""
    return InputError(f"Unknown {what} {brief(name)}.{suggestion(name, known)}")


def suggestion(name: object, known: Iterable[str]) -> str:
    """The sentences that follow a wrong name: the nearest right one, and all of them."""
    names = list(known)
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    choices = f" Choose from: {', '.join(names)}." if names else ""
    return hint + choices


def read_choice(what: str, name: object, known: Iterable[Name]) -> Name:
    """The one of `known` that the user has named, in any letter case."""
    names = list(known)
    tidy = str(name).strip().lower().replace("_", "-")
    for candidate in names:
        if candidate == tidy:
            return candidate
    raise unknown(what, name, names)


def brief(value: object, length: int = 80) -> str:
    """A repr that is cut to fit in a message."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        return "a huge number"
    return shortened(text, length)


def shortened(text: str, length: int) -> str:
    """The text, cut off with an ellipsis if it has more characters than this."""
    return text if len(text) <= length else text[: length - 1] + "…"
