"""By how much can a lemma's inequality fail?

A lemma is `f(profile, ...)`. It returns `(left, right)` for left ≤ right, a slack that must not be negative, whether
it holds, or None where its hypothesis fails. Its other arguments are `HELPERS`, or else numbers in [0, 1] to search.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Generic, NamedTuple, SupportsFloat, TypeAlias, cast

from adversary import _cutoff
from adversary._domains.outcome import Outcome, Place, as_place, map_place
from adversary._domains.profile import Profile, convert
from adversary._domains.spaces.domain import Domain
from adversary._errors import brief
from adversary._models.setting import Setting
from adversary._numbers.rationals import is_finite_number
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import ZERO, Converter, N, Rational, absolute
from adversary._questions.candidate import Case
from adversary._questions.question import Question, Replay
from adversary._usercode.arithmetic import Arithmetic
from adversary._usercode.calls import failure
from adversary._usercode.confirm import exactly
from adversary._usercode.mechanism import checked_outcome
from adversary._usercode.returned import read_element, without_numpy
from adversary._usercode.steadiness import is_steadily

HELPERS = ("cost", "value", "optimal")
VACUOUS = -(10**9)  # the score where the hypothesis fails. It is a score, so that the search can steer out of there.

_Answer: TypeAlias = tuple[N, N] | bool | None  # the two sides, whether it holds, or that its hypothesis fails


class LemmaValue(NamedTuple):
    """What a lemma says on a profile."""

    excess: Rational  # positive if the lemma fails; 1 or -1 if it only says whether it holds
    sides: tuple[Rational, Rational] | None
    inexact: str | None  # why the lemma had to run on floats, if it had to


@dataclass(frozen=True)
class _Helpers(Generic[N]):
    """The functions that a lemma may ask for. It may pass them profiles of its own making, in any number type."""

    setting: Setting
    number: Converter[N]
    tape: Tape | None

    def cost(self, profile: Profile[SupportsFloat], agent: int, outcome: object) -> N:
        converted = self._converted(profile)
        checked = self._read_outcome(profile, outcome)
        return self._seamlessly(lambda: self.setting.agent_value(converted, agent, checked))

    def value(self, profile: Profile[SupportsFloat], outcome: object) -> N:
        converted = self._converted(profile)
        checked = self._read_outcome(profile, outcome)
        return self._seamlessly(lambda: self.setting.value(converted, checked))

    def optimal(self, profile: Profile[SupportsFloat]) -> Place[N]:
        converted = self._converted(profile)
        judgement = self.setting.judge(converted, ((self.number(1), self._any_place(converted)),))
        if not judgement.is_optimal:  # A nearly optimal outcome could refute a true lemma.
            _cutoff.check_optimum()
            raise ValueError("no exact optimum is known in this setting. Compare with a free location instead")
        return map_place(judgement.best_place, self.number)

    def _converted(self, profile: Profile[SupportsFloat]) -> Profile[N]:
        """The profile as the model's functions take it. One that the lemma has made may lack the model's space."""
        model = self.setting.model
        if not model.extensions:
            return convert(profile, self.number)

        def read(values: Iterable[object], domain: Domain) -> list[Place[N]]:
            return [read_element(value, domain, self.number) for value in values]

        return Profile(
            cast("list[N]", read(profile.locations, model.space)),
            profile.groups,
            map(self.number, profile.alphas),
            {name: self.number(value) for name, value in profile.parameters.items()},
            {name: read(profile.attributes[name], domain) for name, domain in model.attributes.items()},
            model.space,
        )

    def _any_place(self, profile: Profile[N]) -> Place[N]:
        listed = self.setting.allowed.listed(profile, self.number)
        if listed is not None:
            return listed[0]
        domain = self.setting.allowed.domain_for(len(profile.groups))
        zero = self.number(0)
        return cast("Place[N]", domain.decode([0] * len(domain.options), [zero] * domain.dimension, zero))

    def _read_outcome(self, profile: Profile[SupportsFloat], outcome: object) -> Outcome[N]:
        """An outcome that the lemma gave, checked as a mechanism's is."""
        return checked_outcome(outcome, profile, self.setting.allowed, self.number)

    def _seamlessly(self, compute: Callable[[], N]) -> N:
        """Compute a cost, without recording its kinks as branches of the lemma for the search to steer into."""
        if self.tape is None:
            return compute()
        self.tape.seamless = True
        answer = compute()
        self.tape.seamless = False
        return answer


