"""The saved result that a figure is made from."""

from collections.abc import Mapping
from pathlib import Path

from adversary._commands.command import FigureKind
from adversary._errors import InputError
from adversary._files.results import read_result
from adversary._results.feature import FEATURES, feature_of
from adversary._results.loading import result_from_dict
from adversary._results.result import Result
from adversary._runs.options import RunOptions


def figure_kinds() -> dict[str, FigureKind]:
    """The figures of all features, by name."""
    return {kind.name: kind for entry in FEATURES.values() for kind in entry.load().figures}


def load_source(figure: str, path: str) -> Result:
    """The result in this file, if `figure` can show it."""
    data = read_result(path)
    kind = str(data["kind"])
    possible: list[str] = []
    if kind in FEATURES:
        saved = result_from_dict(data, path)
        for result in (saved, *_stand_ins(saved)):
            possible += [name for name, other in figure_kinds().items() if other.accepts(result)]
            if figure in possible:
                return result
    remedy = (
        f"Choose from: {', '.join(dict.fromkeys(possible))}." if possible else "Give the result of another command."
    )
    raise InputError(f"{path} is a result of kind {kind[:40]!r}, which `figure {figure}` cannot show. {remedy}")


def _stand_ins(result: Result) -> list[Result]:
    drawn_as = feature_of(result.kind).drawn_as
    return [] if drawn_as is None else [other for other in drawn_as(result) if isinstance(other, Result)]


def refuse_options(path: str, options: Mapping[str, object]) -> None:
    """For a result that is drawn as it was saved: options for computing it would be ignored."""
    for name in options:
        if name not in RunOptions.__annotations__:
            raise InputError(f"{path} is drawn as it was saved, so --{name.rstrip('_')} would change nothing. Drop it.")


def folders_for(path: str | None) -> list[Path]:
    """Where the files that a saved result names may be."""
    return [Path(), Path(path or "").parent]
