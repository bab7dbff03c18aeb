"""What the search needs from a question."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from adversary._domains.outcome import Outcome, Place, coordinates
from adversary._models.model import Model
from adversary._models.setting import Setting
from adversary._numbers.rationals import rational
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced
from adversary._numbers.types import Rational
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope
from adversary._questions.space import Case, Space
from adversary._usercode.mechanism import Mechanism

FLOAT_NOISE = 1e-7  # Below this, a float cost says too little to divide by, or to call a difference real.


class Unsure(Exception):
    """Floats cannot score this case: replay it exactly."""


class Replay(NamedTuple):
    score: Rational
    inexact: str | None  # why floats were needed
    comparison: Place = None  # the outcome that the mechanism's was compared with
    doubt: float = 0.0  # if floats were needed, how much of the score their rounding may explain


@dataclass(frozen=True)
class Question(ABC):
    """A score to maximise over a space. An invalid case scores -inf, and replays as None."""

    mechanism: Mechanism
    setting: Setting
    space: Space

    @abstractmethod
    def score(self, case: Case) -> float:
        """On floats. It only guides the search, so it may reward more than the replay does."""

    @abstractmethod
    def replay(self, case: Case, thorough: bool = False) -> Replay | None:
        """On rationals. A quick replay may understate the score, but never overstates it."""

    @abstractmethod
    def trace(self, case: Case, tape: Tape, replay: Replay) -> Traced:
        """On tracing numbers: a formula that rises with the score, throughout the cell left on the tape."""

    def is_notable(self, score: Rational) -> bool:
        """Whether a case with this score can be an answer."""
        return True

    def admits(self, case: Case) -> bool:
        """On floats or tracing numbers: whether the model counts the case as valid."""
        return self.setting.is_valid(case.truth)

    def outcome(self, case: Case) -> Outcome:
        """On floats: the outcome whose jumps matter."""
        return self.mechanism.run(case.after)

    def landmarks(self, case: Case) -> list[float]:
        """On floats: locations worth trying, beyond those in the candidate itself."""
        return [y for _, place in self.mechanism.run(case.before) for y in coordinates(place)]

    def check_repeatable(self, case: Case, times: int) -> None:
        for profile in (case.before, case.after) if case.liars else (case.truth,):
            self.mechanism.check_repeatable(profile, times)


def model_space(model: Model, scope: Scope, lies: Lies | None = None) -> Space:
    parameters = tuple((name, rational(low), rational(high)) for name, (low, high) in model.parameters.items())
    return Space(scope, model.alphas, parameters, lies)
