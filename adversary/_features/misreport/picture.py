"""What the picture of a lie shows, in a model with a space, attributes or outcomes of its own."""

from collections.abc import Sequence

from adversary._features.misreport.result import Misreport, ReportCosts, lie_to_show
from adversary._features.misreport.story import false_claims, liars, other_misreporters
from adversary._render import figure_text
from adversary._render.outcome_parts import OutcomeParts
from adversary._render.scenes.compose import Picture
from adversary._render.scenes.panel import Panel
from adversary._render.scenes.scene import Role


def picture_of(result: Misreport, notes: Sequence[str] = ()) -> Picture:
    """The profile without and with the lie, after the true one if that is neither."""
    lie = lie_to_show(result)
    parts = OutcomeParts.of(result.question.setting)
    noun = "facility" if len(parts.facilities) == 1 else "facilities"
    was, now = (figure_text.briefly(outcome, parts, noun) for outcome in (lie.outcome_before, lie.outcome_after))
    others = other_misreporters(lie)
    panels = [Panel("True profile", lie.witness, [], lie.agents)] if others else []
    start = "With others misreporting" if others else "True profile"
    panels.append(Panel(f"{start}: {was}", lie.before, [(lie.outcome_before, "former")], lie.agents))
    action = f"reports {false_claims(lie, lie.agents[0], figure_text.SHORT)}" if len(lie.agents) == 1 else "lie"
    caption = f"{liars(lie).capitalize()} {action}: {now}"
    panels.append(
        Panel(caption, lie.after, [(lie.outcome_before, "former"), (lie.outcome_after, "chosen")], lie.agents)
    )

    key: list[tuple[Role | None, str]] = [(None, note) for note in notes]
    if parts.facilities:
        key += [("former", "facility without the lie"), ("chosen", "facility with the lie")]
    candidates = (result.drawing or ReportCosts()).candidates or ()
    return Picture(result.question.setting, panels, [*key, ("liar", "liar")], candidates)
