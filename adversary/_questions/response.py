"""What is one agent's best report in a given profile?"""

from dataclasses import dataclass
from functools import partial

from adversary._domains.alpha import overfilled_group
from adversary._domains.outcome import Outcome
from adversary._domains.profile import Profile, convert
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import Rational
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import Question, Replay
from adversary._questions.scope import Scope
from adversary._questions.space import Case, Space


@dataclass(frozen=True)
class ResponseQuestion(Question):
    """Its space holds profiles of one agent: the report itself. Each is put into `truth`, and judged as a lie."""

    lies: MisreportQuestion
    truth: Profile  # in rationals
    agent: int

    @classmethod
    def about(cls, lies: MisreportQuestion, truth: Profile, agent: int) -> "ResponseQuestion":
        m = len(truth.alphas)
        return cls(lies.mechanism, lies.setting, Space(Scope(range(1, 2), range(m, m + 1)), False), lies, truth, agent)

    def embed(self, report: Case) -> Case:
        x, group, rules = report.truth.locations[0], report.truth.groups[0], self.lies.space.lies
        assert rules is not None
        number = float if type(x) is float else partial(traced, x.tape) if type(x) is Traced else lambda y: y
        truth = convert(self.truth, number)
        locations, groups = list(truth.locations), list(truth.groups)
        if rules.private != "group":
            locations[self.agent] = x
        if rules.private != "location":
            groups[self.agent] = group
            if not rules.overfill and overfilled_group(Profile(locations, groups, self.truth.alphas)) is not None:
                groups = list(truth.groups)
        return Case(truth, truth, Profile(locations, groups, truth.alphas, truth.parameters), (self.agent,))

    def is_notable(self, score: Rational) -> bool:
        return self.lies.is_notable(score)

    def admits(self, case: Case) -> bool:
        return self.lies.admits(self.embed(case))

    def score(self, case: Case) -> float:
        return self.lies.score(self.embed(case))

    def replay(self, case: Case, thorough: bool = False) -> Replay | None:
        return self.lies.replay(self.embed(case))

    def trace(self, case: Case, tape: Tape, replay: Replay) -> Traced:
        return self.lies.trace(self.embed(case), tape, replay)

    def outcome(self, case: Case) -> Outcome:
        return self.lies.outcome(self.embed(case))

    def landmarks(self, case: Case) -> list[float]:
        whole = self.embed(case)
        return [*self.lies.landmarks(whole), *whole.truth.locations]

    def check_repeatable(self, case: Case, times: int) -> None:
        self.lies.check_repeatable(self.embed(case), times)
