"""What a run of a copy does that its numbers do not show."""

import threading

STATE = "it keeps state between calls"


class _Observed(threading.local):
    doubt: str | None = None  # why the run may depend on more than its arguments' values, which rules out a proof
    is_unchanged: bool = False  # whether exact numbers go to the unchanged code, which refuses floats
    has_divided_by_zero: bool = False  # and the user's own handler took the error


observed = _Observed()


def doubt(reason: str) -> None:
    """Note why this run rules out a proof. The first reason is kept."""
    observed.doubt = observed.doubt or reason
