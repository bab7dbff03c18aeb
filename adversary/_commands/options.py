"""The options that commands share. One that is left out is not passed on, so each default lives in its verb."""

import argparse
from typing import Any

_OPTIONS: dict[str, tuple[str, str | None, str]] = {  # name: (heading, placeholder or None for a flag, help)
    "objective": ("setting", "NAME", "social (default), max, another from `adversary list`, or file.py:function"),
    "model": ("setting", "NAME", "congested (default), another from `adversary list`, or file.py:name"),
    "facilities": ("setting", "K", "how many facilities the mechanism places (default 1)"),
    "lottery": ("setting", "HOW", "ex-post (default): the expected objective; ex-ante: the objective of expectations"),
    "measure": ("setting", "WHAT", "ratio (default), or gap for the difference from the optimum"),
    "agents": ("scope", "N", "a number or a range (default 2..8)"),
    "groups": ("scope", "M", "a number or a range, empty groups included (default 1..3)"),
    "sizes": ("scope", "A,B", "the size of each group, in place of --agents and --groups"),
    "alpha": ("scope", "RANGE", "alpha as a share of its cap, such as 0..1/2 (default 0..1)"),
    "private": ("lies", "WHAT", "what agents may lie about: location, group or both (default)"),
    "others": ("lies", "HOW", "truthful (default), or any: the others may report anything"),
    "coalition": ("lies", "K", "up to K liars, who must all gain (default 1)"),
    "overfill": ("lies", None, "allow reports that push a group past its cap"),
    "optimizer": ("effort", "NAME", "auto (default) combines everything; or cma, de or anneal alone"),
    "seed": ("effort", "S", "the same seed and budget give the same answer (default 0)"),
    "budget": ("effort", "EVALS", "evaluations for a search (default: a few seconds' worth)"),
    "target": ("effort", "VALUE", "stop once an exact witness reaches this value"),
    "time": ("effort", "SECONDS", "wall time for the whole command; without --budget, all of it is used"),
    "jobs": ("effort", "J", "processes (default: every core, once a run proves long enough)"),
    "run_dir": ("long runs", "DIR", "keep a journal of finished tasks there; the same command resumes from it"),
    "scheduler": ("long runs", "ADDRESS", "run the tasks on the Dask cluster with this scheduler"),
    "call_timeout": ("faults", "SECONDS", "the longest that one call of your function may take (default 30, or inf)"),
}
SETTING = ("objective", "model", "facilities", "lottery")
SCOPE = ("agents", "groups", "sizes", "alpha")
LIES = ("private", "others", "coalition", "overfill")
SEARCH = ("optimizer", "seed", "budget")
RUN = ("time", "jobs", "run_dir", "scheduler", "call_timeout")


def add_mechanism(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "mechanism", metavar="MECH", help="a built-in name, file.py:function or package.module:function"
    )


def add(parser: argparse.ArgumentParser, *names: str) -> None:
    """Every command that may call users' code gets --call-timeout, whether or not it is named."""
    had = parser.get_default("shared_options") or ()
    new = [name for name in dict.fromkeys([*names, "call_timeout"]) if name not in had]
    parser.set_defaults(shared_options=(*had, *new), runs_tasks="jobs" in (*had, *new))
    headings: dict[str, Any] = {}
    for name in new:
        heading, placeholder, text = _OPTIONS[name]
        if heading not in headings:
            headings[heading] = parser.add_argument_group(heading)
        how: dict[str, Any] = {"action": "store_true"} if placeholder is None else {"metavar": placeholder}
        headings[heading].add_argument(f"--{name.replace('_', '-')}", help=text, default=argparse.SUPPRESS, **how)


def given(arguments: argparse.Namespace) -> dict[str, Any]:
    """The shared options that the user gave, as keywords for a verb."""
    chosen = {name: value for name, value in vars(arguments).items() if name in _OPTIONS}
    if not getattr(arguments, "runs_tasks", False):
        chosen.pop("call_timeout", None)  # The supervisor alone sees to it.
    return chosen
