"""What is built in, with the published claims."""

from dataclasses import dataclass
from typing import Any

from adversary._files import catalogue
from adversary._models.builtin import SUMMARIES
from adversary._models.objectives import OBJECTIVES
from adversary._results.result import Result


@dataclass(frozen=True, kw_only=True)
class Listing(Result):
    _kind = "list"
    mechanisms: list[dict[str, Any]]
    models: list[dict[str, Any]]
    objectives: list[dict[str, Any]]
    sources: dict[str, str]


def listing() -> Listing:
    data = catalogue.published()
    bounds = (*data.PAPER_BOUNDS, *data.OWN_BOUNDS, *data.LITERATURE_BOUNDS)
    truthfulness = (*data.PAPER_TRUTHFULNESS, *data.OWN_TRUTHFULNESS, *data.LITERATURE_TRUTHFULNESS)
    return Listing(
        _record={},
        mechanisms=[
            {
                "name": name,
                "title": catalogue.title(name),
                "summary": function.__doc__ or "",
                "bounds": [claim._asdict() for claim in bounds if claim.mechanism == name],
                "truthfulness": [claim._asdict() for claim in truthfulness if claim.mechanism == name],
            }
            for name, function in catalogue.functions().items()
        ],
        models=[{"name": name, "summary": summary} for name, summary in SUMMARIES.items()],
        objectives=[{"name": name, "summary": function.__doc__ or ""} for name, function in OBJECTIVES.items()],
        sources=data.SOURCES,
    )
