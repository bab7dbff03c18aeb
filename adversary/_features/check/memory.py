"""The witnesses that `check` has found, in a file that is fit to read and to commit. It only ever grows."""

import json
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import cast

from adversary import _guard
from adversary._errors import InputError
from adversary._features.check.stored_witness import StoredWitness, WitnessData
from adversary._files.results import as_result, well_formed
from adversary._files.saving import locked, write_atomically
from adversary._files.text import located, parse_json, read_text


class Memory:
    def __init__(self, path: Path | None, names: Collection[str]) -> None:
        """`names` are those of today's claims. Without a path, nothing is remembered."""
        self.path = path
        if path is not None:
            _guard.declare_input(path)
            self.path = _guard.anchored(path).absolute()  # Users' code may call os.chdir.
        self._by_claim: dict[str, list[StoredWitness]] = {}
        with well_formed(path):
            for name, entries in self._read().items():
                with located(f"{path}, under {name!r}"):
                    self._by_claim[name] = [StoredWitness.from_data(entry) for entry in entries]
        self._unclaimed: list[StoredWitness] = []
        for name, witnesses in self._by_claim.items():
            if name not in names:
                self._unclaimed += witnesses

    def recall(self, name: str) -> list[StoredWitness]:
        """A claim's own witnesses, then those under a name that no claim has now: it may have been renamed."""
        return list(dict.fromkeys([*self._by_claim.get(name, ()), *self._unclaimed]))

    def keep(self, name: str, witnesses: Iterable[StoredWitness]) -> None:
        """Adds to the file those witnesses that it does not have under this name."""
        known = self._by_claim.get(name, ())
        new = [witness.to_data() for witness in witnesses if witness not in known]
        if self.path is None or not new:
            return
        with locked(self.path):
            with well_formed(_guard.shown(self.path)):
                claims = self._read()  # again: another run may have added to it meanwhile
                entries = claims.setdefault(name, [])
                entries += [entry for entry in new if entry not in entries]
            data = {"format": 1, "kind": "witnesses", "claims": dict(sorted(claims.items()))}
            write_atomically(self.path, json.dumps(data, indent=2, ensure_ascii=False) + "\n")

    def _read(self) -> dict[str, list[WitnessData]]:
        """The file's entries by claim. Their form is not checked, so use them under `well_formed`."""
        if self.path is None or not self.path.exists():
            return {}
        shown = _guard.shown(self.path)
        text = read_text(self.path)
        if "\n<<<<<<< " in f"\n{text}":
            raise InputError(f"{shown} has an unresolved merge conflict. Keep the witnesses of both sides.")
        if not text.strip():
            return {}
        data = parse_json(text, shown)
        if not isinstance(data, dict) or data.get("kind") != "witnesses":
            raise InputError(f"{shown} is not a memory of witnesses. Move it away, or choose another --memory.")
        return cast(dict[str, list[WitnessData]], as_result(data, shown)["claims"])
