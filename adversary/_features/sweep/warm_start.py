"""A witness from one point of a sweep, reshaped so that it may fit another."""

from collections.abc import Iterator
from random import Random

from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile, group_sizes
from adversary._features.search.verb import WorstCase
from adversary._models.model import Model
from adversary._numbers.types import ONE, ZERO
from adversary._questions.question import model_space
from adversary._questions.scope import Scope
from adversary._questions.space import Case
from adversary._search import infinitesimal
from adversary._search.known import to_candidate
from adversary._search.limit_path import nearer
from adversary._search.shapes import resize

_RESIZINGS = 16  # random tries at another number of agents


def carried(found: WorstCase, source: Scope, target: Scope, model: Model) -> list[Profile]:
    """Mere proposals, in rationals: the search replays each, and drops those that are outside its scope."""
    profiles = [_at_limit(found)]
    if source.agents != target.agents:
        profiles = list(_resized(profiles[0], target, model))
    if source.groups != target.groups:
        profiles = [_regrouped(profile, target, model) for profile in profiles]
    if source.alpha != target.alpha:
        profiles += [moved for profile in profiles for moved in _with_other_alphas(profile, source, target)]
    return list(dict.fromkeys(profiles))


def _at_limit(found: WorstCase) -> Profile:
    """The witness, or the point infinitely close to the profile that it approaches, so that its limit carries over."""
    witness = exact_profile(found.witness)
    case = found.approaches and nearer(witness, exact_profile(found.approaches), infinitesimal.EPSILON)
    return case.truth if case else witness


def _resized(profile: Profile, target: Scope, model: Model) -> Iterator[Profile]:
    n, goal = len(profile.groups), target.agents[0]
    space = model_space(model, Scope(range(1, max(n, goal) + 1), target.groups, None, target.alpha))
    start, rng = to_candidate(space, Case.without_lies(profile)), Random(0)
    for _ in range(_RESIZINGS):
        if start and (candidate := resize(space, start, goal, rng)):
            yield space.case(candidate).truth


def _regrouped(profile: Profile, target: Scope, model: Model) -> Profile:
    """With empty groups added at the end, or with as many dropped as need be."""
    sizes, m = group_sizes(profile), target.groups[0]
    spare = [j for j, size in enumerate(sizes) if not size][::-1][: max(len(sizes) - m, 0)]
    kept = [j for j in range(len(sizes)) if j not in spare]
    alphas = [profile.alphas[j] for j in kept] + [target.alpha[0] if model.alphas else ZERO] * (m - len(kept))
    label = {j: k for k, j in enumerate(kept)}
    return Profile(profile.locations, [label[j] for j in profile.groups], alphas, profile.parameters)


def _with_other_alphas(profile: Profile, source: Scope, target: Scope) -> Iterator[Profile]:
    """Each α cut down to the new limit; and then also raised to it, where it was at the old one."""
    caps = [ONE / max(size - 1, 1) for size in group_sizes(profile)]
    cut = [min(alpha, target.alpha[1] * cap) for alpha, cap in zip(profile.alphas, caps)]
    raised = [target.alpha[1] * cap if alpha == source.alpha[1] * cap else alpha for alpha, cap in zip(cut, caps)]
    for alphas in (cut, raised):
        yield Profile(profile.locations, profile.groups, alphas, profile.parameters)
