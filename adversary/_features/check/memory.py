"""The witnesses that `check` has found, in a file that is fit to read and to commit. It only ever grows."""

import json
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from adversary._domains.checks import exact_profile, profile_from_dict
from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._files import guard
from adversary._files.notation import parse_notation
from adversary._files.results import as_result, well_formed
from adversary._files.saving import locked, write_atomically
from adversary._files.text import located, parse_json, read_text
from adversary._questions.space import Case


class Example(NamedTuple):
    """A case in rationals. What it shows is never stored: it is replayed."""

    case: Case
    approaches: Profile | None = None  # what the witness tends to, if it stands for a limit

    @classmethod
    def of(cls, witness: Profile, approaches: Profile | None = None) -> "Example":
        exact = exact_profile(witness)
        return cls(Case.without_lies(exact), approaches and exact_profile(approaches))

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Example":
        truth = _profile(data["witness"])
        if "agents" not in data:
            return cls.of(truth, _profile(data["approaches"]) if "approaches" in data else None)
        before, after = _profile(data.get("before", data["witness"])), _profile(data["after"])
        if not truth.alphas == before.alphas == after.alphas:
            raise InputError("A lie cannot change the groups' α. Give its profiles the same ones.")
        return cls(Case(exact_profile(truth), before, after, tuple(map(int, data["agents"]))))

    def to_data(self) -> dict[str, Any]:
        truth, before, after, liars = self.case
        data = {"witness": truth, "approaches": self.approaches}
        if liars:
            data |= {"before": None if before == truth else before, "after": after}
        written = {key: _written(profile) for key, profile in data.items() if profile is not None}
        return written | ({"agents": list(liars)} if liars else {})


def _written(profile: Profile) -> Any:
    """On one line, unless a parameter's name would not survive that."""
    return str(profile) if all(map(str.isidentifier, profile.parameters)) else profile.to_dict()


def _profile(written: Any) -> Profile:
    if isinstance(written, str):
        return exact_profile(parse_notation(written), overfill=True)
    return profile_from_dict(written, overfill=True)


class Memory:
    def __init__(self, path: Path | None, names: Collection[str]) -> None:
        """`names` are those of today's claims. Without a path, nothing is remembered."""
        self.path = path
        if path is not None:
            guard.declare_input(path)
            self.path = guard.anchored(path).absolute()  # Users' code may call os.chdir.
        self._examples: dict[str, list[Example]] = {}
        with well_formed(path):
            for name, entries in self._read().items():
                with located(f"{path}, under {name!r}"):
                    self._examples[name] = list(map(Example.from_data, entries))
        self._orphans = [x for name, examples in self._examples.items() if name not in names for x in examples]

    def recall(self, name: str) -> list[Example]:
        """A claim's own witnesses, then those under a name that no claim has now: it may have been renamed."""
        return list(dict.fromkeys([*self._examples.get(name, ()), *self._orphans]))

    def keep(self, name: str, examples: Iterable[Example]) -> None:
        new = [example.to_data() for example in examples if example not in self._examples.get(name, ())]
        if self.path is None or not new:
            return
        with locked(self.path):
            with well_formed(self.path):
                claims = self._read()  # again: another run may have added to it meanwhile
                entries = claims.setdefault(name, [])
                entries += [entry for entry in new if entry not in entries]
            data = {"format": 1, "kind": "witnesses", "claims": dict(sorted(claims.items()))}
            write_atomically(self.path, json.dumps(data, indent=2, ensure_ascii=False) + "\n")

    def _read(self) -> dict[str, list[Any]]:
        if self.path is None or not self.path.exists():
            return {}
        text = read_text(self.path)
        if "\n<<<<<<< " in f"\n{text}":
            raise InputError(f"{self.path} has an unresolved merge conflict. Keep the witnesses of both sides.")
        if not text.strip():
            return {}
        data = parse_json(text, self.path)
        if not isinstance(data, dict) or data.get("kind") != "witnesses":
            raise InputError(f"{self.path} is not a memory of witnesses. Move it away, or choose another --memory.")
        return as_result(data, self.path)["claims"]
