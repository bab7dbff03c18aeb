"""Whether a result rests on exact arithmetic, and how it says so where it does not."""

from typing import Literal, Protocol, TypeAlias

Evidence: TypeAlias = Literal["exact", "float"]  # "float" if a function had to run on floats


class HasEvidence(Protocol):
    @property
    def evidence(self) -> Evidence | None: ...
    @property
    def evidence_reason(self) -> str | None: ...


def evidence_for(reason: str | None) -> Evidence:
    """`reason` says why floats were needed, if they were."""
    return "float" if reason else "exact"


def float_warning(result: HasEvidence) -> list[str]:
    """The line for a terminal, if one is due."""
    return [f"Float evidence, not exact: {result.evidence_reason}."] if result.evidence == "float" else []


def float_caption(*results: HasEvidence) -> str:
    """The end of a figure's title."""
    return ", in floating point" if any(result.evidence == "float" for result in results) else ""


def float_caveat(result: HasEvidence) -> str:
    """The sentence for a paper."""
    return "These values were computed in floating point, and are not exact." if result.evidence == "float" else ""
