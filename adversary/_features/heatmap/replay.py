"""A saved heat map, computed again."""

from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import score_of
from adversary._features.heatmap.coordinates import value_in
from adversary._features.heatmap.result import Heatmap
from adversary._features.heatmap.verb import HeatmapGrid
from adversary._results.audit import Audit
from adversary._runs.runner import Runner


def replay(saved: Heatmap, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question.setting)
    measure = saved.question.measure
    witness = audit.profile(saved.witness, subject.setting)
    for name, side in (("x", saved.x), ("y", saved.y)):
        audit.require(value_in(witness, side) == side.at, f"{name}.at", "is not the witness's")
    grid = HeatmapGrid(subject, measure, witness, saved.x, saved.y, steps=len(saved.scores) - 1)
    audit.same("score", saved.score, score_of(assess(subject, witness), measure))
    audit.same("scores", saved.scores, grid.scores(Runner()))
