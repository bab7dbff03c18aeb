"""The ratio over two coordinates of a profile, with the rest held fixed."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.checks import profile_from_dict
from adversary._domains.profile import Profile, convert, group_sizes
from adversary._errors import InputError, unknown
from adversary._features.evaluate.verb import assess
from adversary._numbers.rationals import rational, to_float, to_fraction
from adversary._numbers.reading import read_number, read_whole
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import Scope
from adversary._questions.space import Case
from adversary._questions.subject import Subject
from adversary._render import figure_text
from adversary._results.result import Result, encode
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Data, Deadline

_MOST_STEPS = 500


@dataclass(frozen=True)
class Coordinate:
    name: str  # x1, alpha1 (both counted from 1), or a parameter of the model
    field: str  # of the profile
    entries: tuple[Any, ...]  # in that field. Agents alike in location and group move as one.
    at: Fraction  # in the witness
    low: Fraction
    high: Fraction

    def moved(self, profile: Profile, share: Rational) -> Profile:
        fields: dict[str, Any] = {"locations": list(profile.locations), "alphas": list(profile.alphas)}
        fields["parameters"] = dict(profile.parameters)
        for entry in self.entries:
            fields[self.field][entry] = rational(self.low) + share * rational(self.high - self.low)
        return Profile(groups=profile.groups, **fields)


@dataclass(frozen=True, kw_only=True)
class Landscape(Result):
    _kind = "landscape"
    witness: Profile
    score: Fraction | float  # the witness's ratio, or its gap if that is the measure
    optimum_exact: bool
    x: Coordinate
    y: Coordinate
    scores: list[list[float | None]]  # a row for each y, from low to high; None where the profile is not valid


def landscape(
    result: Data,
    subject: Subject,
    x: str | None = None,
    y: str | None = None,
    radius: Any = None,
    steps: Any = None,
    **run: Unpack[RunOptions],
) -> Landscape:
    """Around the profile of a saved search or evaluation. Every cell is replayed exactly, and then rounded."""
    witness, measure = profile_from_dict(figure_text.profile(result)), figure_text.measure(result)
    steps = read_whole(
        "--steps", (24 if subject.setting.searches_optimum else 84) if steps is None else steps, 1, _MOST_STEPS
    )
    across, up = (_zoomed(side, radius) for side in _chosen(coordinates(witness, subject), x, y))
    record = subject.record(measure=measure) | {"mechanism": result["mechanism"]}
    work = partial(score_row, subject, measure, witness, across, up, steps)
    rows = []
    with running(record | encode({"witness": witness, "x": across, "y": up, "steps": steps}), run) as runner:
        for row in runner.map(work, [{"row": k} for k in range(steps + 1)]):
            rows.append(row["scores"])
            runner.report(len(rows) / (steps + 1), "")
        if None in rows:  # Half a map is of no use.
            if runner.notes().get("interrupted"):
                raise KeyboardInterrupt
            raise InputError("The time ran out before the landscape was whole. Raise --time, or lower --steps.")
        judged = assess(subject, witness)
    return Landscape(
        _record=record,
        witness=convert(witness, to_fraction),
        score=judged[measure],
        optimum_exact=judged["optimum_exact"],
        x=across,
        y=up,
        scores=rows,
    )


def score_row(
    subject: Subject,
    measure: str,
    witness: Profile,
    x: Coordinate,
    y: Coordinate,
    steps: int,
    task: Data,
    until: Deadline,
) -> Data:
    question = RatioQuestion(subject.mechanism, subject.setting, model_space(subject.setting.model, Scope()), measure)
    if until.passed():
        return {"scores": None}
    start = y.moved(witness, ONE * task["row"] / steps)
    scores: list[float | str | None] = []
    for k in range(steps + 1):
        try:
            with _cutoff.until(until.passed):
                _cutoff.check()
                replay = question.replay(Case.without_lies(x.moved(start, ONE * k / steps)))
        except OutOfTime:
            return {"scores": None}
        text = replay and f"{to_float(replay.score):.5g}"
        scores.append(None if text is None else text if text == "inf" else float(text))
    return {"scores": scores}


def coordinates(witness: Profile, subject: Subject) -> dict[str, Coordinate]:
    """By each of their names."""
    found: dict[str, Coordinate] = {}

    def add(names: list[str], field: str, entries: list[Any], at: Rational, low: Any, high: Any) -> None:
        if low < high:
            found.update(
                dict.fromkeys(names, Coordinate(names[0], field, tuple(entries), *map(to_fraction, (at, low, high))))
            )

    alike: dict[tuple[Rational, int], list[int]] = {}
    for agent, pair in enumerate(zip(witness.locations, witness.groups)):
        alike.setdefault(pair, []).append(agent)
    clusters = list(alike.values())
    if len(clusters) == 1 and len(clusters[0]) > 1:  # Everyone is in one place, so let the first agent leave.
        clusters = [[0], clusters[0][1:]]
    for agents in clusters:
        add([f"x{i + 1}" for i in agents], "locations", agents, witness.locations[agents[0]], ZERO, ONE)
    for j, size in enumerate(group_sizes(witness)):
        if subject.setting.model.alphas and size:
            add(
                [f"alpha{j + 1}"],
                "alphas",
                [j],
                witness.alphas[j],
                ZERO,
                max(ONE / max(size - 1, 1), witness.alphas[j]),
            )
    for name, (low, high) in subject.setting.model.parameters.items():
        add([name], "parameters", [name], witness.parameters[name], low, high)
    return found


def _chosen(known: dict[str, Coordinate], *names: str | None) -> list[Coordinate]:
    """By default those that are inside their range, since the witness is tuned in them; then the rest."""
    for name in names:
        if name is not None and name not in known:
            raise unknown("coordinate", name, list(dict.fromkeys(side.name for side in known.values()))[:20])
    named = [known[name] for name in names if name is not None]
    unnamed = [side for key, side in known.items() if key == side.name and side not in named]
    spare = sorted(unnamed, key=lambda side: not side.low < side.at < side.high)
    if len(named) + len(spare) < 2:
        raise InputError(
            "A landscape needs two coordinates, and this profile has one. Give a profile with more agents."
        )
    if len(named) == 2 and named[0] == named[1]:
        raise InputError(
            "--x and --y are one coordinate: agents alike in location and group move together. Change one."
        )
    return [spare.pop(0) if name is None else known[name] for name in names]


def _zoomed(side: Coordinate, radius: Any) -> Coordinate:
    if radius is None:
        return side
    if (reach := to_fraction(read_number(radius, "--radius"))) < Fraction(1, 10**9):
        raise InputError(f"--radius needs a number of at least 1e-9, such as 1/10, not {reach}.")
    low, high = max(side.low, side.at - reach), min(side.high, side.at + reach)
    return Coordinate(side.name, side.field, side.entries, side.at, low, high)
