"""Users' code means what it says over the reals, however it is spelled, and the unchanged code has the last word."""

import math
import os
import shutil
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pytest

import adversary
from adversary import FunctionError, InputError, Model, evaluate, find_misreport, lower_bound, prove, verify, worst_case
from adversary._features.prove import verb
from tests.cases import blind_spellings, more_spellings, spelled, spellings
from tests.cases.verdicts import eps, hashed, misc, npmodel, typed, weights

CLASSIC = {"model": "classic", "groups": 1}
NOT_PROVABLE = {
    "golden_const": "rounded number",
    "round9": "integer",
    "memo_phantoms": "state",
    "running_average": "clock",
    "trimmed_mean_mechanism": "scipy",
}


@pytest.fixture
def without_search(monkeypatch):
    monkeypatch.setattr(verb, "search_refutation", lambda *_: None)


@pytest.mark.parametrize(
    ("module", "name"),
    [(module, name) for module in (spellings, more_spellings, blind_spellings) for name in module.NAMES],
)
def test_an_ordinary_spelling_is_exact_and_provable(module, name, without_search):
    rule = getattr(module, name)
    proof = prove(rule, at_most="inf", agents=2, groups="1..2", model="classic")
    if name in NOT_PROVABLE:
        assert proof.verdict == "unknown" and NOT_PROVABLE[name] in proof.reason
    else:
        assert (proof.verdict, evaluate(rule, "1/7, 5/11 | 8/13").evidence) == ("proved", "exact")


@pytest.mark.parametrize("seed", range(10))
def test_all_spellings_get_the_verdict_of_a_brute_force(seed, without_search):
    assert spelled.compare(seed) in ("proved", "refuted")


def test_a_lower_bound_for_a_model_that_negates_numpys_bools():
    options = {"private": "location", "agents": 2, "budget": 100}
    bounds = [lower_bound(model=model, **options).bound for model in (npmodel.bus, npmodel.bus_plain)]
    assert bounds[0] == bounds[1] <= F(3, 2)


def added_bools(profile, agent, y):
    distance = np.abs(y - profile.locations[agent])
    return distance * ((distance > 0.25) + (distance > 0.5))  # For numpy, this + is `or`.


def test_a_model_whose_floats_disagree_gives_no_exact_result(without_search):
    model = Model(cost=added_bools)
    result = evaluate("left", "0, 1", model=model)
    assert (result.costs, result.evidence) == ((0, 1), "float")
    assert prove("left", at_most="inf", model=model, agents=2, groups=1).verdict == "unknown"
    with pytest.raises(InputError, match="another answer"):
        lower_bound(model=model, private="location", agents=2, budget=100)


def test_an_objective_whose_floats_disagree_gives_no_exact_result():
    def objective(profile, values):
        return 1 + ((np.max(values) > 0.25) + (np.max(values) > 0.5))

    result = evaluate("left", "0, 1", model="classic", objective=objective)
    assert (result.value, result.evidence) == (2, "float")


def test_no_lie_against_the_median_in_a_numpy_model():
    assert not find_misreport("med", model=npmodel.walk, private="location", budget=2000).found


def test_a_model_may_divide_by_numpys_zero():
    with np.errstate(divide="ignore"):
        assert evaluate("med", "0, 1", model=npmodel.signal).costs == (1, F(1, 10))


def test_a_table_keyed_by_floats_is_looked_up():
    assert prove(hashed.table, strategyproof="location", sizes=2, alpha=0.5).verdict == "refuted"


@pytest.mark.parametrize("rule", [hashed.by_partial, hashed.by_def, hashed.vote, hashed.cached, hashed.uncached])
@pytest.mark.parametrize("x", [F(3, 4), F(1, 2)])
def test_sets_and_dicts_find_their_constants(rule, x):
    result = evaluate(rule, adversary.Profile([x, x]), model="classic")
    assert (result.outcome, result.evidence) == (rule(adversary.Profile([float(x)] * 2)), "exact")


def test_epsilon_is_not_zero():
    assert prove(eps.snapped, strategyproof="location", **CLASSIC).verdict == "refuted"
    assert prove(eps.ends, objective="max", at_most=2, **CLASSIC).verdict == "proved"
    assert evaluate(eps.majority, "1/2", model="obnoxious").outcome == 1


ABOVE_HALF = 0.5 + sys.float_info.epsilon


