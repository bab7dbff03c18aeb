"""The text of a script that confirms one witness."""

import inspect
import os
import re
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from adversary import _guard
from adversary._characters import spelled
from adversary._domains.profile import Profile
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element, is_label
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import PerAgent, Product
from adversary._domains.written import describe
from adversary._errors import InputError
from adversary._features.check.statements.lemma import arguments_of
from adversary._features.export.referee import checks, deterministic, domains, lotteries, numbers
from adversary._features.export.standalone import Definition, standalone_source
from adversary._files import catalogue
from adversary._files.kinds import SCRIPT_OPENING
from adversary._files.text import read_text
from adversary._lower.lotteries.certificate import is_known_anonymous
from adversary._lower.lotteries.outcomes import stretches
from adversary._lower.places import continuum
from adversary._models.objectives import OBJECTIVES
from adversary._numbers.types import ZERO, Rational
from adversary._questions.arguments import values_for
from adversary._questions.lies import names_in
from adversary._questions.records import Argument, MechanismRecord, ObjectiveRecord, SettingRecord
from adversary._questions.subject import load_mechanism
from adversary._results import captions
from adversary._results.encoding import encode, encode_fields
from adversary._results.reloading import Reloader
from adversary._results.witness import (
    ExportableWitness,
    ShowsDeterministicBound,
    ShowsLemma,
    ShowsLie,
    ShowsLotteryBound,
    ShowsShortfall,
)
from adversary._usercode import loading

_DOCSTRING = f'{SCRIPT_OPENING} It needs only Python, and exits with 0 if the saved value is confirmed."""'
_IMPORTS_MECHANISMS = re.compile(r"^\s*(from|import) +mechanisms\b", re.MULTILINE)


