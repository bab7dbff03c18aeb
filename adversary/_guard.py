"""The files that one command reads and writes. No output may be an input, or another output.

Readers and writers declare their paths here, and whichever comes second raises. Outside a command nothing is recorded,
so a Python program may save a result, read it, and save it again.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from adversary._errors import InputError


@dataclass
class _Command:
    folder: Path = field(default_factory=Path)  # where it started
    inputs: dict[Path, str] = field(default_factory=dict)  # by real path: the name that it was given
    outputs: dict[Path, str] = field(default_factory=dict)  # by real path: its option and name


_command: _Command | None = None


@contextmanager
def command() -> Iterator[None]:
    """Around one whole command."""
    global _command
    _command = _Command()
    with suppress(FileNotFoundError):  # The current folder has been deleted.
        _command.folder = Path.cwd()
    try:
        yield
    finally:
        _command = None


def anchored(path: str | Path = "") -> Path:
    """A path as it was meant when the command started, even if users' code has called `os.chdir` since.

    A leading ~ is the home folder: a shell leaves it as it is in `--out=~/x.json`, and so does a Python string.
    """
    return (Path() if _command is None else _command.folder) / os.path.expanduser(path)


def shown(path: str | Path) -> str:
    """A path for a message: relative to the folder where the command started, if it lies inside that."""
    start = anchored()
    if start.is_absolute() and Path(path).is_relative_to(start):
        return str(Path(path).relative_to(start))
    return str(path)


def real(path: str | Path) -> Path:
    """Absolute, with every symbolic link followed."""
    return Path(os.path.realpath(anchored(path)))


def is_stream(path: str | Path) -> bool:
    """Whether it is a device or a pipe, which holds nothing that could be lost."""
    place = anchored(path)
    return os.path.exists(place) and not (os.path.isfile(place) or os.path.isdir(place))


def declare_input(path: str | Path) -> None:
    """The file need not exist yet."""
    if _command is None or is_stream(path):
        return
    place = real(path)
    _command.inputs[place] = shown(path)
    for other, output in _command.outputs.items():
        if _clash(other, place):
            raise _replaces_input(output, shown(path))


def declare_output(option: str, path: str | Path) -> None:
    if _command is None or is_stream(path):
        return
    place = real(path)
    output = f"{option} {shown(path)}"
    for other, name in _command.inputs.items():
        if _clash(place, other):
            raise _replaces_input(output, name)
    for other, earlier in _command.outputs.items():
        if _clash(place, other) or _clash(other, place):
            raise InputError(f"{earlier} and {output} would be written in one place. Give each a name of its own.")
    _command.outputs[place] = output


def finish_output(path: str | Path) -> None:
    """The file has been written for good, so the command may read it back."""
    if _command is not None:
        _command.outputs.pop(real(path), None)


def _clash(output: Path, other: Path) -> bool:
    """Whether they are one file, even by a hard link, or the output stands where the other needs a folder."""
    with suppress(OSError):
        return output.samefile(other)
    return other.is_relative_to(output)


def _replaces_input(output: str, name: str) -> InputError:
    return InputError(f"{output} would replace {name}, which this command reads. Choose another name for the output.")
