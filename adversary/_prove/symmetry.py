"""A test of a declared symmetry. It cannot prove one, but it refuses the usual mistakes before they enter a proof."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from adversary import _cutoff
from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._numbers.types import Rational
from adversary._prove.inside import points_inside
from adversary._prove.layouts import Arrangement, Symmetry, labellings, layouts
from adversary._prove.variables import LayoutVariables
from adversary._questions.question import Question

_LAYOUTS = 24
_MAX_SAMPLED = 20_000  # the layouts from which those are drawn
_POINTS = 6  # in each layout, beside its first
_LABELLINGS = 6


def check_symmetry(question: Question, n: int, symmetry: Symmetry) -> None:
    """Raises InputError if reordering the agents, or renumbering the groups, changes something on a few profiles."""
    if not any(symmetry):
        return
    rng = Random(0)
    every = list(islice(layouts(question.space, n), _MAX_SAMPLED))
    for layout in rng.sample(every, min(len(every), _LAYOUTS)):
        variables = LayoutVariables(question.space, layout)
        for changed, first, second in _pairs(variables, symmetry, rng):
            _cutoff.check()
            if not _are_alike(question, first, second):
                raise InputError(
                    f"--symmetric {changed} does not hold: the profiles {first} and {second} have "
                    "different outcomes or costs. Drop --symmetric, or make the code symmetric."
                )


def _pairs(
    variables: LayoutVariables, symmetry: Symmetry, rng: Random
) -> Iterator[tuple[str, Profile[Rational], Profile[Rational]]]:
    """Pairs of a layout's profiles that the symmetry makes alike, each after the word for what was rearranged."""
    in_order = variables.arrangements(symmetry._replace(agents=True))
    for arrangement in islice(in_order, _LABELLINGS):
        for point in (variables.start, *points_inside(variables.region(), variables.start, _POINTS)):
            profile = variables.case(arrangement, point, Rational).truth
            for changed, other in _rearranged(arrangement, variables, symmetry, rng):
                yield changed, profile, variables.case(other, point, Rational).truth


def _rearranged(
    first: Arrangement, variables: LayoutVariables, symmetry: Symmetry, rng: Random
) -> Iterator[tuple[str, Arrangement]]:
    if symmetry.agents:
        yield "agents", first._replace(indices=first.indices[::-1])
        yield "agents", first._replace(indices=tuple(rng.sample(first.indices, len(first.indices))))
    if symmetry.groups:
        every = labellings(variables.layout, variables.space.scope, len(first.labels))
        for labels in islice(every, 1, _LABELLINGS):
            yield "groups", first._replace(labels=labels)


def _are_alike(question: Question, first: Profile[Rational], second: Profile[Rational]) -> bool:
    """Whether both have the same outcome, costs and objective. Code that needs floats passes: it is never proved."""
    setting = question.setting
    is_valid = setting.exact_validity(first)
    if is_valid != setting.exact_validity(second):
        return False
    if not is_valid:
        return True
    outcome, inexact = question.mechanism.replay(first)
    other_outcome, other_inexact = question.mechanism.replay(second)
    if inexact or other_inexact:
        return True
    if outcome != other_outcome:
        return False
    costs, inexact = setting.exact_values(first, outcome)
    other_costs, other_inexact = setting.exact_values(second, outcome)
    if inexact or other_inexact:
        return True
    _, place = outcome[0]
    judgement, inexact = setting.exact_comparison(first, outcome, place)
    other_judgement, other_inexact = setting.exact_comparison(second, outcome, place)
    if inexact or other_inexact:
        return True
    return sorted(costs) == sorted(other_costs) and judgement.value == other_judgement.value
