"""How soon each optimizer finds the worst case, over several seeds."""

import dataclasses
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile
from adversary._errors import read_choice
from adversary._features.search.verb import default_budget, search_worst_case
from adversary._numbers.reading import read_whole
from adversary._questions.scope import read_scope
from adversary._questions.subject import MechanismLike, read_subject
from adversary._results.result import Result, effort_record
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Data
from adversary._search.effort import read_effort
from adversary._search.plan import OPTIMIZERS

_RUNS_PER_SEARCH = 8  # By default a run has this much less than a search's budget.
_MOST_SEEDS = 1_000


@dataclass(frozen=True)
class Run:
    optimizer: str
    seed: int
    score: Fraction | float
    limit: Fraction | float | None
    witness: Profile
    evaluations: int
    history: tuple[tuple[int, float], ...]  # (evaluations, best exact score so far)
    comparison: Any = None  # the outcome that the score is against, if there was no time to search for the best


@dataclass(frozen=True, kw_only=True)
class Convergence(Result):
    _kind = "convergence"
    runs: tuple[Run, ...]


def convergence(
    mechanism: MechanismLike,
    *,
    optimizers: str = ",".join(OPTIMIZERS),
    seeds: Any = 5,
    measure: str = "ratio",
    seed: int = 0,
    budget: int | None = None,
    target: Any = None,
    **options: Any,
) -> Convergence:
    """`seeds` runs of each optimizer, from `seed` upwards. `options` are the setting's, the scope's and the run's."""
    subject = read_subject(mechanism, **_take(options, "objective", "model", "facilities", "lottery"))
    scope = read_scope(**_take(options, "agents", "groups", "sizes", "alpha"))
    measure, run = read_choice("--measure", measure, ("ratio", "gap")), RunOptions(**options)  # type: ignore[typeddict-item]
    names = dict.fromkeys(read_choice("optimizer", name, OPTIMIZERS) for name in optimizers.split(","))
    effort = read_effort("auto", seed, budget, target, default_budget(subject.setting) // _RUNS_PER_SEARCH, run)
    count = read_whole("--seeds", seeds, 1, _MOST_SEEDS)
    efforts = [dataclasses.replace(effort, optimizer=x, seed=effort.seed + k) for k in range(count) for x in names]
    record = subject.record(measure=measure, **scope.to_dict()) | effort_record(effort)
    record |= {"optimizer": ",".join(names), "seeds": count}
    runs: list[Run] = []
    with running(record, run) as runner:
        for each in runner.parts(efforts, lambda each: f"{each.optimizer}, seed {each.seed}"):
            try:
                found = search_worst_case(subject, scope, measure, each, runner)
            except OutOfTime:
                continue
            interrupted = runner.notes().get("interrupted")
            if not (runs and interrupted):  # A run that was cut short would pass for a weak optimizer.
                score = getattr(found, measure)
                run_found = Run(
                    each.optimizer, each.seed, score, found.limit, found.witness, found.evaluations, found.history
                )
                if found._record.get("optimum_cut_short"):
                    run_found = dataclasses.replace(run_found, comparison=found.optimal_outcome)
                runs.append(run_found)
            if interrupted:
                break
        if not runs:
            raise OutOfTime
        return Convergence(_record=record | runner.notes(), runs=tuple(runs))


def _take(options: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: options.pop(name) for name in names if name in options}


def of_search(search: Data) -> Data:
    """A saved search as the convergence of one run."""
    run = {field.name: search.get(field.name) for field in dataclasses.fields(Run)}
    if search.get("optimum_cut_short"):
        run["comparison"] = search["optimal_outcome"]
    kept = ("format", "mechanism", "source_hash", "arguments", "question", "optimizer", "seed", "budget", "versions")
    header = {key: search[key] for key in kept if key in search}
    return header | {
        "kind": "convergence",
        "seeds": 1,
        "runs": [run | {"score": search[search["question"]["measure"]]}],
    }
