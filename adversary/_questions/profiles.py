"""The profile that a user passes to a verb, read and checked against the model."""

import dataclasses
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

from adversary._characters import one_line, spelled
from adversary._domains.checks import exact_profile, read_in
from adversary._domains.profile import Profile
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._errors import InputError, brief, unknown
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.reading import read_mapping, read_profile
from adversary._models.model import Model
from adversary._models.setting import Setting
from adversary._numbers.reading import read_number
from adversary._numbers.types import Rational

ProfileLike: TypeAlias = Profile[object] | Mapping[str, object] | Iterable[object] | str | Path


def read_model_profile(given: ProfileLike, setting: Setting) -> Profile[Rational]:
    """A user's profile in rationals, checked against the model."""
    profile: Profile[object]
    if isinstance(given, Mapping) and "locations" in given:
        profile = read_mapping(given, fields_of(setting.model))
    elif isinstance(given, Profile):
        profile = given
    elif isinstance(given, str | Path):
        profile = read_profile(given, fields_of(setting.model))
    elif isinstance(given, Iterable) and not isinstance(given, Mapping | bytes):
        profile = _of_locations(list(given), setting.model)
    else:
        raise InputError(f"{brief(given)} is no profile. Pass a list of locations, a Profile, or a file's path.")
    return in_model(_with_parameter_names(profile, setting.model.parameters), setting)


def _of_locations(locations: list[object], model: Model) -> Profile[object]:
    """Agents at these locations, all in one group."""
    if model.space.is_number and any(isinstance(x, list | tuple) for x in locations):
        raise InputError('A list of locations is one group. For several, write "0, 1/2 | 1", or pass a Profile.')
    return Profile(locations, space=model.space)


def fields_of(model: Model) -> AgentFields:
    return AgentFields(model.space, model.attributes)


def in_model(profile: Profile[object], setting: Setting) -> Profile[Rational]:
    """A profile of text or of any numbers, read with the model's domains and checked against it."""
    model = setting.model
    if profile.space not in (UNIT_INTERVAL, model.space):
        raise InputError(f"The profile's space is {profile.space}, but the model's is {model.space}. Make them agree.")
    _check_attribute_names(profile, model)
    attributes = {name: read_in(domain, profile.attributes[name], name) for name, domain in model.attributes.items()}
    exact = exact_profile(dataclasses.replace(profile, attributes=attributes, space=model.space))
    check_in_model(exact, setting)
    return exact


def _check_attribute_names(profile: Profile[object], model: Model) -> None:
    for name in profile.attributes:
        if not model.attributes:
            raise InputError(f"This model has no attributes. Leave {brief(name)} out of the profile.")
        if name not in model.attributes:
            raise unknown("attribute", name, model.attributes)
    for name, domain in model.attributes.items():
        if name not in profile.attributes:
            raise InputError(
                f"The profile lacks the attribute {name}. Give each agent a value in {domain}, "
                f"in a column of that name or after its location: {{{name} = …}}."
            )


def _with_parameter_names(profile: Profile[object], names: Collection[str]) -> Profile[object]:
    """A parameter may be typed as a terminal printed it, such as `beta` for β. This gives it the model's name."""
    parameters = dict(profile.parameters)
    for name in names:
        printed = [typed for typed in parameters if typed not in names and _in_ascii(typed) == _in_ascii(name)]
        if printed and name not in parameters:
            parameters[name] = parameters.pop(printed[0])
    return dataclasses.replace(profile, parameters=parameters)


def _in_ascii(name: str) -> str:
    return spelled(one_line(name), "ascii")


def check_in_model(profile: Profile[Rational], setting: Setting) -> None:
    model = setting.model
    _check_attribute_names(profile, model)
    if not model.alphas and any(profile.alphas):
        raise InputError("This model has no α. Leave the alphas out of the profile, or choose --model congested.")
    if set(profile.parameters) != set(model.parameters):
        wanted = "".join(f"; {name} = {low}" for name, (low, _) in model.parameters.items())
        raise InputError(
            f"The model's parameters are: {', '.join(model.parameters) or 'none'}. "
            f'Give the profile just those, as in "0, 1{wanted}".'
        )
    for name, (low, high) in model.parameters.items():
        if not read_number(low, name) <= profile.parameters[name] <= read_number(high, name):
            raise InputError(f"The parameter {name} is {profile.parameters[name]}. Keep it within {low}..{high}.")
    if not setting.exact_validity(profile):
        raise InputError(
            f"The model does not count {brief(str(profile), 200)} as valid. Give a profile that it accepts."
        )
