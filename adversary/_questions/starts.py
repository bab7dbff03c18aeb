"""The user's own profiles, from which a search starts."""

import dataclasses
import numbers
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol, TypeAlias, runtime_checkable

from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import is_numeral
from adversary._errors import InputError
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.several import profiles_in_result, read_profiles
from adversary._limits import MAX_STARTS
from adversary._models.setting import Setting
from adversary._numbers.types import Rational
from adversary._questions.profiles import ProfileLike, fields_of, read_model_profile
from adversary._questions.scope import Scope, read_scope


@runtime_checkable
class ResultLike(Protocol):
    """What a verb returns, or a profile."""

    def to_dict(self) -> Mapping[str, object]: ...


StartLike: TypeAlias = ProfileLike | ResultLike | Sequence[ProfileLike | ResultLike]


def read_starts(given: StartLike | None, setting: Setting) -> tuple[Profile[Rational], ...]:
    """The profiles that `--start` names, each once and checked against the model.

    It takes a profile, a file of profiles, a result, or a list of those.
    """
    if given is None:
        return ()
    sources = given if isinstance(given, list | tuple) and not _is_one_profile(given, setting.model.space) else [given]
    profiles = [profile for source in sources for profile in _profiles_of(source, fields_of(setting.model))]
    if len(profiles) > MAX_STARTS:
        raise InputError(f"--start takes at most {MAX_STARTS:,} profiles, not {len(profiles):,}. Give fewer.")
    return tuple(dict.fromkeys(read_model_profile(profile, setting) for profile in profiles))


def _is_one_profile(items: Sequence[object], space: Domain) -> bool:
    """Whether a list holds locations, and not profiles. Of a text, only a numeral is taken for a location."""
    if space.is_number and all(isinstance(item, str) and is_numeral(item) for item in items):
        return len(items) > 1
    locations = numbers.Number if space.is_number else numbers.Number | tuple
    return bool(items) and any(isinstance(item, locations) for item in items)


def _profiles_of(source: ProfileLike | ResultLike, fields: AgentFields) -> Sequence[ProfileLike]:
    if isinstance(source, str | Path):
        return read_profiles(source, fields)
    if isinstance(source, Profile):
        return [source]
    data = source.to_dict() if isinstance(source, ResultLike) else source
    if isinstance(data, Mapping) and "kind" in data:
        return profiles_in_result(dict(data), "The start", fields)
    return [data]


def read_scope_with_starts(
    starts: Sequence[Profile[Rational]], agents: object, groups: object, sizes: object, alpha: object
) -> Scope:
    """The scope that these options give. The default ranges of agents and groups widen to take in the starts."""
    scope = read_scope(agents, groups, sizes, alpha)
    if sizes is None and agents is None:
        scope = dataclasses.replace(scope, agents=_widened(scope.agents, [len(start.groups) for start in starts]))
    if sizes is None and groups is None:
        scope = dataclasses.replace(scope, groups=_widened(scope.groups, [len(start.alphas) for start in starts]))
    return scope


def _widened(span: range, counts: Sequence[int]) -> range:
    return range(min([span[0], *counts]), max([span[-1], *counts]) + 1)
