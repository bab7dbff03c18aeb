"""Computes a heat map. Every cell is replayed exactly, and then rounded."""

import dataclasses
from dataclasses import dataclass
from typing import TypedDict, Unpack

from adversary import _cutoff
from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import InstanceResult, instance_of, score_of
from adversary._features.heatmap.coordinates import choose_sides, moved, zoomed
from adversary._features.heatmap.result import Coordinate, Heatmap, HeatmapOptions
from adversary._numbers.rationals import to_float
from adversary._numbers.reading import NumberLike, read_whole
from adversary._numbers.types import ONE, Rational
from adversary._questions.candidate import Case
from adversary._questions.question import model_space
from adversary._questions.ratio import Measure, RatioQuestion
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._results.encoding import encode_fields
from adversary._runs.deadline import Deadline
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner

_MOST_STEPS = 500


class _RowTask(TypedDict):
    row: int


class _RowResult(TypedDict):
    scores: list[float | str | None] | None  # None if the time ran out. JSON has no infinity, so that is "inf".


@dataclass(frozen=True)
class HeatmapGrid:
    """The profiles around a witness, `steps` + 1 along each side."""

    subject: Subject
    measure: Measure
    witness: Profile[Rational]
    x: Coordinate
    y: Coordinate
    steps: int

    def scores(self, runner: Runner) -> list[list[float | None]] | None:
        """A row for each y. None if the time ran out, since half a map is of no use."""
        rows = []
        for result in runner.map(self._score_row, [_RowTask(row=k) for k in range(self.steps + 1)]):
            if result["scores"] is None:
                return None
            rows.append([None if score is None else float(score) for score in result["scores"]])
            runner.report(len(rows) / (self.steps + 1), "")
        return rows

    def _score_row(self, task: _RowTask, deadline: Deadline) -> _RowResult:
        setting = self.subject.setting
        question = RatioQuestion(self.subject.mechanism, setting, model_space(setting.model, Scope()), self.measure)
        start = moved(self.witness, self.y, ONE * task["row"] / self.steps, setting.model)
        scores: list[float | str | None] = []
        try:
            with _cutoff.until(deadline.passed):
                for k in range(self.steps + 1):
                    _cutoff.check()
                    profile = moved(start, self.x, ONE * k / self.steps, setting.model)
                    replay = question.replay(Case.without_lies(profile))
                    scores.append(None if replay is None else _rounded(to_float(replay.score)))
        except _cutoff.OutOfTime:
            return _RowResult(scores=None)
        return _RowResult(scores=scores)


def _rounded(score: float) -> float | str:
    text = f"{score:.5g}"
    return text if text == "inf" else float(text)


def heatmap(
    around: InstanceResult,
    subject: Subject,
    x: str | None = None,
    y: str | None = None,
    radius: NumberLike | None = None,
    steps: int | str | None = None,
    **run: Unpack[RunOptions],
) -> Heatmap:
    """The map around the profile of a search or an evaluation, whose functions `subject` holds."""
    instance = instance_of(around)
    if steps is None:
        steps = 24 if subject.setting.searches_optimum else 84
    steps = read_whole("--steps", steps, 1, _MOST_STEPS)
    across, up = (zoomed(side, radius) for side in choose_sides(instance.profile, subject.setting.model, x, y))
    grid = HeatmapGrid(subject, instance.measure, exact_profile(instance.profile), across, up, steps)
    mechanism = dataclasses.replace(subject.mechanism_record, name=around.mechanism.name)
    question = HeatmapOptions(setting=subject.setting_record, measure=instance.measure)
    identity = encode_fields(
        mechanism, {"question": question, "witness": instance.profile, "x": across, "y": up, "steps": steps}
    )
    with running(identity, run) as runner:
        scores = grid.scores(runner)
        if scores is None and runner.notes().interrupted:
            raise KeyboardInterrupt
        if scores is None:
            raise InputError("The time ran out before the landscape was whole. Raise --time, or lower --steps.")
        assessment = assess(subject, grid.witness)
    return Heatmap(
        mechanism=mechanism,
        question=question,
        witness=instance.profile,
        score=score_of(assessment, instance.measure),
        optimum_exact=assessment.optimum_exact,
        x=across,
        y=up,
        scores=scores,
    )
