"""A module beside the user's file. The stored journals hold its hash, so it must never change."""


def between(low, high, share):
    return low + share * (high - low)
