from fractions import Fraction


def _median(profile, w):
    half, acc = sum(w) / 2, 0
    for x, wi in sorted(zip(profile.locations, w)):
        acc += wi
        if acc >= half:
            return x


def fair(profile):
    """Weighted median in which each group counts once. Strategyproof in locations."""
    return _median(profile, [1 / profile.groups.count(g) for g in profile.groups])


def fair_fractions(profile):
    return _median(profile, [Fraction(1, profile.groups.count(g)) for g in profile.groups])


def priority(profile):
    return _median(profile, [(0.1, 0.2, 0.3, 0.6)[i] for i in range(4)])


def priority_int(profile):
    return _median(profile, [(1, 2, 3, 6)[i] for i in range(4)])
