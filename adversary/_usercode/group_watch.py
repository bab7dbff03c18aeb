"""Whether users' code reads the groups. A run that does not would go the same way with any other grouping."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import SupportsFloat

from adversary._domains.profile import Profile
from adversary._usercode.observed import observed

_WITHOUT_GROUPS = frozenset({"locations", "attributes", "parameters", "space"})


class GroupWatch:
    has_seen_read = False

    def watching(self, function: Callable[..., object]) -> Callable[..., object]:
        """The function, with its profile under this watch."""

        def watched(profile: Profile[SupportsFloat], *arguments: object, **keywords: object) -> object:
            return function(_WatchedProfile(profile, self), *arguments, **keywords)

        return watched


class _WatchedProfile(Profile[SupportsFloat]):
    """Stands in for a profile. Whatever might reveal the groups counts as a read: printing or copying it, too."""

    def __init__(self, profile: Profile[SupportsFloat], watch: GroupWatch) -> None:
        object.__setattr__(self, "_watched", (profile, watch))

    def __getattribute__(self, name: str) -> object:
        profile, watch = object.__getattribute__(self, "_watched")
        if name not in _WITHOUT_GROUPS:
            watch.has_seen_read = True
        return getattr(profile, name)


@contextmanager
def watching_groups() -> Iterator[GroupWatch]:
    """Within this, each exact run of a `UserFunction` in this thread is watched."""
    watch = GroupWatch()
    outer = observed.watching
    observed.watching = watch.watching
    try:
        yield watch
    finally:
        observed.watching = outer
