"""A time limit is shared over the sizes in scope, and a result says which sizes were tried."""

import json
from fractions import Fraction

import pytest

from adversary import find_misreport, verify, worst_case
from adversary._questions.scope import read_scope
from adversary._results.tried import Tried, untried
from tests.cases.clocks import Clock, leftmost, midpoint


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.mark.parametrize("effort", [{}, {"budget": 40_000}, {"seed": 1}, {"seed": 2}])
def test_a_slow_mechanism_is_searched_at_every_size(clock, effort):
    shown = []
    slow = clock.slowed(midpoint, 0.05)
    result = worst_case(slow, objective="max", time=60, progress=lambda _: shown.append(clock.elapsed), **effort)
    assert result.ratio >= Fraction(3, 2)
    assert [size.agents for size in result.tried] == list(range(2, 9))
    assert min(size.evaluations for size in result.tried) > 50
    assert sum(size.evaluations for size in result.tried) == result.evaluations
    assert clock.elapsed < 62
    assert max(later - earlier for earlier, later in zip([0, *shown], shown)) < 10
    assert result.to_dict()["out_of_time"]
    assert "Not tried" not in str(result)


@pytest.mark.parametrize("optimizer", ["auto", "de"])
def test_a_second_for_each_call_still_reaches_every_size(clock, optimizer):
    result = worst_case(clock.slowed(midpoint, 1), objective="max", time=60, optimizer=optimizer)
    assert [size.agents for size in result.tried] == list(range(2, 9))


def test_a_lie_that_needs_many_agents_is_found_in_a_slow_mechanism(clock):
    def late(profile):
        return midpoint(profile) if len(profile.locations) == 8 else leftmost(profile)

    assert find_misreport(clock.slowed(late, 0.05), private="location", time=60)


def test_sizes_that_were_not_tried_are_named(clock):
    result = worst_case(clock.slowed(midpoint, 10), objective="max", time=5)
    assert result.to_dict()["tried"] == [{"agents": 2, "evaluations": 1}]
    assert "Not tried: n = 3–8." in str(result)


@pytest.mark.parametrize(
    ("agents", "tried", "said"),
    [
        ("3", [3], []),
        ("2..4", [], []),
        ("2..100", [2, 3, 4, 50, 100], ["Not tried: n = 5–49, 51–99."]),
        (
            "2..9000",
            range(2, 9000, 600),
            [
                f"Only 15 of the 8,999 numbers of agents were tried: n = {', '.join(map(str, range(2, 9000, 600)))}.",
            ],
        ),
        (
            "2..900",
            range(2, 901, 2),
            ["Only 450 of the 899 numbers of agents were tried, from 2 to 900. The first that was not is 3."],
        ),
    ],
)
def test_the_sentence_on_untried_sizes_stays_short(agents, tried, said):
    assert untried([Tried(n, 1) for n in tried], read_scope(agents, None)) == said


def test_ample_time_changes_no_answer(clock):
    slow = clock.slowed(midpoint, 0.001)
    options = {"objective": "max", "agents": "2..4", "budget": 900}
    assert worst_case(slow, time=60, **options).to_dict() == worst_case(slow, **options).to_dict()


def test_what_a_cut_task_leaves_of_the_budget_is_spent_later(clock):
    def uneven(profile):
        return (slow if len(profile.locations) == 2 else midpoint)(profile)

    slow = clock.slowed(midpoint, 0.1)
    result = worst_case(uneven, objective="max", agents="2..4", budget=1500, time=100)
    assert result.evaluations == 1500
    assert result.to_dict()["out_of_time"], "another run may go differently"


def test_a_task_that_was_cut_short_is_not_journalled(clock, tmp_path):
    slow = clock.slowed(midpoint, 0.05)
    options = {"objective": "max", "agents": "2..4", "budget": 900}
    worst_case(slow, time=10, run_dir=tmp_path, **options)
    _, *lines = (tmp_path / "journal.jsonl").read_text().splitlines()
    assert not any(json.loads(line)["result"].get("cut_short") for line in lines)
    resumed, whole = worst_case(slow, run_dir=tmp_path, **options), worst_case(slow, **options)
    assert (resumed.tried, resumed.by_agents, resumed.history) == (whole.tried, whole.by_agents, whole.history)


def test_a_saved_result_needs_no_list_of_sizes():
    saved = worst_case("mid", objective="max", agents="2..3", budget=200).to_dict()
    assert verify(saved | {"tried": []})
    del saved["tried"]
    assert verify(saved)
