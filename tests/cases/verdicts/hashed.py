from functools import lru_cache, partial


@lru_cache
def phantoms(n):
    return (0.5,) * (n - 1)


def plain_phantoms(n):
    return (0.5,) * (n - 1)


def _distinct(profile, extra):
    sites = sorted(set(profile.locations) | set(extra))
    return sites[(len(sites) - 1) // 2]


def cached(profile):
    return _distinct(profile, phantoms(len(profile.locations)))


def uncached(profile):
    return _distinct(profile, plain_phantoms(len(profile.locations)))


SITES = (0.25, 0.75)
CONFIG = {"default": 0.25}


def vote(profile):
    """Plurality between two sites, after clamping: strategyproof or not, no cache anywhere."""
    votes = dict.fromkeys(SITES, 0)
    for x in profile.locations:
        site = min(max(x, 0.25), 0.75)
        if site in votes:
            votes[site] += 1
    return 0.75 if votes[0.75] > votes[0.25] else CONFIG["default"]


MIX = {0.5: 0.5}  # how far to move to the rightmost agent, by alpha


def table(profile):
    t = MIX.get(profile.alphas[0], 0)
    return (1 - t) * min(profile.locations) + t * max(profile.locations)


def _vote(profile, sites):
    votes = dict.fromkeys(sites, 0)
    for x in profile.locations:
        if x in votes:
            votes[x] += 1
    return max(sites, key=votes.get)


by_partial = partial(_vote, sites=(0.25, 0.75))


def by_def(profile):
    return _vote(profile, (0.25, 0.75))
