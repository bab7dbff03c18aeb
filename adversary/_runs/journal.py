"""The journal of a run: a line of JSON that says which run it is, then one for each finished task."""

import hashlib
import json
import os
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from adversary._errors import InputError, brief

FORMAT = 1
FILE_NAME = "journal.jsonl"
_OPENING = b'{"kind":"journal",'
_LOCK_PATIENCE = 2.0  # seconds, for a run that has just been killed to let go
_SYNC_EVERY = 5.0  # seconds: what a power cut may cost
_ELSEWHERE = "Choose another --run-dir, or delete that journal to start again."


def digest(data: Any, length: int = 24) -> str:
    return hashlib.sha256(_line(data)).hexdigest()[:length]


def _line(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"


class Journal:
    """`run` is what determines every task and its answer. `modules` has a hash for each module of the user's."""

    def __init__(self, folder: Path, run: Mapping[str, Any], modules: Mapping[str, str]) -> None:
        self.path = folder / FILE_NAME
        self.failure: str | None = None  # why it could no longer be written
        self._offsets: dict[str, int] = {}  # of the tasks that earlier runs finished
        self._synced_at = time.monotonic()
        header = _line({"kind": "journal", "format": FORMAT, "run": run, "modules": modules})
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with ExitStack() as stack:
                self._writer = stack.enter_context(self.path.open("ab", buffering=0))
                self._reader = stack.enter_context(self.path.open("rb"))
                self._lock()
                self._resume(header)
                self._files = stack.pop_all()
        except (OSError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            reason = "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", error)
            raise InputError(f"Cannot keep a journal in {folder}: {reason}. Choose another --run-dir.") from None

    def _lock(self) -> None:
        """Where files cannot be locked, a second run only repeats work: lines are appended whole, and checked."""
        give_up_at = time.monotonic() + _LOCK_PATIENCE
        with suppress(ImportError, OSError):
            import fcntl

            while time.monotonic() < give_up_at:
                with suppress(BlockingIOError):
                    return fcntl.flock(self._writer, fcntl.LOCK_EX | fcntl.LOCK_NB)
                time.sleep(0.02)
            raise InputError(f"Another run is using {self.path.parent}. Wait for it, or choose another --run-dir.")

    def _resume(self, header: bytes) -> None:
        first = self._reader.readline(2**26)
        if not first.endswith(b"\n") and _OPENING.startswith(first[: len(_OPENING)]):  # new, or killed at birth
            self._writer.truncate(0)
            self._append(header)
            return
        self._refuse_if_foreign(first, json.loads(header))
        end = len(first)
        for line in self._reader:
            if not line.endswith(b"\n"):  # half written
                self._writer.truncate(end)
            elif record := _record(line):
                self._offsets[record["task"]] = end
            end += len(line)

    def _refuse_if_foreign(self, line: bytes, ours: dict[str, Any]) -> None:
        theirs: Any = None
        with suppress(ValueError, RecursionError):
            theirs = json.loads(line)
        if not isinstance(theirs, dict) or theirs.get("kind") != "journal":
            raise InputError(f"{self.path} is not a journal, or its first line is damaged. {_ELSEWHERE}")
        if theirs.get("format") != FORMAT or not isinstance(modules := theirs.get("modules"), dict):
            raise InputError(
                f"{self.path} has format {brief(theirs.get('format'))}, and this version reads format {FORMAT}. "
                "Resume it with the version that wrote it, or choose another --run-dir."
            )
        reasons = list(dict.fromkeys(_differences("question", theirs.get("run"), ours["run"])))
        reasons += [
            f"the module {name} has changed" for name, x in ours["modules"].items() if modules.get(name, x) != x
        ]
        if reasons:
            raise InputError(f"{self.path} belongs to another run: {'; '.join(reasons[:4])}. {_ELSEWHERE}")

    def __contains__(self, task: str) -> bool:
        return task in self._offsets

    def read(self, task: str) -> Any:
        self._reader.seek(self._offsets[task])
        return json.loads(self._reader.readline())["result"]

    def write(self, task: str, result: Any) -> None:
        """A full disk ends the journal, but not the run."""
        if self.failure is None:
            try:
                self._append(_line({"task": task, "result": result, "check": digest([task, result], 8)}))
            except OSError as error:
                self.failure = error.strerror or str(error)

    def _append(self, line: bytes) -> None:
        while line:
            line = line[self._writer.write(line) :]
        if time.monotonic() - self._synced_at > _SYNC_EVERY:
            os.fsync(self._writer.fileno())
            self._synced_at = time.monotonic()

    def close(self) -> None:
        with suppress(OSError), self._files:
            os.fsync(self._writer.fileno())


def _record(line: bytes) -> dict[str, Any] | None:
    """None if the line is damaged. Its task is then simply run again."""
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        record = json.loads(line)
        if record["check"] == digest([record["task"], record["result"]], 8):
            return record
    return None


def _differences(name: str, there: Any, here: Any) -> Iterator[str]:
    if isinstance(there, dict) and isinstance(here, dict):
        if here.keys() != there.keys():
            yield "it asks another kind of question"
            return
        renamed = here.get("mechanism") != there.get("mechanism")  # Then its source differs too, which is no news.
        for key in here:
            if not (renamed and key == "source_hash"):
                yield from _differences(key, there[key], here[key])
    elif isinstance(there, list) and isinstance(here, list) and len(there) == len(here) and dict in map(type, here):
        for pair in zip(there, here):
            yield from _differences(name, *pair)
    elif there != here:
        if name.endswith("_hash"):
            yield f"the source of the {name.removesuffix('_hash').replace('source', 'mechanism')} has changed"
        else:
            yield f"{name} was {brief(there, 40)} and is now {brief(here, 40)}"
