"""What is one agent's best report in a given profile?"""

from dataclasses import dataclass
from functools import partial
from typing import Any

from adversary._domains.alpha import overfilled_group
from adversary._domains.outcome import Outcome
from adversary._domains.profile import Profile, convert, with_report
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import N, Rational, Score
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import Question, Replay
from adversary._questions.scope import Scope
from adversary._questions.space import Case, Space


@dataclass(frozen=True)
class ResponseQuestion(Question):
    """Its space holds profiles of one agent: the report itself. Each is put into `truth`, and judged as a lie."""

    lies: MisreportQuestion  # the question that judges a report
    truth: Profile[Rational]
    agent: int

    @classmethod
    def about(cls, lies: MisreportQuestion, truth: Profile[Rational], agent: int) -> "ResponseQuestion":
        m = len(truth.alphas)
        reports = Space(Scope(agents=range(1, 2), groups=range(m, m + 1)), alphas=False)
        return cls(lies.mechanism, lies.setting, reports, lies, truth, agent)

    def embed(self, report: Case[N]) -> Case[N]:
        """The case in which the agent makes this report. A part of it that the rules forbid is left true."""
        rules = self.lies.space.lies
        assert rules is not None
        location = report.truth.locations[0]
        group = report.truth.groups[0]
        truth: Profile[N] = self._truth_like(location)
        if rules.private == "group":
            location = truth.locations[self.agent]
        if rules.private == "location" or (not rules.overfill and self._overfills(group)):
            group = truth.groups[self.agent]
        return Case(truth, truth, with_report(truth, self.agent, location, group), (self.agent,))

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

    def admits(self, case: Case[N]) -> bool:
        return self.lies.admits(self.embed(case))

    def score(self, case: Case[float]) -> float:
        return self.lies.score(self.embed(case))

    def replay(self, case: Case[Rational], thorough: bool = False) -> Replay | None:
        return self.lies.replay(self.embed(case))

    def trace(self, case: Case[Traced], tape: Tape, replay: Replay) -> Traced:
        return self.lies.trace(self.embed(case), tape, replay)

    def outcome(self, case: Case[float]) -> Outcome[float]:
        return self.lies.outcome(self.embed(case))

    def locations_to_try(self, case: Case[float]) -> list[float]:
        whole = self.embed(case)
        return [*self.lies.locations_to_try(whole), *whole.truth.locations]

    def check_repeatable(self, case: Case[Rational], times: int) -> None:
        self.lies.check_repeatable(self.embed(case), times)
