"""Where a command's result goes."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from adversary._cli import streams
from adversary._cli.supervisor import saving_files
from adversary._errors import InputError
from adversary._files import guard, saving
from adversary._render import page
from adversary._render.characters import with_safe_names
from adversary._render.terminal_text import Data
from adversary._results import formats
from adversary._runs.journal import FILE_NAME


class _File(NamedTuple):
    option: str
    path: str
    kind: str
    write: Callable[[Data], None]


def add_options(parser: argparse.ArgumentParser) -> None:
    kind = parser.prog.split()[-1]  # A command's name is the kind of its result.
    parser.set_defaults(kind=kind)
    others = ", ".join(page.text_suffixes(kind))
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the result as one JSON object")
    group.add_argument(
        "--out",
        metavar="FILE",
        type=checked_by(lambda path: formats.check_saving(kind, path)),
        help="save that JSON to a file" + f", or the result as {others}" * bool(others),
    )
    if suffixes := page.figure_suffixes(kind):
        group.add_argument(
            "--plot",
            metavar="FILE",
            type=checked_by(lambda path: page.suffix_among(path, suffixes)),
            help=f"draw the result as {', '.join(suffixes)}",
        )
        add_width(group)


def add_width(parser: Any) -> None:
    parser.add_argument(
        "--width",
        type=checked_by(page.read_width),
        default="one-column",
        help="of a figure: one-column (3.3in, the default), two-column (6.9in), or a length such as 12.2cm",
    )


def checked_by(check: Callable[[str], object]) -> Callable[[str], str]:
    """An option's type that refuses a bad value before the work starts, and in our own words."""

    def checked(text: str) -> str:
        try:
            check(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        return text

    return checked


def reserve(arguments: argparse.Namespace) -> None:
    """Declare to the guard all that these options will write."""
    if folder := getattr(arguments, "run_dir", None):
        journal = Path(os.path.expanduser(folder), FILE_NAME)
        guard.declare_output("--run-dir", journal)
        saving.refuse_read_only(journal)
    if folder := getattr(arguments, "smtlib", None):
        guard.declare_output("--smtlib", Path(os.path.expanduser(folder), "*.smt2"))  # each named after its text
    for file in _files(arguments):
        saving.reserve(file.option, file.path, file.kind)


def _files(arguments: argparse.Namespace) -> list[_File]:
    """In the order of writing: a figure takes longest."""
    width = getattr(arguments, "width", "one-column")
    files = []
    if path := getattr(arguments, "junit", None):
        files.append(_File("--junit", path, ".xml", partial(_write_junit, path)))
    if (path := arguments.out) is not None:
        kind = formats.check_saving(arguments.kind, path)
        files.append(_File("--out", path, kind, partial(_write, formats.save, path, width)))
    if (path := getattr(arguments, "plot", None)) is not None:
        kind = Path(path).suffix.lower()
        files.append(_File("--plot", path, kind, partial(_write, formats.save_figure, path, width)))
    return files


def _write(save: Callable[[Data, str, str], None], path: str, width: str, result: Data) -> None:
    save(with_drawing(result, [Path()]) if formats.is_image(path) else result, path, width)


def _write_junit(path: str, result: Data) -> None:
    from adversary._features.check.junit import junit_xml

    saving.write_atomically(path, junit_xml(with_safe_names(result)), ".xml")


def deliver(result: Data, arguments: argparse.Namespace) -> None:
    """Save the files, then print, then write to streams such as /dev/stdout. If one fails, the others still happen."""
    files = _files(arguments)
    on_disk = [file for file in files if not saving.is_stream(file.path)]
    with ExitStack() as steps:  # It runs them from the last to the first.
        for file in reversed(files):
            if file not in on_disk:
                steps.callback(file.write, result)
        if not any(_takes_over_stdout(file.path) for file in files):
            steps.callback(_print, result, arguments.json)
        steps.enter_context(saving_files())
        for file in reversed(on_disk):
            steps.callback(file.write, result)


def _takes_over_stdout(path: str) -> bool:
    """After `--out /dev/stdout > FILE`, that file holds the saved result alone."""
    return saving.descriptor_of(path) == 1 and os.path.isfile(path)


def _print(result: Data, as_json: bool) -> None:
    if as_json:
        streams.show(saving.json_text(result))
    else:
        from adversary._render import terminal

        streams.show(terminal.text_for(terminal.view(result), sys.stdout))


def with_drawing(result: Data, folders: Sequence[Path]) -> Data:
    from adversary._cli.session import prints_to_stderr

    with prints_to_stderr():  # Curves run users' code, which may print.
        result = formats.with_drawing(result, folders=folders)
    if reason := result.get("drawing", {}).get("missing"):
        streams.say(f"the figure has no curves. {reason}")
    return result
