"""Splits the values of t into cases, in each of which one list of steps and formulas ends the argument."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from adversary._domains.profile import Profile
from adversary._lower.adaptive.checking import Checker
from adversary._lower.adaptive.following import after_lie, lies_of
from adversary._lower.adaptive.plans import AdaptiveBound, Move, Plan, one_by_one, profiles_along
from adversary._lower.curves.affine import as_line
from adversary._lower.regions import Line, Region, Segment, highest, just_after, negated, simplest_in
from adversary._numbers.types import ZERO, Rational, Score

AffineEnd: TypeAlias = tuple[Line, int]  # an `Endpoint` that is a function of t
AffineRegion: TypeAlias = tuple[tuple[AffineEnd, AffineEnd], ...]


class CaseStep(NamedTuple):
    move: Move  # of one agent
    uses_ratio: bool  # whether `left` has only the places that are good enough. The last step's never does.
    left: AffineRegion  # where the facility may then be


class Ending(NamedTuple):
    """Why no place that is left on the last profile is good enough."""

    value: Line  # the objective's best on those places
    optimum: Line


class ArgumentCase(NamedTuple):
    when: Segment  # the values of t
    steps: tuple[CaseStep, ...]
    ending: Ending | None  # None if no place is left at all, or if no one formula holds throughout the case


class _Run(NamedTuple):
    """A case without its values of t."""

    steps: tuple[CaseStep, ...]
    ending: Ending | None


def cases_of(checker: Checker, found: AdaptiveBound) -> list[ArgumentCase] | None:
    """The cases from left to right. None if the argument leaves some t open."""
    bound, (root, plans) = found
    outcomes = checker.open_outcomes(root, bound)
    reaches = [(part, plan) for plan in plans for part in checker.closed_by(root, plan, bound, outcomes)]
    cases = []
    for segment in outcomes:
        shared_out = _shared_out(segment, reaches)
        if shared_out is None:
            return None
        for part, plan in shared_out:
            for case in _plainest_cases(checker, root, one_by_one(plan), bound, part):
                cases += _without_idle_moves(checker, root, case, bound)
    return cases


def holds(checker: Checker, root: Profile[Rational], case: ArgumentCase, bound: Score) -> bool:
    """Whether, for every t of the case, its steps leave just what they say, and end in a contradiction."""
    plan = tuple(step.move for step in case.steps)
    run = partial(_run, checker, root, plan, [step.uses_ratio for step in case.steps], bound)
    for cell, found in checker.sweep.cells(case.when, run):
        if found is None or found.steps != _steps_in(cell, case.steps):
            return False
        if case.ending is not None and found.ending != _ending_in(cell, case.ending):
            return False
    return True


def _shared_out(segment: Segment, reaches: Sequence[tuple[Segment, Plan]]) -> list[tuple[Segment, Plan]] | None:
    """The segment in few parts, each with a plan that reaches over it. Two parts meet at a simple number."""
    start, stop = segment
    parts: list[tuple[Segment, Plan]] = []
    while start <= stop:
        options = [((low, high), plan) for (low, high), plan in reaches if low <= start <= high]
        if not options:
            return None
        (low, high), plan = max(options, key=lambda option: (option[0][1], -len(one_by_one(option[1]))))
        if parts:
            (earlier_start, earlier_stop), earlier_plan = parts[-1]
            overlap = (max(low, earlier_start), earlier_stop)
            if overlap[0] <= overlap[1]:
                cut = (simplest_in(overlap), 0)
                parts[-1] = (earlier_start, cut), earlier_plan
                start = just_after(cut)
        parts.append(((start, high), plan))
        start = just_after(high)
    return parts


def _plainest_cases(
    checker: Checker, root: Profile[Rational], plan: Plan, bound: Score, part: Segment
) -> list[ArgumentCase]:
    """The cases of one plan. A step appeals to the ratio only if the plan needs that, or it saves cases."""

    def cases_with(uses_ratio: Sequence[bool]) -> list[ArgumentCase] | None:
        cells = checker.sweep.cells(part, partial(_run, checker, root, plan, uses_ratio, bound))
        runs = [(cell, run) for cell, run in cells if run is not None]
        return list(_merged(runs)) if len(runs) == len(cells) else None

    uses_ratio = [True] * len(plan)
    cases = cases_with(uses_ratio)
    assert cases is not None  # The plan closes this part.
    never = cases_with([False] * len(plan))
    if never is not None and len(never) <= len(cases):
        return never
    for k in range(len(plan) - 1):
        fewer = [*uses_ratio[:k], False, *uses_ratio[k + 1 :]]
        others = cases_with(fewer)
        if others is not None and len(others) <= len(cases):
            uses_ratio = fewer
            cases = others
    return cases


def _without_idle_moves(
    checker: Checker, root: Profile[Rational], case: ArgumentCase, bound: Score
) -> list[ArgumentCase]:
    """If the case has only one t, an agent may be sent to where it is."""
    (low, _), (high, _) = case.when
    plan = tuple(step.move for step in case.steps)
    profiles = pairwise([root, *profiles_along(root, plan, low)])
    needed = tuple(move for move, (before, after) in zip(plan, profiles) if before != after)
    return [case] if low < high or needed == plan else _plainest_cases(checker, root, needed, bound, case.when)


def _run(
    checker: Checker, root: Profile[Rational], plan: Plan, uses_ratio: Sequence[bool], bound: Score, t: Rational
) -> _Run | None:
    """The steps up to the first contradiction, for a plan with one agent in each move. None if there is none."""
    region: Region = [((t, 0), (t, 0))]
    steps = []
    for k, (before, after, agent) in enumerate(lies_of(checker.curves, root, plan, t)):
        region = after_lie(before, after, agent, region)
        is_last = k == len(plan) - 1
        if is_last or uses_ratio[k] or not region:
            good = after.allowed(bound, among=region)
            if not good:
                steps.append(CaseStep(_with_t_put_in(plan[k], t), False, _affine(region)))
                if not region:
                    return _Run(tuple(steps), None)
                best, _ = highest(negated(after.objective), region)
                return _Run(tuple(steps), Ending(as_line(-best * after.sense), as_line(after.optimum)))
            region = good
        steps.append(CaseStep(_with_t_put_in(plan[k], t), uses_ratio[k], _affine(region)))
    return None


def _with_t_put_in(move: Move, t: Rational) -> Move:
    """The move itself, unless t is a plain number."""
    if move.location is None:
        return move
    slope, constant = move.location
    return move._replace(location=as_line(slope * t + constant))


def _affine(region: Region) -> AffineRegion:
    return tuple(
        ((as_line(low), low_side), (as_line(high), high_side)) for (low, low_side), (high, high_side) in region
    )


def _merged(runs: Sequence[tuple[Segment, _Run]]) -> Iterator[ArgumentCase]:
    """Neighbouring cells as one case, where the same steps hold in them."""
    (first_cell, first), *others = runs
    case = ArgumentCase(first_cell, *first)
    for cell, run in others:
        when = case.when[0], cell[1]
        if _steps_in(cell, case.steps) == run.steps:
            is_alike = case.ending is not None and _ending_in(cell, case.ending) == run.ending
            case = ArgumentCase(when, case.steps, case.ending if is_alike else None)
        elif _steps_in(case.when, run.steps) == case.steps:  # The case so far is a point, which lacks the formulas.
            is_alike = run.ending is not None and _ending_in(case.when, run.ending) == case.ending
            case = ArgumentCase(when, run.steps, run.ending if is_alike else None)
        else:
            yield case
            case = ArgumentCase(cell, *run)
    yield case


def _line_in(cell: Segment, line: Line) -> Line:
    """The line as a run in this cell gives it: at a single point it is a constant."""
    (low, _), (high, _) = cell
    slope, constant = line
    return (ZERO, slope * low + constant) if low == high else line


def _steps_in(cell: Segment, steps: Sequence[CaseStep]) -> tuple[CaseStep, ...]:
    def step_in(step: CaseStep) -> CaseStep:
        location = step.move.location
        move = step.move._replace(location=None if location is None else _line_in(cell, location))
        left = tuple(
            ((_line_in(cell, a), a_side), (_line_in(cell, b), b_side)) for (a, a_side), (b, b_side) in step.left
        )
        return CaseStep(move, step.uses_ratio, left)

    return tuple(map(step_in, steps))


def _ending_in(cell: Segment, ending: Ending) -> Ending:
    return Ending(_line_in(cell, ending.value), _line_in(cell, ending.optimum))
