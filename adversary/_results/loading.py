"""Saved results, read back as typed ones. Nothing that they name is imported here."""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from adversary import _cutoff, _guard
from adversary._errors import InputError, brief
from adversary._files.results import as_result, read_result
from adversary._results.audit import Audit
from adversary._results.encoding import Ambiguous, Document
from adversary._results.feature import FEATURES, feature_of
from adversary._results.reloading import CannotReplay
from adversary._results.result import Result
from adversary._runs.deadline import interrupted
from adversary._usercode.steadiness import trust, trusting_floats

MAY_REST_ON_ROUNDING = (
    "It replays only if floats are trusted on which profiles or outcomes count, so it may rest on rounding. "
    "Compute it again."
)


def load_result(path: str | Path) -> Result:
    """The result that a file holds."""
    return result_from_dict(read_result(path), path)


def load(path: str | Path) -> Result:
    """The result that `--out` or `save` wrote to a JSON file, as the object that its verb returned.

    This runs none of the code that the result names, and believes what the file says. `verify` checks it.

    path: the file, from this release or an earlier one.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"load takes the path of a saved result, not {brief(path)}.")
    data = read_result(Path(path))
    if data["kind"] not in FEATURES:
        raise InputError(f"{path} is of kind {brief(data['kind'])}, which is no result. Give a file saved with --out.")
    folders = (_guard.anchored().absolute(), _guard.anchored(path).absolute().parent)
    return dataclasses.replace(result_from_dict(data, path), _folders=folders)


def result_from_dict(data: object, name: object = "The result") -> Result:
    """The inverse of `Result.to_dict`. `name` says where the data is from, if it is damaged."""
    from adversary._results.decoding import decode  # cattrs loads slowly

    kind = str(as_result(data, name)["kind"])
    if kind not in FEATURES:
        raise _nothing_to_replay(kind)
    try:
        result: Result = decode(data, feature_of(kind).result, name)
    except Ambiguous as error:
        error.kind = kind
        raise
    return result


def new_audit(folders: Sequence[Path], given: Mapping[str, object] | None = None) -> Audit:
    """An audit that can replay every kind of result. See `Audit` for the arguments."""
    return Audit(list(folders), given or {}, _replay)


def audited(result: Document, folders: Sequence[Path], given: Mapping[str, object] | None = None) -> Audit:
    """The audit of a whole result. After an interrupt there is none, since work that was cut short would not agree."""
    with suppress(_cutoff.OutOfTime), _cutoff.until(interrupted):
        audit = _strict_or_lenient(result, folders, given)
    if interrupted():
        raise CannotReplay("The replay was interrupted, which says nothing about the result. Run it again.")
    return audit


def _strict_or_lenient(result: Document, folders: Sequence[Path], given: Mapping[str, object] | None) -> Audit:
    """A result from an earlier release may rest on a yes from floats, and is told so."""
    trust.has_mattered = False
    audit = new_audit(folders, given)
    audit.result(result)
    if not (audit.problems and trust.has_mattered):
        return audit
    lenient = new_audit(folders, given)
    with trusting_floats():
        lenient.result(result)
    lenient.note(MAY_REST_ON_ROUNDING)
    return audit if lenient.problems else lenient


def _replay(result: Document, audit: Audit) -> None:
    replay = feature_of(result.kind).replay
    if replay is None:
        raise _nothing_to_replay(result.kind)
    replay(result, audit)


def _nothing_to_replay(kind: str) -> InputError:
    return CannotReplay(f"A result of kind {brief(kind)} has nothing to replay. Give another result.")
