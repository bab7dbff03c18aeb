def weighted(profile, w=(1.0, 0.0), side="left"):
    low, high = sorted([min(profile.locations), max(profile.locations)], reverse=side == "right")
    return w[0] * low + w[1] * high
