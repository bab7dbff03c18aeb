"""The options that commands share. One that is left out is not passed on, so each default lives in its verb."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from adversary._errors import InputError
from adversary._render.page import read_width
from adversary._runs.journal import FILE_NAME

_OPTIONS: dict[str, tuple[str, str | None, str]] = {  # name: (heading, placeholder or None for a flag, help)
    "objective": ("setting", "NAME", "social (default), max, another from `adversary list`, or file.py:function"),
    "model": ("setting", "NAME", "congested (default), classic, another from `adversary list`, or file.py:name"),
    "space": ("setting", "NAME", "in place of [0, 1]: cycle, line, plane or file.py:name"),
    "facilities": ("setting", "K", "how many facilities the mechanism places (default 1)"),
    "lottery": ("setting", "HOW", "ex-post (default): the expected objective; ex-ante: the objective of expectations"),
    "measure": ("setting", "WHAT", "ratio (default), or gap: the difference from optimal"),
    "agents": ("scope", "N", "a number or a range (default 2..8)"),
    "groups": ("scope", "M", "a number or a range; empty ones count (default 1..3)"),
    "sizes": ("scope", "A,B", "each group's size, in place of --agents and --groups"),
    "alpha": ("scope", "RANGE", "the range of a group's alpha, as a share of its cap 1/(size - 1) (default 0..1)"),
    "private": ("lies", "WHAT", "what agents may lie about: location, group, both (default), attributes, or all"),
    "others": ("lies", "HOW", "the other agents' reports: truthful (default) or any"),
    "coalition": ("lies", "K", "up to K liars, who must all gain (default 1)"),
    "overfill": ("lies", None, "a lie may put a group's alpha above its cap"),
    "start": ("effort", "PROFILE", "start from a profile, a file of them or a saved result; may be repeated"),
    "optimizer": ("effort", "NAME", "auto (default), or {optimizers} alone"),
    "seed": ("effort", "S", "the same seed and budget, the same answer (default 0)"),
    "budget": ("effort", "EVALS", "profiles that a search may try (default: a few seconds' worth)"),
    "target": ("effort", "VALUE", "stop once an exact example reaches this value"),
    "time": ("effort", "SECONDS", "wall time for the whole command; without --budget, a search uses all of it"),
    "jobs": ("effort", "J", "processes (default: every core, in a long run)"),
    "run_dir": ("long runs", "DIR", "save progress there; the same command resumes from it"),
    "scheduler": ("long runs", "ADDRESS", "run on the Dask cluster with this scheduler"),
    "call_timeout": ("your code", "SECONDS", "the limit on one call of it (default 30; inf for none)"),
}
SETTING = ("objective", "model", "space", "facilities", "lottery")
SCOPE = ("agents", "groups", "sizes", "alpha")
LIES = ("private", "others", "coalition", "overfill")
SEARCH = ("optimizer", "seed", "budget")
RUN = ("time", "jobs", "run_dir", "scheduler", "call_timeout")


@dataclass(frozen=True)
class OutputFolder:
    """The value of an option that names a folder to write in. The verb gets its absolute path.

    The command line first makes sure that the files there replace no input and no other output.
    """

    option: str
    files: str  # the name of the file that is written there, or a pattern such as *.smt2
    path: str


def output_folder(option: str, files: str) -> Callable[[str], OutputFolder]:
    """The `type` of an option that names a folder to write these files in."""
    return partial(OutputFolder, option, files)


def checked_by(check: Callable[[str], object]) -> Callable[[str], str]:
    """The `type` of an option whose bad values are refused before the work starts, and in our own words."""

    def checked(text: str) -> str:
        try:
            check(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        return text

    return checked


def add(parser: argparse.ArgumentParser, *names: str) -> None:
    """Adds these shared options and --call-timeout, each under its heading, unless the parser has it already."""
    present = parser.get_default("_shared_options") or ()
    new = [name for name in dict.fromkeys([*names, "call_timeout"]) if name not in present]
    parser.set_defaults(_shared_options=(*present, *new))
    groups: dict[str, argparse._ArgumentGroup] = {}
    for name in new:
        heading = _OPTIONS[name][0]
        if heading not in groups:
            groups[heading] = parser.add_argument_group(heading)
        _add_one(groups[heading], name)


def help_of(name: str) -> str | None:
    """The help on a shared option. None for any other."""
    if name not in _OPTIONS:
        return None
    text = _OPTIONS[name][2]
    return text.format(optimizers=_optimizer_names()) if name == "optimizer" else text


def _add_one(group: argparse._ArgumentGroup, name: str) -> None:
    placeholder = _OPTIONS[name][1]
    option = f"--{name.replace('_', '-')}"
    add_argument = partial(group.add_argument, option, help=help_of(name), default=argparse.SUPPRESS)
    if placeholder is None:
        add_argument(action="store_true")
    elif name == "start":
        add_argument(metavar=placeholder, action="append")
    elif name == "run_dir":
        add_argument(metavar=placeholder, type=output_folder(option, FILE_NAME))
    else:
        add_argument(metavar=placeholder)


def _optimizer_names() -> str:
    """Such as `cma, de or anneal`."""
    from adversary._search.optimizers import OPTIMIZERS  # Only a command that searches should load them.

    *others, last = OPTIMIZERS
    return f"{', '.join(others)} or {last}"


def runs_tasks(arguments: argparse.Namespace) -> bool:
    """Whether the chosen command has the options in `RUN`."""
    return "jobs" in getattr(arguments, "_shared_options", ())


def add_mechanism(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "mechanism", metavar="MECH", help="a name from `adversary list`, file.py:function or package.module:function"
    )
    add_with(parser)


def add_with(parser: argparse.ArgumentParser) -> None:
    text = "set a keyword of MECH: t=1/2, or w=1/3,2/3"
    parser.add_argument(
        "--with", dest="with_", metavar="NAME=VALUE", action="append", default=argparse.SUPPRESS, help=text
    )


def add_json(parser: argparse._ActionsContainer, help: str = "list the files written as one JSON object") -> None:
    """Adds --json, with which the command line prints the result's JSON in place of its text."""
    parser.add_argument("--json", action="store_true", help=help)


def add_math(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--math", action="store_true", help="set $...$ in names and labels as mathematics")


def add_width(parser: argparse._ActionsContainer, dest: str = "width") -> None:
    parser.add_argument(
        "--width",
        dest=dest,
        metavar="WIDTH",
        type=checked_by(read_width),
        default="one-column",
        help="of a figure: one-column (3.3in, default), two-column (6.9in), or a length such as 12cm",
    )
