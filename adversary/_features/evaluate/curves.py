"""The cost curves of an instance's figure. They need the user's model, so they are kept as data."""

import dataclasses
from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

from adversary._domains.checks import exact_profile
from adversary._domains.outcome import as_place, coordinates
from adversary._domains.profile import convert
from adversary._features.evaluate.result import AgentCurve, Instance, InstanceCurves, InstanceResult, instance_of
from adversary._models.model import require_supported
from adversary._models.setting import Setting
from adversary._numbers.rationals import rational
from adversary._numbers.types import Rational
from adversary._render import figure_text
from adversary._render.curves import sample_curve
from adversary._results.drawing import try_drawing
from adversary._results.reloading import reload_setting
from adversary._results.result import subject_of

R = TypeVar("R", bound=InstanceResult)

_MOST_AGENT_CURVES = 8


def with_curves(result: R, folders: Sequence[Path]) -> R:
    """The curves do not depend on the mechanism, so its file need not be there."""
    instance = instance_of(result)
    subject = subject_of(result)

    def load() -> Setting:
        return subject.setting if subject else reload_setting(instance.setting, list(folders))

    drawing = try_drawing(InstanceCurves, load, partial(cost_curves, instance))
    return dataclasses.replace(result, drawing=drawing)


def cost_curves(instance: Instance, setting: Setting) -> InstanceCurves:
    require_supported(setting.model, "A figure")
    facts = instance.assessment
    exact = exact_profile(instance.profile)
    profile = convert(exact, float)
    best = [float(y) for y in coordinates(facts.optimal_outcome)]
    kinks = [rational(y) for outcome in (facts.optimal_outcome, facts.outcome) for _, y in figure_text.sites(outcome)]
    kinks += [x for x, _ in Counter(exact.locations).most_common()]

    def objective(facility: int, y: Rational) -> float:
        moved = best.copy()
        moved[facility] = float(y)
        return setting.value_at(profile, as_place(moved))

    @cache
    def all_costs(y: Rational) -> list[float]:
        return setting.values(profile, float(y))

    def cost(agent: int, y: Rational) -> float:
        return all_costs(y)[agent]

    objective_curves = [sample_curve(partial(objective, facility), kinks) for facility in range(len(best))]
    # Agents who share a location and a group share a curve.
    representatives = {pair: agent for agent, pair in enumerate(zip(exact.locations, exact.groups))}
    agent_curves = []
    if len(best) == 1 and len(representatives) <= _MOST_AGENT_CURVES:
        for (_, group), agent in representatives.items():
            agent_curves.append(AgentCurve(group, sample_curve(partial(cost, agent), kinks)))
    return InstanceCurves(objective=tuple(objective_curves), agents=tuple(agent_curves))
