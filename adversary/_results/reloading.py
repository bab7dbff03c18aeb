"""Loading again the functions that a saved result names."""

import functools
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adversary import _guard
from adversary._domains.spaces.domain import Domain
from adversary._errors import InputError, brief
from adversary._models.setting import Setting
from adversary._questions.arguments import keywords_of, with_arguments
from adversary._questions.records import Argument, MechanismRecord, ModelRecord, ObjectiveRecord, SettingRecord
from adversary._questions.subject import MechanismLike, Subject, is_built_in, load_mechanism, read_setting, read_subject
from adversary._usercode import identity, loading


class CannotReplay(InputError):
    """The replay cannot start, or cannot go on. That says nothing against the result."""


@dataclass
class Reloader:
    """Loads users' functions by their recorded names, and notes those that have changed since."""

    folders: list[Path]  # where the files may be, likeliest first
    given: Mapping[str, object]  # the caller's mechanism, model, objective or lemma, in place of the one named
    changed: list[str] = field(default_factory=list, kw_only=True)

    def subject(self, mechanism: MechanismRecord, setting: ModelRecord) -> Subject:
        """The mechanism in its setting."""
        function = self.load("mechanism", mechanism.name)
        objective = self.load("objective", _objective_of(setting))
        model = self.load("model", setting.model)
        try:
            if mechanism.arguments:
                function = self._with_arguments(load_mechanism(function), mechanism.arguments)
            space = _moved_to(setting, model)
            subject = read_subject(function, objective, model, setting.facilities, _lottery_of(setting), space=space)
        except InputError as error:
            raise CannotReplay(str(error)) from None
        self.compare_source(mechanism.name, mechanism.source_hash, subject.mechanism_record.source_hash)
        self.compare_setting(setting, subject.setting_record)
        return subject

    def _with_arguments(self, function: MechanismLike, arguments: Mapping[str, Argument]) -> MechanismLike:
        """A function that the caller has passed may have set some of them itself."""
        if not callable(function):
            return function  # `read_subject` says what is wrong with it.
        keywords = keywords_of(function)
        if "mechanism" in self.given:
            own = function.keywords if isinstance(function, functools.partial) else {}
            arguments = {name: value for name, value in arguments.items() if keywords.has(name) and name not in own}
        for name in arguments:
            if not keywords.has(name):
                raise InputError(f"The mechanism no longer has the keyword {brief(name)}. Run its command again.")
        return with_arguments(function, arguments)

    def setting(self, recorded: ModelRecord) -> Setting:
        """The setting alone, for a result that needs no mechanism."""
        objective = self.load("objective", _objective_of(recorded))
        model = self.load("model", recorded.model)
        try:
            space = _moved_to(recorded, model)
            setting, now = read_setting(objective, model, recorded.facilities, _lottery_of(recorded), space=space)
        except InputError as error:
            raise CannotReplay(str(error)) from None
        self.compare_setting(recorded, now)
        return setting

    def load(self, role: str, name: str) -> Any:
        """The mechanism, model, objective or lemma of this name, as a verb takes it. This runs the user's file."""
        if role in self.given:
            return self.given[role]
        if not loading.is_reference(name):
            return name
        try:
            if not _can_be_loaded(name):
                raise InputError(f"The {role} {brief(name)} cannot be loaded by name.")
            return loading.load(name, self.folder_of(name))
        except InputError as error:
            raise CannotReplay(f"{error} If the {role} is elsewhere, pass it as --{role}, or as {role}=.") from error

    def folder_of(self, reference: str) -> Path:
        """The first folder that holds the file of `file.py:name`."""
        file = reference.rpartition(":")[0]
        return next((folder for folder in self.folders if _guard.anchored(folder / file).exists()), self.folders[0])

    def compare_setting(self, recorded: ModelRecord, now: SettingRecord) -> None:
        if isinstance(recorded, ObjectiveRecord):
            self.compare_source(recorded.objective, recorded.objective_hash, now.objective_hash)
        self.compare_source(recorded.model, recorded.model_hash, now.model_hash)

    def compare_source(self, name: str, recorded_hash: str | None, current_hash: str | None) -> None:
        """Note the function as changed, unless the recorded hash fits it. Call this right after hashing it."""
        if recorded_hash is None or current_hash is None or name in self.changed:
            return
        if not identity.is_same_code(recorded_hash, current_hash):
            self.changed.append(name)

    def require_unchanged(self) -> None:
        if self.changed:
            raise InputError(f"{self.changed[0]} has changed since the result was saved. Run its command again.")


class _BuiltInOnly(Reloader):
    def load(self, role: str, name: str) -> str:
        if loading.is_reference(name):
            raise InputError("This copy of the result no longer holds its functions.")
        return name


def reload_subject(mechanism: MechanismRecord, setting: ModelRecord, folders: list[Path]) -> Subject:
    """The subject of a saved result, if it is still as it was. Without folders, only a built-in one is loaded."""
    reloader = Reloader(folders, {}) if folders else _BuiltInOnly([], {})
    subject = reloader.subject(mechanism, setting)
    reloader.require_unchanged()
    return subject


def reload_setting(recorded: ModelRecord, folders: list[Path]) -> Setting:
    """Like `reload_subject`, for the setting alone."""
    reloader = Reloader(folders, {}) if folders else _BuiltInOnly([], {})
    setting = reloader.setting(recorded)
    reloader.require_unchanged()
    return setting


def _moved_to(setting: ModelRecord, model: object) -> Domain | None:
    """What `--space` was. A user's model has its space in its own code."""
    return setting.space if is_built_in(model) else None


def _objective_of(setting: ModelRecord) -> str:
    return setting.objective if isinstance(setting, ObjectiveRecord) else "social"


def _lottery_of(setting: ModelRecord) -> str:
    return setting.lottery if isinstance(setting, SettingRecord) else "ex-post"


def _can_be_loaded(reference: str) -> bool:
    """Not a lambda, a function of a script or a notebook, or one of the standard library such as os:system."""
    where = reference.rpartition(":")[0]
    is_library = not where.lower().endswith(".py") and where.strip().split(".")[0] in sys.stdlib_module_names
    return not ("<" in reference or where == "__main__" or is_library)
