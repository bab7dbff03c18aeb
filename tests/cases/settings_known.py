"""What a search should find in each of the settings in `settings.py`."""

import math
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

FILE = Path(__file__).with_name("settings.py")


class Row(NamedTuple):
    mechanism: str
    model: str
    value: Fraction | float | None  # the worst ratio, or the largest gain; a float is irrational; None is no lie
    options: dict[str, object]

    @property
    def name(self) -> str:
        return "-".join(
            [self.mechanism, *(str(self.options[key]) for key in ("agents", "private") if key in self.options)]
        )

    @property
    def arguments(self) -> dict[str, object]:
        """The keywords of the verb, with each function named as on the command line."""
        arguments = {"mechanism": f"{FILE}:{self.mechanism}", "model": f"{FILE}:{self.model}", **self.options}
        if self.options.get("objective", "max") != "max":
            arguments["objective"] = f"{FILE}:{self.options['objective']}"
        return arguments


def row(mechanism: str, model: str, value: str | float | None, **options: object) -> Row:
    return Row(mechanism, model, Fraction(value) if isinstance(value, str) else value, options)


RATIOS = [
    row("cand_left", "sites", "3", objective="max", agents=2),
    row("spike", "sites", "2"),
    row("median_right", "at_agents", "3/2", agents=3),
    row("mindist_rule", "apart", "1", objective="max"),
    row("innerpoint", "halls", "2", agents=6),
    row("llyz", "optional", "2", agents="2..6"),
    row("dual_vote", "dual", "3"),
    row("middle", "limited", "2"),
    row("both_half", "fractional", "2"),
    row("median", "weighted", "3", objective="weighted_sum", agents=4),
    row("two_extremes", "nodes", "2", agents=3),
    row("pcd", "cycle", "5/4", agents=3),
    row("pcd", "cycle", 7 - 4 * math.sqrt(2), agents=5),
    row("star_rd", "star", "4/3", agents=3),
    row("cm", "plane", math.sqrt(5) / 2, agents=3),
    row("wide_lrm", "line", "3/2", objective="max"),
    row("half", "classic", "2", objective="envy"),
    row("lrm_const", "classic", 1 + 2 / math.sqrt(5), objective="envy"),
]

LIES = [
    row("innerpoint", "halls", None, agents=6),
    row("endpoint", "halls", "1", agents=4),
    row("llyz", "optional", None, agents="2..6", private="needs"),
    row("dual_vote", "dual", None, private="all"),
    row("frac_opt", "fractional", "1", agents=3, private="weight"),
    row("frac_opt", "fractional", None, agents=3, private="location"),
    row("pcd", "cycle", None, agents=3),
    row("cm", "plane", None, agents=3),
    row("cm_meany", "plane", "2/9", agents=3),
]
