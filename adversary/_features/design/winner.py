"""The family of a design, and one of its members as the subject of the other verbs."""

import dataclasses
from collections.abc import Mapping

from adversary._design.family import Family, Parameters
from adversary._design.keywords import read_keywords
from adversary._errors import InputError, brief
from adversary._models.setting import Setting
from adversary._questions.arguments import values_for
from adversary._questions.records import Argument, MechanismRecord, SettingRecord
from adversary._questions.subject import MechanismLike, Subject, checked_function, load_mechanism, mechanism_record
from adversary._usercode.mechanism import Mechanism


def users_family(given: MechanismLike, vary: object, fixed: Mapping[str, Argument]) -> tuple[Family, MechanismRecord]:
    """`fixed` has the values of keywords that do not vary."""
    function = load_mechanism(given)
    if not callable(function):
        raise InputError(f"The mechanism must be a function of (profile), not {brief(function)}.")
    record = mechanism_record(function, given)
    family = Family(record.name, function, read_keywords(vary, function), values_for(function, fixed))
    for keyword in family.keywords:
        if keyword.name in fixed:
            raise InputError(f"--with and --vary both set {keyword.name}. Drop it from one of them.")
    checked_function("mechanism", family.with_floats([span.at(0) for span in family.ranges]), "profile")
    return family, record


def subject_of(
    family: Family,
    parameters: Parameters,
    setting: Setting,
    record: SettingRecord,
    fixed: Mapping[str, Argument] | None = None,
) -> Subject:
    function = family.with_parameters(parameters)
    named = dataclasses.replace(mechanism_record(function, function, fixed), name=family.name)
    return Subject(Mechanism(function, setting.allowed), setting, named, record)
