"""The text of a script that confirms one witness."""

import textwrap
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path

from adversary._characters import spelled
from adversary._domains.profile import Profile
from adversary._domains.written import describe
from adversary._errors import InputError
from adversary._features.check.statements.lemma import arguments_of
from adversary._features.export import literals
from adversary._features.export.definitions import Definitions
from adversary._features.export.referee import checks, deterministic, lotteries, numbers
from adversary._features.export.standalone import standalone_source
from adversary._files.kinds import SCRIPT_OPENING
from adversary._lower.lotteries.certificate import is_known_anonymous
from adversary._lower.lotteries.outcomes import stretches
from adversary._lower.places import continuum
from adversary._models.objectives import OBJECTIVES
from adversary._questions.lies import names_in
from adversary._questions.records import ObjectiveRecord, SettingRecord
from adversary._results import captions
from adversary._results.reloading import Reloader
from adversary._results.witness import (
    ExportableWitness,
    ShowsDeterministicBound,
    ShowsLemma,
    ShowsLie,
    ShowsLotteryBound,
    ShowsShortfall,
)

_DOCSTRING = f'{SCRIPT_OPENING} It needs only Python, and exits with 0 if the saved value is confirmed."""'


class ScriptWriter:
    """Writes one script. Most methods return a piece of its `main`. Saved text enters it only through `ascii`."""

    def __init__(self, witness: ExportableWitness, reloader: Reloader, folder: Path, on_floats: bool) -> None:
        self._on_floats = on_floats
        self._witness = witness
        self._reloader = reloader
        self._code = Definitions(reloader, folder)

    def text(self) -> str:
        main = "def main():\n" + textwrap.indent("\n".join(self._main()), "    ")
        imports, *definitions = standalone_source(self._code.copied)
        comments = "\n".join(f"# {label}: {name!a}" for label, name in self._names())
        top = "\n\n".join([_DOCSTRING, comments, imports])
        return "\n\n\n".join([top, main, *definitions, 'if __name__ == "__main__":\n    main()\n'])

    @property
    def runs_users_code(self) -> bool:
        """Whether the script that `text` has returned loads any."""
        return bool(self._code.user_sources)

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
        about_profile = [f"profile = {literals.profile(profile)}", f"print({sentence!a})"]
        lines = [f"replay = {self._replay()}"]
        match self._witness.shows:
            case ShowsShortfall() as shortfall:
                lines += about_profile + self._shortfall(shortfall)
            case ShowsLie() as lie:
                lines += about_profile + self._lie(lie)
            case ShowsLemma() as lemma:
                lines += about_profile + self._lemma(lemma)
            case ShowsLotteryBound() as bound:
                lines += self._lottery_bound(bound)
            case ShowsDeterministicBound() as argument:
                lines += self._deterministic_bound(argument)
        if self._code.user_sources:
            lines.insert(0, self._code.call(checks.stand_in, ascii(self._code.catalogue_sources())))
        return lines

    def _replay(self) -> str:
        setting = self._witness.setting
        number = "float" if self._on_floats else self._code.copy(numbers.Exact)
        objective = setting.objective if isinstance(setting, ObjectiveRecord) else "social"
        arguments = [self._code.model(setting), self._code.function(objective, OBJECTIVES.__getitem__), number]
        if isinstance(setting, SettingRecord) and setting.lottery == "ex-ante":
            arguments.append("ex_ante=True")
        if setting.facilities > 1:
            arguments.append(f"facilities={setting.facilities}")
        loaded = self._reloader.setting(setting)
        if loaded.traits.anonymous and not loaded.is_per_agent:
            arguments.append("anonymous=True")
        return self._code.call(checks.Replay, *arguments)

    def _shortfall(self, shown: ShowsShortfall) -> list[str]:
        saved = map(literals.json_value, (shown.better_outcome, shown.measure, shown.score))
        mechanism = self._code.mechanism(shown.mechanism)
        return [self._code.call(checks.compare_outcomes, "replay", mechanism, "profile", *saved)]

    def _lie(self, shown: ShowsLie) -> list[str]:
        mechanism = self._code.mechanism(shown.mechanism)
        saved = map(literals.json_value, (shown.liars, shown.gain))
        return [
            f"without_lie = {literals.profile(shown.before, may_be_invalid=shown.overfill)}",
            f"with_lie = {literals.profile(shown.after, may_be_invalid=shown.overfill)}",
            self._code.call(checks.tell_lie, "replay", mechanism, "profile", "(without_lie, with_lie)", *saved),
        ]

    def _lemma(self, shown: ShowsLemma) -> list[str]:
        arguments = arguments_of(self._reloader.load("lemma", shown.lemma))
        if "optimal" in arguments:
            raise InputError("A standalone script has no optimizer for the lemma's `optimal`. Share the result itself.")
        saved = map(literals.json_value, (arguments, shown.excess))
        return [self._code.call(checks.try_lemma, "replay", self._code.load(shown.lemma), "profile", *saved)]

    def _outcomes(self) -> str:
        singles, between = stretches(self._reloader.setting(self._witness.setting), len(self._witness.profile.groups))
        return self._code.call(lotteries.Outcomes, "replay", literals.element(singles), literals.element(between))

    def _deterministic_bound(self, shown: ShowsDeterministicBound) -> list[str]:
        [space] = continuum(self._reloader.setting(self._witness.setting).model.space) or []
        (low, low_side), (high, high_side) = space
        rules = [
            f"bound={literals.json_value(shown.bound)}",
            f"private={list(names_in(shown.private))!a}",
            f"at_agent={shown.at_agent}",
            f"is_in_space={literals.interval_test('x', (low, high), (not low_side, not high_side))}",
        ]
        lines = [f"supposed = {self._code.call(deterministic.Supposition, self._outcomes(), *rules)}"]
        return lines + (self._cases(shown) if shown.cases else self._fixed_set(shown))

    def _fixed_set(self, shown: ShowsDeterministicBound) -> list[str]:
        return [
            *_profile_list(shown.profiles),
            f"lies = {list(shown.lies)}  # (the profile that is narrowed, the other one, the agent)",
            self._code.call(deterministic.bound_by_fixed_set, "supposed", "profiles", "lies"),
        ]

    def _cases(self, shown: ShowsDeterministicBound) -> list[str]:
        first = literals.profile(shown.profiles[0])
        lines = [f"first = {first}  # Let t be the outcome on this profile.", "cases = []"]
        for case in shown.cases:
            lines.append("later = [")
            for profile, locations in zip(case.profiles, case.locations):
                listed = ", ".join(literals.linear_in_t(*location) for location in locations)
                moved = self._code.call(deterministic.moved, literals.profile(profile), f"[{listed}]")
                lines.append(f"    lambda t: {moved},")
            covers = literals.interval_test("t", case.outcomes, case.included)
            lies = [(number + 1, number, agent) for number, agent in enumerate(case.agents)]
            lines += ["]", f"cases.append(({covers}, later, {lies}))"]
        return [*lines, self._code.call(deterministic.bound_adaptively, "supposed", "first", "cases")]

    def _lottery_bound(self, shown: ShowsLotteryBound) -> list[str]:
        setting = self._reloader.setting(self._witness.setting)
        lines = [
            f"outcomes = {self._outcomes()}",
            *_profile_list(shown.profiles),
            f"weights = {literals.json_value(shown.weights)}  # of the limits on each profile's ratio",
            "lies = [  # (true profile, agent, reported profile, the agent's number there, weight)",
            *(f"    {literals.json_value(lie)}," for lie in shown.lies),
            "]",
        ]
        if shown.anonymous and is_known_anonymous(setting):
            lines.append("# The model below treats all agents alike, so their order in a profile does not count.")
        elif shown.anonymous:
            lines.append(self._code.call(lotteries.check_orders, "outcomes", "profiles"))
        parts = "groups" if setting.objective.traits.parts_are_groups else "agents"
        rules = {
            "private": list(names_in(shown.private)),
            "anonymous": shown.anonymous,
            "at_agent": shown.at_agent,
            "ranging_over": parts if setting.ex_ante and setting.worst_of else None,
        }
        keywords = [f"{key}={value!a}" for key, value in rules.items()]
        given = ["outcomes", "profiles", "weights", "lies", literals.json_value(shown.bound)]
        return [*lines, self._code.call(lotteries.bound_lotteries, *given, *keywords)]


def _profile_list(profiles: Iterable[Profile[Fraction]]) -> list[str]:
    return ["profiles = [", *(f"    {literals.profile(profile)}," for profile in profiles), "]"]
