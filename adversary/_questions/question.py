"""What the search needs from a question."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, TypeVar

from adversary._domains.outcome import Outcome, Place
from adversary._domains.profile import Profile, numbers_of
from adversary._domains.spaces.domain import NotAnElement
from adversary._domains.spaces.element import Element, is_label
from adversary._models.model import Model
from adversary._models.runs import FEW_AGENTS
from adversary._models.setting import Setting
from adversary._numbers.rationals import to_float
from adversary._numbers.reading import read_number
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced
from adversary._numbers.types import N, Rational, Score
from adversary._questions.candidate import Case
from adversary._questions.lies import Lies, read_private
from adversary._questions.scope import Scope
from adversary._questions.space import Space
from adversary._usercode.function import UserFunction
from adversary._usercode.mechanism import Mechanism
from adversary._usercode.precision import noise
from adversary._usercode.ties import epsilon_of

T = TypeVar("T")

_PROFILES_KEPT = 10_000


class Unsure(Exception):
    """Floats cannot score this case: replay it exactly."""


class Replay(NamedTuple):
    """A case's score in exact arithmetic."""

    score: Score
    inexact: str | None  # why users' code had to run on floats, if it had to
    comparison: Place[Rational] | None = None  # the outcome that the mechanism's was compared with
    doubt: float = 0.0  # if floats were needed, how much of the score their rounding may explain
    is_final: bool = True  # False if a better comparison may exist, and with it a higher score


@dataclass(frozen=True)
class Question(ABC):
    """A score to maximise over a space. An invalid case scores -inf, and replays as None."""

    mechanism: Mechanism
    setting: Setting
    space: Space
    _validity: dict[Profile[Rational], tuple[bool, str | None]] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    @property
    def functions(self) -> list[UserFunction]:
        """All the functions that it runs."""
        return [self.mechanism.code, *self.setting.functions.values()]

    @property
    def epsilon(self) -> float:
        """The rounding of the least precise of them."""
        return epsilon_of(self.functions)

    @property
    def noise(self) -> float:
        """Below this, a float cost says too little to divide by, or to call a difference real."""
        return noise(self.epsilon)

    def magnitude(self, profile: Profile[float | Rational], *values: Score) -> float:
        """The factor by which rounding errors exceed those on [0, 1]: the largest of these numbers, or 1."""
        if self.space.is_plain and self.setting.allowed.is_plain:
            return 1.0
        sizes = [abs(to_float(x)) for x in chain(numbers_of(profile), values)]
        return max([1.0, *filter(math.isfinite, sizes)])

    @property
    def can_be_decided(self) -> bool:
        """Whether a quick replay may be expected to give a case's final score."""
        return True

    @property
    def may_ignore_groups(self) -> bool:
        """Whether the cases with one group are in scope, and stand for the others unless users' code reads groups."""
        scope = self.space.scope
        has_one_and_more = scope.groups[0] == 1 < scope.groups[-1]
        return has_one_and_more and not self.setting.objective.traits.parts_are_groups

    @abstractmethod
    def score(self, case: Case[float]) -> float:
        """An estimate of the score. It only guides the search, so it may reward more than the replay does."""

    @abstractmethod
    def replay(self, case: Case[Rational], thorough: bool = False) -> Replay | None:
        """The exact score. Unless it is thorough, a replay may understate the score, but it never overstates it."""

    @abstractmethod
    def trace(self, case: Case[Traced], tape: Tape, replay: Replay) -> Traced:
        """A formula that rises with the score, throughout the cell that this run records on the tape."""

    def for_task(self) -> "Question":
        """The question as one task asks it. Its float scores may learn from the earlier ones."""
        return self

    def is_surely_below(self, case: Case[Rational], score: Score) -> bool:
        """Whether a look that is much quicker than a replay shows that the case scores less. It decides no result."""
        return False

    def is_notable(self, score: Score) -> bool:
        """Whether a case with this score can be an answer."""
        return True

    def must_be_valid(self, case: Case[N]) -> tuple[Profile[N], ...]:
        """The profiles that the model has to accept."""
        return (case.truth,)

    def is_valid(self, case: Case[Rational]) -> bool:
        return self.validity(case)[0]

    def validity(self, case: Case[Rational]) -> tuple[bool, str | None]:
        """Whether the model counts the case as valid, and not just by rounding; and why it took floats, if it did."""
        if self.setting.model.valid is None:
            return True, None
        inexact = None
        for profile in self.must_be_valid(case):
            is_valid, why_floats = self._once(self.setting.validity, self._validity, profile)
            inexact = inexact or why_floats
            if not is_valid:
                return False, inexact
        return True, inexact

    def _once(
        self, compute: Callable[[Profile[Rational]], T], kept: dict[Profile[Rational], T], profile: Profile[Rational]
    ) -> T:
        """`compute(profile)`. In a finite space the same profiles come again and again, so the answers are kept."""
        if not self.space.is_finite or len(profile.groups) > FEW_AGENTS:
            return compute(profile)
        if profile not in kept:
            if len(kept) >= _PROFILES_KEPT:
                kept.clear()
            kept[profile] = compute(profile)
        return kept[profile]

    def admits(self, case: Case[N]) -> bool:
        """Whether the model counts the case as valid. It is for floats and tracing numbers, and decides nothing."""
        return self.setting.is_valid(case.truth)

    def run_users_code(self, case: Case[Rational]) -> None:
        """Run the mechanism exactly on a valid case and judge nothing, for whoever watches the code."""
        self.mechanism.replay(case.after)

    def outcome(self, case: Case[float]) -> Outcome[float]:
        """The outcome whose discontinuities the search looks for."""
        return self.mechanism.run(case.after)

    def locations_to_try(self, case: Case[float]) -> list[float]:
        """The coordinates of locations worth moving an agent to, beyond those in the candidate itself."""
        return self.coordinates_in(place for _, place in self.mechanism.run(case.before))

    def coordinates_in(self, elements: Iterable[Element[float]]) -> list[float]:
        """The coordinates of those elements that are locations, and of the locations within the others."""
        location = self.space.location
        found: list[float] = []
        for element in elements:
            if self.space.is_plain and isinstance(element, float) and 0 <= element <= 1:
                found.append(element)
            elif not is_label(element):
                try:
                    found += map(float, location.encode(location.parse(element))[1])
                except NotAnElement:
                    found += self.coordinates_in(element) if isinstance(element, tuple) else []
        return found

    def check_repeatable(self, case: Case[Rational], times: int) -> None:
        """Raise a FunctionError if the user's function answers differently when it is run this many times more."""
        profiles = (case.before, case.after) if case.liars else (case.truth,)
        for profile in profiles:
            self.mechanism.check_repeatable(profile, times)


def model_space(model: Model, scope: Scope, lies: Lies | None = None) -> Space:
    """The space of a model's profiles within a scope, with these lies if any are given."""
    if lies is not None:
        read_private("--private", lies.private, model.attributes)  # A saved result may name what the model lacks.
    parameters = tuple(
        (name, read_number(low, name), read_number(high, name)) for name, (low, high) in model.parameters.items()
    )
    return Space(scope, model.alphas, parameters, lies, model.space, tuple(model.attributes.items()))
