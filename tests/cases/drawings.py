"""Results that are hard to draw: crowds, many groups, infinities, lotteries, two facilities and awkward names."""

from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random

import adversary
from adversary import Lottery, Profile
from adversary._results.loading import result_from_dict
from adversary._results.result import with_drawing
from tests.cases.flawed import coalition_of_two, others_lie

ROOT = Path(__file__).parents[2]
NAME = "left_m #2 & 50% $x"
SYMBOLS = r"_a {b} \c ~^ <i>|*[x]* --'' é α"
LONG = "a_folder_with_a_long_name/and_another_one/my_own_mechanisms.py:weighted_median_of_the_leftmost_agents"


def scattered(n, m):
    rng = Random(n)
    return Profile(
        [Fraction(rng.randrange(998), 997) for _ in range(n)],
        [i % m for i in range(n)],
        [Fraction(1, n + j) for j in range(m)],
    )


def crowded():
    spots = ["0"] * 120 + ["1/50"] * 30 + ["1/2"] * 3 + ["49/50"] * 7 + ["1"] * 40
    return Profile(spots, [i % 6 for i in range(200)], ["1/40", "0", "1/100", "1/33", "0", "1/50"])


def coin(profile):
    low, high = min(profile.locations), max(profile.locations)
    return Lottery([(1 / 3, (2 * low + high) / 3), (2 / 3, (low + high) / 2)])


def thirds(profile):
    low, high = min(profile.locations), max(profile.locations)
    return (2 * low + high) / 3, (low + 2 * high) / 3


def jumpy(profile):
    return max(profile.locations) if sum(profile.locations) > 1 else min(profile.locations)


def _lie(mechanism, **options):
    return adversary.find_misreport(mechanism, **{"budget": 300, "agents": 3, "target": "1/100"} | options)


CASES = {
    "200 scattered": lambda: adversary.evaluate("lof", scattered(200, 6), objective="max"),
    "200 in crowds": lambda: adversary.evaluate("left", crowded()),
    "40 groups": lambda: adversary.evaluate("med", scattered(1000, 40)),
    "infinite": lambda: adversary.evaluate("half", "0, 0"),
    "all but coinciding": lambda: adversary.evaluate(
        "mid", "0 | 1/3000000001, 2/3000000001 with α = 1/8", objective="max"
    ),
    "lottery": lambda: adversary.evaluate("left_right_middle", "0 | 1/7, 1 with α = 1/4", objective="max"),
    "wide lottery": lambda: adversary.evaluate("random_dictator", scattered(30, 2)),
    "two facilities": lambda: adversary.evaluate("extremes", "0, 1/2 ×4, 1", model="classic", facilities=2),
    "random facilities": lambda: adversary.evaluate("proportional", "0, 1/3, 1", model="classic", facilities=2),
    "utility": lambda: adversary.evaluate("far_end", "1/2, 1/2, 1, 1", model="obnoxious"),
    "parameter": lambda: adversary.evaluate("clamped_prediction", "0, 1; p = 1/9", model="prediction", objective="max"),
    "lie by a jump": lambda: _lie(jumpy),
    "lie about a group": lambda: _lie("lof", private="group", groups=6),
    "lie in a lottery": lambda: _lie(coin, private="location"),
    "lie with two facilities": lambda: _lie(thirds, model="classic", facilities=2),
    "lie of a coalition": lambda: _lie(
        coalition_of_two, private="group", agents=5, coalition=2, overfill=True, target="1/2", budget=20_000
    ),
    "lie while others lie": lambda: _lie(others_lie, agents=2, others="any", target="1/4", budget=20_000),
    "lie among 200": lambda: _lie("mean", agents=200, groups=6, target="1/1000", budget=40),
    "no lie": lambda: _lie("med", budget=20),
}


@cache
def case(name):
    """As it is read back from a file, with its curves."""
    return with_drawing(result_from_dict(CASES[name]().to_dict()), folders=[ROOT])
