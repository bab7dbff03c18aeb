"""Writes the paper's figures and tables: from new searches, or from the saved results of an earlier run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Unpack

from adversary._errors import InputError, read_choice
from adversary._features.figure.result import Written
from adversary._files.results import well_formed
from adversary._files.saving import reserve
from adversary._paper.figure_set.results import possible_kinds, results
from adversary._render.page import IMAGES
from adversary._results import formats
from adversary._results.feature import feature_of
from adversary._results.loading import load_result
from adversary._results.result import Result, with_drawing
from adversary._runs.notes import RunNotes
from adversary._runs.options import RunOptions


def figure_set(
    out: Path,
    format: str = "pdf",
    width: str = "one-column",
    source: Path | None = None,
    seed: int | None = None,
    budget: int | None = None,
    **run: Unpack[RunOptions],
) -> Written:
    """Writes the set into `out`, with its results in `out/results`. With `source`, it only draws the results there."""
    image_formats = [suffix.removeprefix(".") for suffix in IMAGES]
    suffixes = [f".{read_choice('--format', name, image_formats)}" for name in format.split(",")]
    if source is not None:
        if seed is not None or budget is not None:
            raise InputError("--from draws saved results, so --seed and --budget would change nothing. Drop them.")
        saved = _saved_results(source)
        _reserve_drawings({name: result.kind for name, result in saved.items()}, out, suffixes)
        return Written(files=tuple(map(str, _draw_all(saved, out, suffixes, width))))

    for name in possible_kinds():
        reserve("--out", _result_file(out, name), ".json")
    _reserve_drawings(possible_kinds(), out, suffixes)
    found: dict[str, Result] = {}
    notes = RunNotes()
    for name, result in results(seed or 0, budget, **run):
        if result.run.interrupted:  # A part that was cut short must not replace a whole one.
            notes = RunNotes(interrupted=True)
            break
        found[name] = with_drawing(result)
        formats.save(found[name], _result_file(out, name))
    files = [*(_result_file(out, name) for name in found), *_draw_all(found, out, suffixes, width)]
    return Written(run=notes, files=tuple(map(str, files)))


def _result_file(out: Path, name: str) -> Path:
    return out / "results" / f"{name}.json"


def _saved_results(folder: Path) -> dict[str, Result]:
    paths = sorted(folder.glob("*.json")) or sorted(folder.glob("results/*.json"))
    if not paths:
        raise InputError(f"{folder} holds no saved results. Give the folder `results` of an earlier run.")
    return {path.stem: load_result(path) for path in paths}


def _reserve_drawings(kinds: Mapping[str, str], folder: Path, suffixes: Sequence[str]) -> None:
    for name, kind in kinds.items():
        for file, _ in _drawings(name, kind, suffixes):
            reserve("--out", folder / file, Path(file).suffix)


def _drawings(
    name: str, kind: str, suffixes: Sequence[str]
) -> Iterator[tuple[str, Callable[[Result, Path, str], None]]]:
    """The name of each file that is made of one result, and the function that writes it."""
    for suffix in formats.figure_suffixes(kind):
        if suffix == ".tex":
            yield f"{name}-tikz.tex", formats.save_figure
        elif suffix in suffixes:
            yield f"{name}{suffix}", formats.save_figure
    feature = feature_of(kind)
    if feature.latex is not None:
        yield f"{name}-text.tex", formats.save
    elif feature.tables is not None:
        yield f"{name}-table.tex", formats.save


def _draw_all(found: Mapping[str, Result], folder: Path, suffixes: Sequence[str], width: str) -> Iterator[Path]:
    for name, result in found.items():
        with well_formed(f"{name}.json"):
            drawable = with_drawing(result, [Path()])
            for file, save in _drawings(name, result.kind, suffixes):
                save(drawable, folder / file, width)
                yield folder / file
