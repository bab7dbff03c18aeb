"""The files that `init` wrote."""

from dataclasses import dataclass

from adversary._results.result import Result


@dataclass(frozen=True, kw_only=True)
class StarterFiles(Result):
    kind = "init"
    mechanism_file: str
    claims_file: str
