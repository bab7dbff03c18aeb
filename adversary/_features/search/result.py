"""A mechanism's worst case, as far as a search has found it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._features.evaluate.result import ClosedForm, Instance, InstanceResult, score_of
from adversary._features.prove.result import Proof
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import rational
from adversary._numbers.surds import compare
from adversary._numbers.types import ONE, Value
from adversary._questions.ratio import Measure
from adversary._questions.records import SettingRecord
from adversary._questions.scope import Scope
from adversary._results.short import ShortRepr
from adversary._results.tried import Tried
from adversary._search.effort import EffortRecord
from adversary._search.presenting.closed_witness import DIGITS


@dataclass(frozen=True, kw_only=True)
class SearchOptions:
    """What was asked."""

    setting: SettingRecord = field(metadata=INLINE)
    measure: Measure
    scope: Scope = field(metadata=INLINE)


@dataclass(frozen=True)
class AtSize(ShortRepr):
    """The worst case found with this many agents."""

    agents: int
    score: Value  # the ratio, or the gap if that is the measure
    limit: Value | None
    witness: Profile[Fraction]
    comparison: Place[Fraction] | None = None  # what the score is against, if the time ran out and a better may exist


@dataclass(frozen=True, kw_only=True)
class WorstCase(InstanceResult):
    """What `worst_case` returns: a lower bound on the worst case, with the witness that shows it."""

    kind = "search"
    question: SearchOptions = field(repr=False)
    effort: EffortRecord = field(repr=False, metadata=INLINE)
    witness: Profile[Fraction]
    limit: Value | None  # a higher value that is approached but was not attained; inf if unbounded
    approaches: Profile[Fraction] | None  # the profile that the witness tends to on the way to the limit
    closed_form: str | None  # a guess, if the worst case seems irrational
    # With it, a guess for each long fraction of the witness, or of the profile that it approaches.
    closed_form_numbers: Mapping[str, str] | None = field(default=None, repr=False, hash=False, metadata=OPTIONAL)
    evaluations: int
    restarts: int  # independent tasks
    agreeing_restarts: int  # those that came within a millionth of the answer
    by_agents: tuple[AtSize, ...]
    history: tuple[tuple[int, float], ...]  # (evaluations, best score so far)
    proof: Proof | None = None  # if asked for: that nothing is worse, with a few agents
    tried: tuple[Tried, ...] = ()  # A number of agents that is not here was not tried.
    cases: int = field(default=0, repr=False, metadata=OPTIONAL)  # in the whole scope, if it is small and finite
    exhaustive: bool = field(default=False, repr=False, metadata=OPTIONAL)  # whether every case was tried
    complete: bool = field(default=False, repr=False, metadata=OPTIONAL)  # and decided exactly, so that none is worse
    stopped_early: bool = field(default=False, repr=False, metadata=OPTIONAL)  # It settled within the default budget.
    few_agreed: bool = field(default=False, repr=False, metadata=OPTIONAL)  # so a longer search may well find worse
    # Whether the time ran out before an outcome better than `optimal_outcome` could be sought.
    optimum_cut_short: bool = field(default=False, repr=False, metadata=OPTIONAL)
    _is_fair: bool = field(default=True, repr=False, compare=False)

    def _repr_names(self) -> tuple[str, ...]:
        return ("mechanism", self.question.measure, "limit", "witness", "evidence")

    def _instance(self) -> Instance:
        setting, measure = self.question.setting, self.question.measure
        return Instance(self.witness, self, setting, measure, self.limit, self.approaches, closed_form_of(self))


def closed_form_of(result: WorstCase) -> ClosedForm | None:
    if result.closed_form is None:
        return None
    proved_agents = () if result.proof is None else result.proof.proved_agents
    return ClosedForm(result.closed_form, is_proved=len(result.witness.groups) in proved_agents)


def tight_to(result: WorstCase) -> int | None:
    """To how many decimal places the witness meets a closed form that is proved as an upper bound.

    Only that much is known of the worst case from below, since no witness in fractions has an irrational score.
    """
    form = closed_form_of(result)
    if form is None or not form.is_proved or result.evidence != "exact":
        return None
    reached = rational(supremum(result))
    bound = Expression(form.text).value()
    return max((k for k in range(1, DIGITS + 1) if compare(reached + ONE / 10**k, bound) >= 0), default=None)


def supremum(result: WorstCase) -> Value:
    """The witness's score, or the limit that it approaches."""
    return score_of(result, result.question.measure) if result.limit is None else result.limit


def had_fair_try(result: WorstCase) -> bool:
    """Whether the search went far enough for a claim to count as not refuted by it."""
    return result._is_fair
