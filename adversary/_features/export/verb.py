"""From a saved result to a script that confirms its witness."""

from pathlib import Path

from adversary import _guard
from adversary._errors import InputError
from adversary._features.export.trial import working_script
from adversary._files.notes import note
from adversary._files.results import well_formed
from adversary._results.encoding import Document
from adversary._results.feature import feature_of
from adversary._results.loading import MAY_REST_ON_ROUNDING, audited, load_result


def export(path: str | Path, claim: str | None = None, folder: Path = Path()) -> str:
    """The script's text, to be saved in `folder`. The result is replayed first, which imports the files it names."""
    saved: Document = load_result(path)
    folders = [_guard.anchored(), _guard.anchored(path).parent]
    choose_claim = feature_of(saved.kind).choose_claim
    if choose_claim is not None:
        saved, folders = choose_claim(saved, claim, folders)
    elif claim is not None:
        raise InputError(f"--claim is for the result of a check, which {path} is not. Leave it out.")
    witness_of = feature_of(saved.kind).witness
    witness = None if witness_of is None else witness_of(saved)
    if witness is None:
        raise InputError(
            f"{path} has no witness, or more than one. Export an evaluation, a search, a lie, a design, "
            "a refuted claim, or a lower bound above 1."
        )
    with well_formed(path):
        audit = audited(saved, folders)
    if audit.problems:
        raise InputError(f"{path} does not replay: {audit.problems[0]} Run its command again.")
    if audit.undecided:
        raise InputError(f"z3 gave up on {audit.undecided[0]} in {path}. Try again when the machine is less busy.")
    if MAY_REST_ON_ROUNDING in audit.notes:
        note(f"{path}: {MAY_REST_ON_ROUNDING}")
    return working_script(witness, audit, folder)
