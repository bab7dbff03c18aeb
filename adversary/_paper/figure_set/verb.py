"""The whole set of figures and tables for Peng and Zhou's paper: first the results, then the files made of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from time import time as clock
from typing import Any

from adversary._errors import InputError
from adversary._features.convergence.verb import convergence
from adversary._features.heatmap.verb import landscape
from adversary._features.sweep.verb import sweep
from adversary._files import catalogue
from adversary._files.results import read_result, well_formed
from adversary._files.saving import reserve
from adversary._numbers.rationals import to_float
from adversary._numbers.reading import read_number
from adversary._paper.aversion.verb import aversion
from adversary._paper.report.verb import report
from adversary._render import page
from adversary._render.terminal_text import Data
from adversary._results import formats
from adversary._runs import options as running

# The evaluations for each search in a part, and the share of --time by which it ends. The rest is for drawing.
_EFFORTS = {
    "bounds": (4000, 0.3),
    "sweep-agents": (600, 0.36),
    "sweep-groups": (1400, 0.45),
    "sweep-alpha": (1400, 0.6),
    "convergence": (2500, 0.75),
}
_SHOWCASE = "lof"  # the mechanism of the landscape and of the convergence plot


def results(
    seed: Any = 0, budget: Any = None, time: Any = None, run_dir: Any = None, **run: Any
) -> Iterator[tuple[str, Data]]:
    """Each result, by the name of its files. Each search has a journal of its own, and its share of the time."""
    seconds = None if time is None else to_float(read_number(time, "--time"))
    started = clock()

    def effort(name: str) -> dict[str, Any]:
        default, share = _EFFORTS[name]
        spent = clock() - started if running.command_started is None else 0  # A command's verbs count from its start.
        return {
            "seed": seed,
            "budget": default if budget is None and seconds is None else budget,
            "time": seconds and max(seconds * share - spent, seconds / 100),
            "run_dir": run_dir and Path(run_dir) / name,
            **run,
        }

    yield "aversion", aversion().to_dict()
    table = report(agents="2..5", **effort("bounds")).to_dict()
    yield "bounds", table
    rows = [row for row in table["rows"] if row["bound"] not in ("1", "inf")]
    yield from ((f"instance-{row['mechanism']}", row["search"]) for row in rows)
    lies = {cell["mechanism"]: cell["misreport"] for cell in reversed(table["lies"]) if cell["found"]}
    yield from ((f"lie-{mechanism}", lie) for mechanism, lie in reversed(lies.items()))
    for_social, for_max = ([row["mechanism"] for row in rows if row["objective"] == name] for name in ("social", "max"))
    small: dict[str, Any] = {"objective": "max", "agents": 3}
    sweeps: dict[str, tuple[list[str], dict[str, Any]]] = {
        "sweep-agents": (for_social, {"agents": "2..12"}),
        "sweep-groups": (for_max, {"over": "groups", **small}),
        "sweep-alpha": (for_max, {"over": "alpha", "values": "0,1/8,1/4,1/2,2/3,1", "groups": 2, **small}),
    }
    for name, (mechanisms, options) in sweeps.items():
        yield name, sweep(mechanisms, **options, **effort(name)).to_dict()
    showcase = next(row["search"] for row in rows if row["mechanism"] == _SHOWCASE)
    yield "landscape", landscape(showcase, formats.reload(showcase, ()), **run).to_dict()
    yield "convergence", convergence(_SHOWCASE, seeds=3, **small, **effort("convergence")).to_dict()


def saved_results(folder: Path) -> dict[str, Data]:
    paths = sorted(folder.glob("*.json")) or sorted(folder.glob("results/*.json"))
    if not paths:
        raise InputError(f"{folder} holds no saved results. Give the folder `results` of an earlier run.")
    return {path.stem: read_result(path) for path in paths}


def reserve_files(saved: Mapping[str, Data], folder: Path, suffixes: Sequence[str]) -> None:
    """Declare each file that may be made of the saved results. Without any, the results will be written too."""
    kinds = {name: result["kind"] for name, result in saved.items()}
    if not saved:
        kinds = _kinds()
        for name in kinds:
            reserve("--out", folder / "results" / f"{name}.json", ".json")
    for name, kind in kinds.items():
        for file, _ in _files(name, kind, suffixes):
            reserve("--out", folder / file, Path(file).suffix)


def _kinds() -> dict[str, str]:
    """The kind of each result that `results` may yield, by its name."""
    kinds = {"bounds": "report"} | {name: name for name in ("aversion", "landscape", "convergence")}
    kinds |= {name: "sweep" for name in _EFFORTS if name.startswith("sweep")}
    for claim in catalogue.published().PAPER_TRUTHFULNESS:
        kinds |= {f"instance-{claim.mechanism}": "search", f"lie-{claim.mechanism}": "misreport"}
    return kinds


def _files(name: str, kind: str, suffixes: Sequence[str]) -> Iterator[tuple[str, Callable[[Data, Path, object], None]]]:
    """The name of each file that is made of one result, and the function that writes it."""
    for suffix in page.figure_suffixes(kind):
        if suffix == ".tex":
            yield f"{name}-tikz.tex", formats.save_figure
        elif suffix in suffixes:
            yield f"{name}{suffix}", formats.save_figure
    if ".tex" in page.text_suffixes(kind):
        yield f"{name}-{'text' if page.part('latex', kind, 'text') else 'table'}.tex", formats.save


def draw_all(found: Mapping[str, Data], folder: Path, suffixes: Sequence[str], width: object) -> Iterator[Path]:
    """Each figure in each format, and the LaTeX that goes with it."""
    for name, result in found.items():
        with well_formed(f"{name}.json"):
            result = formats.with_drawing(result, folders=[Path()])
            for file, save in _files(name, result["kind"], suffixes):
                save(result, folder / file, width)
                yield folder / file
