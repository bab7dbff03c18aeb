"""Whether a saved result replays."""

from dataclasses import dataclass, field

from adversary._results.result import Result


@dataclass(frozen=True)
class VerifyOptions:
    """What was asked."""

    result: str  # its file, or "The result" if it was passed from Python
    kind: str


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    """What `verify` returns. It is true if `ok` is."""

    kind = "verify"
    _in_repr = ("ok", "problems", "changed", "undecided")
    question: VerifyOptions = field(repr=False)
    ok: bool  # no problem, no changed source, and nothing undecided
    compared: int  # how many values and conditions were replayed
    problems: tuple[str, ...]  # each field that does not replay
    changed: tuple[str, ...]  # each function whose source is not as recorded
    notes: tuple[str, ...]  # what a replay cannot confirm
    undecided: tuple[str, ...] = ()  # each field on which z3 gave up

    def __bool__(self) -> bool:
        return self.ok
