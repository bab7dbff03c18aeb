"""Printing on stdout and stderr, whatever their encoding, and whether or not anyone still reads them."""

import codecs
import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TextIO

from adversary._characters import one_line, safe_lines, spelled
from adversary._errors import InputError

CLEAR_LINE = "\r\x1b[2K"
SHOW_CURSOR = "\x1b[?25h"
_READER_GONE = (errno.EPIPE, errno.EIO)  # as under `| head`, and when the terminal is closed


def prepare() -> None:
    """Makes sure that the three standard streams are open, and that no character is an error on them."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # It is closed, as by `>&-`, and one of our pipes would get its descriptor.
            descriptor = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, "r" if name == "stdin" else "w"))
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="spell")  # for what argparse, rich and users' code print


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return spelled(error.object[error.start : error.end], "ascii"), error.end


def show(text: str) -> None:
    """Writes to stdout. A reader that has left changes nothing, and the exit code least of all."""
    try:
        sys.stdout.write(spelled(text, sys.stdout.encoding))
        sys.stdout.flush()
    except OSError as error:
        _discard(sys.stdout)
        if error.errno not in _READER_GONE:
            raise InputError(f"Cannot write the output: {error.strerror}. Send it elsewhere.") from None


def say(message: str, before: str = "") -> None:
    """Writes one line to stderr. `before` is for a terminal only."""
    say_lines(one_line(message), before)


def say_lines(message: str, before: str = "") -> None:
    """Writes several lines to stderr. It raises no error, since a log that cannot be written must not end a run."""
    start = before if sys.stderr.isatty() else ""
    try:
        print(f"{start}adversary: {spelled(safe_lines(message), sys.stderr.encoding)}", file=sys.stderr, flush=True)
    except OSError as error:
        if error.errno in _READER_GONE:
            _discard(sys.stderr)


@contextmanager
def prints_to_stderr() -> Iterator[None]:
    """Keeps stdout for the result: what users' code prints goes to stderr, even from C code or another program."""
    sys.stdout.flush()
    stdout = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        os.dup2(stdout, 1)
        os.close(stdout)


def _discard(stream: TextIO) -> None:
    """Sends the rest of the stream nowhere. Or else Python would fail to write it at exit, and change the exit code."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
