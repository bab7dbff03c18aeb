"""What a verb is asked about: a mechanism in a setting, read from the user's arguments."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile
from adversary._errors import InputError, brief, read_choice
from adversary._files import catalogue
from adversary._files.profiles import read_mapping, read_profile
from adversary._limits import MAX_FACILITIES
from adversary._models.builtin import MODELS
from adversary._models.model import Model
from adversary._models.objectives import OBJECTIVES, Objective, ObjectiveFunction
from adversary._models.setting import Setting, make_setting
from adversary._numbers.rationals import format_exact, is_finite_number, rational
from adversary._numbers.reading import read_whole
from adversary._usercode import code
from adversary._usercode.mechanism import Mechanism

MechanismLike: TypeAlias = Callable[[Profile], Any] | str
ModelLike: TypeAlias = Model | str
ObjectiveLike: TypeAlias = ObjectiveFunction | str
ProfileLike: TypeAlias = Profile | Mapping[str, Any] | str | Path


@dataclass(frozen=True)
class Subject:
    mechanism: Mechanism
    setting: Setting
    identity: Mapping[str, Any]  # the mechanism's name and hash
    options: Mapping[str, Any]  # those that give the setting again

    def record(self, **question: Any) -> dict[str, Any]:
        """The part of a result that says what was asked."""
        return {**self.identity, "question": {**self.options, **question}}


def read_subject(
    mechanism: MechanismLike,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    facilities: int = 1,
    lottery: str = "ex-post",
    folder: Path = Path(),
) -> Subject:
    """References to files are relative to `folder`."""
    setting, options = read_setting(objective, model, facilities, lottery, folder)
    function, name = mechanism, None
    if isinstance(mechanism, str):
        name = mechanism.strip() if code.is_reference(mechanism) else None
        function = code.load(mechanism, folder) if name else catalogue.find(mechanism)
    assert not isinstance(function, str) or name
    _check_signature("mechanism", function, ("profile",))
    identity = {"mechanism": name or code.name_of(function), "source_hash": code.source_hash(function)}
    if isinstance(function, functools.partial) and name is None:
        identity["arguments"] = {key: _shown(value) for key, value in function.keywords.items()}  # type: ignore[assignment]
    return Subject(Mechanism(function, setting.facilities), setting, identity, options)  # type: ignore[arg-type]


def read_setting(
    objective: ObjectiveLike, model: ModelLike, facilities: int = 1, lottery: str = "ex-post", folder: Path = Path()
) -> tuple[Setting, dict[str, Any]]:
    """A setting, and the options that give it again."""
    facilities = read_whole("--facilities", facilities, 1, MAX_FACILITIES)
    lottery = read_choice("--lottery", lottery, ("ex-post", "ex-ante"))
    options: dict[str, Any] = {}
    found_model = _read_model(model, folder, options)
    function = _read_objective(objective, folder, options)
    setting = make_setting(found_model, Objective(options["objective"], function, facilities), lottery == "ex-ante")
    values = "cost" if setting.sense > 0 else "utility"
    return setting, options | {"values": values, "facilities": facilities, "lottery": lottery}


def _read_model(given: Any, folder: Path, options: dict[str, Any]) -> Model:
    if isinstance(given, str) and not code.is_reference(given):
        options["model"] = read_choice("model", given, MODELS)
        return MODELS[options["model"]]
    model = code.load(given, folder) if isinstance(given, str) else given
    if not isinstance(model, Model):
        raise InputError(f"The model {brief(given)} is no adversary.Model. Wrap a cost function: Model(cost=f).")
    function = model.cost or model.utility
    _check_signature("cost or utility", function, ("profile", "agent", "outcome"))
    options["model"] = given.strip() if isinstance(given, str) else code.name_of_model(model, function)
    options["model_hash"] = code.source_hash(function)
    return model


def _read_objective(given: Any, folder: Path, options: dict[str, Any]) -> ObjectiveFunction:
    if isinstance(given, str) and not code.is_reference(given):
        options["objective"] = read_choice("objective", given, OBJECTIVES)
        return OBJECTIVES[options["objective"]]
    function = code.load(given, folder) if isinstance(given, str) else given
    _check_signature("objective", function, ("profile", "values"))
    options["objective"] = given.strip() if isinstance(given, str) else code.name_of(function)
    options["objective_hash"] = code.source_hash(function)
    return function


def _check_signature(role: str, function: Any, arguments: tuple[str, ...]) -> None:
    expected = f"The {role} must be a function of ({', '.join(arguments)})"
    if not callable(function):
        raise InputError(f"{expected}, not {brief(function)}.")
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # Functions written in C may not tell.
        return
    try:
        signature.bind(*arguments)
    except TypeError:
        raise InputError(f"{expected}, but it takes {signature}. Give any other argument a default.") from None


def _shown(value: object) -> object:
    if isinstance(value, bool | int | str) or value is None:
        return value
    return {"number": format_exact(value)} if is_finite_number(value) else {"repr": brief(value)}


def read_model_profile(given: ProfileLike, setting: Setting) -> Profile:
    """A user's profile in rationals, checked against the model."""
    if isinstance(given, Mapping) and "locations" in given:
        profile = read_mapping(given)
    elif isinstance(given, Profile):
        profile = exact_profile(given)
    elif isinstance(given, str | Path):
        profile = read_profile(given)
    else:
        raise InputError(f"{brief(given)} is no profile. Pass Profile(locations, groups, alphas), or a file's path.")
    check_in_model(profile, setting)
    return profile


def check_in_model(profile: Profile, setting: Setting) -> None:
    model = setting.model
    if not model.alphas and any(profile.alphas):
        raise InputError("This model has no α. Leave the alphas out of the profile, or choose --model congested.")
    if set(profile.parameters) != set(model.parameters):
        wanted = "".join(f"; {name} = {low}" for name, (low, _) in model.parameters.items())
        raise InputError(
            f"The model's parameters are: {', '.join(model.parameters) or 'none'}. "
            f'Give the profile just those, as in "0, 1{wanted}".'
        )
    for name, (low, high) in model.parameters.items():
        if not rational(low) <= profile.parameters[name] <= rational(high):
            raise InputError(f"The parameter {name} is {profile.parameters[name]}. Keep it within {low}..{high}.")
    if not setting.exact_validity(profile):
        raise InputError(
            f"The model does not count {brief(str(profile), 200)} as valid. Give a profile that it accepts."
        )
