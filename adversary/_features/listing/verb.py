"""Gathers what is built in."""

from adversary._features.listing.result import ListedBound, ListedMechanism, ListedName, ListedTruthfulness, Listing
from adversary._files import catalogue
from adversary._models.builtin import SUMMARIES
from adversary._models.objectives import OBJECTIVES


def listing() -> Listing:
    return Listing(
        mechanisms=tuple(_mechanism(name, function.__doc__) for name, function in catalogue.functions().items()),
        models=tuple(ListedName(name, summary) for name, summary in SUMMARIES.items()),
        objectives=tuple(ListedName(name, function.__doc__ or "") for name, function in OBJECTIVES.items()),
        sources=catalogue.published().SOURCES,
    )


def _mechanism(name: str, docstring: str | None) -> ListedMechanism:
    """A built-in mechanism, with all that has been published about it."""
    published = catalogue.published()
    bounds = (*published.PAPER_BOUNDS, *published.OWN_BOUNDS, *published.LITERATURE_BOUNDS)
    truthfulness = (*published.PAPER_TRUTHFULNESS, *published.OWN_TRUTHFULNESS, *published.LITERATURE_TRUTHFULNESS)
    return ListedMechanism(
        name=name,
        title=catalogue.title(name),
        summary=docstring or "",
        bounds=tuple(ListedBound(**claim._asdict()) for claim in bounds if claim.mechanism == name),
        truthfulness=tuple(ListedTruthfulness(**claim._asdict()) for claim in truthfulness if claim.mechanism == name),
    )
