"""What is noticed during an exact run, beside its numbers."""

import threading
from collections.abc import Callable
from typing import SupportsFloat, TypeAlias

# It is told the two sides of a comparison, and by what factor their tolerance is to be widened.
Observer: TypeAlias = Callable[[SupportsFloat, SupportsFloat, int], None]


class _Watch(threading.local):
    """This thread's current run."""

    leak: str | None = None  # why the run is no longer exact
    hash_alike: bool = False  # whether an exact number may meet a tracing one in a set or a dict
    compared: Observer | None = None
    computed: Callable[..., None] | None = None  # It is told each new number, and its operands if they are known.
    shuffles_sets: bool = False  # whether exact numbers hash as if at random, to show if the order of a set matters
    jog: Callable[[float], float] | None = None  # moves each number that is rounded, to show if the rounding matters


watch = _Watch()


class SeparateWatch:
    """Within this, a run is watched apart from the one around it. It is a class, for speed."""

    def __init__(self, hash_alike: bool = False) -> None:
        self._hash_alike = hash_alike

    def __enter__(self) -> None:
        self._outer = watch.leak, watch.hash_alike, watch.compared, watch.computed
        watch.leak = None
        watch.hash_alike = self._hash_alike
        watch.compared = None
        watch.computed = None

    def __exit__(self, *error: object) -> None:
        watch.leak, watch.hash_alike, watch.compared, watch.computed = self._outer


def leak(reason: str) -> None:
    """Note that the run is no longer exact. The first reason is kept."""
    watch.leak = watch.leak or reason


def jogged(rounded: float) -> float:
    """A float that an exact run has just come by, moved if the watch says so."""
    return rounded if watch.jog is None else watch.jog(rounded)
