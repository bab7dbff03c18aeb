"""Memory that a process shares with the one that watches it. It outlives a crash, and can be read during a hang.

It holds a few floats, then the role of the user's function that was called last, and then that call's profile.
"""

import dataclasses
import json
import marshal
import math
import mmap
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from gmpy2 import mpq

from adversary._domains.profile import Profile, convert, number_of
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.saved import domain_from_dict
from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.types import Rational

T = TypeVar("T")
SIZE = 2**24  # Pages that are never written cost nothing.

# What each of the floats in `SharedCallState.cells` means.
CALL = 0  # the serial number of the call of a user's function that is under way, or 0
STOPPED_AT = 1  # when the process was asked to stop, or infinity
SIGNAL = 2  # the signal that asked
STAGE = 3  # how far a command has come: 0, then RUNNING, then FINISHED
EXIT_CODE = 4  # of a command that has finished
_PROFILE_LENGTH = 5  # in bytes

# The stages.
RUNNING = 1
FINISHED = 2

_ROLE_START = 64
_PROFILE_START = 96


class SharedCallState:
    def __init__(self, descriptor: int = -1, size: int = SIZE, blank: bool = True) -> None:
        """Shared through a file's descriptor, or without one by forking. The second to open it passes blank=False."""
        self._memory = mmap.mmap(descriptor, size)
        self.cells = memoryview(self._memory)[:_ROLE_START].cast("d")
        if blank:
            self.cells[STOPPED_AT] = math.inf
        self._calls = 0
        self._role = ""
        self._profile: Profile[object] | None = None
        self._space: Domain = UNIT_INTERVAL
        self._space_text = ""  # its JSON, unless it is the default

    def stop(self, signal: int = 0) -> None:
        """Bring every deadline of the process forward to now. Only the first request counts."""
        if self.cells[STOPPED_AT] == math.inf:
            self.cells[SIGNAL] = signal
            self.cells[STOPPED_AT] = time.time()

    def during(
        self, role: str, profile: Profile[object] | None, function: Callable[..., T], arguments: tuple[object, ...]
    ) -> T:
        """Call a user's function, with its role and profile on record for as long as it runs."""
        cells = self.cells
        if cells[CALL]:  # The function has called us back.
            return function(*arguments)
        if role is not self._role:
            self._role = role
            self._memory[_ROLE_START:_PROFILE_START] = _role_bytes(role)
        if profile is not self._profile:
            self._profile = profile
            if profile is not None and profile.space is not self._space:
                self._space = profile.space
                self._space_text = json.dumps(profile.space.to_dict())
            data = b"" if profile is None else _profile_bytes(profile, self._space_text)
            length = len(data) if len(data) < SIZE - _PROFILE_START else 0
            cells[_PROFILE_LENGTH] = length
            self._memory[_PROFILE_START : _PROFILE_START + length] = data[:length]
        self._calls += 1
        cells[CALL] = self._calls
        try:
            return function(*arguments)
        finally:
            cells[CALL] = 0

    def last_call(self) -> tuple[str, Profile[float | Rational] | None]:
        """The role and the profile. Read them once the process is dead."""
        role = self._memory[_ROLE_START:_PROFILE_START].decode().strip()
        data = self._memory[_PROFILE_START : _PROFILE_START + int(self.cells[_PROFILE_LENGTH])]
        with suppress(EOFError, ValueError, TypeError):  # There is none, or the crash has overwritten it.
            *fields, space_text = marshal.loads(data)
            space = domain_from_dict(json.loads(space_text)) if space_text else None
            written: Profile[float | bytes] = dataclasses.replace(Profile(*fields), space=space or UNIT_INTERVAL)
            return role, convert(written, _from_text)
        return role, None


@cache
def _role_bytes(role: str) -> bytes:
    width = _PROFILE_START - _ROLE_START
    return role.encode().ljust(width)[:width]


def _profile_bytes(profile: Profile[Any], space: str) -> bytes:
    """Floats are written as they are, which is quick, and other numbers as bytes, which no label is."""
    if type(number_of(profile)) is not float:
        profile = convert(profile, _as_text)
    parameters = {**profile.parameters} if profile.parameters else None
    attributes = {**profile.attributes} if profile.attributes else None
    try:
        return marshal.dumps((profile.locations, profile.groups, profile.alphas, parameters, attributes, space), 2)
    except ValueError:  # floats mixed with other numbers
        return _profile_bytes(convert(profile, _as_text), space)


def _as_text(number: object) -> bytes:
    if isinstance(number, bytes):
        return number
    if type(number) is Exact:
        number = exact_value(number)
    return str(getattr(number, "concrete", number)).encode()  # A tracing number stands for its concrete value.


def _from_text(number: float | bytes) -> float | Rational:
    return mpq(number.decode()) if isinstance(number, bytes) else number


# The state of this process. A watcher replaces it by one that the two share.
this_process = SharedCallState(size=_PROFILE_START)
