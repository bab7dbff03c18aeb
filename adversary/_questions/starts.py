"""The user's own profiles, from which a search starts."""

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol, TypeAlias, runtime_checkable

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._files.agent_fields import AgentFields
from adversary._files.profile_lists import profiles_in_result, read_profiles
from adversary._limits import MAX_STARTS
from adversary._models.setting import Setting
from adversary._numbers.types import Rational
from adversary._questions.profiles import ProfileLike, fields_of, read_model_profile
from adversary._questions.scope import Scope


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
    sources = given if isinstance(given, Sequence) and not isinstance(given, str) else [given]
    profiles = [profile for source in sources for profile in _profiles_of(source, fields_of(setting.model))]
    if len(profiles) > MAX_STARTS:
        raise InputError(f"--start takes at most {MAX_STARTS:,} profiles, not {len(profiles):,}. Give fewer.")
    return tuple(dict.fromkeys(read_model_profile(profile, setting) for profile in profiles))


def _profiles_of(source: ProfileLike | ResultLike, fields: AgentFields) -> Sequence[ProfileLike]:
    if isinstance(source, str | Path):
        return read_profiles(source, fields)
    if isinstance(source, Profile):
        return [source]
    data = source.to_dict() if isinstance(source, ResultLike) else source
    if isinstance(data, Mapping) and "kind" in data:
        return profiles_in_result(dict(data), "The start", fields)
    return [data]


def scope_with_starts(scope: Scope, starts: Sequence[Profile[Rational]], *, agents: bool, groups: bool) -> Scope:
    """The scope, widened to the starts' numbers of `agents` and of `groups` where those flags allow it."""
    if agents:
        scope = dataclasses.replace(scope, agents=_widened(scope.agents, [len(start.groups) for start in starts]))
    if groups:
        scope = dataclasses.replace(scope, groups=_widened(scope.groups, [len(start.alphas) for start in starts]))
    return scope


def _widened(span: range, numbers: Sequence[int]) -> range:
    return range(min([span[0], *numbers]), max([span[-1], *numbers]) + 1)