@dataclass(frozen=True)
class LemmaQuestion(Question):
    """Its `mechanism` holds the lemma's function."""

    arguments: tuple[str, ...] = ()  # the names of those after the profile
    relative: bool = False  # Score the excess as a share of the sides, so that shrinking towards 0 ≤ 0 is no progress.

    def _ask(self, profile: Profile[N], number: Converter[N], tape: Tape | None = None) -> _Answer[N]:
        """Call the lemma, and check its answer."""
        helpers = _Helpers(self.setting, number, tape)
        given = {x: getattr(helpers, x) if x in HELPERS else profile.parameters[x] for x in self.arguments}
        answer = self.mechanism.code.call(profile, through=lambda profile, lemma: lemma(profile, **given))
        _cutoff.check_optimum()  # The lemma may have caught a helper's OutOfTime, and answered without it.
        answer = without_numpy(answer)
        if answer is None or isinstance(answer, bool):
            return answer
        sides = answer if isinstance(answer, tuple | list) else (0, answer)
        numbers = [side for side in sides if is_finite_number(side) or type(side) is Traced or _infinite_sign(side)]
        if not len(numbers) == len(sides) == 2:
            raise failure(f"The lemma returned {brief(answer)}, not (left, right), a slack, a bool or None,", profile)
        left, right = numbers
        if _infinite_sign(left) or _infinite_sign(right):  # There is no excess to measure.
            return _infinite_sign(left) <= _infinite_sign(right)
        return number(left), number(right)

    def score(self, case: Case[float]) -> float:
        if not self.setting.is_valid(case.truth):
            return -math.inf
        return float(_excess(self._ask(case.truth, float), self.relative, negligible=self.noise))

    def read(self, profile: Profile[Rational]) -> LemmaValue | None:
        """What the lemma says on this profile. None if that is invalid, or if rounding may explain a failure."""
        is_valid, inexact = self.setting.validity(profile)
        if not is_valid:
            return None

        def run(arithmetic: Arithmetic[N]) -> _Answer[Rational]:
            given, number, back = arithmetic
            answer = self._ask(convert(profile, given), number)
            if isinstance(answer, tuple):
                return back(answer[0]), back(answer[1])
            return answer

        answer, reason = exactly(self.functions, run)
        sides = answer if isinstance(answer, tuple) else None
        if reason:
            inexact = f"the lemma ran on floats, because {reason}"
            if answer is False:
                problem = f"The lemma needs floats, because {reason}, so it must return (left, right)."
                raise failure(f"{problem} It returned False, perhaps by rounding,", profile)
            if sides and _differ_by_rounding(*sides, self.noise, self.magnitude(profile)):
                answer = ZERO, ZERO
            if _fails(answer) and not is_steadily(_fails, self.functions, run):
                return None  # Rounding may have met its hypothesis, or chosen its branch.
        return LemmaValue(Rational(_excess(answer, self.relative)), sides, inexact)

    def replay(self, case: Case[Rational], thorough: bool = False) -> Replay | None:
        value = self.read(case.truth)
        return None if value is None else Replay(value.excess, value.inexact)

    def trace(self, case: Case[Traced], tape: Tape, replay: Replay) -> Traced:
        self.setting.is_valid(case.truth)  # for the comparisons that it records
        answer = self._ask(case.truth, partial(traced, tape), tape)
        tape.seamless = True
        return traced(tape, _excess(answer, self.relative))

    def run_users_code(self, case: Case[Rational]) -> None:
        self.replay(case)

    def outcome(self, case: Case[float]) -> Outcome[float]:
        """A lemma has no outcome. Its excess, squeezed into [0, 1], stands in, so that its own jumps are found."""
        excess = _excess(self._ask(case.truth, float))
        location = 0.5 + math.atan(excess) / math.pi
        return ((1.0, as_place([location] * self.setting.facilities)),)

    def locations_to_try(self, case: Case[float]) -> list[float]:
        return []

    def check_repeatable(self, case: Case[Rational], times: int) -> None:
        first = self.read(case.truth)
        if any(self.read(case.truth) != first for _ in range(times)):
            raise failure("The lemma must not draw random numbers. It gave different answers", case.truth)


def _fails(answer: _Answer[Rational]) -> bool:
    return _excess(answer) > 0


def _infinite_sign(side: object) -> int:
    """1 for ∞, -1 for -∞, and 0 for anything else."""
    if isinstance(side, float) and math.isinf(side):
        return 1 if side > 0 else -1
    return 0


def _differ_by_rounding(left: Rational, right: Rational, noise: float, magnitude: float) -> bool:
    """Whether rounding alone could have made the difference. Small sides may come from a profile's large numbers."""
    return abs(left - right) < Rational(noise) * max(Rational(magnitude), abs(left), abs(right))


def _excess(answer: _Answer[N], relative: bool = False, negligible: N | int = 0) -> N | int:
    """By how much the lemma fails. Sides whose sizes add up to `negligible` or less have no relative excess."""
    if answer is None:
        return VACUOUS
    if isinstance(answer, bool):
        return -1 if answer else 1
    left, right = answer
    if relative:
        size = absolute(left) + absolute(right)
        return (left - right) / size if size > negligible else -1
    excess = left - right
    return VACUOUS + 1 if excess < VACUOUS + 1 else excess
