"""When a search with the default budget stops, and when it warns."""

import math
import sys

import pytest

from adversary import Claim, Model, Profile, check, find_misreport, sweep, verify, worst_case
from adversary._search.forks import one_way_forks, recording_turns
from adversary._search.settling import Agreement, Novelty

SMALL = {"objective": "max", "model": "classic", "agents": 2, "groups": 1}


def leftmost(profile):
    return min(profile.locations)


def with_a_dead_branch(profile):
    return 0 if len(profile.groups) == 99 else min(profile.locations)


def on_floats(profile):
    return math.log(math.exp(min(profile.locations)))


@pytest.fixture
def small_default(monkeypatch):
    """A default budget that has room for a few short cycles."""
    monkeypatch.setattr("adversary._features.search.verb.default_budget", lambda setting: 1500)
    monkeypatch.setattr("adversary._features.misreport.verb.DEFAULT_BUDGET", 1500)
    monkeypatch.setattr("adversary._search.plan._ALLOWANCE", {"probe": 60, "carry": 10, "explore": 8, "sharpen": 2})
    monkeypatch.setattr("adversary._search.plan._OPTIMIZER_ALLOWANCE", 0)
    monkeypatch.setattr("adversary._search.plan._CYCLE_ALLOWANCE", 80)


def test_a_default_search_stops_once_it_has_settled(tmp_path, small_default):
    result = worst_case(leftmost, **SMALL, run_dir=tmp_path / "run", jobs=1)
    assert (result.ratio, result.stopped_early, result.few_agreed) == (2, True, False)
    assert result.evaluations < 1500 / 2
    assert "nothing new was turning up" in str(result)
    result.save(tmp_path / "result.json")
    assert verify(tmp_path / "result.json").ok

    resumed = worst_case(leftmost, **SMALL, run_dir=tmp_path / "run", jobs=1)
    assert (resumed.evaluations, resumed.stopped_early) == (result.evaluations, True)
    assert resumed.to_dict()["resumed_tasks"] > resumed.restarts


def test_a_budget_that_is_given_is_used_in_full(small_default):
    assert worst_case(leftmost, **SMALL).evaluations < 1500
    given = worst_case(leftmost, **SMALL, budget=1500)
    assert (given.evaluations, given.stopped_early) == (1500, False)


@pytest.mark.parametrize("mechanism", [with_a_dead_branch, on_floats])
def test_it_does_not_stop_while_some_of_the_mechanism_is_unseen(mechanism, small_default):
    result = worst_case(mechanism, **SMALL)
    assert (result.evaluations, result.stopped_early) == (1500, False)


def test_it_does_not_stop_while_some_of_the_cost_is_unseen(small_default):
    def distance(profile, agent, y):
        return abs(profile.locations[agent] - y)

    def dearer_in_a_crowd(profile, agent, y):
        return distance(profile, agent, y) * (3 if len(profile.groups) == 99 else 1)

    for cost, stops in [(distance, True), (dearer_in_a_crowd, False)]:
        assert worst_case(leftmost, **SMALL | {"model": Model(cost=cost, groups=False)}).stopped_early == stops


def test_a_claimed_bound_gets_the_whole_default_budget(small_default, monkeypatch):
    monkeypatch.setattr("adversary._features.check.statements.bound.default_budget", lambda setting: 1500)
    (claim,) = check(Claim(mechanism=leftmost, at_most=2, **SMALL)).claims
    assert (claim.verdict, claim.evaluations) == ("not_refuted", 1500)


def test_it_does_not_stop_on_a_plateau(small_default):
    result = worst_case(leftmost, objective="max", agents=2)
    assert (result.ratio, result.few_agreed, result.evaluations) == (2, False, 1500)


def test_it_stops_at_the_same_place_on_workers():
    options = {"objective": "max", "agents": "2..3"}
    here = worst_case("mid", **options, jobs=1)
    assert here.stopped_early and not (here.complete or here.exhaustive)
    assert worst_case("mid", **options, jobs=2, call_timeout=60).to_dict() == here.to_dict()


def test_it_does_not_stop_where_each_cycle_tries_new_sizes(small_default, monkeypatch):
    monkeypatch.setattr("adversary._search.state.SearchState.is_settled", lambda *_: True)
    assert worst_case(leftmost, **SMALL | {"agents": "2..20"}).evaluations == 1500


def test_a_search_that_finds_no_lie_does_not_stop(small_default):
    assert find_misreport(leftmost, model="classic", private="location", agents=2).evaluations == 1500


def test_a_result_and_a_point_of_a_sweep_warn_if_few_restarts_agreed():
    hasty = worst_case("lof", objective="max", agents=3, budget=100)
    assert hasty.to_dict()["few_agreed"] and "Warning: it takes 3 restarts to trust" in str(hasty)
    assert not worst_case("lof", objective="max", agents=3, target=2).few_agreed

    text = str(sweep("lof", objective="max", values="3..4", budget=20))
    assert text.count("(?)") >= 3 and "the marked points need a larger --budget" in text


def test_a_point_of_a_sweep_counts_the_restarts_of_both_visits():
    (point,) = sweep(leftmost, objective="max", model="classic", values=[2], budget=600).points
    assert (point.search.restarts, point.search.agreeing_restarts, point.search.few_agreed) == (4, 4, False)


def test_restarts_agree_within_a_millionth_at_any_size():
    agreement = Agreement()
    for agents, score in [(2, 2.0), (3, 2.000001), (3, 2.0001), (3, 1.5)]:
        agreement.add(agents, score)
    assert [agreement.on(score) for score in (2.0, 2.0001, 3.0)] == [2, 1, 0]
    assert [agreement.with_agents(n, 2.0) for n in (2, 3, 4)] == [1, 1, 0]


def test_a_branch_that_one_task_alone_has_met_keeps_its_size_open():
    novelty = Novelty()
    novelty.add(2, [10], [])
    novelty.add(3, [10, 11], [])
    assert [novelty.is_exhausted(n) for n in (2, 3, 4)] == [True, False, False]


def test_a_size_stays_open_until_it_has_taken_the_turns_of_smaller_ones():
    novelty = Novelty()
    both_ways = [(7, 0), (7, 1)]
    for agents, turns in [(2, both_ways[:1]), (3, both_ways), (4, both_ways[:1]), (5, both_ways)]:
        novelty.add(agents, [10], turns)
    assert [novelty.is_exhausted(n) for n in (2, 3, 4, 5)] == [True, True, False, True]


def test_the_ways_of_a_fork_are_recorded():
    before = sys.gettrace()
    turns = set()
    for agents, is_untried in [(2, True), (3, True), (99, False)]:
        with recording_turns(turns):
            with_a_dead_branch(Profile([0] * agents))
        assert bool(one_way_forks(turns)) == is_untried
    assert sys.gettrace() is before
