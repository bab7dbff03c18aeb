"""The cost curves of an instance's figure. They need the user's model, so they are kept as data."""

import dataclasses
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from typing import TypeVar, cast

from adversary._domains.checks import exact_profile
from adversary._domains.outcome import Place, draws_of, map_place
from adversary._domains.profile import Profile, convert
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import NotAnElement
from adversary._features.evaluate.picture import picture_of
from adversary._features.evaluate.result import AgentCurve, InstanceCurves, InstanceResult, instance_of
from adversary._models.setting import Setting
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.types import Rational
from adversary._render import terminal_text
from adversary._render.curves import Curve, Function, sample_curve, sample_points
from adversary._render.outcome_parts import OutcomeParts, Part, Shown, is_numeric
from adversary._render.scenes.ruler import Ruler
from adversary._results.drawing import candidate_places, candidate_sites, try_drawing
from adversary._results.reloading import reload_setting
from adversary._results.result import subject_of

R = TypeVar("R", bound=InstanceResult)

_MOST_AGENT_CURVES = 8
_MOST_POINTS = 1_000


def with_curves(result: R, folders: Sequence[Path]) -> R:
    """The curves do not depend on the mechanism, so its file need not be there."""
    instance = instance_of(result)
    subject = subject_of(result)

    def load() -> Setting:
        return subject.setting if subject else reload_setting(instance.setting, list(folders))

    drawing = try_drawing(InstanceCurves, load, partial(cost_curves, result))
    return dataclasses.replace(result, drawing=drawing)


def ruler_of(result: InstanceResult) -> Ruler | None:
    """The axis along which facilities move in the chart. There is none unless their locations are numbers."""
    parts = OutcomeParts.of(instance_of(result).setting)
    return Ruler(parts.space, picture_of(result).locations()) if parts.facilities and is_numeric(parts.space) else None


def cost_curves(result: InstanceResult, setting: Setting) -> InstanceCurves:
    """The curves have gaps where an outcome is not allowed, and are single points where the choice is finite."""
    instance = instance_of(result)
    parts = OutcomeParts.of(instance.setting)
    exact = exact_profile(instance.profile)
    candidates = candidate_places(setting, exact)
    drawing = InstanceCurves(candidates=candidate_sites(parts, candidates))
    ruler = ruler_of(dataclasses.replace(result, drawing=drawing))
    if ruler is None:
        return drawing
    profile = convert(exact, float)
    best = result.optimal_outcome
    places = [best, *(place for _, place in draws_of(result.outcome))]
    notable = [site for place in places for site in parts.sites(place)]
    notable += [x for x, _ in Counter(instance.profile.locations).most_common()]
    kinks = [rational(ruler.share(x)) for x in notable]

    @cache
    def moved(facility: Part, share: Rational) -> Place[float] | None:
        """The optimum with one facility elsewhere, if that is allowed."""
        try:
            site = facility.domain.parse(ruler.number_at(to_fraction(share)))
        except NotAnElement:
            return None
        place = map_place(cast(Place[Fraction], facility.replaced(best, cast(Shown, site))), float)
        return place if setting.allowed.is_feasible(profile, place) else None

    def objective(facility: Part, share: Rational) -> float | None:
        place = moved(facility, share)
        return None if place is None else setting.value_at(profile, place)

    @cache
    def all_costs(share: Rational) -> list[float] | None:
        place = moved(parts.facilities[0], share)
        return None if place is None else setting.values(profile, place)

    def cost(agent: int, share: Rational) -> float | None:
        costs = all_costs(share)
        return None if costs is None else costs[agent]

    def curve(facility: Part, function: Function) -> Curve:
        sites = _finite_sites(facility, best, candidates)
        if sites is None:
            return sample_curve(function, kinks)
        shares = [rational(ruler.share(site)) for site in sites[:_MOST_POINTS]]
        return sample_points(function, [share for share in shares if 0 <= share <= 1])

    objective_curves = [curve(facility, partial(objective, facility)) for facility in parts.facilities]
    is_one_curve = len(parts.all) == 1 and _finite_sites(parts.facilities[0], best, candidates) is None
    agents = _unlike_agents(instance.profile) if is_one_curve else []
    agent_curves = [AgentCurve(exact.groups[agent], sample_curve(partial(cost, agent), kinks)) for agent in agents]
    return dataclasses.replace(drawing, objective=tuple(objective_curves), agents=tuple(agent_curves))


def _finite_sites(facility: Part, best: Shown, candidates: Sequence[Shown] | None) -> list[Shown] | None:
    """Where the facility can go while the rest of the optimum stays. None if that is not a finite set."""
    if candidates is not None:
        sites = (facility.of(place) for place in candidates if facility.replaced(best, facility.of(place)) == place)
        return list(dict.fromkeys(sites))
    return list(facility.domain.values) if isinstance(facility.domain, Choice) else None


def _unlike_agents(profile: Profile[Fraction]) -> list[int]:
    """One of each set of agents who report the same, and so share a curve. None of them if there are too many."""
    agents = {report: agent for agent, report in enumerate(terminal_text.reports(profile))}
    return list(agents.values()) if len(agents) <= _MOST_AGENT_CURVES else []