def test_a_constant_means_its_definition_or_else_is_not_guessed():
    result = evaluate(lambda p: int(p.locations[0] < ABOVE_HALF), "1/2")
    assert (result.outcome, result.evidence) == (1, "exact")
    result = evaluate(lambda p, limit=ABOVE_HALF: int(p.locations[0] < limit), "1/2")
    assert (result.outcome, result.evidence) == (1, "float")
    assert evaluate(lambda p: int(0.1 + 0.2 == 0.3 and 1 / 49 * 49 == 1), "0").outcome == 1


def test_a_location_is_a_float_to_isinstance():
    assert prove(typed.rule, at_most=1, agents=3, **CLASSIC).verdict == "proved"


@pytest.mark.parametrize(("rule", "sizes"), [(weights.priority, "4"), (weights.fair, "6,1")])
def test_weights_add_up_as_typed(rule, sizes):
    assert not find_misreport(rule, model="classic", private="location", sizes=sizes, budget=3000).found


def test_singles_in_numpy_are_read_over_the_reals():
    assert prove(misc.leftmost32, at_most=2, agents=3, **CLASSIC).verdict == "proved"
    assert worst_case(misc.leftmost32, agents=3, budget=1500, **CLASSIC).ratio == 2
    assert worst_case(misc.uniform32, agents=3, budget=1500, **CLASSIC).ratio == F(4, 3)


def through_singles(profile):
    """As torch would: the conversion happens where we cannot see it."""
    import struct

    return struct.unpack("f", struct.pack("f", min(profile.locations)))[0]


@pytest.mark.parametrize("rule", [through_singles, lambda p: through_singles(p) / 3 * 3 * (1 - 1e-15)])
def test_the_precision_of_opaque_code_is_measured(rule):
    assert prove(rule, at_most=2, agents=3, **CLASSIC).verdict == "unknown"
    result = worst_case(rule, agents=3, budget=1500, **CLASSIC)
    assert result.evidence == "float" and math.isclose(result.ratio, 2, rel_tol=1e-3)


def test_a_rare_draw_counts_with_its_chance():
    result = worst_case(misc.rarely_sampled, agents=3, budget=1500, **CLASSIC)
    assert (result.ratio, result.evidence) == (F(101, 100), "exact")


def test_a_declared_symmetry_is_tested_first():
    with pytest.raises(InputError, match="--symmetric agents does not hold"):
        prove(misc.needs_sorted, at_most=1, agents=3, symmetric="agents", **CLASSIC)
    assert prove("med", at_most=1, agents=3, symmetric="agents", **CLASSIC).verdict == "proved"


def test_sorting_in_place_gets_a_hint():
    with pytest.raises(FunctionError, match=r"Use sorted\(profile.locations\)"):
        evaluate(misc.in_place, "0, 1")


def test_all_of_a_generator_is_provable():
    assert prove(misc.with_all, at_most="inf", agents=2, **CLASSIC).verdict == "proved"


def test_numpy_may_come_through_pythonpath(tmp_path):
    installed = Path(np.__file__).parents[1]
    for part in installed.glob("numpy*"):
        shutil.copytree(part, tmp_path / part.name, copy_function=os.symlink)
    script = f"""import adversary, numpy
from tests.cases.verdicts.misc import np_median
assert numpy.__file__.startswith({str(tmp_path)!r})
print(adversary.prove(np_median, at_most=1, agents=2, model="classic").verdict)"""
    path = os.pathsep.join([str(tmp_path), str(Path(__file__).parents[2])])
    ran = subprocess.run(
        [sys.executable, "-B", "-c", script], env=os.environ | {"PYTHONPATH": path}, capture_output=True
    )
    assert ran.stdout.strip() == b"proved", ran.stderr


def test_float_evidence_verifies_once_its_code_is_exact():
    saved = evaluate(misc.np_median, "0, 1/3, 1", model="classic", objective="max").to_dict()
    assert (saved["ratio"], saved["evidence"]) == ("4/3", "exact")
    rounded = saved | {"ratio": "1.33333333333333"}
    as_floats = {"evidence": "float", "evidence_reason": "it turns a value into a float"}
    assert verify(rounded | as_floats, mechanism=misc.np_median).ok
    assert not verify(rounded, mechanism=misc.np_median).ok
    assert not verify(saved | as_floats | {"ratio": "1.3334"}, mechanism=misc.np_median).ok
