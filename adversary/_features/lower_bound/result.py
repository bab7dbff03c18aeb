"""A lower bound, with the profiles and the steps that show it."""

from dataclasses import dataclass, field
from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._features.lower_bound.adaptive_steps import Adaptive
from adversary._features.lower_bound.certificate import Certificate, Draws
from adversary._features.lower_bound.intervals import Intervals
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.types import Value
from adversary._questions.lies import Private, read_private
from adversary._questions.records import LotteryScoring, ObjectiveRecord
from adversary._questions.scope import Scope
from adversary._results.result import Result
from adversary._search.effort import EffortRecord


@dataclass(frozen=True, kw_only=True)
class LowerBoundOptions:
    """What was asked."""

    setting: ObjectiveRecord = field(metadata=INLINE)
    scope: Scope = field(metadata=INLINE)
    private: Private
    at_agent: bool  # whether the facility must be at a reported location
    max_profiles: int
    start: tuple[Profile[Fraction], ...] = field(default=(), metadata=OPTIONAL)  # the user's own profiles
    randomized: bool = field(default=False, metadata=OPTIONAL)  # whether the bound holds for lotteries too
    lottery: LotteryScoring = field(default="ex-post", metadata=OPTIONAL)

    def __post_init__(self) -> None:
        if self.private != read_private("private", self.private, self.setting.attributes or ()):  # in a damaged result
            raise ValueError(self.private)


@dataclass(frozen=True)
class Step:
    """In the profile numbered `truth`, the agent can give the report that makes the profile numbered `lie`."""

    truth: int
    lie: int
    agent: int
    narrows: int  # one of the two profiles
    value: Fraction  # the agent's true cost or utility in the other: at worst after the lie, or at best without it
    attained: bool  # or only approached
    left: Intervals  # where the facility may still go in the narrowed profile


@dataclass(frozen=True, kw_only=True)
class Reasoning:
    """The argument for a lower bound, spelt out."""

    optima: tuple[Fraction, ...]  # of each profile
    allowed: tuple[Intervals, ...] | None  # in each profile, where the ratio is below the bound
    steps: tuple[Step, ...] | None  # from there to a contradiction; None if only the solver finds one


@dataclass(frozen=True, kw_only=True)
class LowerBound(Result):
    """What `lower_bound` returns: every strategyproof mechanism reaches `bound` on one of `profiles`.

    That is said of deterministic mechanisms, unless lotteries were asked about.
    """

    kind = "lower-bound"
    _in_repr = ("bound", "profiles", "adaptive")
    question: LowerBoundOptions = field(repr=False)
    effort: EffortRecord = field(repr=False, metadata=INLINE)
    bound: Value
    profiles: tuple[Profile[Fraction], ...]
    sharp: bool  # these profiles are known to give no higher bound
    minimal: bool  # each of them is known to be needed
    optima: tuple[Fraction, ...]  # These three are those of `Reasoning`.
    allowed: tuple[Intervals, ...] | None
    steps: tuple[Step, ...] | None
    evaluations: int  # of the search for `profiles`
    adaptive: Adaptive | None = None  # an argument with its own bound, whose profiles depend on an outcome
    adaptive_evaluations: int = field(default=0, metadata=OPTIONAL)
    # Only for lotteries: the proof, and the best lottery on each profile if that came out exact.
    certificate: Certificate | None = field(default=None, repr=False, metadata=OPTIONAL)
    lotteries: tuple[Draws, ...] | None = field(default=None, repr=False, metadata=OPTIONAL)


def shown_argument(result: LowerBound) -> Adaptive | None:
    """The adaptive argument, if it is at least as good as the fixed set. It is then the one that readers get."""
    adaptive = result.adaptive
    return adaptive if adaptive is not None and adaptive.bound >= result.bound else None


def first_profile(result: LowerBound) -> Profile[Fraction]:
    """Of the argument that readers get. All its profiles have the same agents, α values and parameters."""
    adaptive = shown_argument(result)
    return result.profiles[0] if adaptive is None else adaptive.profile


def best_bound(result: LowerBound) -> Value:
    return (shown_argument(result) or result).bound
