"""Where a command's result goes: the options that say so, and the delivery."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from adversary._cli import streams
from adversary._cli.supervisor import saving_files
from adversary._commands import options
from adversary._commands.command import Command, ExtraFile
from adversary._files import saving
from adversary._render.page import is_image, suffix_among
from adversary._results import formats
from adversary._results.result import Result, needs_drawing, text_of, with_drawing

R = TypeVar("R", bound=Result)


class OutputFile(NamedTuple, Generic[R]):
    """A file that the user asked for."""

    option: str
    path: str
    suffix: str  # of its format, whatever its name ends in
    write: Callable[[R], None]


def add_options(parser: argparse.ArgumentParser, kind: str, command: Command[R]) -> None:
    """Adds an option for each way in which this command's result can be saved."""
    for extra in command.extra_files:
        parser.add_argument(extra.option, dest=_dest(extra), metavar="FILE", help=extra.help)
    if not command.has_output_options:
        return
    group = parser.add_argument_group("output")
    options.add_json(group, "print the result as one JSON object")
    out_help = "save that JSON to a file"
    if text_suffixes := formats.text_suffixes(kind):
        out_help += f", or the result as {', '.join(text_suffixes)}"
    out_type = options.checked_by(partial(formats.saving_suffix, kind))
    group.add_argument("--out", dest="_out", metavar="FILE", type=out_type, help=out_help)
    if figure_suffixes := formats.figure_suffixes(kind):
        plot_help = f"draw the result as {', '.join(figure_suffixes)}"
        plot_type = options.checked_by(partial(suffix_among, allowed=figure_suffixes))
        group.add_argument("--plot", dest="_plot", metavar="FILE", type=plot_type, help=plot_help)
        options.add_width(group, dest="_width")


def _dest(extra: ExtraFile[R]) -> str:
    return extra.keyword or f"_{extra.option}"


def requested_files(command: Command[R], arguments: argparse.Namespace) -> list[OutputFile[R]]:
    """The files that the options name, in the order of writing: a figure takes longest."""
    files: list[OutputFile[R]] = []
    for extra in command.extra_files:
        if path := getattr(arguments, _dest(extra)):
            files.append(OutputFile(extra.option, path, extra.suffix, partial(_write_extra, extra, path)))
    width = getattr(arguments, "_width", "one-column")
    if (path := getattr(arguments, "_out", None)) is not None:
        suffix = formats.saving_suffix(arguments._kind, path)
        files.append(OutputFile("--out", path, suffix, partial(_write, formats.save, path, width)))
    if (path := getattr(arguments, "_plot", None)) is not None:
        suffix = Path(path).suffix.lower()
        files.append(OutputFile("--plot", path, suffix, partial(_write, formats.save_figure, path, width)))
    return files


def _write_extra(extra: ExtraFile[R], path: str, result: R) -> None:
    saving.write_atomically(path, extra.content(result), extra.suffix)


def _write(save: Callable[[Result, str, str], None], path: str, width: str, result: Result) -> None:
    if is_image(path) or (save is formats.save_figure and needs_drawing(result, path)):
        with streams.prints_to_stderr():  # Curves run users' code, which may print.
            result = with_drawing(result, [Path()])
        if result.drawing is not None and result.drawing.missing:
            streams.say(f"the figure has no curves. {result.drawing.missing}")
    save(result, path, width)


def deliver(result: R, command: Command[R], files: Sequence[OutputFile[R]], as_json: bool) -> None:
    """Saves the files, prints, then writes to streams such as /dev/stdout. If one fails, the others still happen."""
    to_streams = [file for file in files if saving.is_stream(file.path)]
    on_disk = [file for file in files if file not in to_streams]
    with ExitStack() as steps:  # It runs them from the last to the first.
        for file in reversed(to_streams):
            steps.callback(file.write, result)
        if not any(_takes_over_stdout(file.path) for file in files):
            steps.callback(_print, result, command, as_json)
        steps.enter_context(saving_files())
        for file in reversed(on_disk):
            steps.callback(file.write, result)


def _takes_over_stdout(path: str) -> bool:
    """After `--out /dev/stdout > FILE`, that file holds the saved result alone."""
    return saving.descriptor_of(path) == 1 and os.path.isfile(path)


def _print(result: R, command: Command[R], as_json: bool) -> None:
    if as_json:
        streams.show(saving.json_text(result.to_dict()))
    elif command.verbatim is not None:
        streams.show(command.verbatim(result))
    else:
        from adversary._render import terminal  # rich loads slowly

        streams.show(terminal.text_for(text_of(result), sys.stdout))
