"""A command, as its feature declares it. The command line does the rest."""

import argparse
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

R = TypeVar("R")


@dataclass(frozen=True)
class ExtraFile(Generic[R]):
    """An option of one command that saves its result in a further format."""

    option: str  # such as --junit
    suffix: str
    help: str
    content: Callable[[R], str]
    keyword: str | None = None  # if the verb has to know where the file goes, the keyword by which it is told


@dataclass(frozen=True)
class FigureKind:
    """A sub-command of `figure`, which a feature adds for its own results."""

    name: str
    shows: str  # for --help
    configure: Callable[[argparse.ArgumentParser], None]
    verb: Callable[..., object]  # gets the arguments as a command's verb does, and returns the files that it wrote
    accepts: Callable[[object], bool]  # whether it can show this saved result


def add_subcommands(
    parser: argparse.ArgumentParser, placeholder: str, dest: str, summaries: Mapping[str, str]
) -> dict[str, argparse.ArgumentParser]:
    """A parser for each name. The help lists them below the description, since argparse would fold a long name."""
    width = max(map(len, summaries))
    listed = [f"  {name:{width}}  {summary}" for name, summary in summaries.items()]
    parser.description = "\n".join([parser.description or "", "", f"{placeholder} is one of:", *listed])
    parser.usage = f"%(prog)s {placeholder} ..."
    subcommands = parser.add_subparsers(
        prog=parser.prog, dest=dest, required=True, metavar=placeholder, help=argparse.SUPPRESS
    )
    subparsers = {}
    for name, summary in summaries.items():
        subparsers[name] = subcommands.add_parser(
            name,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=parser.formatter_class,
            allow_abbrev=False,  # An option added later would break the scripts that rely on an abbreviation.
        )
        subparsers[name].set_defaults(_parser=subparsers[name])
    return subparsers


def _always_zero(result: object) -> int:
    return 0


def _no_remarks(result: object) -> Iterable[str]:
    return ()


@dataclass(frozen=True, kw_only=True)
class Command(Generic[R]):
    """The verb gets each argument that `configure` adds, as the keyword that its `dest` names.

    It does not get `json`, nor a `dest` that starts with an underscore: those are the command line's own.
    """

    verb: Callable[..., R]
    configure: Callable[[argparse.ArgumentParser], None]
    exit_code: Callable[[R], int] = _always_zero
    examples: tuple[str, ...] = ()  # for --help: what follows `adversary`
    exit_codes: str = ""  # for --help: what they mean, if they tell an answer
    remarks: Callable[[R], Iterable[str]] = _no_remarks  # lines for stderr, after the result
    verbatim: Callable[[R], str] | None = None  # printed as it is, in place of the feature's text
    extra_files: tuple[ExtraFile[R], ...] = ()
    has_output_options: bool = True  # --json, --out, and --plot and --width if the feature has a figure
    runs_user_code: bool = True  # If so, it has --call-timeout.
