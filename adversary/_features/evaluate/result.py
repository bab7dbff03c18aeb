"""A mechanism's outcome on one profile, beside the optimum."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Protocol

from adversary._domains.outcome import Place, PublicOutcome
from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._files.fields import OPTIONAL
from adversary._numbers.types import Value
from adversary._questions.ratio import Measure
from adversary._questions.records import SettingRecord
from adversary._render.curves import Curve
from adversary._results.evidence import Evidence
from adversary._results.result import Drawing, MechanismResult


@dataclass(frozen=True, kw_only=True)
class BeatenOptimum:
    """An outcome that is better than the one which the model's own `optimum` returns."""

    own_value: Value  # the objective at the model's
    outcome: Place[Fraction]
    value: Value


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """How a mechanism's outcome on a profile compares with the optimum."""

    ratio: Value | None  # None if the objective is negative, where only the gap has a meaning
    gap: Value
    evidence: Evidence
    evidence_reason: str | None  # why a function had to run on floats
    outcome: PublicOutcome
    value: Value  # the objective at that outcome
    costs: tuple[Value, ...]  # or utilities; expected ones under a lottery
    bearers: tuple[int, ...]  # the agents whose costs make up the value
    optimal_outcome: Place[Fraction]
    optimum: Value
    optimal_costs: tuple[Value, ...]
    optimal_bearers: tuple[int, ...]
    optimum_exact: bool  # If False, a better outcome may exist, and the ratio is "at least".
    beaten_optimum: BeatenOptimum | None = field(default=None, metadata=OPTIONAL)


def natural_measure(assessment: Assessment) -> Measure:
    """The ratio, unless it has no meaning on this profile."""
    return "gap" if assessment.ratio is None else "ratio"


class Scored(Protocol):
    """An assessment, or a summary of one such as a sweep's point."""

    @property
    def ratio(self) -> Value | None: ...
    @property
    def gap(self) -> Value: ...


def score_of(assessment: Scored, measure: Measure) -> Value:
    """The ratio or the gap. Asking for a ratio that has no meaning raises an InputError."""
    if measure == "gap":
        return assessment.gap
    if assessment.ratio is None:
        raise InputError("The objective is negative on this profile, so a ratio means nothing. Use --measure gap.")
    return assessment.ratio


@dataclass(frozen=True)
class AgentCurve:
    group: int
    curve: Curve


@dataclass(frozen=True, kw_only=True)
class InstanceCurves(Drawing):
    """The objective as each facility in turn leaves the optimum; with one facility, each agent's cost too.

    A curve runs from 0 to 1 along the part of the space that is drawn.
    """

    objective: tuple[Curve, ...] | None = field(default=None, metadata=OPTIONAL)
    agents: tuple[AgentCurve, ...] | None = field(default=None, metadata=OPTIONAL)
    candidates: tuple[Place[Fraction], ...] | None = field(default=None, metadata=OPTIONAL)  # their locations


class ClosedForm(NamedTuple):
    """The irrational number that a worst case seems to be."""

    text: str
    is_proved: bool  # as an upper bound, for the witness's number of agents


class Instance(NamedTuple):
    """An assessed profile, as text, LaTeX and figures show it."""

    profile: Profile[Fraction]
    assessment: Assessment
    setting: SettingRecord
    measure: Measure
    limit: Value | None = None  # a higher score that it approaches
    approaches: Profile[Fraction] | None = None  # the profile that it tends to on the way
    closed_form: ClosedForm | None = None

    @property
    def score(self) -> Value:
        return score_of(self.assessment, self.measure)


@dataclass(frozen=True, kw_only=True)
class InstanceResult(Assessment, MechanismResult, ABC):
    """A result that is shown as one profile: an evaluation, or the witness of a search."""

    drawing: InstanceCurves | None = field(default=None, repr=False, compare=False, metadata=OPTIONAL)

    @abstractmethod
    def _instance(self) -> Instance: ...

    def _has_candidates(self) -> bool:
        return bool(self._instance().setting.has_candidates)


def instance_of(result: InstanceResult) -> Instance:
    return result._instance()


@dataclass(frozen=True, kw_only=True)
class Evaluation(InstanceResult):
    """What `evaluate` returns."""

    kind = "evaluate"
    _in_repr = ("mechanism", "profile", "outcome", "ratio", "evidence")
    question: SettingRecord = field(repr=False)
    profile: Profile[Fraction]

    def _instance(self) -> Instance:
        return Instance(self.profile, self, self.question, natural_measure(self))
