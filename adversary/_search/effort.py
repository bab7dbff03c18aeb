"""How hard a search works: with which optimizer and seed, for how many evaluations, and up to which score."""

from dataclasses import dataclass, field
from fractions import Fraction

from gmpy2 import mpq

from adversary._domains.profile import Profile, convert
from adversary._errors import InputError, brief, read_choice
from adversary._files.fields import OPTIONAL
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import read_whole
from adversary._numbers.surds import Surd, approximate
from adversary._numbers.types import INFINITY, Rational, Score, Value, is_finite
from adversary._questions.candidate import Case
from adversary._runs.options import RunOptions
from adversary._search.optimizers import AUTO, OPTIMIZER_CHOICES

_SHORT_OF_A_ROOT = mpq(1, 10**12)  # No rational witness reaches a square root, so a search stops this far below it.


@dataclass(frozen=True)
class EffortRecord:
    """An effort, as a result states it."""

    optimizer: str
    seed: int
    budget: int | None
    target: Value | None = None
    start: tuple[Profile[Fraction], ...] = field(default=(), metadata=OPTIONAL)


@dataclass(frozen=True)
class Effort:
    optimizer: str = AUTO
    seed: int = 0
    budget: int | None = None  # None searches until the runner's deadline
    target: Score = INFINITY  # stop once an exact score reaches it
    may_stop_early: bool = False  # whether the budget is only a limit, as the default one is
    starts: tuple[Case[Rational], ...] = ()  # the user's own, from --start

    def record(self) -> EffortRecord:
        target = to_fraction(self.target) if is_finite(self.target) else None
        start = tuple(convert(case.truth, to_fraction) for case in self.starts)
        return EffortRecord(self.optimizer, self.seed, self.budget, target, start)


def read_effort(
    optimizer: object, seed: object, budget: object, target: object, default_budget: int, run: RunOptions
) -> Effort:
    """The effort that these options ask for. With `time` and no `budget`, a search goes on until the time is up."""
    is_default = budget is None and run.get("time") is None
    if is_default:
        budget = default_budget
    aim = INFINITY if target is None else _read_target(target)
    return Effort(
        read_choice("--optimizer", optimizer, OPTIMIZER_CHOICES),
        read_whole("--seed", seed, 0, 2**64),
        None if budget is None else read_whole("--budget", budget, 1, 10**15),
        aim,
        may_stop_early=is_default,
    )


def _read_target(target: object) -> Score:
    expression = Expression(target)
    if expression.variables:
        raise InputError(f"--target must be a number, not {brief(target)}, which depends on n or m.")
    value = expression.value()
    return approximate(value) - _SHORT_OF_A_ROOT if isinstance(value, Surd) else value
