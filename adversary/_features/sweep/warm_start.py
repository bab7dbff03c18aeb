"""A witness from one point of a sweep, reshaped so that it may fit another."""

import dataclasses
from collections.abc import Iterator
from random import Random

from adversary._domains.alpha import alpha_cap
from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile, group_sizes
from adversary._features.search.result import WorstCase
from adversary._models.model import Model
from adversary._numbers.types import ZERO, Rational
from adversary._questions.candidate import Case
from adversary._questions.question import model_space
from adversary._questions.scope import Scope
from adversary._search import infinitesimal
from adversary._search.known import to_candidate
from adversary._search.presenting.limit_path import nearer
from adversary._search.shapes import resize

_RESIZINGS = 16  # random tries at another number of agents


def starts_from(found: WorstCase, source: Scope, target: Scope, model: Model) -> list[Profile[Rational]]:
    """Profiles like the witness, for the scope `target`. The search replays each, and drops those that do not fit."""
    profiles = [_at_limit(found, model)]
    if source.agents != target.agents:
        profiles = list(_resized(profiles[0], target, model))
    if source.groups != target.groups:
        profiles = [_regrouped(profile, target, model) for profile in profiles]
    if source.alpha != target.alpha:
        profiles += [moved for profile in profiles for moved in _with_other_alphas(profile, source, target)]
    return list(dict.fromkeys(profiles))


def _at_limit(found: WorstCase, model: Model) -> Profile[Rational]:
    """The witness, or the point infinitely close to the profile that it approaches, so that its limit carries over."""
    witness = exact_profile(found.witness)
    if found.approaches is None:
        return witness
    case = nearer(witness, exact_profile(found.approaches), infinitesimal.EPSILON, model.attributes)
    return witness if case is None else case.truth


def _resized(profile: Profile[Rational], target: Scope, model: Model) -> Iterator[Profile[Rational]]:
    wanted = target.agents[0]
    both_sizes = range(1, max(len(profile.groups), wanted) + 1)
    space = model_space(model, dataclasses.replace(target, agents=both_sizes, sizes=None))
    start = to_candidate(space, Case.without_lies(profile))
    if start is None:
        return
    rng = Random(0)
    for _ in range(_RESIZINGS):
        candidate = resize(space, start, wanted, rng)
        if candidate is not None:
            yield space.case(candidate).truth


def _regrouped(profile: Profile[Rational], target: Scope, model: Model) -> Profile[Rational]:
    """The profile with empty groups added at the end, or with as many of its last empty ones dropped as need be."""
    sizes = group_sizes(profile)
    wanted = target.groups[0]
    empty = [j for j in reversed(range(len(sizes))) if not sizes[j]]
    dropped = empty[: max(len(sizes) - wanted, 0)]
    kept = [j for j in range(len(sizes)) if j not in dropped]
    new_alpha = target.alpha[0] if model.alphas else ZERO
    alphas = [profile.alphas[j] for j in kept] + [new_alpha] * (wanted - len(kept))
    new_label = {old: new for new, old in enumerate(kept)}
    return dataclasses.replace(profile, groups=tuple(new_label[j] for j in profile.groups), alphas=tuple(alphas))


def _with_other_alphas(profile: Profile[Rational], source: Scope, target: Scope) -> Iterator[Profile[Rational]]:
    """The profile with each α cut down to the new limit; and then also raised to it, where it was at the old one."""
    caps = list(map(alpha_cap, group_sizes(profile)))
    old_limit = source.alpha[1]
    new_limit = target.alpha[1]
    cut = [min(alpha, new_limit * cap) for alpha, cap in zip(profile.alphas, caps)]
    raised = [new_limit * cap if alpha == old_limit * cap else alpha for alpha, cap in zip(cut, caps)]
    yield dataclasses.replace(profile, alphas=tuple(cut))
    yield dataclasses.replace(profile, alphas=tuple(raised))
