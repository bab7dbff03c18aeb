"""The audit of a saved result: what was compared with a replay, and what did not agree.

A saved result is not to be trusted. Its feature's `replay` computes again whatever needs no search, and tells the
audit. It imports no optimizer and no plotting library, and a solver only if it cannot do without.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._errors import InputError, brief
from adversary._files.json_data import Json
from adversary._models.setting import Setting
from adversary._numbers.rationals import parse_exact, rational, to_float
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.profiles import in_model
from adversary._questions.records import ModelRecord, SettingRecord
from adversary._questions.space import Space
from adversary._results.encoding import Document, encode, encode_fields
from adversary._results.reloading import CannotReplay, Reloader
from adversary._search.known import to_candidate
from adversary._usercode.returned import Unreadable, written


@dataclass
class Audit(Reloader):
    """Make one with `loading.new_audit`."""

    _replay: Callable[[Document, "Audit"], None]  # finds the replay for a result's kind
    compared: int = 0
    problems: list[str] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)  # the fields that z3 could neither confirm nor contradict
    notes: list[str] = field(default_factory=list)
    _path: tuple[str, ...] = ()
    _is_float_evidence: bool = False  # of the saved part that is being replayed

    def result(self, saved: Document) -> None:
        """Replays a whole result, which may lie inside another."""
        with self.at(), self._with_evidence_of(encode_fields(saved)):
            self._replay(saved, self)

    @contextmanager
    def _with_evidence_of(self, saved: Mapping[str, Json]) -> Iterator[None]:
        """Within this, numbers may differ by rounding if they were saved as float evidence.

        Code that needed floats when the result was saved may be exact by now.
        """
        outer = self._is_float_evidence
        if "evidence" in saved:
            self._is_float_evidence = saved["evidence"] == "float"
        try:
            yield
        finally:
            self._is_float_evidence = outer

    @contextmanager
    def at(self, *path: str) -> Iterator[None]:
        """Names the part that is being replayed, such as `points[3]`. An InputError within is a problem there."""
        outer = self._path
        self._path += path
        try:
            yield
        except CannotReplay:
            raise
        except InputError as error:
            self.problems.append(f"{'.'.join(self._path)}: {error}" if self._path else str(error))
        finally:
            self._path = outer

    def require(self, condition: object, name: str, problem: str) -> bool:
        """Notes the problem with the field `name` unless the condition holds. Returns whether it does."""
        self.compared += 1
        if not condition:
            self.problems.append(f"{'.'.join((*self._path, name))} {problem}.")
        return bool(condition)

    def require_answer(self, answer: bool | None, name: str, problem: str) -> bool:
        """Like `require`, for an answer of z3's. None means that it gave up, which says nothing against the result."""
        if answer is None:
            self.undecided.append(".".join((*self._path, name)))
            return False
        return self.require(answer, name, problem)

    def same(self, name: str, saved: object, replayed: object) -> None:
        """One field must be saved as it replays."""
        self._compare(name, encode(saved), encode(replayed))

    def same_fields(self, saved: object, replayed: object) -> None:
        """Each field of the record `replayed` must be as in `saved`, which may have more."""
        saved_data = encode_fields(saved)
        with self._with_evidence_of(saved_data):
            for name, value in encode_fields(replayed).items():
                self._compare(name, saved_data.get(name), value)

    def _compare(self, name: str, saved: Json, replayed: Json) -> None:
        if isinstance(saved, dict) and isinstance(replayed, dict) and saved.keys() == replayed.keys():
            for key, value in replayed.items():
                self._compare(f"{name}.{key}", saved[key], value)
        elif isinstance(saved, list) and isinstance(replayed, list) and len(saved) == len(replayed):
            for index, (saved_item, replayed_item) in enumerate(zip(saved, replayed)):
                self._compare(f"{name}[{index}]", saved_item, replayed_item)
        else:
            agrees = saved == replayed or (self._is_float_evidence and _agrees_with_floats(name, saved, replayed))
            self.require(agrees, name, f"is saved as {brief(saved)}, but replays as {brief(replayed)}")

    def note(self, text: str) -> None:
        """Tells the user what a replay cannot confirm."""
        if text not in self.notes:
            self.notes.append(text)

    def compare_setting(self, recorded: ModelRecord, now: SettingRecord) -> None:
        super().compare_setting(recorded, now)
        self.same("values", recorded.values, now.values)
        for name in ("space", "attributes", "outcome"):
            if getattr(recorded, name) or getattr(now, name):
                self.same(name, getattr(recorded, name), getattr(now, name))

    def profile(self, saved: Profile[object], setting: Setting) -> Profile[Rational]:
        """A saved profile in rationals. One that the model does not allow raises an InputError."""
        if saved.space != setting.model.space:
            raise InputError(f"The saved profile's space is {saved.space}, but the model's is {setting.model.space}.")
        return in_model(saved, setting)

    def place(self, saved: Place[Fraction], setting: Setting, profile: Profile[Rational]) -> Place[Rational]:
        """A saved outcome to compare with, in rationals. One that is not feasible raises an InputError.

        It need not be the best, since a worse one can only understate a ratio.
        """
        try:
            place = setting.allowed.read_place(saved, len(profile.groups), rational)
        except Unreadable as problem:
            raise InputError(f"The saved outcome is not feasible: it has {str(problem).rstrip(',')}.") from None
        if not setting.allowed.exactly_allows(profile, place):
            raise InputError(f"The saved outcome is not feasible: it is {written(place)}, {setting.allowed.refusal}.")
        return place

    def require_inside(self, space: Space, witness: Profile[Rational]) -> bool:
        candidate = to_candidate(space, Case.without_lies(witness))
        return self.require(candidate, "witness", "lies outside the recorded scope")


def _agrees_with_floats(name: str, saved: Json, replayed: Json) -> bool:
    """Whether a replay bears out a field of float evidence. It may be exact, or need floats for another reason."""
    if name.rpartition(".")[2] in ("evidence", "evidence_reason"):
        return True
    if not (isinstance(saved, str) and isinstance(replayed, str)):
        return False
    try:
        numbers = to_float(parse_exact(saved)), to_float(parse_exact(replayed))
    except InputError:
        return False
    return math.isclose(*numbers, rel_tol=1e-9, abs_tol=1e-14)
