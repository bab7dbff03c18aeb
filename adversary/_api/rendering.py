"""A result on its way to a figure or a file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from adversary._errors import AdversaryError, InputError
from adversary._files import catalogue, guard
from adversary._files.saving import json_text, write_atomically
from adversary._render import formats, phrases
from adversary._render.words import Data
from adversary._usercode import code


def check_saving(kind: str, path: str | Path) -> str:
    """The suffix that decides how `save` writes this file. Any that we do not know stands for JSON."""
    if Path(path).suffix.lower() not in (*formats.IMAGES, *formats.TABLES):
        return ".json"
    images = formats.IMAGES * formats.has("figures", kind)
    return formats.suffix_among(path, (".json", *formats.text_suffixes(kind), *images))


def save(result: Data, path: str | Path, width: object = "one-column") -> None:
    suffix = check_saving(result["kind"], path)
    if suffix in formats.IMAGES:
        save_figure(result, path, width)
    else:
        write_atomically(path, json_text(result) if suffix == ".json" else formats.as_text(result, suffix), suffix)


def save_figure(result: Data, path: str | Path, width: object = "one-column") -> None:
    suffix = formats.suffix_among(path, formats.figure_suffixes(result["kind"]))
    write_atomically(path, formats.as_figure(result, suffix, formats.read_width(width)), suffix)


def is_image(path: str | Path | None) -> bool:
    return Path(path or "").suffix.lower() in formats.IMAGES


def with_drawing(result: Data, subject: Any = None, folders: Sequence[Path] = ()) -> Data:
    """With the field `drawing`: what its figure needs beyond the result itself. No search is run.

    Without the `subject`, users' files are loaded from `folders`. If that fails, `drawing.missing` says why.
    """
    kind = result["kind"]
    if "drawing" in result or kind not in ("report", "search", "evaluate", "misreport") or result.get("found") is False:
        return result
    if kind == "report":
        return result | {"drawing": {"lower_bounds": [_lower_bound(row, result) for row in result["rows"]]}}
    from adversary._api import curves

    try:
        # The instance's curves do not depend on the mechanism, so its file need not be there.
        subject = subject or reload(result if kind == "misreport" else result | _ANY_MECHANISM, folders)
    except AdversaryError as error:
        return result | {"drawing": {"missing": str(error).partition(" If the ")[0]}}
    if kind == "misreport":
        return result | {"drawing": curves.in_time(lambda: curves.lie_curves(result, subject))}
    return result | {"drawing": curves.in_time(lambda: curves.instance_curves(result, subject.setting))}


_ANY_MECHANISM = {"mechanism": "half", "source_hash": None, "arguments": None}


def reload(result: Data, folders: Sequence[Path]) -> Any:
    """The subject of a saved result, if its functions are still as they were. Without folders, only built-in ones."""
    from adversary._api.audit import Audit

    names = result["mechanism"], result["question"]["model"], result["question"].get("objective", "")
    if not folders and any(map(code.is_reference, names)):
        raise InputError("This copy of the result no longer holds its functions.")
    audit = Audit(list(map(guard.anchored, folders)), {})
    subject = audit.subject(result)
    if audit.changed:
        raise InputError(f"{audit.changed[0]} has changed since the result was saved. Run its command again.")
    return subject


def _lower_bound(row: Data, report: Data) -> Data | None:
    """The strongest that is published for all mechanisms as strategyproof as this row's."""
    from adversary._numbers.expression import Expression
    from adversary._numbers.rationals import to_float
    from adversary._numbers.surds import approximate

    data = catalogue.published()
    safe = {x.private for x in data.PAPER_TRUTHFULNESS if x.mechanism == row["mechanism"] and x.strategyproof}
    bounds = [
        {"expression": x.expression, "value": to_float(approximate(Expression(x.expression).value()))}
        for x in data.PAPER_LOWER_BOUNDS
        if report["question"]["table"] == "paper" and x.objective == row["objective"]
        if x.private in safe and not x.at_agent
    ]
    return max(bounds, key=lambda bound: bound["value"], default=None)


def renamed(result: Data, names: str | Sequence[str] | None) -> Data:
    """With these names for its mechanisms, in order."""
    names = [names] if isinstance(names, str) else list(names or ())
    if not names:
        return result
    old = list(phrases.curves(result)) if result["kind"] == "sweep" else [""] * ("mechanism" in result)
    if len(names) != len(old) or len(set(names)) < len(names) or not all(isinstance(x, str) and x for x in names):
        raise InputError(f"This result takes {len(old)} name(s), one for each mechanism and no two alike.")
    if result["kind"] != "sweep":
        return result | {"title": names[0]}
    return result | {"points": [point | {"title": names[old.index(point["title"])]} for point in result["points"]]}
