"""A script for a referee."""

from dataclasses import dataclass

from adversary._results.result import Result


@dataclass(frozen=True, kw_only=True)
class ExportedScript(Result):
    kind = "export"
    source: str
    path: str | None  # where it goes, since it finds the user's files from there; None if it is printed
