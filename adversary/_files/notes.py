"""Notes: what a user should know about an input that was read all the same."""

import warnings


class InputNote(UserWarning):
    """A part of an input was left out or adjusted."""


def note(message: str) -> None:
    warnings.warn(message, InputNote, stacklevel=2)
