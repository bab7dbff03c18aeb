"""Which objects are sources of random numbers, and what replaces each in a copy.

A generator that is seeded inside a call gives the same numbers in each call, so it stays the real one.
"""

import os
import random
import secrets
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from adversary._usercode.draws.branches import current, note_seed, running
from adversary._usercode.draws.python_generators import Draws, PythonRandom, refusing
from adversary._usercode.library.builtin import standing_for

SOURCES_OF_CHANCE = {"random", "secrets", "urandom", "getrandom"}  # Code that has none of these words cannot draw.
_FROM_THE_SYSTEM: list[object] = [
    os.urandom,
    secrets.randbelow,
    secrets.token_bytes,
    secrets.token_hex,
    secrets.token_urlsafe,
]
if sys.platform == "linux":
    _FROM_THE_SYSTEM.append(os.getrandom)
_ROUTINES = "method", "function", "builtin_function_or_method", "cython_function_or_method"


def _lasting(ours: Draws, make_real: Callable[..., object], owner: object, name: str) -> Callable[..., object]:
    """A method of a generator that outlives the call."""

    def method(*arguments: object, **keywords: object) -> object:
        seeded = current().seeded
        if name == "seed":
            is_given = any(seed is not None for seed in (*arguments, *keywords.values()))
            if is_given:
                note_seed(arguments, keywords)
            seeded[id(owner)] = make_real(*arguments, **keywords) if is_given else ours
            return None
        return getattr(seeded.get(id(owner), ours), name)(*arguments, **keywords)

    return method


class _Lasting:
    """The stand-in for a generator that outlives the call."""

    def __init__(self, method: Callable[[str], object]) -> None:
        self._method = method

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return self._method(name)


def _stand_in(kind: type, exact: bool) -> tuple[Draws, Callable[..., object]] | None:
    """For a class of generators: ours, and how to make a real one from a seed."""
    if kind in (random.Random, random.SystemRandom):
        return PythonRandom(exact), kind
    if issubclass(kind, random.Random):
        return Draws(exact), kind  # It may have changed any method, so each is refused.
    if kind.__module__.startswith("numpy.random") and kind.__name__ in ("Generator", "RandomState"):
        from adversary._usercode.draws.numpy_generators import NumpyRandom

        return NumpyRandom(exact), kind
    return None


def _constructor(ours: Draws, make_real: Callable[..., object]) -> Callable[..., object]:
    """The stand-in for a function that makes a generator: ours without a seed, and a real one with a seed."""

    def make(seed: object = None) -> object:
        if isinstance(seed, Draws | _Lasting):
            return seed
        if seed is None or make_real is random.SystemRandom:  # That one ignores its seed.
            return ours
        note_seed(seed)
        return make_real(seed)

    return make


def replacing(value: object, exact: bool) -> object | None:
    """The stand-in for a generator, one of its methods or its class. None for anything else."""
    if isinstance(value, type):
        if any(base.__name__ == "BitGenerator" for base in value.__mro__):  # Without a seed, it is no seed itself.
            return standing_for(value, lambda seed=None: None if seed is None else value(seed))
        found = _stand_in(value, exact)
        return None if found is None else standing_for(value, _constructor(*found))
    if found := _stand_in(type(value), exact):
        return _Lasting(partial(_lasting, *found, value))
    if not callable(value) or type(value).__name__ not in _ROUTINES:
        return None
    owner = getattr(value, "__self__", None)
    name = getattr(value, "__name__", "")
    if any(value is function for function in _FROM_THE_SYSTEM):
        return refusing(name)
    if found := _stand_in(type(owner), exact):
        return _lasting(*found, owner, name)
    if str(getattr(value, "__module__", "")).startswith("numpy.random"):
        import numpy as np

        from adversary._usercode.draws.numpy_generators import NumpyRandom

        if name == "default_rng":
            return _constructor(NumpyRandom(exact), value)
        any_method: Any = np.random.rand  # of the generator behind all of numpy.random's functions
        return _lasting(NumpyRandom(exact), np.random.RandomState, any_method.__self__, name)
    return None


def shiftable(function: object) -> object:
    """For a clock in seconds, one that a branch can put forward. Anything else is returned as it is."""
    for clock in (time.time, time.monotonic, time.perf_counter):
        if function is clock:
            return partial(_read_clock, clock)
    return function


def _read_clock(clock: Callable[[], float]) -> float:
    shift = 0 if running.branch is None else running.branch.clock_shift
    return clock() + shift


def global_states() -> object:
    """The states of the generators that libraries draw from, where we cannot follow."""
    numpy = sys.modules.get("numpy.random")
    torch = sys.modules.get("torch")
    states: list[object] = [random.getstate()]
    if numpy is not None:
        _, words, *rest = numpy.get_state()
        states += [words.tobytes(), rest]
    if torch is not None and hasattr(torch, "get_rng_state"):
        states.append(torch.get_rng_state().tolist())
    return states
