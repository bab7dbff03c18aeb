"""The record in which a feature tells the rest of the program what it can do, and the look-up of features by kind."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:  # `import adversary` registers every feature, and must load none of their parts.
    from pathlib import Path

    from adversary._commands.command import Command, FigureKind
    from adversary._render.blocks import Block
    from adversary._render.plots.plot import Plot
    from adversary._render.tabular import Table
    from adversary._results.audit import Audit
    from adversary._results.encoding import Document
    from adversary._results.witness import ExportableWitness

R = TypeVar("R")


# No dataclass: that module loads slowly, and this one is imported before the command line is ready for Ctrl-C.
class Feature(NamedTuple, Generic[R]):
    """A kind of result, and what can be done with one. A feature leaves out the parts that it does not have."""

    result: type[R]
    text: Callable[[R], Iterable[Block]] | None = None  # for a terminal
    replay: Callable[[R, Audit], None] | None = None  # for `verify`: computes again what needs no search
    tables: Callable[[R], list[Table]] | None = None  # for Markdown and booktabs; CSV takes the first
    latex: Callable[[R], str] | None = None  # paragraphs, which are saved as .tex in place of the tables
    tikz: Callable[[R], str] | None = None
    plot: Callable[[], Plot[R]] | None = None  # imports the figure's module, since matplotlib loads slowly
    # Adds the curves that the figure needs. Users' files are loaded from the folders, if the result has lost them.
    with_drawing: Callable[[R, Sequence[Path]], R] | None = None
    figures: tuple[FigureKind, ...] = ()  # its sub-commands of `figure`
    drawn_as: Callable[[R], Sequence[Document]] | None = None  # the results that `figure` may show in its place
    witness: Callable[[R], ExportableWitness | None] | None = None  # for `export`; None if the result has none
    # For `export` of a result that holds several claims: the one with this text in its name, and where its files
    # may be, given where the whole result's may be.
    choose_claim: Callable[[R, str | None, list[Path]], tuple[Document, list[Path]]] | None = None
    command: Command[R] | None = None


class Entry(NamedTuple):
    """A feature before it is loaded."""

    summary: str | None  # of its command, for --help; None if it has none
    load: Callable[[], Feature[Any]]


FEATURES: dict[str, Entry] = {}  # by kind, which is also the command's name. `adversary/_registry.py` fills it.


def feature(kind: str, command: str | None = None) -> Callable[[Callable[[], Feature[R]]], None]:
    """Registers the function that loads a feature. `command` says in a few words what its command does."""

    def register(load: Callable[[], Feature[R]]) -> None:
        FEATURES[kind] = Entry(command, cache(load))

    return register


def feature_of(kind: str) -> Feature[Any]:
    return FEATURES[kind].load()
