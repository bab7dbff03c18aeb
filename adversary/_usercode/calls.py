"""Calling users' functions: their failures, and the fall back from exact numbers to floats."""

import json
import sys
import traceback
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from types import FrameType
from typing import TYPE_CHECKING, Protocol, SupportsFloat, TypeVar

from adversary._characters import one_line
from adversary._domains.profile import Profile, convert, group_sizes
from adversary._numbers.exact import watch
from adversary._numbers.rationals import rational, to_fraction
from adversary._usercode.errors import FunctionError
from adversary._usercode.inspection import LIBRARIES, Habits

if TYPE_CHECKING:
    from _typeshed import TraceFunction

T = TypeVar("T")
_OUR_FOLDER = str(Path(__file__).parents[1] / "_")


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
    if error is not None:
        lines.append(user_traceback(error))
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
    except (Exception, SystemExit) as error:
        raise failure(f"The {role} failed", profile, error) from error


def exactly(on_exact: Callable[[], T], on_floats: Callable[[], T], habits: Habits) -> tuple[T, str | None]:
    """Run users' code on exact numbers, or on floats if it needs them. Returns the answer, and why floats were used."""
    watch.leak = None
    watch.printed = False
    watch.apart = habits.memoises
    try:
        answer = _noticing_swallowed_errors(on_exact) if habits.catches else on_exact()
        if watch.leak is None:
            return answer, None
        reason = watch.leak
    except FunctionError as failed:
        cause = failed.__cause__
        if not (watch.leak or _blames_type(cause)):
            raise  # The type of the numbers is not to blame, so this is the function's own fault.
        reason = watch.leak or f"it does not accept fractions ({type(cause or failed).__name__})"
    return on_floats(), reason


def _noticing_swallowed_errors(run: Callable[[], T]) -> T:
    """If a user's own handler hides that an exact number was refused, the run takes a path that floats never would."""

    def in_frame(frame: FrameType, event: str, detail: tuple[type, BaseException, object]) -> "TraceFunction":
        if event == "exception":
            kind, error, _ = detail
            if not issubclass(kind, StopIteration | GeneratorExit) and _blames_type(error):
                watch.leak = watch.leak or f"it does not accept fractions ({kind.__name__})"
        return in_frame

    def on_call(frame: FrameType, event: str, detail: object) -> "TraceFunction | None":
        if _is_ours(frame.f_code.co_filename) or frame.f_code.co_filename.startswith(("<frozen", *LIBRARIES)):
            return None
        frame.f_trace_lines = False
        return in_frame

    debugger = sys.gettrace()
    sys.settrace(on_call)
    try:
        return run()
    finally:
        sys.settrace(debugger)


def _blames_type(error: BaseException | None) -> bool:
    """Whether the error may come from the type of the numbers, and not from their values."""
    return watch.printed or isinstance(error, TypeError | AttributeError)
