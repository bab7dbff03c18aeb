"""The user's own starts: a search keeps each one as a finding, and climbs from the best before it samples."""

import dataclasses
from collections.abc import Sequence

from adversary._domains.profile import Profile
from adversary._errors import InputError, brief
from adversary._files.notes import note
from adversary._models.model import Model
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.question import model_space
from adversary._questions.scope import Scope
from adversary._search.effort import Effort
from adversary._search.known import to_candidate
from adversary._search.plan import Slot, StrategyName
from adversary._search.task import Finding

_MOST_CLIMBS = 12
_BUDGET_DIVISOR = 4  # The climbs get at most this part of the budget.


def with_starts(effort: Effort, starts: Sequence[Profile[Rational]], model: Model, *scopes: Scope) -> Effort:
    """The effort, with those of the profiles that lie in one of the scopes. If none does, an InputError."""
    spaces = [model_space(model, scope) for scope in scopes]
    cases = [case for case in map(Case.without_lies, starts) if any(to_candidate(space, case) for space in spaces)]
    if starts and not cases:
        raise InputError(
            f"--start gives {brief(str(starts[0]))}, which is outside the scope. "
            "Widen --agents, --groups or --alpha, or drop --sizes."
        )
    if len(cases) < len(starts):
        note(f"Of the {len(starts):,} profiles of --start, only {len(cases):,} are in the scope and are used.")
    return dataclasses.replace(effort, starts=tuple(cases))


def first_round(starts: Sequence[Finding], budget: int | None, can_trace: bool) -> list[Slot]:
    """A climb on floats from each of the best starts, and one through cells if the mechanism can be traced."""
    best = sorted(starts, key=lambda finding: finding.rank, reverse=True)[:_MOST_CLIMBS]
    allowances: dict[StrategyName, int] = {"carry": 1000, "sharpen": 50} if can_trace else {"carry": 1000}
    wanted = len(best) * sum(allowances.values())
    granted = wanted if budget is None else min(wanted, budget // _BUDGET_DIVISOR)
    slots = [
        Slot(strategy, finding.agents, allowance * granted // wanted, start=finding.candidate)
        for finding in best
        for strategy, allowance in allowances.items()
    ]
    return [slot for slot in slots if slot.allowance]
