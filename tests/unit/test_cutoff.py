"""What is left of a result when the time runs out. The clock is moved by the functions under test, never by waiting."""

import time
from fractions import Fraction

import pytest

from adversary import (
    Claim,
    InputError,
    Model,
    Profile,
    _cutoff,
    check,
    find_misreport,
    prove,
    sweep,
    verify,
    worst_case,
)
from adversary._cutoff import OutOfTime
from adversary._features.check.statements import bound
from adversary._features.search.verb import search_worst_case
from adversary._questions.subject import read_setting
from adversary._render import terminal_text

SLACK = 2


class Clock:
    now = 0.0
    per_cost = 0.0
    per_call = 0.0


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    Clock.now, Clock.per_cost, Clock.per_call = 1e9, 0.0, 0.0
    monkeypatch.setattr(time, "time", lambda: Clock.now)
    monkeypatch.setattr(time, "spend", spend, raising=False)
    return Clock


def spend(step):
    """Called as `time.spend`: an exact run has its own copy of this file's globals, but shares the libraries."""
    Clock.now += getattr(Clock, step)


def elapsed():
    return Clock.now - 1e9


def leftmost_three(profile):
    time.spend("per_call")
    return sorted(profile.locations)[:3]


def midpoint(profile):
    time.spend("per_call")
    return (min(profile.locations) + max(profile.locations)) / 2


def leftmost(profile):
    time.spend("per_call")
    return min(profile.locations)


def nearest(profile, agent, outcome):
    time.spend("per_cost")
    return min(abs(y - profile.locations[agent]) for y in outcome) + Fraction(1, 10)


def crowded(profile, agent, outcome):
    time.spend("per_cost")
    return abs(outcome - profile.locations[agent])


THREE = {"model": Model(cost=nearest), "facilities": 3}


def replayed(saved):
    return verify(saved, mechanism=leftmost_three, model=THREE["model"])


@pytest.fixture
def cut_short(clock):
    clock.per_cost = 5e-4
    result = worst_case(leftmost_three, agents="29..30", time=3, **THREE)
    assert elapsed() < 3 + SLACK
    clock.per_cost = 0
    return result


def test_a_search_for_the_optimum_that_is_cut_short_gives_a_lower_bound_that_verifies(cut_short):
    saved = cut_short.to_dict()
    assert saved["optimum_cut_short"] and not cut_short.optimum_exact and cut_short.limit is None
    assert cut_short.ratio > 1
    assert f"ratio {terminal_text.at_least(cut_short.ratio)}" in " ".join(str(cut_short).split())
    assert replayed(saved).ok


def test_verify_rejects_a_false_result_that_says_it_was_cut_short(cut_short):
    saved = cut_short.to_dict()
    rows = saved["by_agents"]
    edits = [
        {"ratio": "1000"},
        {"optimum": "1/1000"},
        {"optimum_exact": True},
        {"optimal_outcome": ["0", "1/2", "2"]},
        {"optimal_outcome": [*saved["optimal_outcome"], "1/3"]},
        {"by_agents": [rows[0] | {"score": "1000"}, *rows[1:]]},
        {"by_agents": [rows[0] | {"comparison": ["0", "-1", "1"]}, *rows[1:]]},
    ]
    for edit in edits:
        assert not replayed(saved | edit).ok, edit


def test_a_task_that_is_cut_short_is_not_journalled(clock, tmp_path):
    clock.per_cost = 5e-4
    worst_case(leftmost_three, agents=30, time=3, run_dir=tmp_path, **THREE)
    assert len((tmp_path / "journal.jsonl").read_text().splitlines()) == 1


@pytest.mark.parametrize("verb", [worst_case, find_misreport, sweep])
def test_a_command_with_nothing_to_show_says_so(clock, verb):
    clock.per_cost = 0.01  # One pass over the agents would take 100 s.
    options = {"agents": 10_000, "time": 3, "model": Model(cost=crowded)}
    if verb is find_misreport:
        options = options | {"agents": None, "profile": Profile([0, 1] * 5_000)}
    with pytest.raises(InputError, match="nothing to show"):
        verb(midpoint, **options)
    assert elapsed() < 3 + SLACK


def test_a_claim_whose_replay_is_cut_short_is_not_searched(clock):
    clock.per_cost = 5e-4
    [verdict] = check(Claim(mechanism=leftmost_three, at_most=1000, agents=30, **THREE), time=3).claims
    assert (verdict.verdict, verdict.failure) == ("not_searched", "undecided")
    assert elapsed() < 3 + SLACK


