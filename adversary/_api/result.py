"""What all results share: their JSON form, and how they show themselves."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import Outcome, map_outcome
from adversary._domains.profile import Profile
from adversary._errors import InputError, brief
from adversary._numbers.rationals import format_exact, to_fraction
from adversary._search.effort import Effort
from adversary._version import __version__

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Result:
    """Numbers are `Fraction`s, or `math.inf`."""

    _kind: ClassVar[str]
    _record: Mapping[str, Any] = field(repr=False, hash=False)  # what it takes to ask the question again
    _subject: Any = field(default=None, repr=False, compare=False)  # the functions themselves, for drawing curves

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, in which exact numbers are strings."""
        return {
            "format": FORMAT,
            "kind": self._kind,
            **encode(self._record),
            **encode(self),
            "versions": {**_versions()},
        }

    def __str__(self) -> str:
        from adversary._render.terminal import as_text

        return as_text(self.to_dict())

    def plot(
        self, ax: "Axes | None" = None, *, width: str | float = "one-column", name: str | Sequence[str] | None = None
    ) -> "Axes":
        """Draw the natural figure on `ax`, or on a new pyplot figure of this width. `name` renames the mechanism."""
        from matplotlib.axes import Axes

        from adversary._render import canvas, formats

        if not formats.has("figures", self._kind):
            raise InputError(f"A result of kind {self._kind} has no figure. Print it instead.")
        if ax is not None and not isinstance(ax, Axes):
            raise InputError(f"plot takes a matplotlib Axes, not {brief(ax)}. To write a file, call save(path).")
        inches, data = formats.read_width(width), self._drawable(name)
        return canvas.figure(data, inches, managed=True) if ax is None else canvas.draw(data, ax)

    def save(
        self, path: str | Path, *, width: str | float = "one-column", name: str | Sequence[str] | None = None
    ) -> None:
        """Write the result as `--out` does: JSON, or by its suffix a table, a LaTeX paragraph or the figure.

        An earlier output is replaced. A file that is read-only, or of another kind, raises an InputError.
        """
        from adversary._api import rendering

        data = self._drawable(name) if rendering.is_image(path) else rendering.renamed(self.to_dict(), name)
        rendering.save(data, path, width)

    def _drawable(self, name: str | Sequence[str] | None = None) -> dict[str, Any]:
        from adversary._api import rendering

        return rendering.with_drawing(rendering.renamed(self.to_dict(), name), self._subject)

    def _repr_html_(self) -> str:
        from adversary._render import notebook

        return notebook.html(self._drawable())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_subject": None}  # A lambda cannot be pickled, and the result must be.


def encode(value: Any) -> Any:
    match value:
        case Profile():
            return value.to_dict()
        case Lottery():
            return {"lottery": encode(value.draws)}
        case Fraction():
            return format_exact(value)
        case float() if math.isinf(value):
            return "inf" if value > 0 else "-inf"
        case Mapping():
            return {key: _nested(item) for key, item in value.items()}
        case tuple() | list():
            return list(map(_nested, value))
    if dataclasses.is_dataclass(value):
        return encode({f.name: getattr(value, f.name) for f in dataclasses.fields(value) if f.name[0] != "_"})
    return value


def _nested(value: Any) -> Any:
    """A result inside another stays whole, so that it can be replayed or drawn alone."""
    return value.to_dict() if isinstance(value, Result) else encode(value)


def public_outcome(outcome: Outcome) -> Any:
    """As a mechanism would return it: a location, a tuple of them, or a Lottery."""
    draws = map_outcome(outcome, to_fraction)
    return draws[0][1] if len(draws) == 1 else Lottery(draws)


@cache
def _versions() -> dict[str, str]:
    import platform
    from importlib.metadata import version

    libraries = {name: version(name) for name in ("numpy", "scipy", "cma")}
    return {"adversary": __version__, "python": platform.python_version(), **libraries}


def effort_record(effort: Effort) -> dict[str, Any]:
    return encode(effort.record())
