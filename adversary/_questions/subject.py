"""The subject of a command: a mechanism in a setting, read from the user's arguments."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias, get_args

from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.line import Line
from adversary._domains.spaces.plane import Plane
from adversary._errors import InputError, brief, read_choice
from adversary._files import catalogue
from adversary._limits import MAX_FACILITIES
from adversary._models.builtin import MODELS
from adversary._models.builtin.moving import moved
from adversary._models.model import Model
from adversary._models.objectives import OBJECTIVES, Objective, ObjectiveFunction
from adversary._models.setting import Setting
from adversary._models.shortcuts import make_setting
from adversary._numbers.reading import read_whole
from adversary._questions.arguments import WithLike, as_argument, read_arguments, with_arguments
from adversary._questions.records import Argument, LotteryScoring, MechanismRecord, SettingRecord
from adversary._usercode import identity, loading, naming
from adversary._usercode.mechanism import Mechanism

MechanismLike: TypeAlias = Callable[..., object] | str
ModelLike: TypeAlias = Model | str
ObjectiveLike: TypeAlias = Callable[..., object] | str
SpaceLike: TypeAlias = Domain | str

_SPACES = {"interval": UNIT_INTERVAL, "cycle": Cycle(), "line": Line(), "plane": Plane()}


@dataclass(frozen=True)
class Subject:
    """The functions themselves, and the records by which a result names them."""

    mechanism: Mechanism
    setting: Setting
    mechanism_record: MechanismRecord
    setting_record: SettingRecord


class _Name(NamedTuple):
    text: str
    source_hash: str | None = None  # None for what is built in


def read_subject(
    mechanism: MechanismLike,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    facilities: int = 1,
    lottery: str = "ex-post",
    folder: Path = Path(),
    space: SpaceLike | None = None,
    with_: WithLike | None = None,
) -> Subject:
    """Loads what the arguments name. A file's path is relative to `folder`."""
    setting, setting_record = read_setting(objective, model, facilities, lottery, folder, space)
    function = load_mechanism(mechanism, folder)
    return subject_in(setting, setting_record, function, mechanism, read_arguments(with_, function))


def subject_in(
    setting: Setting, record: SettingRecord, loaded: object, given: MechanismLike, arguments: Mapping[str, Argument]
) -> Subject:
    """`loaded` is what `given` stands for, and `arguments` are values for its keywords."""
    function = checked_function(
        "mechanism", with_arguments(loaded, arguments) if callable(loaded) else loaded, "profile"
    )
    return Subject(Mechanism(function, setting.allowed), setting, mechanism_record(function, given, arguments), record)


def load_mechanism(given: MechanismLike, folder: Path = Path()) -> MechanismLike:
    """What a built-in name or a reference stands for. Anything else is returned as it is."""
    if not isinstance(given, str):
        return given
    function: MechanismLike = loading.load(given, folder) if loading.is_reference(given) else catalogue.find(given)
    return function


def mechanism_record(
    function: Callable[..., object], given: MechanismLike, arguments: Mapping[str, Argument] | None = None
) -> MechanismRecord:
    """How a result names a mechanism: by the reference that the user gave, if that is how it was given.

    `function` is what was given, with `arguments` set.
    """
    source_hash = identity.source_hash(function)
    saved = dict(arguments or {})
    if isinstance(given, str) and loading.is_reference(given):
        return MechanismRecord(name=given.strip(), source_hash=source_hash, arguments=saved or None)
    if not isinstance(function, functools.partial):
        return MechanismRecord(name=naming.name_of(function), source_hash=source_hash)
    bound = {key: as_argument(value) for key, value in function.keywords.items()}
    return MechanismRecord(name=naming.name_of(function), source_hash=source_hash, arguments=bound | saved)


