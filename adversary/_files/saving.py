"""Writing files so that a failure leaves the old one whole, and no file of the user's own is replaced."""

import json
import os
import re
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from adversary import _guard
from adversary._errors import InputError
from adversary._files.kinds import FORMAT_SUFFIXES, KINDS

_ANYONE_MAY_WRITE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def json_text(data: object) -> str:
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def reserve(option: str, path: str | Path, kind: str) -> None:
    """Declare an output of the command, and refuse it before any work is done if it could not be written."""
    if not is_stream(path):
        _guard.declare_output(option, path)
        check_writable(path, kind)


def descriptor_of(path: str | Path) -> int | None:
    """The open file that a name such as /dev/stdout stands for."""
    match = re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", str(path))
    if match:
        return int(match[1])
    return {"/dev/stdout": 1, "/dev/stderr": 2}.get(str(path))


def is_stream(path: str | Path) -> bool:
    """Whether it is written to as it is, and never replaced."""
    return descriptor_of(path) is not None or _guard.is_stream(path)


def check_writable(path: str | Path, kind: str | None = None) -> None:
    """Refuse a hopeless place, a read-only file, or a file that is not of this one of `KINDS`. Nothing is created."""
    target = _guard.real(path)
    if os.path.isdir(target) or not os.path.basename(path):
        raise _cannot_write(path, "it is a folder. Name a file.")
    folder = next(parent for parent in target.parents if os.path.exists(parent))
    if not (folder.is_dir() and os.access(folder, os.W_OK | os.X_OK)):
        raise _cannot_write(path, f"{_guard.shown(folder)} is no folder that you can write in. Choose another place.")
    refuse_read_only(path)
    if kind is not None:
        with _explaining_failure(path):
            _refuse_other_kind(path, kind)


def refuse_read_only(path: str | Path) -> None:
    """Renaming over a file takes no permission on it, and root has every permission, so its mode decides too."""
    target = _guard.real(path)
    if os.path.isfile(target) and not (target.stat().st_mode & _ANYONE_MAY_WRITE and os.access(target, os.W_OK)):
        raise _cannot_write(path, "it is read-only. Choose another name, or make it writable.")


def _refuse_other_kind(path: str | Path, kind: str) -> None:
    target = _guard.real(path)
    name, recognises = KINDS[kind]
    content = target.read_bytes() if target.exists() else b""
    if content.strip():
        if not recognises(content):
            shown = _guard.shown(path)
            raise InputError(f"{shown} exists, and is no {name}. Choose another name, or move that file away.")
        return
    for suffix in (Path(path).suffix.lower(), target.suffix.lower()):
        if suffix in FORMAT_SUFFIXES and not kind.endswith(suffix):
            raise _cannot_write(path, f"a {suffix} file is no {name}. End the name in .{kind.rpartition('.')[2]}.")


def write_atomically(path: str | Path, content: str | bytes, kind: str | None = None) -> None:
    """With a `kind`, only a file of that kind is replaced. Without one, the caller has seen what the file holds."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with _explaining_failure(path):
        if is_stream(path):
            _write_stream(path, data)
        else:
            check_writable(path, kind)
            _replace(_guard.real(path), data)


def _write_stream(path: str | Path, data: bytes) -> None:
    descriptor = descriptor_of(path)  # Opened again by name, a log that it is redirected to would be emptied.
    place = _guard.anchored(path) if descriptor is None else os.dup(descriptor)
    with suppress(BrokenPipeError), open(place, "wb") as stream:
        stream.write(data)


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def locked(path: str | Path) -> Iterator[None]:
    """Keep other processes waiting while a file is read and written again. A missing file is created empty.

    The lock is on the file itself, so no other is left behind. Where files cannot be locked, nobody waits.
    """
    with ExitStack() as stack:
        if not is_stream(path):
            check_writable(path)
            target = _guard.real(path)
            with suppress(ImportError, OSError):
                import fcntl

                target.parent.mkdir(parents=True, exist_ok=True)
                while True:
                    file = stack.enter_context(target.open("ab"))
                    fcntl.flock(file, fcntl.LOCK_EX)
                    if os.path.samestat(os.fstat(file.fileno()), target.stat()):
                        break
                    file.close()  # The process that we waited for has replaced it.
        yield


def _cannot_write(path: str | Path, why: str) -> InputError:
    return InputError(f"Cannot write {_guard.shown(path) or 'a file without a name'}: {why}")


@contextmanager
def _explaining_failure(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _cannot_write(path, f"{error.strerror or error}. Choose another place.") from None