class ScriptWriter:
    """Writes one script. Most methods return a piece of its source, and note the definitions which that piece needs.

    Saved text enters the script only through `ascii`, so it stays data there.
    """

    def __init__(self, witness: ExportableWitness, reloader: Reloader, folder: Path, on_floats: bool) -> None:
        self._on_floats = on_floats
        self._witness = witness
        self._reloader = reloader  # It knows where the user's files are.
        self._folder = folder  # where the script will be saved
        self._definitions: list[Definition] = []  # of ours, to be copied into it
        self._user_sources: list[str] = []  # of each file that it loads; for a module, the statement that imports it

    def text(self) -> str:
        main = "def main():\n" + textwrap.indent("\n".join(self._main()), "    ")
        imports, *definitions = standalone_source(self._definitions)
        comments = "\n".join(f"# {label}: {name!a}" for label, name in self._names())
        top = "\n\n".join([_DOCSTRING, comments, imports])
        return "\n\n\n".join([top, main, *definitions, 'if __name__ == "__main__":\n    main()\n'])

    @property
    def runs_users_code(self) -> bool:
        """Whether the script that `text` has returned loads any."""
        return bool(self._user_sources)

    def _names(self) -> Iterator[tuple[str, str]]:
        """What the witness is about, each name with its label."""
        witness = self._witness
        if witness.claim is not None:
            yield "Claim", witness.claim
        if isinstance(witness.shows, ShowsLemma):
            yield "Lemma", witness.shows.lemma
        yield "Model", witness.setting.model
        if isinstance(witness.setting, ObjectiveRecord):
            yield "Objective", witness.setting.objective
        if isinstance(witness.shows, ShowsShortfall | ShowsLie):
            yield "Mechanism", captions.name(witness.shows.mechanism)

    def _main(self) -> list[str]:
        profile = self._witness.profile
        sentence = spelled(f"The profile is {describe(profile.to_dict())}.", "ascii")
        lines = [f"replay = {self._replay()}", f"profile = {_profile(profile)}", f"print({sentence!a})"]
        match self._witness.shows:
            case ShowsShortfall() as shortfall:
                lines += self._shortfall(shortfall)
            case ShowsLie() as lie:
                lines += self._lie(lie)
            case ShowsLemma() as lemma:
                lines += self._lemma(lemma)
            case ShowsLotteryBound() as bound:
                lines[1:] = self._lottery_bound(bound)
            case ShowsDeterministicBound() as argument:
                lines[1:] = self._deterministic_bound(argument)
        if self._user_sources:
            lines.insert(0, self._call(checks.stand_in, ascii(self._catalogue_sources())))
        return lines

    def _replay(self) -> str:
        setting = self._witness.setting
        number = "float" if self._on_floats else self._copy(numbers.Exact)
        objective = setting.objective if isinstance(setting, ObjectiveRecord) else "social"
        arguments = [self._model(setting.model), self._function(objective, OBJECTIVES.__getitem__), number]
        if isinstance(setting, SettingRecord) and setting.lottery == "ex-ante":
            arguments.append("ex_ante=True")
        if setting.facilities > 1:
            arguments.append(f"facilities={setting.facilities}")
        loaded = self._reloader.setting(setting)
        if loaded.traits.anonymous and not loaded.is_per_agent:
            arguments.append("anonymous=True")
        return self._call(checks.Replay, *arguments)

    def _shortfall(self, shown: ShowsShortfall) -> list[str]:
        saved = map(_literal, (shown.better_outcome, shown.measure, shown.score))
        return [self._call(checks.compare_outcomes, "replay", self._mechanism(shown.mechanism), "profile", *saved)]

    def _lie(self, shown: ShowsLie) -> list[str]:
        mechanism = self._mechanism(shown.mechanism)
        saved = map(_literal, (shown.liars, shown.gain))
        return [
            f"without_lie = {_profile(shown.before, may_be_invalid=shown.overfill)}",
            f"with_lie = {_profile(shown.after, may_be_invalid=shown.overfill)}",
            self._call(checks.tell_lie, "replay", mechanism, "profile", "(without_lie, with_lie)", *saved),
        ]

    def _lemma(self, shown: ShowsLemma) -> list[str]:
        arguments = arguments_of(self._reloader.load("lemma", shown.lemma))
        if "optimal" in arguments:
            raise InputError("A standalone script has no optimizer for the lemma's `optimal`. Share the result itself.")
        saved = map(_literal, (arguments, shown.excess))
        return [self._call(checks.try_lemma, "replay", self._load(shown.lemma), "profile", *saved)]

    def _outcomes(self) -> str:
        singles, between = stretches(self._reloader.setting(self._witness.setting), len(self._witness.profile.groups))
        return self._call(lotteries.Outcomes, "replay", _element(singles), _element(between))

    def _deterministic_bound(self, shown: ShowsDeterministicBound) -> list[str]:
        [space] = continuum(self._reloader.setting(self._witness.setting).model.space) or []
        (low, low_side), (high, high_side) = space
        rules = [
            f"bound={_literal(shown.bound)}",
            f"private={list(names_in(shown.private))!a}",
            f"at_agent={shown.at_agent}",
            f"is_in_space={_test('x', (low, high), (not low_side, not high_side))}",
        ]
        lines = [f"supposed = {self._call(deterministic.Supposition, self._outcomes(), *rules)}"]
        if not shown.cases:
            lines += ["profiles = [", *(f"    {_profile(profile)}," for profile in shown.profiles), "]"]
            lines.append(f"lies = {list(shown.lies)}  # (the profile that is narrowed, the other one, the agent)")
            return [*lines, self._call(deterministic.bound_by_fixed_set, "supposed", "profiles", "lies")]
        lines += [f"first = {_profile(shown.profiles[0])}  # Let t be the outcome on this profile.", "cases = []"]
        for case in shown.cases:
            lines.append("later = [")
            for profile, locations in zip(case.profiles, case.locations):
                listed = ", ".join(_in_t(*location) for location in locations)
                lines.append(f"    lambda t: {self._call(deterministic.moved, _profile(profile), f'[{listed}]')},")
            lies = [(number + 1, number, agent) for number, agent in enumerate(case.agents)]
            lines += ["]", f"cases.append(({_test('t', case.outcomes, case.included)}, later, {lies}))"]
        return [*lines, self._call(deterministic.bound_adaptively, "supposed", "first", "cases")]

    def _lottery_bound(self, shown: ShowsLotteryBound) -> list[str]:
        setting = self._reloader.setting(self._witness.setting)
        outcomes = self._outcomes()
        lines = [f"outcomes = {outcomes}", "profiles = [", *(f"    {_profile(p)}," for p in shown.profiles), "]"]
        lines += [f"weights = {_literal(shown.weights)}  # of the limits on each profile's ratio"]
        lines += ["lies = [  # (true profile, agent, reported profile, the agent's number there, weight)"]
        lines += [*(f"    {_literal(lie)}," for lie in shown.lies), "]"]
        if shown.anonymous and is_known_anonymous(setting):
            lines.append("# The model below treats all agents alike, so their order in a profile does not count.")
        elif shown.anonymous:
            lines.append(self._call(lotteries.check_orders, "outcomes", "profiles"))
        parts = "groups" if setting.objective.traits.parts_are_groups else "agents"
        rules = {
            "private": list(names_in(shown.private)),
            "anonymous": shown.anonymous,
            "at_agent": shown.at_agent,
            "ranging_over": parts if setting.ex_ante and setting.worst_of else None,
        }
        keywords = [f"{key}={value!a}" for key, value in rules.items()]
        given = ["outcomes", "profiles", "weights", "lies", _literal(shown.bound)]
        return [*lines, self._call(lotteries.bound_lotteries, *given, *keywords)]

    def _model(self, name: str) -> str:
        if loading.is_reference(name):
            return self._load(name)
        model = self._reloader.setting(self._witness.setting).model
        parts = {key: getattr(model, key) for key in ("cost", "utility", "valid", "feasible", "candidates")}
        keywords = [f"{key}={self._copy(function)}" for key, function in parts.items() if function is not None]
        if "space" in model.extensions:
            keywords.append(f"space={self._domain(model.space)}")
        if model.attributes:
            items = ", ".join(f"{name!a}: {self._domain(domain)}" for name, domain in model.attributes.items())
            keywords.append(f"attributes={{{items}}}")
        if model.outcome_domain is not None:
            keywords.append(f"outcome={self._domain(model.outcome_domain)}")
        return self._call(checks.Model, *keywords)

    def _domain(self, domain: Domain) -> str:
        """The call that makes the script's own version of a built-in model's domain."""
        match domain:
            case Product(parts):
                return f"({''.join(f'{self._domain(part)}, ' for part in parts).rstrip()})"
            case PerAgent(inner):
                arguments = [self._domain(inner)]
            case Interval():
                arguments = [_literal(str(domain.low)), _literal(str(domain.high))]
            case Plane(norm):
                arguments = [f"float('{norm}')"]
            case Graph():
                arguments = [_literal(domain.to_dict()["edges"])]
            case Choice():
                arguments = list(map(_element, domain.elements(ZERO)))
            case _:
                arguments = []
        return self._call(getattr(domains, type(domain).__name__), *arguments)

    def _mechanism(self, mechanism: MechanismRecord) -> str:
        function = self._function(mechanism.name, catalogue.find)
        if not mechanism.arguments:
            return function
        loaded = load_mechanism(self._reloader.load("mechanism", mechanism.name))
        assert callable(loaded)
        given = values_for(loaded, mechanism.arguments)
        items = ", ".join(f"{name!a}: {_argument(saved, given[name])}" for name, saved in mechanism.arguments.items())
        return f"lambda reported: {function}(reported, **{{{items}}})"

    def _function(self, name: str, find_builtin: Callable[[str], Definition]) -> str:
        """A built-in function is copied into the script, and one of the user's is loaded by it."""
        if loading.is_reference(name):
            return self._load(name)
        return self._copy(find_builtin(name.strip().lower().replace("_", "-")))

    def _load(self, reference: str) -> str:
        """The call that loads `module:name`, or `file.py:name` by its path from the script."""
        where, _, name = reference.rpartition(":")
        if where.lower().endswith(".py"):
            file = self._reloader.folder_of(reference) / Path(where).expanduser()
            self._user_sources.append(read_text(file))
            where = Path(os.path.relpath(file, _guard.anchored(self._folder))).as_posix()
        else:
            self._user_sources.append(f"import {where}")
        return self._call(checks.load, ascii(f"{where}:{name}"))

    def _catalogue_sources(self) -> dict[str, str]:
        """The source of each module of the package `mechanisms`, if the user's code imports from it."""
        if not any(map(_IMPORTS_MECHANISMS.search, self._user_sources)):
            return {}
        modules = [function.__module__ for function in catalogue.functions().values()]
        return {name: inspect.getsource(sys.modules[name]) for name in dict.fromkeys([*modules, "mechanisms"])}

    def _copy(self, definition: Definition) -> str:
        """Has the function or class copied into the script, and returns its name."""
        self._definitions.append(definition)
        return definition.__name__

    def _call(self, definition: Definition, *arguments: str) -> str:
        return f"{self._copy(definition)}({', '.join(arguments)})"


