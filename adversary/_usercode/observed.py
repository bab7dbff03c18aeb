"""What a run of a copy does that its numbers do not show."""

import threading
from collections.abc import Callable

from adversary._domains.profile import Profile

STATE = "it keeps state between calls"


class _Observed(threading.local):
    doubt: str | None = None  # why the run may depend on more than its arguments' values, which rules out a proof
    profile: Profile[object] | None = None  # that of the latest call
    place: object = None  # the outcome that `feasible` is being asked about
    is_unchanged: bool = False  # whether exact numbers go to the unchanged code, which refuses floats
    has_divided_by_zero: bool = False  # and the user's own handler took the error
    watching: Callable[[Callable[..., object]], Callable[..., object]] | None = None  # see `group_watch.py`


observed = _Observed()


def doubt(reason: str) -> None:
    """Note why this run rules out a proof. The first reason is kept."""
    observed.doubt = observed.doubt or reason
