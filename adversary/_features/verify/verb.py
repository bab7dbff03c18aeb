"""The public function `verify`."""

from collections.abc import Callable, Mapping
from pathlib import Path

from adversary import _guard
from adversary._commands.keyword_help import explains_keywords
from adversary._errors import InputError, brief
from adversary._features.verify.result import Verification, VerifyOptions
from adversary._files.results import well_formed
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike
from adversary._results.encoding import Ambiguous, Document
from adversary._results.loading import audited, load_result, result_from_dict
from adversary._results.result import Result, folders_of


@explains_keywords
def verify(
    result: Document | Mapping[str, object] | str | Path,
    *,
    mechanism: MechanismLike | None = None,
    model: ModelLike | None = None,
    objective: ObjectiveLike | None = None,
    lemma: Callable[..., object] | str | None = None,
) -> Verification:
    """Compute again all of a result that needs no search. This imports the files that the result names.

    result:     a result, its JSON form, or the path of its file.
    mechanism:  the result's mechanism, if it has moved or has no name to be loaded by, as a lambda has not.
    model:      likewise.
    objective:  likewise.
    lemma:      likewise.
    """
    name = "The result"
    folders = [_guard.anchored()]
    if isinstance(result, str | Path):
        name = str(result)
        folders.append(_guard.anchored(result).parent)
    elif isinstance(result, Result):
        folders += folders_of(result)
    try:
        saved = _read(result)
    except Ambiguous as error:
        question = VerifyOptions(name, error.kind)
        return Verification(question=question, ok=False, compared=1, problems=(str(error),), changed=(), notes=())
    given = {"mechanism": mechanism, "model": model, "objective": objective, "lemma": lemma}
    with well_formed(name):  # Its fields have the right types, but an index may be wrong, or a list too short.
        audit = audited(saved, folders, {role: value for role, value in given.items() if value is not None})
    return Verification(
        question=VerifyOptions(name, saved.kind),
        ok=not (audit.problems or audit.changed or audit.undecided),
        compared=audit.compared,
        problems=tuple(audit.problems),
        changed=tuple(audit.changed),
        notes=tuple(audit.notes),
        undecided=tuple(dict.fromkeys(audit.undecided)),
    )


def _read(result: object) -> Document:
    if isinstance(result, Document):
        return result
    if isinstance(result, str | Path):
        return load_result(result)
    if isinstance(result, Mapping):
        return result_from_dict(dict(result))
    raise InputError(f"{brief(result)} is no result. Pass what a verb returned, or the path of a saved one.")
