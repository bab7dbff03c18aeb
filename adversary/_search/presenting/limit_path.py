"""The line from a witness to the profile that it approaches, along which its score tends to a limit."""

from collections.abc import Mapping
from itertools import product
from typing import cast

from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element, map_numbers, numbers_of
from adversary._domains.spaces.interval import Interval
from adversary._numbers.types import ZERO, Rational, Score
from adversary._questions.candidate import Case
from adversary._questions.question import Question
from adversary._search.infinitesimal import EPSILON, standard_part
from adversary._search.known import to_candidate
from adversary._search.task import examine


def nearer(
    witness: Profile[Rational], base: Profile[Rational], distance: Rational, attributes: Mapping[str, Domain]
) -> Case[Rational] | None:
    """The profile on that line at this distance from `base`. None if there is no such line.

    `attributes` are the model's.
    """
    if witness.groups != base.groups or len(witness.alphas) != len(base.alphas):
        return None
    if witness.parameters.keys() != base.parameters.keys():
        return None
    if not witness.attributes.keys() == base.attributes.keys() == attributes.keys():
        return None
    columns = [(witness.space, witness.locations, base.locations)]
    columns += [(domain, witness.attributes[name], base.attributes[name]) for name, domain in attributes.items()]
    ends: list[Element[Rational]] = [x for _, values, _ in columns for x in values]
    starts = [_seen_from(domain, *pair) for domain, values, at in columns for pair in zip(values, at)]
    if list(map(_labels, starts)) != list(map(_labels, ends)):
        return None
    names = list(witness.parameters)
    start = [
        *base.alphas,
        *(base.parameters[name] for name in names),
        *(x for value in starts for x in numbers_of(value)),
    ]
    end = [*witness.alphas, *witness.parameters.values(), *(x for value in ends for x in numbers_of(value))]
    length = max(abs(b - a) for a, b in zip(start, end))
    if not length:
        return None
    numbers = (a + (b - a) * distance / length for a, b in zip(start, end))
    alphas = [next(numbers) for _ in base.alphas]
    parameters = {name: next(numbers) for name in names}
    locations, *others = ([map_numbers(x, lambda _: next(numbers)) for x in values] for _, values, _ in columns)
    moved = dict(zip(attributes, others))
    profile = Profile(cast(list[Rational], locations), base.groups, alphas, parameters, moved, witness.space)
    return Case.without_lies(profile)


def _labels(element: Element[Rational]) -> Element[None]:
    """What is left of an element without its numbers."""
    return map_numbers(element, lambda _: None)


def _seen_from(domain: Domain, near: Element[Rational], base: Element[Rational]) -> Element[Rational]:
    """`base`, written as the values on the way from `near` are.

    Where a domain is joined, that differs: on the cycle 0 may be reached as 1, and a vertex along any of its edges.
    """
    if near == base or isinstance(domain, Interval):
        return base
    choices, _ = domain.encode(near)
    _, own = domain.encode(base)
    spellings = [base] if _labels(base) == _labels(near) else []
    for coordinates in product(*({x, EPSILON, 1 - EPSILON} for x in own)):
        if domain.decode(choices, list(map(standard_part, coordinates)), ZERO) == base:
            spellings.append(map_numbers(domain.decode(choices, coordinates, ZERO), standard_part))

    def remoteness(spelling: Element[Rational]) -> tuple[bool, Rational]:
        gaps = [abs(a - b) for a, b in zip(numbers_of(spelling), numbers_of(near))]
        return _labels(spelling) != _labels(near), sum(gaps, ZERO)

    return min(spellings, key=remoteness, default=base)


def limit_along(question: Question, witness: Profile[Rational], base: Profile[Rational]) -> Score | None:
    """What the score tends to, by an exact replay infinitely near `base`. None if that is no valid case."""
    case = nearer(witness, base, EPSILON, question.setting.model.attributes)
    if case is None:
        return None
    candidate = to_candidate(question.space, case)
    if candidate is None:
        return None
    finding = examine(question, candidate, thorough=True)
    return None if finding is None else finding.reach
