"""Parts of a command that may hang or crash without costing it the others.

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
_AGAIN = b""  # the outcome of an attempt that ended, but is not remembered


class Attempts:
    def __init__(self) -> None:
        self.supervisor: IO[bytes] | None = None
        self._outcomes: dict[Hashable, bytes | None] = {}  # a pickled value or error, or None while it runs

    def run(self, place: Hashable, function: Callable[[], T], remember: bool = True) -> T:
        """Without `remember`, only a fatal end is kept: the function is called for its effects."""
        if self.supervisor is None:
            return function()
        if known := self._outcomes.get(place):
            if isinstance(value := pickle.loads(known), FunctionError):
                raise value
            return value
        self._tell(place, None)
        outcome = _AGAIN
        try:
            value = function()
            if remember:
                import cloudpickle

                with suppress(Exception):
                    outcome = cloudpickle.dumps(value)
            return value
        except FunctionError as error:  # A worker's hang must not be waited for twice.
            outcome = pickle.dumps(error)
            raise
        finally:
            self._tell(place, outcome)

    def _tell(self, place: Hashable, outcome: bytes | None) -> None:
        assert self.supervisor is not None
        pickle.dump((place, outcome), self.supervisor)
        self.supervisor.flush()

    def learn(self, told: bytes, fault: FunctionError | None) -> bool:
        """In the supervisor, when the process has died. Says whether the fault lay within an attempt."""
        messages, heard = io.BytesIO(told), {}
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                place, outcome = pickle.load(messages)
                heard[place] = outcome
        unfinished = [place for place, outcome in heard.items() if outcome is None]
        if unfinished and fault is not None:
            heard[unfinished[-1]] = pickle.dumps(fault)
        self._outcomes |= heard
        return bool(unfinished)


attempts = Attempts()
