"""What is one agent's best report in a given profile?"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from adversary._domains.alpha import overfilled_group
from adversary._domains.outcome import Outcome
from adversary._domains.profile import Profile, convert, number_of, with_report
from adversary._domains.spaces.choice import Choice
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import N, Rational, Score
from adversary._questions.candidate import LOCATION, Case
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import Question, Replay
from adversary._questions.scope import Scope
from adversary._questions.space import Space

_IDLE = Choice(0)  # the domain of a part of the report that is left true


@dataclass(frozen=True)
class ResponseQuestion(Question):
    """Its space holds profiles of one agent: the report itself. Each is put into `truth`, and judged as a lie."""

    lies: MisreportQuestion  # the question that judges a report
    truth: Profile[Rational]
    agent: int

    @classmethod
    def about(cls, lies: MisreportQuestion, truth: Profile[Rational], agent: int) -> "ResponseQuestion":
        m = len(truth.alphas)
        whole = lies.space
        # Only what is private is searched, so that finitely many reports can all be tried.
        domains = [domain if part in whole.private_parts else _IDLE for part, domain in enumerate(whole.domains)]
        attributes = tuple((name, domain) for (name, _), domain in zip(whole.attributes, domains[1:]))
        one_agent = Scope(agents=range(1, 2), groups=range(m, m + 1))
        reports = Space(one_agent, alphas=False, location=domains[LOCATION], attributes=attributes)
        return cls(lies.mechanism, lies.setting, reports, lies, truth, agent)

    def embed(self, report: Case[N], kept_true: Collection[str] = ()) -> Case[N]:
        """The case in which the agent makes this report. What the rules forbid is left true, and so is `kept_true`."""
        rules = self.lies.space.lies
        assert rules is not None
        said = report.truth
        false = [name for name in rules.hidden if name not in kept_true]
        truth: Profile[N] = self._truth_like(number_of(said))
        location = said.locations[0] if "location" in false else truth.locations[self.agent]
        group = said.groups[0]
        if "group" not in false or (not rules.overfill and self._overfills(group)):
            group = truth.groups[self.agent]
        attributes = {name: values[0] for name, values in said.attributes.items() if name in false}
        return Case(truth, truth, with_report(truth, self.agent, location, group, attributes), (self.agent,))

    def least_false(self, report: Case[Rational]) -> Case[Rational]:
        """Like `embed`, but true in each respect in which that gains no less."""
        rules = self.lies.space.lies
        assert rules is not None
        case = self.embed(report)
        reached = self.lies.replay(case) if self.space.attributes else None
        if reached is None:
            return case
        kept_true: list[str] = []
        for name in rules.hidden:
            replay = self.lies.replay(self.embed(report, [*kept_true, name]))
            if replay is not None and (replay.score, replay.inexact) == (reached.score, reached.inexact):
                kept_true.append(name)
        return self.embed(report, kept_true)

    def _truth_like(self, number: object) -> Profile[Any]:
        """The true profile, in numbers that compute with this one."""
        if type(number) is float:
            return convert(self.truth, float)
        if type(number) is Traced:
            return convert(self.truth, partial(traced, number.tape))
        return self.truth

    def _overfills(self, group: int) -> bool:
        """Whether some α is above its cap once the agent reports this group."""
        reported = with_report(self.truth, self.agent, self.truth.locations[self.agent], group)
        return overfilled_group(reported) is not None

    def is_notable(self, score: Score) -> bool:
        return self.lies.is_notable(score)

    def validity(self, case: Case[Rational]) -> tuple[bool, str | None]:
        return self.lies.validity(self.embed(case))

    def admits(self, case: Case[N]) -> bool:
        return self.lies.admits(self.embed(case))

    def score(self, case: Case[float]) -> float:
        return self.lies.score(self.embed(case))

    def replay(self, case: Case[Rational], thorough: bool = False) -> Replay | None:
        return self.lies.replay(self.embed(case))

    def trace(self, case: Case[Traced], tape: Tape, replay: Replay) -> Traced:
        return self.lies.trace(self.embed(case), tape, replay)

    def run_users_code(self, case: Case[Rational]) -> None:
        self.lies.run_users_code(self.embed(case))

    def outcome(self, case: Case[float]) -> Outcome[float]:
        return self.lies.outcome(self.embed(case))

    def locations_to_try(self, case: Case[float]) -> list[float]:
        whole = self.embed(case)
        return [*self.lies.locations_to_try(whole), *self.lies.coordinates_in(whole.truth.locations)]

    def check_repeatable(self, case: Case[Rational], times: int) -> None:
        self.lies.check_repeatable(self.embed(case), times)
