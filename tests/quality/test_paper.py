"""Does the search find what is known about the paper's mechanisms?"""

from fractions import Fraction as F

import pytest

from adversary import find_misreport, worst_case
from mechanisms._published import PAPER_TRUTHFULNESS
from tests.cases import own_models
from tests.cases.known import MANIPULABLE, WORST_CASES, is_small


@pytest.mark.parametrize(("name", "objective", "ratio", "fewest"), WORST_CASES)
def test_each_worst_case_is_reached_exactly_on_ten_seeds(name, objective, ratio, fewest):
    for seed in range(10):
        result = worst_case(name, objective=objective, seed=seed, target=ratio)
        assert (result.ratio, result.evidence, len(result.witness.groups)) == (ratio, "exact", fewest)
        assert max(x.denominator for x in (*result.witness.locations, *result.witness.alphas)) <= 7


@pytest.mark.parametrize(("name", "objective", "ratio", "n"), [WORST_CASES[i] for i in (0, 2, 3)])
def test_a_short_search_without_a_target_reaches_it_on_most_seeds(name, objective, ratio, n):
    ratios = [worst_case(name, objective=objective, agents=n, budget=1000, seed=seed).ratio for seed in range(5)]
    assert max(ratios) == ratio and ratios.count(ratio) >= 4


@pytest.mark.parametrize("n", [3, 10])
def test_a_users_own_model_gives_the_same_small_witness_on_most_seeds(n):
    options = {"model": own_models.congested, "objective": "max", "agents": n, "budget": 2500, "target": "17/8"}
    results = [worst_case("lof", **options, seed=seed) for seed in range(5)]
    reached = [result.witness for result in results if result.ratio == F(17, 8)]
    assert len(reached) >= 4
    assert all(x.denominator <= 7 for witness in reached for x in witness.locations)


@pytest.mark.parametrize(("optimizer", "tolerance"), [("cma", "1e-4"), ("de", "1e-2"), ("anneal", "1e-2")])
@pytest.mark.parametrize(("name", "objective", "ratio", "n"), WORST_CASES[:4])
def test_each_optimizer_alone_comes_close(optimizer, tolerance, name, objective, ratio, n):
    aim = ratio - F(tolerance)
    assert aim <= worst_case(name, objective=objective, agents=n, optimizer=optimizer, target=aim).ratio <= ratio


@pytest.mark.parametrize("n", [30, 200, 1000])
@pytest.mark.parametrize(("name", "objective", "ratio", "_"), [WORST_CASES[i] for i in (0, 2, 3)])
def test_many_agents(name, objective, ratio, _, n):
    result = worst_case(name, objective=objective, agents=n, target=ratio)
    assert (result.ratio, len(result.witness.groups)) == (ratio, n)
    assert len(str(result).splitlines()) < 25


@pytest.mark.parametrize(("name", "private"), MANIPULABLE)
def test_known_lies_are_found_small_on_ten_seeds(name, private):
    for seed in range(10):
        assert is_small(find_misreport(name, private=private, seed=seed, target="1/2"))


@pytest.mark.parametrize("optimizer", ["cma", "de"])
def test_an_optimizer_alone_finds_mids_lie(optimizer):
    assert is_small(find_misreport("mid", private="location", optimizer=optimizer, budget=3000))


@pytest.mark.parametrize("claim", [c for c in PAPER_TRUTHFULNESS if c.strategyproof], ids=lambda c: "-".join(c[:2]))
def test_no_lie_where_there_is_none_even_if_others_lie(claim):
    assert not find_misreport(claim.mechanism, private=claim.private, others="any", seed=1, budget=2500).found
