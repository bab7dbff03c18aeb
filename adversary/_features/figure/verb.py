"""Figures and tables from saved results. Each function writes files, and returns their names."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from adversary._errors import InputError
from adversary._files.results import read_result, well_formed
from adversary._files.saving import reserve, write_atomically
from adversary._render import page
from adversary._render.terminal_text import Data
from adversary._results import formats
from adversary._results.result import Result
from adversary._runs.options import RunOptions

SOURCES = {  # the kinds of result that each figure is made from
    "instance": ("search", "evaluate"),
    "lie": ("misreport",),
    "bounds": ("report",),
    "sweep": ("sweep",),
    "landscape": ("landscape", "search", "evaluate"),
    "convergence": ("convergence", "search"),
    "aversion": ("aversion",),
    "lower-bound": ("lower-bound",),
    "witness": ("search", "evaluate", "misreport", "lower-bound"),
}


@dataclass(frozen=True, kw_only=True)
class Written(Result):
    _kind = "figure"
    files: tuple[str, ...]
    warnings: tuple[str, ...] = ()


def figure(
    what: str,
    source: str | None,
    out: str,
    *,
    data: str | None = None,
    width: object = "one-column",
    names: Sequence[str] | None = None,
    **options: Any,
) -> Written:
    """One figure or table. `data` is where to save all that it shows. `options` are for computing what is not saved."""
    suffix = Path(out).suffix.lower()
    reserve("--out", out, suffix)
    if data:
        reserve("--data", data, ".json")
    if options.get("time") is not None and formats.is_image(out):
        import_module("adversary._render.plots.canvas")  # matplotlib is slow to load, and --time has to cover that.
    with well_formed(source):
        result = formats.renamed(_result(what, source, options), names)
        if data or formats.is_image(out):
            result = formats.with_drawing(result, folders=_folders(source))
        if data:
            formats.save(result, data)
        if what == "table":
            write_atomically(out, page.as_table(result, page.suffix_among(out, page.TABLES)), suffix)
        elif what == "witness":
            write_atomically(out, page.as_text(result, page.suffix_among(out, (".tex",))), suffix)
        else:
            formats.save_figure(result, out, width)
    missing = result.get("drawing", {}).get("missing")
    warnings = (f"The figure has no curves. {missing}",) * bool(missing)
    searched = what == "convergence" and not _is_saved(source)
    notes: Data = {key: result[key] for key in ("interrupted", "resumed_tasks") if key in result and searched}
    return Written(_record=notes, files=(out, *([data] if data else [])), warnings=warnings)


def _is_saved(source: str | None) -> bool:
    """Or else it names a mechanism."""
    return str(source).lower().endswith(".json")


def _folders(source: str | None) -> list[Path]:
    return [Path(), Path(source or "").parent]


def _result(what: str, source: str | None, options: dict[str, Any]) -> Data:
    if source is None:
        from adversary._paper.aversion.verb import aversion

        return aversion().to_dict()
    if what == "convergence" and not _is_saved(source):
        from adversary._features.convergence.verb import convergence

        return convergence(source, **options).to_dict()
    saved = _counterexample(read_result(source))
    _check_kind(what, source, saved["kind"])
    if what == "landscape" and saved["kind"] != what:
        from adversary._features.heatmap.verb import landscape

        return landscape(saved, formats.reload(saved, _folders(source)), **options).to_dict()
    if unused := [name for name in options if name not in RunOptions.__annotations__]:
        raise InputError(f"{source} is drawn as it was saved, so --{unused[0]} would change nothing. Drop it.")
    if what == "convergence" and saved["kind"] != what:
        from adversary._features.convergence.verb import of_search

        return of_search(saved)
    return saved


def _counterexample(saved: Data) -> Data:
    """A refuted claim is drawn as the evaluation or the lie that refutes it."""
    if saved["kind"] != "prove" or saved["verdict"] != "refuted":
        return saved
    return saved["evaluation"] or saved | {"kind": "misreport", "found": True, "largest": None, "responses": None}


def _check_kind(what: str, source: str, kind: str) -> None:
    able = [name for name, kinds in SOURCES.items() if kind in kinds] + ["table"] * page.has("tables", kind)
    if what not in able:
        remedy = f"Choose from: {', '.join(able)}." if able else "Give the result of another command."
        raise InputError(f"{source} is a result of kind {kind[:40]!r}, which `figure {what}` cannot show. {remedy}")


def verb(
    out: Path, suffixes: Sequence[str], width: object = "one-column", source: Path | None = None, **options: Any
) -> Written:
    """The whole set, with its results in `out/results`; or redrawn from the results in `source`."""
    from adversary._paper.figure_set import verb

    files, notes = [], {}
    if source is not None and options.keys() & {"seed", "budget"}:
        raise InputError("--from draws saved results, so --seed and --budget would change nothing. Drop them.")
    found = {} if source is None else verb.saved_results(source)
    verb.reserve_files(found, out, suffixes)
    for name, result in verb.results(**options) if source is None else ():
        if result.get("interrupted"):  # A part that was cut short must not replace a whole one.
            notes = {"interrupted": True}
            break
        found[name] = formats.with_drawing(result)
        files.append(out / "results" / f"{name}.json")
        formats.save(found[name], files[-1])
    files += verb.draw_all(found, out, suffixes, width)
    return Written(_record=notes, files=tuple(map(str, files)))
