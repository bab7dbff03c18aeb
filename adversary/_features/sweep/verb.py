"""The public function `sweep`."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias, Unpack

from adversary._commands.keyword_help import explains_keywords
from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._features.search.result import SearchOptions
from adversary._features.search.verb import default_budget
from adversary._features.sweep import axis
from adversary._features.sweep.curve import CurveSearch
from adversary._features.sweep.result import Sweep, SweepOptions
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import NumberLike
from adversary._questions.arguments import WithLike, keywords_of, read_arguments
from adversary._questions.groups import groups_in
from adversary._questions.ratio import read_measure
from adversary._questions.scope import SizesLike, SpanLike, read_scope
from adversary._questions.starts import StartLike, read_starts
from adversary._questions.subject import (
    MechanismLike,
    ModelLike,
    ObjectiveLike,
    SpaceLike,
    Subject,
    load_mechanism,
    read_setting,
    subject_in,
)
from adversary._results import captions
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._search.effort import read_effort
from adversary._search.own_starts import with_starts
from adversary._usercode import loading

Mechanisms: TypeAlias = MechanismLike | Sequence[MechanismLike] | Mapping[str, MechanismLike]

_BUDGET_DIVISOR = 5  # A point needs less than a search's budget: it has a narrower scope, and its neighbours' help.


@explains_keywords
def sweep(
    mechanisms: Mechanisms,
    *,
    with_: WithLike | None = None,
    over: str = "agents",
    values: NumberLike | Iterable[NumberLike] | None = None,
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
    start: StartLike | None = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: NumberLike | None = None,
    **run: Unpack[RunOptions],
) -> Sweep:
    """Search for the worst case at each value of one quantity.

    mechanisms:  one mechanism, a list, or a mapping from the names of their curves.
    over:        "agents", "groups", "alpha" or a keyword of the mechanism.
    values:      an iterable of numbers, or text such as "2..8", "0..1:1/4" or "2,4,8". By default the scope's range.
    budget:      the evaluations for each point.
    """
    given = _listed(mechanisms)
    setting, setting_record = read_setting(objective, model, facilities, lottery, space=space)
    scope = read_scope(agents, groups_in(setting_record, groups, sizes), sizes, alpha)
    functions = [load_mechanism(mechanism) for mechanism in given]
    over = axis.read_over(over, functions)
    at = axis.read_values(over, values, scope, functions)
    if values is not None and {"agents": agents, "groups": groups}.get(over) is not None:
        raise InputError(f"--values and --{over} both give the numbers of {over}. Drop one.")
    fixed = read_arguments(with_, *functions)
    if axis.keyword_of(over) in fixed:
        raise InputError(f"--with and --over both set {axis.keyword_of(over)}. Drop it from --with.")
    subjects = []
    for mechanism, function in zip(given, functions):
        own = {name: value for name, value in fixed.items() if keywords_of(function).has(name)}
        own |= axis.arguments_at(over, at[0], function)  # The keyword need not have a default.
        subjects.append(_named_as(mechanism, subject_in(setting, setting_record, function, function, own)))
    if over == "alpha" and not setting.model.alphas:
        raise InputError("This model has no α to sweep. Choose --model congested, or another --over.")
    if over == "groups" and not setting.model.groups:
        raise InputError("This model has no groups to sweep. Choose another --over.")
    titles = list(map(str, mechanisms)) if isinstance(mechanisms, Mapping) else _titles(subjects, over)
    search = SearchOptions(setting=setting_record, measure=read_measure(measure), scope=scope)
    question = SweepOptions(search=search, over=over, at=tuple(map(to_fraction, at)))
    effort = read_effort(optimizer, seed, budget, target, default_budget(setting) // _BUDGET_DIVISOR, run)
    scopes = dict.fromkeys(axis.scope_at(over, value, scope) for value in at)
    effort = with_starts(effort, read_starts(start, setting), setting.model, *scopes)
    records = tuple(subject.mechanism_record for subject in subjects)

    points = []
    evaluations = 0
    with running(encode_fields({"mechanisms": records, "question": question}, effort.record()), run) as runner:
        for title, subject in runner.parts(list(zip(titles, subjects)), lambda pair: pair[0]):
            curve = CurveSearch(title, subject, question, runner)
            points += curve.search(effort)
            evaluations += curve.evaluations
        if not points:
            raise OutOfTime
        return Sweep(
            mechanisms=records,
            question=question,
            effort=effort.record(),
            run=runner.notes(),
            points=tuple(points),
            evaluations=evaluations,
        )


def _listed(mechanisms: Mechanisms) -> list[MechanismLike]:
    if isinstance(mechanisms, Mapping):
        mechanisms = list(mechanisms.values())
    if isinstance(mechanisms, str) or not isinstance(mechanisms, Sequence):
        return [mechanisms]
    listed = list(mechanisms)
    if not listed:
        raise InputError("A sweep needs at least one mechanism.")
    return listed


def _named_as(given: object, subject: Subject) -> Subject:
    """The subject under the reference that the user typed, if its mechanism was given so."""
    if not (isinstance(given, str) and loading.is_reference(given)):
        return subject
    record = dataclasses.replace(subject.mechanism_record, name=given.strip())
    return dataclasses.replace(subject, mechanism_record=record)


def _titles(subjects: list[Subject], over: str) -> list[str]:
    """A name for each curve, without the keyword that varies, and no two alike."""
    titles: list[str] = []
    for subject in subjects:
        record = subject.mechanism_record
        fixed = {key: value for key, value in (record.arguments or {}).items() if key != axis.keyword_of(over)}
        title = captions.title(dataclasses.replace(record, arguments=fixed))
        titles.append(f"{title} ({len(titles) + 1})" if title in titles else title)
    return titles
