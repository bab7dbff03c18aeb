"""A lemma of Peng and Zhou's, as claims.toml checks it."""

from collections.abc import Callable

from adversary import Profile


def single_group(
    profile: Profile, value: Callable[[Profile, float], float], y: float, best: float
) -> tuple[float, float] | None:
    """Any y between the outermost agents costs at most twice as much as any other location."""
    if not min(profile.locations) <= y <= max(profile.locations):
        return None
    return value(profile, y), 2 * value(profile, best)
