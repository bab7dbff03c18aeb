"""What is claimed of the catalogue, stated once. docs/results.md says how each claim and each source was checked."""

from typing import NamedTuple


class Bound(NamedTuple):
    """The mechanism's ratio is at most `expression`."""

    mechanism: str
    objective: str
    expression: str
    source: str
    model: str = "congested"
    agents: int | None = None  # the size at which the report tries it, if not the default range
    facilities: int = 1
    lottery: str = "ex-post"
    printed: str | None = None  # the decimal in the source, where that differs from the expression


class Truthfulness(NamedTuple):
    """Whether the mechanism is strategyproof when `private` is private."""

    mechanism: str
    private: str
    strategyproof: bool
    model: str = "congested"
    facilities: int = 1


class LowerBound(NamedTuple):
    """No deterministic strategyproof mechanism in the congested model has a ratio below `expression`."""

    objective: str
    private: str
    expression: str
    at_agent: bool = False  # only for mechanisms that put the facility at an agent


class Cell(NamedTuple):
    """One question of the paper's table: the best ratio of any strategyproof mechanism in the congested model."""

    objective: str
    private: str
    agents: int  # the size at which the report seeks a lower bound, unless the user gives one
    at_agent: bool = False
    randomized: bool = False
    written_lower: str | None = None  # a lower bound that only a written argument of ours reaches


SOURCES = {
    "Peng, Zhou": "C. Peng and H. Zhou. Mechanism Design for Congested Facility Location.",
    "Procaccia, Tennenholtz": "A. D. Procaccia and M. Tennenholtz. "
    "Approximate Mechanism Design without Money. EC 2009.",
    "Alon et al.": "N. Alon, M. Feldman, A. D. Procaccia and M. Tennenholtz. "
    "Strategyproof Approximation Mechanisms for Location on Networks. arXiv:0907.2049.",
    "Lu et al.": "P. Lu, X. Sun, Y. Wang and Z. A. Zhu. Asymptotically Optimal Strategy-Proof Mechanisms for "
    "Two-Facility Games. EC 2010. They prove 4 for any n; 5/3 is the value that we find at n = 3.",
    "Cheng, Yu, Zhang": "Y. Cheng, W. Yu and G. Zhang. Mechanisms for Obnoxious Facility Game on a Path. COCOA 2011.",
    "Feldman, Wilf": "M. Feldman and Y. Wilf. Strategyproof Facility Location and the Least Squares Objective.",
    "Zhou, Li, Chan": "H. Zhou, M. Li and H. Chan. "
    "Strategyproof Mechanisms for Group-Fair Facility Location Problems. IJCAI 2022.",
    "Walsh (unconfirmed)": "Attributed to T. Walsh; we found no text of his that states it.",
    "Agrawal et al.": "P. Agrawal, E. Balkanski, V. Gkatzelis, T. Ou and X. Tan. "
    "Learning-Augmented Mechanism Design: Leveraging Predictions for Facility Location. EC 2022.",
    "this project": "docs/results.md says what is proved by machine, and has the written arguments.",
    "folklore": "No single source.",
}

PAPER_BOUNDS = (
    Bound("med", "social", "2", "Peng, Zhou"),
    Bound("res", "social", "1", "Peng, Zhou"),
    Bound("left", "max", "3", "Peng, Zhou"),
    Bound("lof", "max", "17/8", "Peng, Zhou"),
    Bound("mid", "max", "(29+20*sqrt(10))/54", "Peng, Zhou", printed="1.774"),
    Bound("half", "social", "inf", "Peng, Zhou"),
    Bound("half", "max", "inf", "Peng, Zhou"),
)

_SAFE_TO_HIDE = {
    "med": ("location", "group", "both"),
    "res": ("location",),
    "left": ("location", "group", "both"),
    "lof": ("location",),
    "mid": ("group",),
    "half": ("location", "group", "both"),
}
PAPER_TRUTHFULNESS = tuple(
    Truthfulness(mechanism, private, private in safe)
    for mechanism, safe in _SAFE_TO_HIDE.items()
    for private in ("location", "group", "both")
)

PAPER_LOWER_BOUNDS = (
    LowerBound("social", "location", "1"),
    LowerBound("social", "group", "3/2"),
    LowerBound("social", "group", "2", at_agent=True),
    LowerBound("social", "both", "2"),
    LowerBound("max", "location", "2"),
    LowerBound("max", "group", "2*(1+2*sqrt(2))/7"),
    LowerBound("max", "both", "2"),
)

