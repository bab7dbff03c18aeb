"""What the picture of an instance shows, in a model with a space, attributes or outcomes of its own."""

from adversary._domains.outcome import PublicOutcome
from adversary._features.evaluate.result import InstanceCurves, InstanceResult, instance_of
from adversary._features.evaluate.text import name_of_best
from adversary._numbers.types import Value
from adversary._render import figure_text
from adversary._render.outcome_parts import OutcomeParts
from adversary._render.scenes.compose import Picture, names_facilities
from adversary._render.scenes.panel import Panel
from adversary._render.scenes.scene import Role
from adversary._results import captions


def picture_of(result: InstanceResult, with_values: bool = False) -> Picture:
    """Both outcomes share a panel, unless each has names or an assignment to show."""
    instance = instance_of(result)
    setting = instance.setting
    parts = OutcomeParts.of(setting)

    def told(who: str, outcome: PublicOutcome, value: Value) -> str:
        text = f"{who} {figure_text.briefly(outcome, parts)}"
        return f"{text}: {captions.objective(setting)} {figure_text.number(value)}" if with_values else text

    chosen = told(captions.title(result.mechanism), result.outcome, result.value)
    best = told(name_of_best(result), result.optimal_outcome, result.optimum)
    key: list[tuple[Role | None, str]]
    if names_facilities(setting) or parts.for_agents:
        panels = [
            Panel(chosen, instance.profile, [(result.outcome, "chosen")]),
            Panel(best[0].upper() + best[1:], instance.profile, [(result.optimal_outcome, "best")]),
        ]
        key = []
    else:
        panels = [Panel("", instance.profile, [(result.optimal_outcome, "best"), (result.outcome, "chosen")])]
        key = [("chosen", chosen), ("best", best)] if parts.facilities else [(None, f"{chosen};"), (None, best)]
    return Picture(setting, panels, key, (result.drawing or InstanceCurves()).candidates or ())
