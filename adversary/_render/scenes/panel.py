"""What one panel of a picture shows."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._render.outcome_parts import Shown
from adversary._render.scenes.scene import Role


class Panel(NamedTuple):
    """A profile with some outcomes. The last of those is the one whose assignment is shown."""

    caption: str
    profile: Profile[Fraction]
    outcomes: Sequence[tuple[PublicOutcome, Role]]
    liars: Collection[int] = ()


def sure_place(panel: Panel) -> Shown:
    """The panel's last outcome. None if that is a lottery, or if there is none."""
    last = panel.outcomes[-1][0] if panel.outcomes else None
    return None if isinstance(last, Lottery) else last


def facility_name(index: int) -> str:
    """Facilities count from 0 even here, since users' attributes and assignments name them so."""
    return f"F{index}"
