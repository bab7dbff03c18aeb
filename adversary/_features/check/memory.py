"""The witnesses that `check` has found, in a file that is fit to read and to commit. It only ever grows."""

import json
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from typing import cast

from adversary import _guard
from adversary._errors import InputError
from adversary._features.check.stored_witness import StoredWitness, WitnessData
from adversary._files.notes import note
from adversary._files.profiles.agent_fields import PLAIN, AgentFields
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
        self._shown = path
        with well_formed(path):
            self._by_claim = self._read()
            for name, entries in self._by_claim.items():
                with located(f"{path}, under {name!r}"):
                    for entry in entries:
                        if "space" not in entry:  # The others wait for their claim's model.
                            StoredWitness.from_data(entry, PLAIN)
        self._unclaimed: list[WitnessData] = []
        for name, witnesses in self._by_claim.items():
            if name not in names:
                self._unclaimed += witnesses

    def has_any_for(self, name: str) -> bool:
        return bool(self._by_claim.get(name) or self._unclaimed)

    def recall(self, name: str, fields: AgentFields = PLAIN) -> list[StoredWitness]:
        """A claim's own witnesses, then those under a name that no claim has now: it may have been renamed."""
        entries = self._by_claim.get(name, ())
        own = self._fitting(entries, fields)
        if len(own) < len(entries):
            note(f"{self._shown}: Some witnesses under {name!r} do not fit today's model, and are not replayed.")
        return list(dict.fromkeys([*own, *self._fitting(self._unclaimed, fields)]))

    def _fitting(self, entries: Iterable[WitnessData], fields: AgentFields) -> list[StoredWitness]:
        """The entries whose agents are in these domains."""
        witnesses = []
        for entry in entries:
            with well_formed(self._shown), suppress(InputError):
                witnesses.append(StoredWitness.from_data(entry, fields))
        return witnesses

    def keep(self, name: str, witnesses: Iterable[StoredWitness], fields: AgentFields = PLAIN) -> None:
        """Adds to the file those witnesses that it does not have under this name."""
        known = self._fitting(self._by_claim.get(name, ()), fields)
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
