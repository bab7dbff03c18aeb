def lower_median(xs):
    return sorted(xs)[(len(xs) - 1) // 2] if xs else None


def rule(profile):
    y = lower_median(profile.locations)
    return y if isinstance(y, (int, float)) else 0.5
