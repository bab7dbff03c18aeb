"""A member that has been proposed, and the attacks on it."""

import math
from dataclasses import dataclass

from adversary._design.family import Family, Member, Parameters
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.question import Question
from adversary._search.effort import Effort
from adversary._search.engine import SearchState
from adversary._usercode.errors import FunctionError
from adversary._usercode.mechanism import Mechanism


@dataclass
class Attack:
    """A search on one member."""

    question: Question
    effort: Effort
    state: SearchState


@dataclass(eq=False)
class Trial:
    """A member that has been proposed, and what is known against it."""

    family: Family
    member: Member
    mechanism: Mechanism
    promised: float = -math.inf  # its worst score on the pool when it was proposed
    score: float = -math.inf  # the worst that is known by now
    lie: Case[Rational] | None = None
    failure: FunctionError | None = None
    attacks: int = 0  # how many of the ever harder ones it has had
    is_rechecked: bool = False  # whether it has had the attack that stands in for a proof
    for_score: Attack | None = None  # the latest of each kind, unless the time cut it short
    for_lies: Attack | None = None

    @property
    def parameters(self) -> Parameters:
        return self.family.parameters(self.member)

    @property
    def is_standing(self) -> bool:
        return self.for_score is not None and self.lie is None and self.failure is None


def longer(earlier: Attack | None, later: Attack) -> Attack:
    """The attack to report. What the other one found is in the pool."""
    if earlier is not None and later.state.out_of_time and later.state.evaluations < earlier.state.evaluations:
        return earlier
    return later


def standing_first(trial: Trial) -> tuple[bool, float]:
    return not trial.is_standing, trial.score
