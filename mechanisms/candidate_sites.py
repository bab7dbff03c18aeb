"""Mechanisms for a facility that may go only to given sites, which are the profile's parameters."""

from adversary import Profile


def _nearest_site(profile: Profile, x: float) -> float:
    """Of two that are equally near, the left one."""
    return min(sorted(profile.parameters.values()), key=lambda site: abs(site - x))


def median_site(profile: Profile) -> float:
    """For --model candidate-sites: the site nearest to the left median."""
    return _nearest_site(profile, sorted(profile.locations)[(len(profile.locations) - 1) // 2])


def leftmost_site(profile: Profile) -> float:
    """For --model candidate-sites: the site nearest to the leftmost agent."""
    return _nearest_site(profile, min(profile.locations))
