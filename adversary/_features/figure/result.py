"""The files that `figure` has written."""

from dataclasses import dataclass

from adversary._results.result import Result


@dataclass(frozen=True, kw_only=True)
class Written(Result):
    kind = "figure"
    files: tuple[str, ...]
    warnings: tuple[str, ...] = ()