def test_a_witness_refutes_without_the_optimum_and_is_remembered(clock, tmp_path):
    clock.per_cost = 5e-4
    claim = Claim(mechanism=leftmost_three, at_most="11/10", agents=30, **THREE)
    memory = tmp_path / "memory.json"
    result = check(claim, time=3, memory=memory)
    assert elapsed() < 3 + SLACK
    saved = result.claims[0].to_dict()
    assert (saved["verdict"], saved["failure"], saved["optimum_exact"]) == ("refuted", "claim", False)
    assert saved["examples"][0]["comparison"] == saved["optimal_outcome"]
    [again] = check(claim, time=3, memory=memory).claims
    assert (again.verdict, again.remembered) == ("refuted", True)
    clock.per_cost = 0
    assert replayed(result).ok
    for comparison in (saved["outcome"], ["0", "1"], ["0", "1", "2"]):
        assert not replayed(saved | {"examples": [saved["examples"][0] | {"comparison": comparison}]}).ok


def test_a_witness_refutes_if_the_time_runs_out_after_its_search(clock, monkeypatch):
    def search_and_slow_down(*arguments):
        found = search_worst_case(*arguments)
        assert not found.optimum_cut_short
        clock.per_cost = 0.01
        return found

    monkeypatch.setattr(bound, "search_worst_case", search_and_slow_down)
    result = check(Claim(mechanism=leftmost_three, at_most="11/10", agents=6, budget=20, **THREE), time=3)
    saved = result.claims[0].to_dict()
    assert (saved["verdict"], saved["evaluations"]) == ("refuted", 20)
    assert "comparison" in saved["examples"][0]
    clock.per_cost = 0
    assert replayed(result).ok


def test_a_quick_check_does_not_pass_a_claim_whose_witness_it_had_no_time_for(clock, tmp_path):
    claim = Claim(mechanism=leftmost_three, at_most=1, agents=4, budget=20, **THREE)
    memory = tmp_path / "memory.json"
    assert check(claim, memory=memory).claims[0].verdict == "refuted"
    kept = memory.read_text()
    clock.per_cost = 0.01
    assert check(claim, memory=memory, quick=True, time=1).claims[0].verdict == "not_searched"
    assert check(claim, memory=memory, time=1).claims[0].verdict == "not_searched"
    assert memory.read_text() == kept


def test_a_proof_that_is_cut_short_is_unknown(clock):
    clock.per_cost = 0.01
    proof = prove(leftmost_three, at_most=1000, agents="30", time=3, **THREE)
    assert proof.verdict == "unknown"
    assert elapsed() < 3 + SLACK


def test_agents_whom_the_time_did_not_reach_are_not_shown_as_truthful(clock):
    clock.per_call = 0.002
    profile = Profile([Fraction(k, 200) for k in range(200)])
    result = find_misreport(leftmost, profile=profile, model="classic", time=2)
    assert elapsed() < 2 + SLACK
    searched = [response.agent for response in result.responses if response.searched]
    assert 0 < len(searched) < 200
    assert str(result).count("no lie found") == len(searched)
    assert "Not searched: agents" in str(result)
    assert verify(result.to_dict(), mechanism=leftmost).ok


def test_agents_whom_the_budget_did_not_reach_are_not_shown_as_truthful():
    result = find_misreport(leftmost, profile="0, 1/3, 1/2, 1", model="classic", budget=2)
    assert [response.searched for response in result.responses] == [False, False, True, True]
    assert "Not searched: agents 0, 1." in str(result)


def test_a_search_for_lies_names_the_sizes_that_it_did_not_try():
    result = find_misreport(leftmost, model="classic", budget=2)
    assert sum(size.evaluations for size in result.tried) == 2
    assert "Not tried: n = " in str(result)


def test_the_dynamic_programme_gives_way_to_the_best_outcome_so_far():
    setting, _ = read_setting("social", "classic", 3)
    profile, outcome = Profile([k / 40 for k in range(40)]), ((1.0, (0.0, 0.1, 0.2)),)
    assert setting.judge(profile, outcome).is_optimal
    with _cutoff.optimum_until(lambda: True):
        hurried = setting.judge(profile, outcome)
    assert not hurried.is_optimal
    assert hurried.optimum == setting.value_at(profile, hurried.best_place)
    with _cutoff.until(lambda: True), pytest.raises(OutOfTime):
        setting.judge(profile, outcome)


def test_a_lemma_that_swallows_the_cutoff_is_not_refuted(clock):
    def careless(profile, value):
        try:
            return value(profile, 0) >= 0
        except BaseException:
            return False

    clock.per_cost = 0.01
    [verdict] = check(Claim(lemma=careless, agents=1_000, model=Model(cost=crowded)), time=3).claims
    assert verdict.verdict == "not_searched"
