"""The journal of a run: a line of JSON that says which run it is, then one for each finished task.

If a later run is the same but for its version, or for the state of the user's code, it adds a header of its own.

A header has `kind` ("journal"), `format`, `run` and `modules`, which is empty except in older journals. A task's line
has `task` (a hash of its place and its input), `place`, `result` and `check` (a checksum). Nothing in it is executed.
"""

import hashlib
import json
import os
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from adversary import _guard
from adversary._errors import InputError, brief
from adversary._files.notes import note
from adversary._runs.journal_header import FORMAT, Header, Standing, parse_header, unidentified_part

Recheck: TypeAlias = Callable[[Any], bool]  # takes a result as it was read

FILE_NAME = "journal.jsonl"
_OPENING = b'{"kind":"journal",'
_LOCK_PATIENCE = 2.0  # seconds, for a run that has just been killed to let go
_SYNC_EVERY = 5.0  # seconds: what a power cut may cost
_ELSEWHERE = "Choose another --run-dir, or delete that journal to start again."


def digest(data: object, length: int = 24) -> str:
    return hashlib.sha256(_line(data)).hexdigest()[:length]


def _line(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"


class TaskName(NamedTuple):
    key: str  # a hash of its step and its data
    place: str  # its step, and its number in that step

    @staticmethod
    def of(step: tuple[int, ...], index: int, task: object) -> "TaskName":
        return TaskName(digest([step, task]), ".".join(map(str, (*step, index))))


class Journal:
    """`run` is what determines every task and its answer. `modules` gives a hash for each module of the user's."""

    def __init__(self, folder: Path, run: Mapping[str, object], modules: Callable[[], Mapping[str, str]]) -> None:
        self.path = folder / FILE_NAME
        self._shown_path = Path(_guard.shown(self.path))
        self.failure: str | None = None  # why it could no longer be written
        self.has_diverged = False  # whether it holds tasks that this run will not take over as they are
        self._header = Header(json.loads(_line(run)), {})
        self._offsets: dict[Standing, dict[str, int]] = {"trusted": {}, "to recheck": {}, "findings only": {}}
        self._keys: defaultdict[str, set[str]] = defaultdict(set)  # of the trusted tasks, by place
        self._salt: list[str] = []  # ties a task's checksum to its header, unless that is the first line
        self._synced_at = time.monotonic()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with ExitStack() as stack:
                self._writer = stack.enter_context(self.path.open("ab", buffering=0))
                self._reader = stack.enter_context(self.path.open("rb"))
                self._lock()
                self._resume(modules)
                self._files = stack.pop_all()
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", error)
            raise InputError(
                f"Cannot keep a journal in {self._shown_path.parent}: {reason}. Choose another --run-dir."
            ) from None

    def _lock(self) -> None:
        """Where files cannot be locked, a second run only repeats work: lines are appended whole, and checked."""
        give_up_at = time.monotonic() + _LOCK_PATIENCE
        with suppress(ImportError, OSError):
            import fcntl

            while time.monotonic() < give_up_at:
                with suppress(BlockingIOError):
                    return fcntl.flock(self._writer, fcntl.LOCK_EX | fcntl.LOCK_NB)
                time.sleep(0.02)
            raise InputError(
                f"Another run is using {self._shown_path.parent}. Wait for it, or choose another --run-dir."
            )

    def _resume(self, modules: Callable[[], Mapping[str, str]]) -> None:
        run = self._header.run
        first = self._reader.readline(2**26)
        if not first.endswith(b"\n") and _OPENING.startswith(first[: len(_OPENING)]):  # new, or killed at birth
            self._writer.truncate(0)
            self._append(_line(self._header.to_data()))
            return
        latest, end = self._read_tasks(self._as_header(first), len(first))
        reasons = latest.reasons_to_refuse(run, modules() if latest.modules else {})
        if reasons:
            raise InputError(f"{self._shown_path} belongs to another run: {'; '.join(reasons[:4])}. {_ELSEWHERE}")
        self._writer.truncate(end)
        if latest.run != run:
            self._append(_line(self._header.to_data()))
            self._salt = [digest(run)]
        self.has_diverged = bool(self._offsets["to recheck"] or self._offsets["findings only"])
        part = unidentified_part(run)
        if part is not None:
            note(
                f"Your code depends on {part}, which cannot be compared between runs. "
                f"So the tasks in {self._shown_path} are run again, and only their findings are kept."
            )

    def _read_tasks(self, header: Header, end: int) -> tuple[Header, int]:
        """Index the lines after the first. Returns the last header, and where the last whole line ends."""
        standing = header.standing(self._header.run)
        for line in self._reader:
            if not line.endswith(b"\n"):  # half written
                break
            if line.startswith(_OPENING) and parse_header(line):
                header = self._as_header(line)
                standing = header.standing(self._header.run)
                self._salt = [digest(header.run)]
            elif name := self._task_in(line):
                self._offsets[standing][name.key] = end
                if standing == "trusted":
                    self._keys[name.place].add(name.key)
            end += len(line)
        return header, end

    def _as_header(self, line: bytes) -> Header:
        data = parse_header(line)
        if data is None:
            raise InputError(f"{self._shown_path} is not a journal, or its first line is damaged. {_ELSEWHERE}")
        modules = data.get("modules")
        if data.get("format") != FORMAT or not isinstance(modules, dict):
            raise InputError(
                f"{self._shown_path} has format {brief(data.get('format'))}, and this version reads format {FORMAT}. "
                "Resume it with the version that wrote it, or choose another --run-dir."
            )
        return Header(data.get("run"), modules)

    def _task_in(self, line: bytes) -> TaskName | None:
        """None if the line is damaged. Its task is then simply run again."""
        with suppress(ValueError, KeyError, TypeError, RecursionError):
            record = json.loads(line)
            if record["check"] == self._checksum(record["task"], record["result"]):
                return TaskName(record["task"], str(record.get("place")))
        return None

    def _checksum(self, key: str, result: object) -> str:
        return digest([key, result, *self._salt], 8)

    def find_all(self, names: Sequence[TaskName], recheck: Recheck | None) -> dict[int, int]:
        """Where to read the results that may be taken over, by task number. Another version's must pass `recheck`."""
        offsets = (self._find(name, recheck) for name in names)
        return {index: offset for index, offset in enumerate(offsets) if offset is not None}

    def _find(self, name: TaskName, recheck: Recheck | None) -> int | None:
        if self._keys.get(name.place, set()) - {name.key}:  # The search has changed: another task stood here.
            self.has_diverged = True
        if name.key in self._offsets["trusted"]:
            return self._offsets["trusted"][name.key]
        offset = self._offsets["to recheck"].get(name.key)
        if offset is not None and recheck is not None and recheck(self.read(offset)):
            return offset
        return None

    def read(self, offset: int) -> Any:
        self._reader.seek(offset)
        return json.loads(self._reader.readline())["result"]

    def earlier_results(self) -> Iterator[Any]:
        """Every result of the runs before this one, from whichever part or engine. None of them may be trusted."""
        for offsets in self._offsets.values():
            yield from map(self.read, offsets.values())

    def write(self, name: TaskName, result: object) -> None:
        """A full disk ends the journal, but not the run."""
        if self.failure is None:
            check = self._checksum(name.key, result)
            try:
                self._append(_line({"task": name.key, "place": name.place, "result": result, "check": check}))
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
