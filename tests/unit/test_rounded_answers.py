"""No verdict rests on a yes that rounding gave: of `valid`, `feasible`, `candidates` or a lemma's hypothesis."""

import math
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from gmpy2 import mpq
from scipy import special

from adversary import Claim, InputError, Model, check, evaluate, find_misreport, lower_bound, prove, verify, worst_case
from adversary._questions.subject import read_subject
from adversary._usercode.confirm import exactly
from adversary._usercode.steadiness import trusting_floats
from adversary.domains import Choice

SMALL = {"agents": 1, "groups": 1, "jobs": 1, "budget": 300}
NODES = Choice(0, 1, 4)


def verdict_on(jobs, **claim):
    [verdict] = check(Claim(**claim), jobs=jobs).claims
    return verdict


def distance(p, i, y):
    return abs(p.locations[i] - y)


def by_rounding(x):
    """False over the reals. On floats it holds at 1 and at 4."""
    return math.sqrt(x + 1) ** 2 > x + 1


def only_zero(p):
    return by_rounding(p.locations[0]) or p.locations[0] == 0


def is_zero(p):
    return p.locations[0], 0


def at_zero(p):
    return 0


EDGE = Model(cost=distance, space=NODES, valid=only_zero)


@pytest.mark.parametrize(
    "test",
    [
        by_rounding,
        lambda x: ((x + 1) ** 0.5) ** 2 > x + 1,
        lambda x: np.sqrt(x + 1) ** 2 > x + 1,
        lambda x: math.exp(math.log(x + 2)) > x + 2,
    ],
)
@pytest.mark.parametrize("space", [NODES, None])
def test_rounding_admits_no_counterexample_to_a_lemma(test, space):
    model = Model(cost=distance, valid=lambda p: test(p.locations[0]) or p.locations[0] == 0)
    if space:
        model = replace(model, space=space)
    assert test(1)
    assert verdict_on(lemma=is_zero, model=model, **SMALL).verdict == "not_refuted"


def test_inputs_are_jogged_where_the_copy_cannot_run():
    half = Model(cost=distance, valid=lambda p: special.cbrt(p.locations[0]) ** 3 <= 0.5)
    assert 0.49 < worst_case(at_zero, model=half, measure="gap", **SMALL).gap < 0.5


def test_rounding_admits_no_worst_case_and_no_lie():
    assert worst_case(at_zero, model=EDGE, **SMALL).ratio == 1
    assert verdict_on(mechanism=at_zero, model=EDGE, at_most=1, **SMALL).verdict == "not_refuted"
    assert prove(at_zero, model=EDGE, at_most=1, agents=1, groups=1, jobs=1).verdict == "unknown"
    assert not find_misreport(lambda p: 1 if p.locations[0] == 0 else 0, model=EDGE, overfill=False, **SMALL).found


def test_what_is_clearly_valid_refutes_with_float_evidence():
    model = Model(cost=distance, valid=lambda p: math.exp(p.locations[0]) < 2)
    worst = worst_case(at_zero, model=model, measure="gap", **SMALL)
    lie = find_misreport(lambda p: p.locations[0] / 2, model=model, **SMALL)
    lemma = verdict_on(lemma=is_zero, model=model, **SMALL)
    assert math.log(2) - 1e-3 < worst.gap < math.log(2)
    assert lemma.verdict == "refuted" and "valid ran on floats" in str(lemma)
    assert worst.evidence == lie.evidence == "float"
    assert verify(worst, model=model).ok


@pytest.mark.parametrize(
    "restriction",
    [
        {"feasible": lambda p, y: y in (0, 3) or by_rounding(y)},
        {"candidates": lambda p: [y for y in (0, 1, 3) if y != 1 or by_rounding(y)]},
    ],
)
def test_rounding_allows_no_better_outcome(restriction):
    model = Model(cost=distance, space=Choice(1, 2), outcome=Choice(0, 1, 3), **restriction)
    worst = worst_case(at_zero, model=model, **SMALL)
    assert (worst.ratio, worst.optimal_outcome, worst.evidence, worst.complete) == (2, 3, "float", False)
    assert verdict_on(mechanism=at_zero, model=model, at_most=2, **SMALL).verdict == "not_refuted"
    assert verify(worst, model=model).ok


def test_a_root_of_a_whole_outcome_is_noticed():
    model = Model(cost=distance, outcome=Choice(0, 1), feasible=lambda p, y: y == 0 or by_rounding(y))
    found = evaluate(at_zero, [1], model=model)
    assert (found.ratio, found.evidence, found.optimum_exact) == (1, "float", False)


def test_a_curved_border_of_the_feasible_outcomes_is_reached():
    model = Model(cost=distance, feasible=lambda p, y: math.exp(y) <= 2)
    assert evaluate(at_zero, [1], model=model).gap == pytest.approx(math.log(2))


def test_rounding_meets_no_hypothesis():
    def lemma(p):
        return is_zero(p) if only_zero(p) else None

    assert verdict_on(lemma=lemma, model=Model(cost=distance, space=NODES), **SMALL).verdict == "not_refuted"


def test_a_lower_bound_takes_no_profile_that_floats_admit():
    model = Model(cost=distance, valid=lambda p: by_rounding(p.locations[0]))
    with pytest.raises(InputError, match="needs floats"):
        lower_bound(model=model, objective="max", agents=2, groups=1, budget=20, jobs=1)


def test_a_result_that_trusted_floats_verifies_with_a_note():
    with trusting_floats():
        earlier = worst_case(at_zero, model=EDGE, measure="gap", **SMALL)
    assert (earlier.gap, earlier.evidence) == (4, "exact")
    verified = verify(earlier, model=EDGE)
    assert verified.ok and "may rest on rounding" in verified.notes[-1]
    assert not verify(replace(earlier, gap=F(5)), model=EDGE).ok


def test_no_check_moves_a_listed_value():
    sites = F(1, 3), F(3, 4), 2
    model = Model(cost=distance, space=Choice(*sites), attributes={"w": Choice((0, F(1, 5)))})
    setting = read_subject(at_zero, model=model).setting
    seen = set()

    def run(arithmetic):
        seen.update(round(float(arithmetic.back(arithmetic.given(mpq(1, x)))), 9) for x in (3, 5, 7))

    exactly([setting.functions["cost"]], run)
    assert [len({x for x in seen if abs(x - 1 / k) < 0.01}) for k in (3, 5, 7)] == [1, 1, 3]


def test_code_may_look_up_a_listed_fraction():
    sites = F(1, 3), 2
    model = Model(cost=lambda p, i, y: 1 + (sites.index(p.locations[i]) != sites.index(y)), space=Choice(*sites))
    worst = worst_case(lambda p: 2, model=model, **SMALL)
    assert (worst.ratio, worst.evidence, worst.complete) == (2, "exact", True)
