"""A saved check: each claim in it."""

from pathlib import Path

from adversary._results.audit import Audit
from adversary._runs.runner import Data


def replay(saved: Data, audit: Audit) -> None:
    audit.folders = beside_claims(saved, audit.folders)
    for index, claim in enumerate(saved["claims"]):
        with audit.at(f"claims[{index}]"):
            audit.result(claim)
    passed = all(claim["failure"] is None for claim in saved["claims"])
    audit.same(saved, {"ok": passed and not saved.get("interrupted")})


def beside_claims(saved: Data, folders: list[Path]) -> list[Path]:
    """A claim names its files relative to the claims file."""
    home = Path(saved["question"]["file"] or "").parent
    return [*(folder / home for folder in folders), *folders]
