"""Parts of a command that may hang or crash without costing it the others, such as one claim of a claims file.

A supervised command tells its supervisor how each attempt went. If the process dies in one, the supervisor starts the
command again with what it has heard: finished attempts return at once, and the fatal one raises its FunctionError.
"""

import io
import pickle
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import IO, TypeVar

from adversary._usercode.errors import FunctionError

T = TypeVar("T")
_UNDER_WAY = None
_NOT_REMEMBERED = b""  # It ended, but must be made again after a restart.


class AttemptLog:
    """How each attempt ended. The supervisor fills it, and a process that it starts again inherits it."""

    def __init__(self) -> None:
        self.supervisor: IO[bytes] | None = None  # the pipe to it, in a supervised process
        self._endings: dict[Hashable, bytes | None] = {}  # a pickled value or error, or one of the two marks above

    def run(self, name: Hashable, function: Callable[[], T], remember: bool = True) -> T:
        """Call the function, unless this attempt ended before a restart.

        Without `remember`, only a failure is kept: the function is called for its effects.
        """
        if self.supervisor is None:
            return function()
        earlier_ending = self._endings.get(name)
        if earlier_ending:
            earlier: T | FunctionError = pickle.loads(earlier_ending)
            if isinstance(earlier, FunctionError):
                raise earlier
            return earlier
        self._tell_supervisor(name, _UNDER_WAY)
        ending = _NOT_REMEMBERED
        try:
            value = function()
            if remember:
                import cloudpickle

                with suppress(Exception):
                    ending = cloudpickle.dumps(value)
            return value
        except FunctionError as error:  # A worker's hang must not be waited for twice.
            ending = pickle.dumps(error)
            raise
        finally:
            self._tell_supervisor(name, ending)

    def _tell_supervisor(self, name: Hashable, ending: bytes | None) -> None:
        assert self.supervisor is not None
        pickle.dump((name, ending), self.supervisor)
        self.supervisor.flush()

    def learn(self, told: bytes, fault: FunctionError | None) -> bool:
        """In the supervisor: take in all that a dead process told it. Returns whether that died within an attempt."""
        messages = io.BytesIO(told)
        endings: dict[Hashable, bytes | None] = {}
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                name, ending = pickle.load(messages)
                endings[name] = ending
        unfinished = [name for name, ending in endings.items() if ending is _UNDER_WAY]
        if unfinished and fault is not None:
            innermost = unfinished[-1]
            endings[innermost] = pickle.dumps(fault)
        self._endings |= endings
        return bool(unfinished)


attempts = AttemptLog()
