"""Runs each optimizer on several seeds."""

import dataclasses
from typing import Unpack

from adversary._cutoff import OutOfTime
from adversary._errors import read_choice
from adversary._features.convergence.result import Convergence, OptimizerRun
from adversary._features.search.result import SearchOptions
from adversary._features.search.verb import default_budget, search_worst_case
from adversary._numbers.reading import NumberLike, read_whole
from adversary._questions.arguments import WithLike
from adversary._questions.groups import groups_in
from adversary._questions.ratio import read_measure
from adversary._questions.scope import SizesLike, SpanLike, read_scope
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, SpaceLike, Subject, read_subject
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort
from adversary._search.optimizers import AUTO, OPTIMIZER_CHOICES

ALL_OPTIMIZERS = ",".join(OPTIMIZER_CHOICES)
_BUDGET_DIVISOR = 8  # A run's default budget is a search's, divided by this.
_MOST_SEEDS = 1_000


def convergence(
    mechanism: MechanismLike,
    *,
    with_: WithLike | None = None,
    optimizers: str = ALL_OPTIMIZERS,
    seeds: int | str = 5,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    space: SpaceLike | None = None,
    facilities: int = 1,
    lottery: str = "ex-post",
    measure: str = "ratio",
    agents: SpanLike | None = None,
    groups: SpanLike | None = None,
    sizes: SizesLike | None = None,
    alpha: SpanLike | None = None,
    seed: int = 0,
    budget: int | None = None,
    target: NumberLike | None = None,
    **run: Unpack[RunOptions],
) -> Convergence:
    """`seeds` runs of each optimizer, from `seed` upwards. The other keywords are those of `worst_case`."""
    subject = read_subject(mechanism, objective, model, facilities, lottery, space=space, with_=with_)
    scope = read_scope(agents, groups_in(subject.setting_record, groups, sizes), sizes, alpha)
    question = SearchOptions(setting=subject.setting_record, measure=read_measure(measure), scope=scope)
    names = dict.fromkeys(read_choice("optimizer", name, OPTIMIZER_CHOICES) for name in optimizers.split(","))
    effort = read_effort(AUTO, seed, budget, target, default_budget(subject.setting) // _BUDGET_DIVISOR, run)
    seeds = read_whole("--seeds", seeds, 1, _MOST_SEEDS)
    efforts = [
        dataclasses.replace(effort, optimizer=name, seed=effort.seed + k, may_stop_early=False)
        for k in range(seeds)
        for name in names
    ]
    record = dataclasses.replace(effort.record(), optimizer=",".join(names))
    identity = encode_fields(subject.mechanism_record, {"question": question}, record, {"seeds": seeds})
    with running(identity, run) as runner:
        runs = _runs(subject, question, efforts, runner)
        return Convergence(
            mechanism=subject.mechanism_record,
            question=question,
            effort=record,
            run=runner.notes(),
            seeds=seeds,
            runs=runs,
        )


def _runs(subject: Subject, question: SearchOptions, efforts: list[Effort], runner: Runner) -> tuple[OptimizerRun, ...]:
    runs: list[OptimizerRun] = []
    for effort in runner.parts(efforts, lambda effort: f"{effort.optimizer}, seed {effort.seed}"):
        try:
            found = search_worst_case(subject, question.scope, question.measure, effort, runner)
        except OutOfTime:
            continue
        if runner.notes().interrupted:
            # A run that was cut short would pass for a weak optimizer, so it is kept only if there is no other.
            return tuple(runs) or (OptimizerRun.of(found),)
        runs.append(OptimizerRun.of(found))
    if not runs:
        raise OutOfTime
    return tuple(runs)
