"""The account that a replay keeps: what it compared, and what did not agree."""

import functools
import importlib
import importlib.util
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adversary._api.result import encode
from adversary._api.subject import Subject, check_in_model, read_subject
from adversary._domains.checks import profile_from_dict
from adversary._domains.profile import Profile
from adversary._errors import InputError, brief
from adversary._files import catalogue
from adversary._files.results import as_result
from adversary._models.setting import Setting
from adversary._numbers.rationals import parse_exact, to_fraction
from adversary._questions.question import model_space
from adversary._questions.scope import read_scope
from adversary._questions.space import Case, Space
from adversary._runs.runner import Data
from adversary._search.known import to_candidate
from adversary._usercode import code


class Unusable(InputError):
    """The replay cannot start. That is bad input, and says nothing against the result."""


@dataclass
class Audit:
    folders: list[Path]  # where the files that a result names may be, likeliest first
    given: Mapping[str, Any]  # the caller's mechanism, model or objective, in place of the one named
    compared: int = 0
    problems: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)  # the functions whose source is not as recorded
    notes: list[str] = field(default_factory=list)
    _place: tuple[str, ...] = ()

    def result(self, saved: Data) -> None:
        """Replay a whole result, by the module for its kind."""
        kind = as_result(saved, "A part")["kind"].replace("-", "_")
        module = f"adversary._api.replays.{kind}"
        if not kind.isidentifier() or kind[0] == "_" or importlib.util.find_spec(module) is None:
            raise Unusable(f"A result of kind {brief(saved['kind'])} has nothing to replay. Give another result.")
        with self.at():
            importlib.import_module(module).replay(saved, self)

    def proof(self, saved: Data, **stated: Any) -> None:
        """Replay a result's `proof`, if it has one. It must share that result's question, but for what is `stated`."""
        if (proof := saved.get("proof")) is not None:
            question = {key: stated.get(key, saved["question"].get(key)) for key in proof["question"]}
            with self.at("proof"):
                self.same(proof, {"kind": "prove", "mechanism": saved["mechanism"], "question": question})
                self.result(proof)

    @contextmanager
    def at(self, *place: str) -> Iterator[None]:
        outer, self._place = self._place, self._place + place
        try:
            yield
        except Unusable:
            raise
        except InputError as error:
            self.problems.append(f"{'.'.join(self._place)}: {error}".removeprefix(": "))
        finally:
            self._place = outer

    def require(self, condition: object, name: str, problem: str) -> bool:
        self.compared += 1
        if not condition:
            self.problems.append(f"{'.'.join((*self._place, name))} {problem}.")
        return bool(condition)

    def same(self, saved: Data, replayed: Any) -> None:
        """Each replayed field, from a mapping or a dataclass, must be saved as it is."""
        for name, value in encode(replayed).items():
            self._compare(name, saved[name], value)

    def _compare(self, name: str, saved: Any, replayed: Any) -> None:
        if isinstance(saved, dict) and isinstance(replayed, dict) and saved.keys() == replayed.keys():
            for key, value in replayed.items():
                self._compare(f"{name}.{key}", saved[key], value)
        elif isinstance(saved, list) and isinstance(replayed, list) and len(saved) == len(replayed):
            for index, pair in enumerate(zip(saved, replayed)):
                self._compare(f"{name}[{index}]", *pair)
        else:
            self.require(saved == replayed, name, f"is saved as {brief(saved)}, but replays as {brief(replayed)}")

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def load(self, role: str, name: str) -> Any:
        """What a result names as its mechanism, model, objective or lemma, as a verb takes it. This imports it."""
        if role in self.given:
            return self.given[role]
        if not code.is_reference(name):
            return name
        where = name.rpartition(":")[0]
        is_library = not where.lower().endswith(".py") and where.strip().split(".")[0] in sys.stdlib_module_names
        try:
            if "<" in name or where == "__main__" or is_library:
                raise InputError(f"The {role} {brief(name)} cannot be loaded by name.")
            return code.load(name, self.folder_of(name))
        except InputError as error:
            raise Unusable(f"{error} If the {role} is elsewhere, pass it as --{role}, or as {role}=.") from None

    def folder_of(self, reference: str) -> Path:
        where = reference.rpartition(":")[0]
        return next((folder for folder in self.folders if (folder / where).exists()), self.folders[0])

    def subject(self, saved: Data) -> Subject:
        """From the fields that `Subject.record` wrote."""
        question = saved["question"]
        names = {"mechanism": saved["mechanism"], "objective": question.get("objective", "social")}
        names["model"] = question["model"]
        mechanism, objective, model = (self.load(role, name) for role, name in names.items())
        try:
            if saved.get("arguments") and "mechanism" not in self.given:
                function = catalogue.find(mechanism) if isinstance(mechanism, str) else mechanism
                keywords = {key: _argument(key, value) for key, value in saved["arguments"].items()}
                mechanism = functools.partial(function, **keywords)
            lottery = question.get("lottery", "ex-post")
            subject = read_subject(mechanism, objective, model, question["facilities"], lottery)
        except InputError as error:
            raise Unusable(str(error)) from None
        self.sources(saved, subject.record())
        return subject

    def sources(self, saved: Data, now: Data) -> None:
        """Compare two records of what was asked, for functions whose source has changed."""
        question = saved["question"]
        self.source(saved["mechanism"] or question["lemma"], saved["source_hash"], now["source_hash"])
        for role in ("objective", "model"):
            self.source(question.get(role), question.get(f"{role}_hash"), now["question"].get(f"{role}_hash"))
        self.same(question, {"values": now["question"]["values"]})

    def source(self, name: str, recorded: str | None, now: str | None) -> None:
        if recorded and now and recorded != now and name not in self.changed:
            self.changed.append(name)

    def profile(self, data: Data, setting: Setting) -> Profile:
        """In rationals. One that the model does not allow raises an InputError."""
        profile = profile_from_dict(data)
        check_in_model(profile, setting)
        return profile

    def inside(self, subject: Subject, question: Data, profile: Profile) -> bool:
        found = to_candidate(recorded_space(subject, question), Case.without_lies(profile))
        return self.require(found, "witness", "lies outside the recorded scope")


def recorded_space(subject: Subject, question: Data, lies: Any = None) -> Space:
    scope = read_scope(*(question.get(key) for key in ("agents", "groups", "sizes", "alpha")))
    return model_space(subject.setting.model, scope, lies)


def _argument(name: str, value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if "number" not in value:
        raise InputError(f"The mechanism's argument {name} was not saved whole. Pass the mechanism itself to verify.")
    return to_fraction(parse_exact(value["number"]))
