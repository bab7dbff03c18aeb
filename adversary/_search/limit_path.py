"""The line from a witness to the profile that it approaches, along which its score tends to a limit."""

from adversary._domains.profile import Profile
from adversary._numbers.types import Rational
from adversary._questions.question import Question
from adversary._questions.space import Case
from adversary._search.infinitesimal import EPSILON
from adversary._search.known import to_candidate
from adversary._search.task import examine


def nearer(witness: Profile, base: Profile, distance: Rational) -> Case | None:
    """The profile on that line at this distance from `base`. None if there is no such line."""
    if len({(p.groups, len(p.alphas), frozenset(p.parameters)) for p in (witness, base)}) > 1:
        return None
    start, end = ((*p.locations, *p.alphas, *(p.parameters[x] for x in witness.parameters)) for p in (base, witness))
    length = max(abs(b - a) for a, b in zip(start, end))
    if not length:
        return None
    point, n, m = [a + (b - a) * distance / length for a, b in zip(start, end)], len(base.groups), len(base.alphas)
    profile = Profile(point[:n], base.groups, point[n : n + m], dict(zip(witness.parameters, point[n + m :])))
    return Case.without_lies(profile)


def limit_along(question: Question, witness: Profile, base: Profile) -> Rational | None:
    """What the score tends to, by an exact replay infinitely near `base`."""
    case = nearer(witness, base, EPSILON)
    candidate = case and to_candidate(question.space, case)
    finding = examine(question, candidate, thorough=True) if candidate else None
    return finding and finding.reach
