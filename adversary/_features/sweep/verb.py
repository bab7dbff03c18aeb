"""The worst ratio as one quantity varies."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile
from adversary._errors import AdversaryError, InputError, read_choice
from adversary._features.search.verb import WorstCase, default_budget, search_worst_case
from adversary._features.sweep import axis
from adversary._features.sweep.warm_start import carried
from adversary._files import catalogue
from adversary._numbers.rationals import format_exact, rational, to_fraction
from adversary._numbers.types import Rational
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import Scope, read_scope
from adversary._questions.space import Case
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, Subject, read_subject
from adversary._render import figure_text
from adversary._results.result import Result, effort_record
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort
from adversary._search.known import from_profiles
from adversary._usercode import code

_POINTS_PER_SEARCH = 5  # A point has a narrower scope than a search, and its neighbours' help.
_NEIGHBOURS = 2  # on each side, since a curve may zigzag with the parity of n


@dataclass(frozen=True, kw_only=True)
class Point:
    """One mechanism at one value, with a witness of its own."""

    mechanism: str
    title: str  # the name of its curve
    value: Fraction
    ratio: Fraction | float | None
    gap: Fraction
    limit: Fraction | float | None
    witness: Profile
    evidence: str
    search: WorstCase


@dataclass(frozen=True, kw_only=True)
class Sweep(Result):
    """What `sweep` returns. Each point is a lower bound on the worst case there."""

    _kind = "sweep"
    points: tuple[Point, ...]  # by mechanism, and then by rising value
    evaluations: int


def sweep(
    mechanisms: MechanismLike | Sequence[MechanismLike] | Mapping[str, MechanismLike],
    *,
    over: str = "agents",
    values: Any = None,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    facilities: int = 1,
    lottery: str = "ex-post",
    measure: str = "ratio",
    agents: Any = None,
    groups: Any = None,
    sizes: Any = None,
    alpha: Any = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: Any = None,
    **run: Unpack[RunOptions],
) -> Sweep:
    """Search for the worst case at each value of `over`: "agents", "groups", "alpha" or a keyword of the mechanism.

    Give one mechanism, a list, or a mapping from the curves' names. `values` is an iterable of numbers, or text such
    as "2..8", "0..1:1/4" or "2,4,8". `budget` is for each point. The other keywords are those of `worst_case`.
    """
    given = list(mechanisms.values() if isinstance(mechanisms, Mapping) else _listed(mechanisms))
    if not given:
        raise InputError("A sweep needs at least one mechanism.")
    scope, measure = read_scope(agents, groups, sizes, alpha), read_choice("--measure", measure, ("ratio", "gap"))
    functions = list(map(_function, given))
    over = axis.read_over(over, functions)
    at = axis.read_values(over, values, scope, functions)
    if values is not None and {"agents": agents, "groups": groups}.get(over) is not None:
        raise InputError(f"--values and --{over} both give the numbers of {over}. Drop one.")
    subjects = []
    for mechanism, function in zip(given, functions):
        # The keyword is bound first, since it need not have a default.
        subject = read_subject(axis.function_at(over, at[0], function), objective, model, facilities, lottery)
        if isinstance(mechanism, str) and code.is_reference(mechanism):
            subject = dataclasses.replace(subject, identity={**subject.identity, "mechanism": mechanism.strip()})
        subjects.append(subject)
    if over == "alpha" and not subjects[0].setting.model.alphas:
        raise InputError("This model has no α to sweep. Choose --model congested, or another --over.")
    titles = list(map(str, mechanisms)) if isinstance(mechanisms, Mapping) else _titles(subjects, over)
    effort = read_effort(
        optimizer, seed, budget, target, default_budget(subjects[0].setting) // _POINTS_PER_SEARCH, run
    )
    question = {
        **subjects[0].options,
        "measure": measure,
        **scope.to_dict(),
        "over": over,
        "at": list(map(format_exact, at)),
    }
    record = {"mechanisms": [dict(x.identity) for x in subjects], "question": question, **effort_record(effort)}
    points, evaluations = [], 0
    with running(record, run) as runner:
        for title, subject in runner.parts(list(zip(titles, subjects)), lambda pair: pair[0]):
            curve = _Curve(title, subject, over, at, scope, measure, runner)
            points += curve.search(effort)
            evaluations += curve.evaluations
        if not points:
            raise OutOfTime
        return Sweep(_record=record | runner.notes(), points=tuple(points), evaluations=evaluations)


def _listed(mechanisms: Any) -> Sequence[Any]:
    return mechanisms if isinstance(mechanisms, list | tuple) else [mechanisms]


def _function(mechanism: Any) -> Any:
    if not isinstance(mechanism, str):
        return mechanism
    return code.load(mechanism) if code.is_reference(mechanism) else catalogue.find(mechanism)


def _titles(subjects: list[Subject], over: str) -> list[str]:
    titles: list[str] = []
    for subject in subjects:
        arguments = subject.identity.get("arguments", {})
        fixed = {key: value for key, value in arguments.items() if axis.KEYWORD + key != over}
        title = figure_text.title({**subject.identity, "arguments": fixed})
        titles.append(f"{title} ({len(titles) + 1})" if title in titles else title)
    return titles


class _Curve:
    """One mechanism's points. They are searched upwards and then downwards, each from its neighbours' witnesses."""

    def __init__(
        self, title: str, subject: Subject, over: str, at: list[Rational], scope: Scope, measure: str, runner: Runner
    ) -> None:
        self._title, self._over, self._at, self._measure, self._runner = title, over, at, measure, runner
        self._places = [(axis.subject_at(over, x, subject), axis.scope_at(over, x, scope)) for x in at]
        self._deadline = runner.deadline  # for the whole curve
        self._found: dict[int, WorstCase] = {}
        self.evaluations = 0

    def search(self, effort: Effort) -> list[Point]:
        up = list(range(len(self._at)))
        visits = list(enumerate(up + up[::-1]))
        for visit, k in self._runner.parts(visits, lambda visit: f"{self._title} at {self._at[visit[1]]}"):
            first = visit < len(up)
            budget = effort.budget and (effort.budget + first) // 2
            if self._is_over(k) or budget == 0 or (not first and self._is_settled(k, effort)):
                continue
            # Another seed, or the second visit would repeat the first.
            self._visit(k, dataclasses.replace(effort, budget=budget, seed=(effort.seed + visit) % 2**64))
        # What a later search found may suit points that were searched before it.
        for k in self._runner.parts(up + up[::-1] + up, lambda k: self._title):
            if k in self._found and not self._is_stopped() and self._is_outdone(k):
                self._visit(k, dataclasses.replace(effort, budget=1))
        return [self._point(k) for k in sorted(self._found)]

    def _is_stopped(self) -> bool:
        return bool(self._runner.notes().get("interrupted")) or (bool(self._found) and self._deadline.passed())

    def _is_over(self, k: int) -> bool:
        """After an interrupt or the deadline, a point that was never searched is left out. It would look like a dip."""
        return self._is_stopped() or (k in self._found and self._runner.deadline.passed())

    def _is_settled(self, k: int, effort: Effort) -> bool:
        return k in self._found and self._rank(self._found[k])[0] >= effort.target

    def _visit(self, k: int, effort: Effort) -> None:
        subject, scope = self._places[k]
        try:
            found = search_worst_case(subject, scope, self._measure, effort, self._runner, self._starts(k))
        except OutOfTime:
            return
        except AdversaryError as error:
            where = f"{self._over.removeprefix(axis.KEYWORD)} = {self._at[k]}"
            error.args = (f"{error}\nThe sweep was at {where}, for {self._title}.",)
            raise
        self.evaluations += found.evaluations
        if k not in self._found or self._rank(found) > self._rank(self._found[k]):
            self._found[k] = found

    def _starts(self, k: int) -> list[Profile]:
        best = max(self._found, key=lambda j: self._rank(self._found[j]), default=k)
        sources = [j for j in self._found if abs(j - k) <= _NEIGHBOURS or j == best]
        subject, scope = self._places[k]
        proposals = (carried(self._found[j], self._places[j][1], scope, subject.setting.model) for j in sources)
        return list(dict.fromkeys(profile for profiles in proposals for profile in profiles))

    def _is_outdone(self, k: int) -> bool:
        subject, scope = self._places[k]
        space = model_space(subject.setting.model, scope)
        question = RatioQuestion(subject.mechanism, subject.setting, space, self._measure)
        reach, _ = self._rank(self._found[k])
        return any(x.reach > reach for x in from_profiles(question, map(Case.without_lies, self._starts(k))))

    def _rank(self, found: WorstCase) -> tuple[Rational, bool]:
        reach = getattr(found, self._measure) if found.limit is None else found.limit
        return reach if reach == math.inf else rational(reach), found.limit is None

    def _point(self, k: int) -> Point:
        found = self._found[k]
        shared = {name: getattr(found, name) for name in ("ratio", "gap", "limit", "witness", "evidence")}
        mechanism = self._places[k][0].identity["mechanism"]
        return Point(mechanism=mechanism, title=self._title, value=to_fraction(self._at[k]), search=found, **shared)
