"""A saved check: each claim in it."""

from pathlib import Path

from adversary._features.check.result import Check
from adversary._results.audit import Audit


def replay(saved: Check, audit: Audit) -> None:
    audit.folders = beside_claims(saved, audit.folders)
    for index, claim in enumerate(saved.claims):
        with audit.at(f"claims[{index}]"):
            audit.result(claim)
    all_pass = all(claim.ok for claim in saved.claims)
    audit.same("ok", saved.ok, all_pass and not saved.run.interrupted)


def beside_claims(saved: Check, folders: list[Path]) -> list[Path]:
    """The folders in which to look for users' files. A claim names them relative to the claims file."""
    home = Path(saved.question.file or "").parent
    return [*(folder / home for folder in folders), *folders]
