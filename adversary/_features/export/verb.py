"""A saved witness as a script that needs only Python's standard library and the user's own files."""

import inspect
import os
import re
import sys
import textwrap
from pathlib import Path
from typing import Any

from adversary._domains.written import describe
from adversary._errors import InputError, brief, unknown
from adversary._features.check.replay import beside_claims
from adversary._features.check.statements.lemma import arguments_of
from adversary._features.export import referee
from adversary._features.export.standalone import standalone_source
from adversary._files import catalogue, guard
from adversary._files.kinds import SCRIPT_OPENING
from adversary._files.results import read_result, well_formed
from adversary._files.text import read_text
from adversary._models.builtin import MODELS
from adversary._models.objectives import OBJECTIVES
from adversary._numbers.rationals import format_exact, parse_exact
from adversary._results.audit import Audit
from adversary._runs.runner import Data
from adversary._usercode import code

_DOCSTRING = f'{SCRIPT_OPENING} It needs only Python, and exits with 0 if the saved value is confirmed."""'


def export(path: str | Path, claim: str | None = None, folder: Path = Path()) -> str:
    """The script's text, to be saved in `folder`. The result is replayed first, which imports the files it names."""
    saved = read_result(path)
    audit = Audit([guard.anchored(), guard.anchored(path).parent], {})
    with well_formed(path):
        if saved["kind"] == "check":
            audit.folders = beside_claims(saved, audit.folders)
            saved = _choose(saved["claims"], claim)
        elif claim is not None:
            raise InputError(f"--claim is for the result of a check, which {path} is not. Leave it out.")
        if not (saved.get("witness") or saved.get("profile")):
            raise InputError(
                f"{path} has no witness, or more than one. Export an evaluation, a search, a lie or a refuted claim."
            )
        audit.result(saved)
        if audit.problems:
            raise InputError(f"{path} does not replay: {audit.problems[0]} Run its command again.")
        return _Script((saved.get("evaluation") or {}) | saved, audit, folder).text()  # A proof nests these fields.


def _choose(claims: list[Data], wanted: str | None) -> Data:
    """By a part of its name, or else the only one that is refuted."""
    names = [claim["name"] for claim in claims]
    if wanted is None:
        fitting = [claim for claim in claims if claim["verdict"] == "refuted"] or claims
    else:
        fitting = [claim for claim in claims if claim["name"] == wanted]
        fitting = fitting or [claim for claim in claims if wanted.lower() in claim["name"].lower()]
    if not fitting:
        raise unknown("claim", wanted, names)
    if len(fitting) > 1:
        raise InputError(f"Choose one claim with --claim: {', '.join(brief(claim['name']) for claim in fitting)}.")
    return fitting[0]


