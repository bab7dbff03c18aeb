"""Computing the curves of a figure, which may fail without costing the user the figure itself."""

from collections.abc import Callable
from typing import TypeVar

from adversary import _cutoff
from adversary._errors import AdversaryError
from adversary._results.reloading import CannotReplay
from adversary._results.result import Drawing
from adversary._runs import options
from adversary._runs.deadline import overtime

D = TypeVar("D", bound=Drawing)
T = TypeVar("T")

_SECONDS_TO_DRAW = 0.5  # past a command's deadline


def try_drawing(cls: type[D], load: Callable[[], T], compute: Callable[[T], D]) -> D:
    """`compute(load())`. If users' code cannot be loaded, or the time is up, an empty drawing that says why."""
    try:
        loaded = load()
    except CannotReplay as error:
        # Its own message adds a remedy that only `verify` offers. The cause has none.
        return cls(missing=str(error.__cause__ or error))
    except AdversaryError as error:
        return cls(missing=str(error))
    try:
        with _cutoff.until(overtime(options.command_deadline, _SECONDS_TO_DRAW)):
            return compute(loaded)
    except _cutoff.OutOfTime:
        return cls(missing="The time ran out. Save the result as JSON, and draw it with `adversary figure`.")
