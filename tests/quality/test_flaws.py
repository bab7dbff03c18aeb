"""Does the search find flaws that sampling misses, and tell limits from what is attained?"""

import math
import re
from fractions import Fraction as F
from itertools import islice

import pytest

from adversary import FunctionError, evaluate, find_misreport, worst_case
from tests.cases import flawed
from tests.cases.bumps import NEAR, TUNED_ON
from tests.cases.flaws import FLAWS, MORE_FLAWS

# This one hangs on a comparison of integers that come from locations, which the tracer cannot see.
FINDABLE = [flaw for flaw in FLAWS + MORE_FLAWS if flaw.name != "bucket_collision"]


@pytest.mark.parametrize("flaw", [flaw for flaw in FLAWS + MORE_FLAWS if flaw.witness], ids=lambda flaw: flaw.name)
def test_each_floor_can_be_reached(flaw):
    if flaw.is_lie:
        value = find_misreport(flaw.mechanism, profile=flaw.witness, private=flaw.options["private"], budget=4000).gain
    else:
        value = evaluate(flaw.mechanism, flaw.witness, objective=flaw.options["objective"]).ratio
    assert value >= F(flaw.floor)


@pytest.mark.parametrize("flaw", FINDABLE, ids=lambda flaw: flaw.name)
def test_the_flaw_is_found_on_two_seeds_of_three(flaw):
    hits = (seed for seed in range(3) if flaw.search(seed=seed) >= F(flaw.floor))
    assert len(list(islice(hits, 2))) == 2


def test_bumps_are_climbed_on_most_seeds_without_a_target():
    tops = [bump.search(seed) > F(bump.height) - NEAR for bump in TUNED_ON for seed in range(3)]
    assert sum(tops) >= 10


def test_a_limit_comes_with_a_close_witness_and_its_direction():
    result = worst_case(flawed.open_supremum, objective="max", agents=3, budget=8000)
    assert result.limit == F(256, 121)
    assert 0 < result.limit - result.ratio <= F(1, 10**9)
    assert str(result.approaches) == "0 | 1/10, 1 with α = 2/11"
    assert re.search("approaches 256/121 ≈ 2.1157 as agent (0 falls to 0|1 rises to 1/10)", str(result))


def test_a_ratio_without_bound_is_told_from_an_infinite_one():
    growing = worst_case(flawed.exact_tie, objective="max", agents=3, budget=8000)
    assert growing.limit == math.inf and 10**9 <= growing.ratio < math.inf
    infinite = worst_case("half", objective="max")
    assert (infinite.ratio, infinite.limit) == (math.inf, None)


def test_an_irrational_worst_case_is_close_and_has_a_guess():
    def inside_a_circle(profile):
        lo, hi = min(profile.locations), max(profile.locations)
        return 0 if 2 * lo * lo <= 1 and hi - lo >= 1 / 4 else (lo + hi) / 2

    result = worst_case(inside_a_circle, objective="max", model="classic", agents=2, budget=8000)
    assert result.ratio == pytest.approx(2 + 4 * math.sqrt(2), abs=1e-11)
    assert result.closed_form == "2 + 4*sqrt(2)"
    assert "guess" in str(result)


def test_a_crash_in_a_rare_branch_is_found():
    def divides_by_zero(profile):
        xs = profile.locations
        return min(xs) + 0 / (sum(xs) - 1.2345)

    with pytest.raises(FunctionError, match="ZeroDivisionError") as caught:
        worst_case(divides_by_zero, agents=3, budget=4000)
    assert sum(caught.value.profile.locations) == F("1.2345")


def test_a_limit_at_which_the_whole_profile_collapses():
    result = worst_case("mid", objective="max-group-total", agents=4, budget=4000)
    assert (result.limit, len(set(result.approaches.locations))) == (F(5, 2), 1)
