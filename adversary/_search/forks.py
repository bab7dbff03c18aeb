"""Which way the `if`s of a mechanism or a model's cost go.

A tape sees only comparisons of locations and other searched numbers. A test of a count, a group or a label leaves no
trace there, but it shows here. One that has only ever gone one way guards code that the search has not yet seen.
"""

import dis
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FrameType
from typing import TypeAlias

from adversary._numbers.tape import is_users

Turn: TypeAlias = tuple[int, int]  # a fork, by a checksum of its place in the code, and the offset that came next
_Tracer: TypeAlias = Callable[[FrameType, str, object], "_Tracer | None"]


def one_way_forks(turns: set[Turn]) -> list[int]:
    """The forks that went the same way in all of these turns, in order."""
    ways = Counter(fork for fork, _ in turns)
    return sorted(fork for fork, count in ways.items() if count == 1)


@contextmanager
def recording_turns(turns: set[Turn]) -> Iterator[None]:
    """Add the turns that users' code takes. Meanwhile a debugger's own trace function is put aside."""

    def on_call(frame: FrameType, event: str, argument: object) -> _Tracer | None:
        forks = _forks(frame.f_code) if is_users(frame) else None
        if not forks:
            return None
        at_fork = None

        def on_step(frame: FrameType, event: str, argument: object) -> _Tracer:
            nonlocal at_fork
            if event == "opcode":
                fork = forks.get(frame.f_lasti)
                if at_fork is not None and fork != at_fork:
                    turns.add((at_fork, frame.f_lasti))
                at_fork = fork
            return on_step

        frame.f_trace = on_step  # From Python 3.13 on, this must come first.
        frame.f_trace_opcodes = True
        return on_step

    previous = sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # Python 3.12 reports no steps unless a frame has asked beforehand.
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(previous)


@lru_cache(maxsize=1024)
def _forks(code: CodeType) -> dict[int, int]:
    """The checksum of each conditional jump, by its offset and by those of its prefixes."""
    identity = zlib.crc32(code.co_qualname.encode() + code.co_code)
    forks = {}
    offsets = []
    for instruction in dis.get_instructions(code):
        offsets.append(instruction.offset)
        if "JUMP" in instruction.opname and "_IF_" in instruction.opname:
            forks.update(dict.fromkeys(offsets, zlib.crc32(str(instruction.offset).encode(), identity)))
        if instruction.opname != "EXTENDED_ARG":
            offsets = []
    return forks
