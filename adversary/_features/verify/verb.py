"""A saved result, replayed exactly and without a search."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from adversary._errors import InputError, brief
from adversary._files.results import as_result, read_result, well_formed
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike
from adversary._results.audit import Audit
from adversary._results.result import Result


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    """What `verify` returns. It is true if `ok` is."""

    _kind = "verify"
    ok: bool  # no problem, and no changed source
    compared: int  # how many values and conditions were replayed
    problems: tuple[str, ...]  # each field that does not replay
    changed: tuple[str, ...]  # each function whose source is not as recorded
    notes: tuple[str, ...]  # what a replay cannot confirm

    def __bool__(self) -> bool:
        return self.ok


def verify(
    result: Result | Mapping[str, Any] | str | Path,
    *,
    mechanism: MechanismLike | None = None,
    model: ModelLike | None = None,
    objective: ObjectiveLike | None = None,
    lemma: Callable[..., Any] | str | None = None,
) -> Verification:
    """Replay a result, its JSON form, or the file that holds it. This imports the files that the result names.

    Pass a function that has moved, or that has no name to be loaded by, such as a lambda.
    """
    name, folders = "The result", [Path()]
    if isinstance(result, str | Path):
        name, folders, saved = str(result), [Path(), Path(result).parent], read_result(result)
    elif isinstance(result, Result | Mapping):
        saved = as_result(result.to_dict() if isinstance(result, Result) else dict(result), name)
    else:
        raise InputError(f"{brief(result)} is no result. Pass what a verb returned, or the path of a saved one.")
    given = {"mechanism": mechanism, "model": model, "objective": objective, "lemma": lemma}
    audit = Audit(folders, {role: value for role, value in given.items() if value is not None})
    with well_formed(name):
        audit.result(saved)
    return Verification(
        _record={"question": {"result": name, "kind": saved["kind"]}},
        ok=not (audit.problems or audit.changed),
        compared=audit.compared,
        problems=tuple(audit.problems),
        changed=tuple(audit.changed),
        notes=tuple(audit.notes),
    )