class _Script:
    """Saved text enters the script only through `ascii`, so it stays data there."""

    def __init__(self, saved: Data, audit: Audit, folder: Path) -> None:
        self._saved, self._question, self._audit, self._folder = saved, saved["question"], audit, folder
        self._carried: list[Any] = []
        self._references: list[str] = []

    def text(self) -> str:
        saved, question = self._saved, self._question
        witness = saved.get("witness") or saved["profile"]
        number = "float" if saved["evidence"] == "float" else self._carry(referee.Exact)
        setting = [self._model(), self._function(question.get("objective", "social"), OBJECTIVES.get), number]
        setting += ["ex_ante=True"] * (question.get("lottery") == "ex-ante")
        lines = [f"replay = {self._carry(referee.Replay)}({', '.join(setting)})", f"profile = {_profile(witness)}"]
        lines += [f"print({'The profile is ' + describe(witness).replace('α', 'alpha').replace('×', 'x') + '.'!a})"]
        lines += self._lemma() if "lemma" in question else self._lie() if saved.get("after") else self._shortfall()
        if self._references:
            lines.insert(0, f"{self._carry(referee.stand_in)}({self._catalogue()!a})")
        about = [f"Claim: {saved['name']!a}"] if "name" in saved else []
        about += [
            f"{key.capitalize()}: {question[key]!a}" for key in ("lemma", "model", "objective") if key in question
        ]
        about += [f"Mechanism: {saved['mechanism']!a}"] * bool(saved["mechanism"])
        imports, *definitions = standalone_source(self._carried)
        top = "\n\n".join([_DOCSTRING, "\n".join(f"# {line}" for line in about), imports])
        main = "def main():\n" + textwrap.indent("\n".join(lines), "    ")
        return "\n\n\n".join([top, main, *definitions, 'if __name__ == "__main__":\n    main()\n'])

    def _carry(self, item: Any) -> str:
        self._carried.append(item)
        return item.__name__

    def _function(self, name: str, builtin: Any) -> str:
        if not code.is_reference(name):
            return self._carry(builtin(name.strip().lower().replace("_", "-")))
        where, _, attribute = name.rpartition(":")
        self._references.append(where)
        if where.lower().endswith(".py"):
            self._references[-1] = str(file := self._audit.folder_of(name) / Path(where).expanduser())
            where = Path(os.path.relpath(file, guard.anchored(self._folder))).as_posix()
        return f"{self._carry(referee.load)}({f'{where}:{attribute}'!a})"

    def _model(self) -> str:
        if code.is_reference(name := self._question["model"]):
            return self._function(name, None)
        parts = {key: getattr(MODELS[name], key) for key in ("cost", "utility", "valid")}
        return f"{self._carry(referee.Model)}({', '.join(f'{k}={self._carry(f)}' for k, f in parts.items() if f)})"

    def _mechanism(self) -> str:
        function = self._function(self._saved["mechanism"], catalogue.find)
        arguments = [
            f"{key!a}: " + (f"replay.numbers({value['number']!a})" if isinstance(value, dict) else ascii(value))
            for key, value in self._saved.get("arguments", {}).items()
        ]
        return f"lambda reported: {function}(reported, **{{{', '.join(arguments)}}})" if arguments else function

    def _catalogue(self) -> dict[str, str]:
        """The source of the package `mechanisms`, if the user's code draws on it."""
        texts = [read_text(where) if where.lower().endswith(".py") else f"import {where}" for where in self._references]
        if not any(re.search(r"^\s*(from|import) +mechanisms\b", text, re.MULTILINE) for text in texts):
            return {}
        modules = dict.fromkeys([*(function.__module__ for function in catalogue.functions().values()), "mechanisms"])
        return {name: inspect.getsource(sys.modules[name]) for name in modules}

    def _shortfall(self) -> list[str]:
        saved = self._saved
        measure = self._question.get("measure", "gap" if saved["ratio"] is None else "ratio")
        arguments = f"{self._mechanism()}, profile, {saved['optimal_outcome']!a}, {measure!a}, {saved[measure]!a}"
        return [f"{self._carry(referee.compare_outcomes)}(replay, {arguments})"]

    def _lie(self) -> list[str]:
        saved, valid = self._saved, not self._question.get("overfill")
        arguments = f"{self._mechanism()}, profile, (without_lie, with_lie), {saved['agents']!a}, {saved['gain']!a}"
        return [
            f"without_lie = {_profile(saved['before'], valid)}",
            f"with_lie = {_profile(saved['after'], valid)}",
            f"{self._carry(referee.tell_lie)}(replay, {arguments})",
        ]

    def _lemma(self) -> list[str]:
        name, sides = self._question["lemma"], self._saved["sides"]
        wanted = list(arguments_of(self._audit.load("lemma", name)))
        if "optimal" in wanted:
            raise InputError("A standalone script has no optimizer for the lemma's `optimal`. Share the result itself.")
        excess = (
            format_exact(parse_exact(sides[0]) - parse_exact(sides[1]))
            if sides
            else str(int(self._saved["verdict"] == "refuted"))
        )
        arguments = f"{self._function(name, None)}, profile, {wanted!a}, {excess!a}"
        return [f"{self._carry(referee.try_lemma)}(replay, {arguments})"]


def _profile(data: Data, valid: bool = True) -> str:
    keywords = [f"{key}={data[key]!a}" for key in ("locations", "groups", "alphas", "parameters") if key in data]
    return f"replay.profile({', '.join(keywords + ['valid=False'] * (not valid))})"
