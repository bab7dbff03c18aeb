"""Calling users' functions: their failures, told with the profile."""

import json
import sys
import traceback
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Protocol, SupportsFloat, TypeVar

from adversary._characters import one_line
from adversary._domains.profile import Profile, convert, group_sizes
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.plane import Plane
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.tape import register_entry
from adversary._usercode.errors import DrawRefused, FunctionError

T = TypeVar("T")
_OUR_FOLDER = str(Path(__file__).parents[1] / "_")
_CHANGED_A_TUPLE = "'tuple' object has no attribute", "'tuple' object does not support item"


class Recorder(Protocol):
    """Calls `function(*arguments)`, and meanwhile keeps a record of the call, in case it hangs or kills the process."""

    def __call__(
        self,
        role: str,
        profile: Profile[SupportsFloat] | None,
        function: Callable[..., T],
        arguments: tuple[object, ...],
        /,
    ) -> T: ...


on_record: Recorder | None = None  # In a watched process, users' code is called through this.


def user_traceback(error: BaseException) -> str:
    """The traceback without our own frames."""
    frames = user_frames(traceback.extract_tb(error.__traceback__))
    if isinstance(error, FunctionError) and not frames:
        return str(error)
    return (frames + "".join(traceback.format_exception_only(error))).rstrip()


def user_frames(stack: Iterable[traceback.FrameSummary]) -> str:
    """The frames that are not ours as the text of a traceback, or "" if there are none."""
    frames = [frame for frame in stack if not _is_ours(frame.filename)]
    if not frames:
        return ""
    text = "".join(traceback.format_list(frames))
    for filename in {frame.filename for frame in frames}:
        text = text.replace(f'File "{filename}"', f'File "{one_line(filename)}"')
    return f"Traceback (most recent call last):\n{text}"


def _is_ours(filename: str) -> bool:
    return filename.startswith((_OUR_FOLDER, "<frozen importlib"))


def failure(what: str, profile: Profile[SupportsFloat], error: BaseException | None = None) -> FunctionError:
    """The error for a user's function, such as `failure("The mechanism returned None", profile)`."""
    plain = convert(profile, _plain)
    lines = [one_line(f"{what} on the profile {plain}"), f"As JSON: {json.dumps(plain.to_dict())}"]
    if isinstance(error, DrawRefused):
        lines.append(f"It is refused, because {error}")
    elif error is not None:
        lines.append(user_traceback(error))
        if isinstance(error, AttributeError | TypeError) and str(error).startswith(_CHANGED_A_TUPLE):
            lines.append("A profile cannot be changed. Use sorted(profile.locations), or list(profile.locations).")
        if isinstance(error, TypeError) and "tuple" in str(error) and isinstance(plain.space, Plane | Graph):
            lines.append(f"On {plain.space} a location is a pair. Rewrite code that takes it for a number.")
        if 0 in group_sizes(plain):
            lines.append("Note that this profile has an empty group, which a mechanism must cope with.")
    failed = FunctionError("\n".join(lines), plain)
    failed.__cause__ = error
    return failed


def _plain(x: SupportsFloat) -> Fraction:
    return to_fraction(rational(getattr(x, "concrete", x)))  # a tracing number stands for its concrete value


def call(role: str, function: Callable[..., T], profile: Profile[SupportsFloat], *arguments: object) -> T:
    """Call a user's function, whose first argument is always a profile."""
    try:
        if on_record is None:
            return function(profile, *arguments)
        return on_record(role, profile, function, (profile, *arguments))
    except (Exception, SystemExit, DrawRefused) as error:
        raise failure(f"The {role} failed", profile, error) from error


register_entry(call)


def is_in_call() -> bool:
    """Whether a user's function is running in this thread."""
    return any(frame.f_code is call.__code__ for frame, _ in traceback.walk_stack(sys._getframe()))