OWN_BOUNDS = (
    Bound("golden", "social", "(1+sqrt(5))/2", "this project"),
    Bound("squares", "social", "3/2", "this project"),
    Bound("random_squares", "social", "3/2", "this project"),
    Bound("left", "max", "17/8", "this project"),
    Bound("mid", "max", "14/9", "this project"),
    Bound("crowded", "max", "2", "this project"),
    Bound("clamp", "max", "2.04555", "this project"),
)
OWN_TRUTHFULNESS = (
    *(
        Truthfulness(mechanism, private, True)
        for mechanism in ("golden", "clamp", "random_squares")
        for private in ("location", "group", "both")
    ),
    Truthfulness("squares", "group", True),
    Truthfulness("crowded", "location", True),
)
# For every n, the claims about these rest on written arguments of ours, which no person has checked.
ARGUED_IN_WRITING = ("golden", "squares", "random_squares", "crowded")

CELLS = (
    Cell("social", "location", 2),
    Cell("social", "group", 4, written_lower="3/2"),
    Cell("social", "group", 4, at_agent=True),
    Cell("social", "both", 8, written_lower="(1+sqrt(5))/2"),
    Cell("max", "location", 2),
    Cell("max", "group", 3),
    Cell("max", "both", 4),
    Cell("social", "location", 2, randomized=True),
    Cell("social", "group", 4, randomized=True, written_lower="3/2"),
    Cell("social", "both", 4, randomized=True, written_lower="3/2"),
    Cell("max", "location", 2, randomized=True),
    Cell("max", "group", 3, randomized=True),
    Cell("max", "both", 2, randomized=True),
)

LITERATURE_BOUNDS = (
    Bound("med", "social", "1", "Procaccia, Tennenholtz", "classic", 5),
    Bound("left", "max", "2", "Procaccia, Tennenholtz", "classic", 3),
    Bound("left", "social", "n-1", "folklore", "classic", 5),
    Bound("left_right_middle", "max", "3/2", "Procaccia, Tennenholtz", "classic", 3),
    Bound("left_right_middle", "max", "1", "Procaccia, Tennenholtz", "classic", 3, lottery="ex-ante"),
    Bound("random_dictator", "social", "2-2/n", "Alon et al.", "classic", 5),
    Bound("mean", "social", "2-2/n", "folklore", "classic", 4),
    Bound("extremes", "social", "n-2", "Procaccia, Tennenholtz", "classic", 5, facilities=2),
    Bound("extremes", "max", "2", "Procaccia, Tennenholtz", "classic", 3, facilities=2),
    Bound("proportional", "social", "5/3", "Lu et al.", "classic", 3, facilities=2),
    Bound("far_end", "social", "3", "Cheng, Yu, Zhang", "obnoxious", 4),
    Bound("med", "sum-of-squares", "2", "Feldman, Wilf", "classic", 4),
    Bound("largest_group_median", "max-group-total", "3", "Zhou, Li, Chan", "classic", 4),
    Bound("largest_group_median", "max-group-average", "3", "Zhou, Li, Chan", "classic", 4),
    Bound("med", "min", "inf", "Walsh (unconfirmed)", "utility", 2),
    Bound("clamped_prediction", "max", "2", "Agrawal et al.", "prediction", 3),
    Bound("clamped_prediction", "max", "1", "Agrawal et al.", "mechanisms.predictions:accurate", 3),
)

LITERATURE_TRUTHFULNESS = (
    Truthfulness("med", "location", True, "classic"),
    Truthfulness("left", "location", True, "classic"),
    Truthfulness("left_right_middle", "location", True, "classic"),
    Truthfulness("random_dictator", "location", True, "classic"),
    Truthfulness("mean", "location", False, "classic"),
    Truthfulness("extremes", "location", True, "classic", 2),
    Truthfulness("proportional", "location", True, "classic", 2),
    Truthfulness("far_end", "location", True, "obnoxious"),
    Truthfulness("largest_group_median", "location", True, "classic"),
    Truthfulness("clamped_prediction", "location", True, "prediction"),
)

TITLES = {"med": "Med-M", "res": "Res-M", "left": "Left-M", "lof": "LoF-M", "mid": "Mid-M"}
ALIASES = {"median": "med", "leftmost": "left", "midpoint": "mid"}
