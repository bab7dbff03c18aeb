"""A script is tried first: it runs users' code unchanged, which may fail on fractions or mean something else."""

import subprocess
import sys
from pathlib import Path

from adversary import _guard
from adversary._domains.profile import convert
from adversary._errors import InputError
from adversary._features.export.script import ScriptWriter
from adversary._numbers.rationals import rational
from adversary._results.reloading import Reloader
from adversary._results.witness import (
    ExportableWitness,
    ShowsDeterministicBound,
    ShowsLemma,
    ShowsLie,
    ShowsLotteryBound,
)

_RUN_STANDARD_INPUT = "import sys; __file__ = sys.argv[1]; exec(sys.stdin.buffer.read())"


def working_script(witness: ExportableWitness, reloader: Reloader, folder: Path) -> str:
    """The text of a script that confirms the witness: on fractions if it can, and otherwise on floats."""
    if _depends_on_draws(witness, reloader):
        raise InputError(
            "A standalone script cannot go through the mechanism's random draws. Share the result itself, or let the "
            "mechanism return adversary.Lottery([(probability, outcome), ...])."
        )
    if isinstance(witness.shows, ShowsLotteryBound | ShowsDeterministicBound):
        return _exact_script(witness, reloader, folder)
    if witness.evidence == "float":
        return ScriptWriter(witness, reloader, folder, on_floats=True).text()
    for on_floats in (False, True):
        trial = ScriptWriter(witness, reloader, Path(), on_floats)  # The script's own folder may not exist yet.
        text = trial.text()
        failure = _failure(text) if trial.runs_users_code else ""
        if not failure:
            return ScriptWriter(witness, reloader, folder, on_floats).text()
    if not failure.startswith("FAILED"):  # The script did not get as far as a value.
        raise InputError(
            f"Your code fails in a standalone script, with {failure!a}. Of adversary, such a script has only Lottery, "
            "Model, Profile and the domains. Share the result itself, or move the code to a file that needs no more."
        )
    raise InputError(
        "A standalone script cannot confirm this witness: the code's own floats round a tie in it the other way. "
        "Share the result itself, or write the code's constants and quotients as fractions.Fraction."
    )


def _exact_script(witness: ExportableWitness, reloader: Reloader, folder: Path) -> str:
    """A script for which floats will not do."""
    trial = ScriptWriter(witness, reloader, Path(), on_floats=False)
    text = trial.text()
    may_fail = trial.runs_users_code or not reloader.setting(witness.setting).objective.traits.aggregate
    if may_fail and (failure := _failure(text)):
        raise InputError(
            "A standalone script cannot find the kinks of this model: it may be curved, or need floats or a library. "
            f"The script ends with {failure!a}. "
            "Share the result itself, or write the model with + - * /, abs, min, max and comparisons."
        )
    return ScriptWriter(witness, reloader, folder, on_floats=False).text()


def _depends_on_draws(witness: ExportableWitness, reloader: Reloader) -> bool:
    """Whether the mechanism draws random numbers, and has more than one possible outcome, on the witness."""
    shown = witness.shows
    if isinstance(shown, ShowsLemma | ShowsLotteryBound | ShowsDeterministicBound):
        return False
    mechanism = reloader.subject(shown.mechanism, witness.setting).mechanism
    profiles = (shown.before, shown.after) if isinstance(shown, ShowsLie) else (witness.profile,)
    outcomes = [mechanism.replay(convert(profile, rational))[0] for profile in profiles]
    return mechanism.code.has_drawn and any(len(outcome) > 1 for outcome in outcomes)


def _failure(script: str) -> str:
    """The last words of the script if it would fail, saved in the current folder. Empty if it succeeds."""
    here = _guard.anchored().absolute()
    command = [sys.executable, "-B", "-c", _RUN_STANDARD_INPUT, str(here / "witness.py")]
    finished = subprocess.run(command, input=script.encode(), capture_output=True, cwd=here, check=False)
    if finished.returncode == 0:
        return ""
    lines = finished.stderr.decode(errors="replace").strip().splitlines()
    return lines[-1][:200] if lines else f"exit code {finished.returncode}"
