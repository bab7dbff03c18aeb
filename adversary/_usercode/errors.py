"""The error for a failure of users' code."""

from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._errors import AdversaryError


class FunctionError(AdversaryError):
    """A user's mechanism, model or objective failed on `profile`."""

    _leak: str | None = None  # if an exact run failed, how a value had left the exact numbers before that

    def __init__(self, message: str, profile: Profile[Fraction] | None = None) -> None:
        super().__init__(message)
        self.profile = profile


class DrawRefused(BaseException):
    """A draw has no exact lottery. It is no Exception, so that users' code does not swallow it."""
