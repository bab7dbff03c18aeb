"""The file that `--emit` writes."""

from pathlib import Path

from adversary import _guard
from adversary._design.contest import Contest
from adversary._design.family import Family
from adversary._design.source import files_beside, source_of
from adversary._errors import InputError, brief
from adversary._files import saving
from adversary._files.notes import note
from adversary._questions.subject import load_mechanism
from adversary._usercode.errors import FunctionError
from adversary._usercode.mechanism import Mechanism


def reserve(path: str | Path, family: Family) -> None:
    """Refuses, before the search begins, a file that could not hold the design."""
    if not isinstance(path, str | Path) or not (saving.is_stream(path) or str(path).endswith(".py")):
        raise InputError(f"--emit needs the name of a .py file, not {brief(path)}.")
    source = source_of(family, {})
    if source is None:
        raise InputError("--emit copies your function, so define it with def at the top level of a file.")
    imported = [] if saving.is_stream(path) else files_beside(family, source)
    for needed in imported:
        if needed.parent.resolve() != _guard.anchored(path).parent.resolve():
            raise InputError(f"Your function imports {needed.name}, so --emit must write to the folder that holds it.")
    saving.reserve("--emit", path, "design.py")


def write(path: str | Path, source: str, contest: Contest) -> None:
    """Write the design to the file, and warn if it answers otherwise than the winner.

    That can happen to a user's function, whose own file may set values in ways that its text does not show.
    """
    saving.write_atomically(path, source, "design.py")
    _guard.finish_output(path)
    is_users_family = contest.families[0].text is None
    if is_users_family and not saving.is_stream(path) and not _is_the_winner(path, contest):
        note(
            f"{path} does not do what the design does: it lacks something that your file sets up. "
            "Add that to it, or give the design's values to your own function with --with."
        )


def _is_the_winner(path: str | Path, contest: Contest) -> bool:
    """Whether the file's function has the winner's outcome on each profile of the pool."""
    winner = contest.leader
    assert winner is not None
    profiles = [entry.case.truth for entry in contest.pool.entries]
    try:
        function = load_mechanism(f"{path}:mechanism")
        assert callable(function)
        emitted = Mechanism(function, contest.problem.setting.allowed)
        return all(emitted.replay(profile)[0] == winner.mechanism.replay(profile)[0] for profile in profiles)
    except (InputError, FunctionError):
        return False
