"""The base of all results. A result is a dataclass whose fields are those of its JSON."""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeVar, Unpack

from adversary._errors import InputError, brief, unknown
from adversary._files.fields import INLINE, OPTIONAL
from adversary._questions.records import MechanismRecord
from adversary._questions.subject import Subject
from adversary._render import mathematics
from adversary._render.blocks import Block
from adversary._render.chart_options import ChartOptions
from adversary._render.page import is_image, read_width
from adversary._results import formats
from adversary._results.encoding import Document, encode_document
from adversary._results.feature import feature_of
from adversary._results.short import ShortRepr
from adversary._runs.notes import RunNotes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

R = TypeVar("R", bound="Result")


@dataclass(frozen=True, kw_only=True)
class Drawing:
    """What a figure shows beyond its result, such as cost curves. Saved with it, it is drawn without users' code."""

    missing: str | None = field(default=None, metadata=OPTIONAL)  # why there are no curves


class _Printer(Protocol):
    """IPython's."""

    def text(self, text: str, /) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Result(ShortRepr, Document):
    """What a verb returns. Its numbers are `Fraction`s, or `math.inf`."""

    run: RunNotes = field(default=RunNotes(), repr=False, metadata=INLINE)
    drawing: Drawing | None = field(default=None, repr=False, compare=False, metadata=OPTIONAL)
    _folders: tuple[Path, ...] = field(default=(), repr=False, compare=False)  # where its code may be, after `load`

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, in which exact numbers are strings."""
        return encode_document(self)

    def __str__(self) -> str:
        from adversary._render import terminal

        return terminal.as_text(text_of(self))

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        width: str | float = "one-column",
        name: str | Sequence[str] | None = None,
        math: bool = False,
        **chart: Unpack[ChartOptions],
    ) -> "Axes":
        """Draw the natural figure on `ax`, or on a new pyplot figure of this width.

        `name` renames the mechanism, or each curve of a sweep. With `math`, `$...$` in a name or label is mathematics.
        A sweep also takes `xlim` and `ylim`, such as "1..2" or (1, None); `reference` and `vline`, one or more lines
        such as "2-2/n" or "lower bound=14/9"; and the texts `xlabel`, `ylabel` and `title`.
        """
        from matplotlib.axes import Axes

        from adversary._render.plots import canvas

        load_plot = feature_of(self.kind).plot
        if load_plot is None:
            raise InputError(f"A result of kind {self.kind} has no figure. Print it instead.")
        if ax is not None and not isinstance(ax, Axes):
            raise InputError(f"plot takes a matplotlib Axes, not {brief(ax)}. To write a file, call save(path).")
        inches = read_width(width)
        drawable = with_drawing(restyled(self, name, math, chart), self._folders)
        if ax is None:
            return canvas.figure(load_plot(), drawable, inches, managed=True)
        return canvas.draw(load_plot(), drawable, ax)

    def save(
        self,
        path: str | Path,
        *,
        width: str | float = "one-column",
        name: str | Sequence[str] | None = None,
        math: bool = False,
        **chart: Unpack[ChartOptions],
    ) -> None:
        """Write the result to `path` as `--out` does: JSON, or by its suffix a table, a LaTeX paragraph or the figure.

        An earlier output is replaced. A file that is read-only, or of another kind, raises an InputError.
        `width`, `name`, `math` and the keywords for a sweep are those of `plot`.
        """
        result = restyled(self, name, math, chart)
        if is_image(path):
            result = with_drawing(result, self._folders)
        formats.save(result, path, width)

    def _repr_html_(self) -> str:
        from adversary._render import notebook

        if feature_of(self.kind).plot is None or not self._has_something_to_draw():
            return notebook.html(str(self))
        return notebook.html(str(self), formats.as_image(with_drawing(self), ".png", notebook.WIDTH))

    def _repr_pretty_(self, printer: _Printer, cycle: bool) -> None:
        printer.text(str(self))

    def _has_candidates(self) -> bool:
        return False

    def _has_something_to_draw(self) -> bool:
        return True

    def _count_mechanisms(self) -> int:
        """How many names `renamed` takes."""
        return 0

    def _own_titles(self) -> list[str]:
        """The names that the user gave when it was made."""
        return []

    def _with_titles(self, titles: Sequence[str]) -> Self:
        return self

    def _with_chart(self, chart: ChartOptions, math: bool) -> Self:
        if chart:
            raise InputError(
                f"Only a sweep takes {', '.join(chart)}. Drop that, or change the Axes that `plot` returns."
            )
        return self


@dataclass(frozen=True, kw_only=True)
class MechanismResult(Result):
    """A result about one mechanism."""

    mechanism: MechanismRecord = field(repr=False, metadata=INLINE)
    _subject: Subject | None = field(default=None, repr=False, compare=False)  # the functions, for drawing curves

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_subject": None}  # A lambda cannot be pickled, and the result must be.

    def _count_mechanisms(self) -> int:
        return 1

    def _with_titles(self, titles: Sequence[str]) -> Self:
        return dataclasses.replace(self, mechanism=dataclasses.replace(self.mechanism, title=titles[0]))


def folders_of(result: Result) -> tuple[Path, ...]:
    """Where to look for the files that a loaded result names."""
    return result._folders


def subject_of(result: MechanismResult) -> Subject | None:
    """The functions that a result was computed with. It has lost them if it was saved or pickled."""
    return result._subject


def text_of(result: Result) -> Iterator[Block]:
    """The result as lines and tables for a terminal."""
    text = feature_of(result.kind).text
    if text is not None:
        yield from text(result)
    if result.run.interrupted:
        yield "The run was interrupted, so this is only the best so far."
    elif result.run.out_of_time:
        yield "The time ran out, so another run may go differently."


def renamed(result: R, names: str | Sequence[str] | None) -> R:
    """The result with these names for its mechanisms, in order."""
    titles = read_names(names, math=False)
    if not titles:
        return result
    wanted = result._count_mechanisms()
    are_words = all(isinstance(title, str) and title for title in titles)
    if not are_words or len(titles) != wanted or len(set(titles)) != wanted:
        raise InputError(f"This result takes {wanted} name(s), one for each mechanism and no two alike.")
    return result._with_titles(titles)


def restyled(result: R, names: str | Sequence[str] | None, math: bool, chart: ChartOptions) -> R:
    """The result as the user wants it shown."""
    for keyword in chart.keys() - ChartOptions.__annotations__.keys():
        raise unknown("keyword", keyword, ["width", "name", "math", *ChartOptions.__annotations__])
    return renamed(result._with_chart(chart, math), read_names(names or result._own_titles(), math))


def read_names(names: str | Sequence[str] | None, math: bool) -> list[str]:
    """The names as a list. With `math`, what stands between dollar signs becomes a formula."""
    listed = [names] if isinstance(names, str) else list(names or ())
    return [mathematics.marked(name, "--name") if math and isinstance(name, str) else name for name in listed]


def needs_drawing(result: Result, path: str | Path) -> bool:
    """Whether the result's figure, in the format of this file, shows anything that only users' code can tell."""
    return is_image(path) or result._has_candidates()


def with_drawing(result: R, folders: Sequence[Path] = ()) -> R:
    """The result with all that its figure needs. No search is run. Users' files may be loaded from `folders`."""
    add_drawing = feature_of(result.kind).with_drawing
    if add_drawing is None or result.drawing is not None:
        return result
    drawn: R = add_drawing(result, folders)
    return drawn