def read_setting(
    objective: ObjectiveLike,
    model: ModelLike,
    facilities: int = 1,
    lottery: str = "ex-post",
    folder: Path = Path(),
    space: SpaceLike | None = None,
) -> tuple[Setting, SettingRecord]:
    """Loads a model and an objective. Returns them as a setting, with the record that names them."""
    facilities = read_whole("--facilities", facilities, 1, MAX_FACILITIES)
    scoring: LotteryScoring = read_choice("--lottery", lottery, get_args(LotteryScoring))
    found_model, model_name = _read_model(model, space, folder)
    if facilities > 1 and found_model.outcome is not None:
        raise InputError("This model's outcome= already says what is built. Leave out --facilities.")
    function, objective_name = _read_objective(objective, folder)
    setting = make_setting(found_model, Objective(objective_name.text, function, facilities), scoring == "ex-ante")
    record = SettingRecord(
        model=model_name.text,
        model_hash=model_name.source_hash,
        objective=objective_name.text,
        objective_hash=objective_name.source_hash,
        values="cost" if setting.sense > 0 else "utility",
        facilities=facilities,
        space=found_model.space if "space" in found_model.extensions else None,
        attributes=found_model.attributes or None,
        outcome=found_model.outcome_domain,
        has_candidates="candidates" in found_model.extensions or None,
        has_groups=found_model.groups,
        lottery=scoring,
    )
    return setting, record


def is_built_in(model: object) -> bool:
    """Whether the model is given by a built-in name."""
    return isinstance(model, str) and not loading.is_reference(model)


def _read_space(given: SpaceLike, folder: Path) -> Domain:
    if isinstance(given, str) and not loading.is_reference(given):
        return _SPACES[read_choice("--space", given, _SPACES)]
    space = loading.load(given, folder) if isinstance(given, str) else given
    if not isinstance(space, Domain):
        raise InputError(f"--space needs a domain from adversary.domains, such as Cycle(), not {brief(given)}.")
    return space


def _read_model(given: ModelLike, space: SpaceLike | None, folder: Path) -> tuple[Model, _Name]:
    if is_built_in(given):
        name = read_choice("model", given, MODELS)
        return MODELS[name] if space is None else moved(name, _read_space(space, folder)), _Name(name)
    if space is not None:
        raise InputError("--space moves only the built-in models. For your own, write Model(..., space=...).")
    model = loading.load(given, folder) if isinstance(given, str) else given
    if not isinstance(model, Model):
        raise InputError(f"The model {brief(given)} is no adversary.Model. Wrap a cost function: Model(cost=f).")
    function = checked_function("cost or utility", model.cost or model.utility, "profile", "agent", "outcome")
    if model.feasible is not None:
        checked_function("model's feasible", model.feasible, "profile", "outcome")
    if model.candidates is not None:
        checked_function("model's candidates", model.candidates, "profile")
    name = given.strip() if isinstance(given, str) else naming.name_of_model(model, function)
    return model, _Name(name, identity.source_hash(function, whole=model))


def _read_objective(given: ObjectiveLike, folder: Path) -> tuple[ObjectiveFunction, _Name]:
    if isinstance(given, str) and not loading.is_reference(given):
        name = read_choice("objective", given, OBJECTIVES)
        return OBJECTIVES[name], _Name(name)
    loaded = loading.load(given, folder) if isinstance(given, str) else given
    function = checked_function("objective", loaded, "profile", "values")
    name = given.strip() if isinstance(given, str) else naming.name_of(function)
    return function, _Name(name, identity.source_hash(function))


def checked_function(role: str, function: object, *arguments: str) -> Callable[..., object]:
    """The function, if it can be called with these arguments."""
    expected = f"The {role} must be a function of ({', '.join(arguments)})"
    if not callable(function):
        raise InputError(f"{expected}, not {brief(function)}.")
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # Functions written in C may not tell.
        return function
    try:
        signature.bind(*arguments)
    except TypeError:
        remedy = "a default, or a value with --with" if role == "mechanism" else "a default"
        raise InputError(f"{expected}, but it takes {signature}. Give any other argument {remedy}.") from None
    return function
