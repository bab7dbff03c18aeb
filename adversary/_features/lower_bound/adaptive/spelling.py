"""Turns the engine's cases into the steps that a result spells out, and back."""

from collections.abc import Iterator, Sequence

from adversary._domains.checks import read_value
from adversary._domains.profile import Profile, convert
from adversary._features.lower_bound.adaptive_steps import Adaptive, AdaptiveStep, Linear, MovingInterval
from adversary._features.lower_bound.intervals import interval_of, intervals_of, segment_of
from adversary._lower.adaptive.cases import AffineRegion, ArgumentCase, CaseStep, Ending, cases_of
from adversary._lower.adaptive.checking import Checker
from adversary._lower.adaptive.plans import AdaptiveBound, Move
from adversary._lower.problem import BoundProblem
from adversary._lower.regions import Line, simplest_in
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.types import ZERO, Rational, Score


def confirmed(problem: BoundProblem, found: AdaptiveBound | None) -> Adaptive | None:
    """The search's argument, if it holds with formulas that the model's unchanged code confirms."""
    if found is None:
        return None
    checker = Checker(problem, asks_the_code=True)
    cases = cases_of(checker, found)
    if not cases or 1 + sum(len(case.steps) for case in cases) > problem.max_profiles:
        return None
    return spelt_out(checker, found.argument.root, cases, found.bound)


def spelt_out(checker: Checker, root: Profile[Rational], cases: Sequence[ArgumentCase], bound: Score) -> Adaptive:
    curves = checker.curves(root)
    assert curves is not None  # Its cases hold.
    return Adaptive(
        bound=to_fraction(bound),
        profile=convert(root, to_fraction),
        optimum=to_fraction(curves.optimum),
        allowed=intervals_of(curves.allowed(bound)),
        steps=tuple(step for case in cases for step in _steps(root, case)),
    )


def _steps(root: Profile[Rational], case: ArgumentCase) -> Iterator[AdaptiveStep]:
    (low, _), (high, _) = case.when
    t = simplest_in(((low + (high - low) * 3 / 10, 0), (low + (high - low) * 7 / 10, 0)))
    profile = root
    locations = [(ZERO, x) for x in root.locations]
    for number, (move, uses_ratio, left) in enumerate(case.steps, 1):
        [agent] = move.agents
        profile = move.applied(profile, t)
        locations[agent] = move.location or locations[agent]
        ending = case.ending if number == len(case.steps) else None
        yield AdaptiveStep(
            case=interval_of(case.when),
            agent=agent,
            changes=move.attribute[0] if move.attribute else "location" if move.location else "group",
            locations=tuple(map(_linear, locations)),
            t=to_fraction(t),
            example=convert(profile, to_fraction),
            left=tuple(
                MovingInterval(_linear(a), _linear(b), not a_side, not b_side) for (a, a_side), (b, b_side) in left
            ),
            uses_ratio=uses_ratio,
            value=ending and _linear(ending.value),
            optimum=ending and _linear(ending.optimum),
        )


def _linear(line: Line) -> Linear:
    return Linear(*map(to_fraction, line))


def engine_case(steps: Sequence[AdaptiveStep]) -> ArgumentCase:
    """The case that these saved steps spell out. Raises LookupError if one names no agent, or no attribute."""
    last = steps[-1]
    ending = Ending(_line(last.value), _line(last.optimum)) if last.value and last.optimum else None
    case_steps = tuple(CaseStep(_move(step), step.uses_ratio, _region(step.left)) for step in steps)
    return ArgumentCase(segment_of(last.case), case_steps, ending)


def _move(step: AdaptiveStep) -> Move:
    agent = step.agent
    if step.changes == "location":
        return Move((agent,), location=_line(step.locations[agent]))
    if step.changes == "group":
        return Move((agent,), group=step.example.groups[agent])
    value = read_value(step.example.attributes[step.changes][agent], f"The attribute {step.changes}")
    return Move((agent,), attribute=(step.changes, value))


def _region(parts: Sequence[MovingInterval]) -> AffineRegion:
    return tuple(
        ((_line(part.low), 0 if part.low_included else 1), (_line(part.high), 0 if part.high_included else -1))
        for part in parts
    )


def _line(linear: Linear) -> Line:
    return rational(linear.slope), rational(linear.constant)
