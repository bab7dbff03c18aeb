"""Quicker settings, for models whose traits give a formula for the costs or a solver for the optimum."""

from collections.abc import Callable, Sequence

from adversary._domains.outcome import Outcome, Place
from adversary._domains.profile import Profile, number_of
from adversary._models.judge import Judgement
from adversary._models.model import Model
from adversary._models.objectives import Objective
from adversary._models.runs import FEW_AGENTS, runs_alike
from adversary._models.setting import Setting
from adversary._numbers.exact import Exact
from adversary._numbers.traced import Traced
from adversary._numbers.types import N, Rational, Score, total


class FormulaSetting(Setting):
    """One facility, in a model that has a formula for all costs at once."""

    def values(self, profile: Profile[N], place: Place[N]) -> list[N]:
        if len(profile.groups) > FEW_AGENTS and type(number_of(profile)) is Exact:
            return super().values(profile, place)
        by_runs = self.traits.all_costs_at_place
        if by_runs and type(number_of(profile)) is Traced and len(runs_alike(profile)) < len(profile.groups):
            return by_runs(profile, place)  # Tracing is slow enough for a cluster of two to be worth sharing.
        formula = self.model.traits.all_costs
        assert formula is not None and not isinstance(place, tuple)
        return formula(profile, place)


class SolvedSetting(FormulaSetting):
    """The model also has a solver for the objective. No user's code runs, so it takes bare rationals too."""

    def judge(self, profile: Profile[N], outcome: Outcome[N], thorough: bool = False) -> Judgement[N]:
        solve: Callable[..., tuple[N, N, list[N]]] | None = self.solver  # With one facility, each place is a location.
        assert solve is not None
        if len(outcome) == 1:
            best, optimum, (value,) = solve(profile, (outcome[0][1],))
        elif self.ex_ante:
            best, optimum, _ = solve(profile, ())
            value = self.value(profile, outcome)
        else:
            best, optimum, values = solve(profile, [y for _, y in outcome])
            value = total([probability * at_y for (probability, _), at_y in zip(outcome, values)])
        return Judgement(value, optimum, best, True)

    def exact_judgement(
        self, profile: Profile[Rational], outcome: Outcome[Rational], thorough: bool
    ) -> tuple[Judgement[Rational], str | None]:
        return self.judge(profile, outcome), None

    def exact_values(
        self, profile: Profile[Rational], outcome: Outcome[Rational], agents: Sequence[int] | None = None
    ) -> tuple[list[Score], str | None]:
        formula = self.traits.all_costs_at_place
        if formula is None or agents is not None or len(outcome) > 1:
            return super().exact_values(profile, outcome, agents)
        return list(formula(profile, outcome[0][1])), None


def make_setting(model: Model, objective: Objective, ex_ante: bool = False) -> Setting:
    """The quickest kind of setting that the model's traits allow."""
    if model.traits.all_costs is None or objective.facilities > 1:
        return Setting(model, objective, ex_ante)
    if objective.traits.aggregate in model.traits.solvers:
        return SolvedSetting(model, objective, ex_ante)
    return FormulaSetting(model, objective, ex_ante)
