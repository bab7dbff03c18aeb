"""A saved landscape, computed again."""

from adversary._features.evaluate.verb import assess
from adversary._features.heatmap.verb import Coordinate, score_row
from adversary._numbers.rationals import parse_exact, to_fraction
from adversary._results.audit import Audit
from adversary._runs.runner import Data, Deadline


def replay(saved: Data, audit: Audit) -> None:
    subject, measure = audit.subject(saved), saved["question"]["measure"]
    witness = audit.profile(saved["witness"], subject.setting)
    x, y = (
        Coordinate(**side | {key: to_fraction(parse_exact(side[key])) for key in ("at", "low", "high")})
        for side in (saved["x"], saved["y"])
    )
    for name, side in (("x", x), ("y", y)):
        audit.require(getattr(witness, side.field)[side.entries[0]] == side.at, f"{name}.at", "is not the witness's")
    steps = len(saved["scores"]) - 1
    rows = [score_row(subject, measure, witness, x, y, steps, {"row": k}, Deadline()) for k in range(steps + 1)]
    audit.same(saved, {"score": assess(subject, witness)[measure], "scores": [row["scores"] for row in rows]})