def _literal(value: object) -> str:
    """The value as in JSON, written in Python."""
    return ascii(encode(value))


def _test(name: str, ends: Sequence[Fraction | Rational], included: Sequence[bool]) -> str:
    """The function that says whether a number is in an interval, written in Python."""
    left, right = ("<=" if is_included else "<" for is_included in included)
    return f"lambda {name}: Exact('{ends[0]}') {left} {name} {right} Exact('{ends[1]}')"


def _in_t(slope: Fraction, constant: Fraction) -> str:
    """slope * t + constant, written in Python."""
    terms = ["t" if slope == 1 else f"t * Exact('{slope}')"] if slope else []
    if constant or not slope:
        terms.append(f"Exact('{constant}')")
    return " + ".join(terms)


def _element(element: Element[Rational]) -> str:
    """A value of a domain, written in Python."""
    if isinstance(element, tuple):
        return f"({''.join(f'{_element(part)}, ' for part in element).rstrip()})"
    return ascii(element) if is_label(element) else f"Exact('{element}')"


def _argument(saved: Argument, given: object = None) -> str:
    """A keyword's value, written in Python. A vector gets the type that the function was `given`."""
    if isinstance(saved, tuple):
        parts = f"({''.join(f'{_argument(part)}, ' for part in saved).rstrip()})"
        if hasattr(given, "dtype"):
            return f"__import__('numpy').array({parts})"
        return f"list({parts})" if isinstance(given, list) else parts
    if isinstance(saved, dict) and saved["number"].endswith("inf"):
        return f"float({saved['number']!a})"
    if isinstance(saved, dict):
        return f"replay.numbers({saved['number']!a})"
    return ascii(saved)


def _profile(profile: Profile[Fraction], may_be_invalid: bool = False) -> str:
    keywords = [f"{key}={value!a}" for key, value in encode_fields(profile).items() if key != "space"]
    if may_be_invalid:
        keywords.append("valid=False")
    return f"replay.profile({', '.join(keywords)})"
