"""Mechanisms that are given a public prediction p of the best location."""

from adversary import Model, Profile


def clamped_prediction(profile: Profile) -> float:
    """The prediction, moved into the agents' span."""
    return min(max(profile.parameters["p"], min(profile.locations)), max(profile.locations))


# The `prediction` model, kept to the profiles where p is optimal for the maximum cost.
accurate = Model(
    cost=lambda profile, agent, y: abs(y - profile.locations[agent]),
    parameters={"p": (0, 1)},
    valid=lambda profile: 2 * profile.parameters["p"] == min(profile.locations) + max(profile.locations),
)
