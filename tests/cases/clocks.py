"""A clock that only a mechanism's calls move, so that tests of time limits are quick and repeatable."""

import time


class Clock:
    def __init__(self, monkeypatch):
        self._start = self._now = time.time()
        monkeypatch.setattr(time, "time", lambda: self._now)
        # An exact run has its own copy of a mechanism's objects, but shares the libraries.
        monkeypatch.setattr(time, "spend", self._spend, raising=False)

    def _spend(self, seconds):
        self._now += seconds

    @property
    def elapsed(self):
        return self._now - self._start

    def slowed(self, function, seconds):
        """The function of a profile, taking this long for each call."""

        def slow(profile):
            time.spend(seconds)
            return function(profile)

        return slow


def midpoint(profile):
    return (min(profile.locations) + max(profile.locations)) / 2


def leftmost(profile):
    return min(profile.locations)
