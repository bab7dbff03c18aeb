"""A command, as its feature declares it. The command line does the rest."""

import argparse
from collections.abc import Callable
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


def _always_zero(result: object) -> int:
    return 0


@dataclass(frozen=True, kw_only=True)
class Command(Generic[R]):
    verb: Callable[..., R]  # It gets each argument that `configure` adds, as the keyword that its `dest` names.
    configure: Callable[[argparse.ArgumentParser], None]
    exit_code: Callable[[R], int] = _always_zero
    extra_files: tuple[ExtraFile[R], ...] = ()
    has_output_options: bool = True  # --json, --out, and --plot and --width if the feature has a figure
