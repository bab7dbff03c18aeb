"""Memory that a process shares with the one that watches it. It outlives a crash, and can be read during a hang."""

import marshal
import math
import mmap
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from gmpy2 import mpq

from adversary._domains.profile import Profile, convert
from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.types import Number

SIZE = 2**24  # Pages that are never written cost nothing.

# The cells, each a float.
CALL = 0  # the serial number of the call of a user's function that is under way, or 0
STOPPED_AT = 1  # when the process was asked to stop
SIGNAL = 2  # the signal that asked
STAGE = 3  # how far a command has come: 0, then RUNNING, then FINISHED
RUNNING, FINISHED = 1, 2
EXIT_CODE = 4  # of a command that has finished
_LENGTH = 5  # of the profile, in bytes
_ROLE, _PROFILE = 64, 96  # where their bytes begin


class SharedCallState:
    def __init__(self, descriptor: int = -1, size: int = SIZE, blank: bool = True) -> None:
        """Shared through a file's descriptor, or without one by forking."""
        self._memory = mmap.mmap(descriptor, size)
        self.cells: Any = memoryview(self._memory)[:_ROLE].cast("d")
        if blank:
            self.cells[STOPPED_AT] = math.inf
        self._calls, self._role = 0, ""
        self._profile: Profile | None = None

    def stop(self, signal: int = 0) -> None:
        """Bring every deadline of the process forward to now. Only the first request counts."""
        if self.cells[STOPPED_AT] == math.inf:
            self.cells[SIGNAL], self.cells[STOPPED_AT] = signal, time.time()

    def during(self, role: str, profile: Profile | None, function: Callable[..., Any], arguments: Any) -> Any:
        """Call a user's function, with its role and profile on record for as long as it runs."""
        cells = self.cells
        if cells[CALL]:  # The function has called us back.
            return function(*arguments)
        if role is not self._role:
            self._role, self._memory[_ROLE:_PROFILE] = role, _padded(role)
        if profile is not self._profile:
            self._profile, data = profile, b"" if profile is None else _packed(profile)
            cells[_LENGTH] = length = len(data) if len(data) < SIZE - _PROFILE else 0
            self._memory[_PROFILE : _PROFILE + length] = data[:length]
        cells[CALL] = self._calls = self._calls + 1
        try:
            return function(*arguments)
        finally:
            cells[CALL] = 0

    def last_call(self) -> tuple[str, Profile | None]:
        """The role and the profile. Read them once the process is dead."""
        role = self._memory[_ROLE:_PROFILE].decode().strip()
        with suppress(EOFError, ValueError, TypeError):  # There is none, or the crash has overwritten it.
            profile = Profile(*marshal.loads(self._memory[_PROFILE : _PROFILE + int(self.cells[_LENGTH])]))
            return role, convert(profile, lambda x: mpq(x) if isinstance(x, str) else x)
        return role, None


@cache
def _padded(role: str) -> bytes:
    return role.encode().ljust(_PROFILE - _ROLE)[: _PROFILE - _ROLE]


def _packed(profile: Profile) -> bytes:
    if type(profile.locations[0]) is not float:
        profile = convert(profile, _text)
    try:
        return marshal.dumps((profile.locations, profile.groups, profile.alphas, {**profile.parameters}), 2)
    except ValueError:  # floats mixed with other numbers
        return _packed(convert(profile, _text))


def _text(x: Number) -> str:
    return str(exact_value(x) if type(x) is Exact else getattr(x, "concrete", x))


own = SharedCallState(size=_PROFILE)  # This process's note. It stays blank unless a watcher hands over another.
