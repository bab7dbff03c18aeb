"""The line from a witness to the profile that it approaches, along which its score tends to a limit."""

from dataclasses import replace

from adversary._domains.profile import Profile
from adversary._numbers.types import Rational, Score
from adversary._questions.question import Question
from adversary._questions.space import Case
from adversary._search.infinitesimal import EPSILON
from adversary._search.known import to_candidate
from adversary._search.task import examine


def nearer(witness: Profile[Rational], base: Profile[Rational], distance: Rational) -> Case[Rational] | None:
    """The profile on that line at this distance from `base`. None if there is no such line."""
    if witness.groups != base.groups or len(witness.alphas) != len(base.alphas):
        return None
    if witness.parameters.keys() != base.parameters.keys():
        return None
    names = list(witness.parameters)
    start = [*base.locations, *base.alphas, *(base.parameters[name] for name in names)]
    end = [*witness.locations, *witness.alphas, *witness.parameters.values()]
    length = max(abs(b - a) for a, b in zip(start, end))
    if not length:
        return None
    point = tuple(a + (b - a) * distance / length for a, b in zip(start, end))
    n = len(base.groups)
    m = len(base.alphas)
    profile = replace(base, locations=point[:n], alphas=point[n : n + m], parameters=dict(zip(names, point[n + m :])))
    return Case.without_lies(profile)


def limit_along(question: Question, witness: Profile[Rational], base: Profile[Rational]) -> Score | None:
    """What the score tends to, by an exact replay infinitely near `base`. None if that is no valid case."""
    case = nearer(witness, base, EPSILON)
    if case is None:
        return None
    candidate = to_candidate(question.space, case)
    if candidate is None:
        return None
    finding = examine(question, candidate, thorough=True)
    return None if finding is None else finding.reach
