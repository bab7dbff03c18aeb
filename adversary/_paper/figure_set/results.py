"""The results that the paper's figures are made of, each under the name of its files."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict, Unpack

from adversary._features.convergence.result import Convergence
from adversary._features.convergence.verb import convergence
from adversary._features.evaluate.result import instance_of
from adversary._features.heatmap.result import Heatmap
from adversary._features.heatmap.verb import heatmap
from adversary._features.misreport.result import Misreport
from adversary._features.search.result import WorstCase
from adversary._features.sweep.result import Sweep
from adversary._features.sweep.verb import sweep
from adversary._numbers.rationals import to_float
from adversary._numbers.reading import read_number
from adversary._paper.aversion.result import Aversion
from adversary._paper.aversion.verb import aversion
from adversary._paper.report import published
from adversary._paper.report.result import Report
from adversary._paper.report.verb import report
from adversary._results.reloading import reload_subject
from adversary._results.result import Result
from adversary._runs import options
from adversary._runs.options import RunOptions

# The evaluations for each search in a part, and the share of --time by which it ends. The rest is for drawing.
_EFFORTS = {
    "bounds": (4000, 0.3),
    "sweep-agents": (4000, 0.36),
    "sweep-groups": (4000, 0.45),
    "sweep-alpha": (4000, 0.6),
    "convergence": (2500, 0.75),
}
_SHOWCASE = "lof"  # the mechanism of the heat map and of the convergence plot
_ALPHA_LIMITS = "0,1/8,1/4,1/2,2/3,1"


class _Seeding(TypedDict):
    seed: int
    budget: int | None


def possible_kinds() -> dict[str, str]:
    """The kind of each result that `results` may yield, by its name."""
    kinds = {"bounds": Report.kind, "aversion": Aversion.kind, "landscape": Heatmap.kind}
    kinds["convergence"] = Convergence.kind
    kinds |= {name: Sweep.kind for name in _EFFORTS if name.startswith("sweep")}
    for claim in published.truthfulness("paper"):
        kinds[f"instance-{claim.mechanism}"] = WorstCase.kind
        kinds[f"lie-{claim.mechanism}"] = Misreport.kind
    return kinds


def results(seed: int = 0, budget: int | None = None, **run: Unpack[RunOptions]) -> Iterator[tuple[str, Result]]:
    """Runs the searches, one part after another."""
    parts = _Parts(seed, budget, run)
    yield "aversion", aversion()

    table = report(agents="2..5", **parts.seeding("bounds"), **parts.run("bounds"))
    yield "bounds", table
    rows = [row for row in table.rows if row.bound not in ("1", "inf")]
    for row in rows:
        yield f"instance-{row.mechanism}", row.search
    first_lies: dict[str, Misreport] = {}
    for entry in table.lies:
        if entry.found:
            first_lies.setdefault(entry.mechanism, entry.misreport)
    for mechanism, lie in first_lies.items():
        yield f"lie-{mechanism}", lie

    for_social = [row.mechanism for row in rows if row.objective == "social"]
    for_max = [row.mechanism for row in rows if row.objective == "max"]
    yield from _sweeps(for_social, for_max, parts)

    showcase = next(row.search for row in rows if row.mechanism == _SHOWCASE)
    subject = reload_subject(showcase.mechanism, instance_of(showcase).setting, [])
    yield "landscape", heatmap(showcase, subject, **run | RunOptions(time=None, run_dir=None))
    name = "convergence"
    yield name, convergence(_SHOWCASE, seeds=3, objective="max", agents=3, **parts.seeding(name), **parts.run(name))


def _sweeps(for_social: list[str], for_max: list[str], parts: "_Parts") -> Iterator[tuple[str, Result]]:
    name = "sweep-agents"
    yield name, sweep(for_social, agents="2..12", **parts.seeding(name), **parts.run(name))
    name = "sweep-groups"
    yield name, sweep(for_max, over="groups", objective="max", agents=3, **parts.seeding(name), **parts.run(name))
    name = "sweep-alpha"
    by_alpha = sweep(
        for_max,
        over="alpha",
        values=_ALPHA_LIMITS,
        objective="max",
        agents=3,
        groups=2,
        **parts.seeding(name),
        **parts.run(name),
    )
    yield name, by_alpha


class _Parts:
    """Gives each part its own budget, its own journal, and its share of the time."""

    def __init__(self, seed: int, budget: int | None, run: RunOptions) -> None:
        self._seed = seed
        self._budget = budget
        self._run = run
        self._seconds = None if run.get("time") is None else to_float(read_number(run["time"], "--time"))
        self._started = time.time()

    def seeding(self, name: str) -> _Seeding:
        default_budget, _ = _EFFORTS[name]
        is_limited = self._budget is not None or self._seconds is not None
        return _Seeding(seed=self._seed, budget=self._budget if is_limited else default_budget)

    def run(self, name: str) -> RunOptions:
        own = self._run.copy()
        if self._seconds is not None:
            _, share = _EFFORTS[name]
            # A command's first verb counts from the command's start, so nothing has been spent before it.
            spent = time.time() - self._started if options.command_started is None else 0
            own["time"] = max(self._seconds * share - spent, self._seconds / 100)
        if folder := self._run.get("run_dir"):
            own["run_dir"] = Path(folder) / name
        return own
