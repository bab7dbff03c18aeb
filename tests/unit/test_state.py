"""Code whose answer depends on earlier calls is refused, even if it repeats itself when called twice in a row."""

from functools import lru_cache
from itertools import count

import pytest

from adversary import Claim, FunctionError, check, find_misreport, sweep, worst_case
from tests.cases.clocks import leftmost, midpoint


def moving_average():
    seen = []

    def rule(profile):
        seen.append(profile.locations[0])
        return sum(seen[-3:]) / len(seen[-3:])

    return rule


def previous_profile():
    """It counts the changes of profile, so it gives the same answer any number of times in a row."""
    seen = []

    def rule(profile):
        if not seen or profile != seen[-1]:
            seen.append(profile)
        return profile.locations[0] * (len(seen) % 7) / 7

    return rule


def changes_its_mind():
    calls = count()
    return lambda profile: midpoint(profile) if next(calls) < 400 else leftmost(profile)


STATEFUL = pytest.mark.parametrize("make", [moving_average, previous_profile, changes_its_mind])
EFFORT = {"agents": "2..4", "budget": 2000}


@STATEFUL
@pytest.mark.parametrize("verb", [worst_case, find_misreport, sweep])
def test_a_search_refuses_state(verb, make):
    with pytest.raises(FunctionError, match="keeps state"):
        verb(make(), **EFFORT)


@pytest.mark.parametrize("make", [moving_average, previous_profile])
@pytest.mark.parametrize("statement", [{"at_most": 100}, {"strategyproof": "location"}, {"manipulable": "location"}])
def test_a_claim_about_it_is_an_error(statement, make):
    [claim] = check(Claim(mechanism=make(), **statement, **EFFORT)).claims
    assert (claim.verdict, claim.failure) == ("error", "function")
    assert "keeps state" in claim.error


@pytest.mark.parametrize("seed", range(4))
def test_so_is_a_lemma_that_keeps_state(seed):
    rule = previous_profile()
    [claim] = check(Claim(lemma=lambda profile: (rule(profile), 2), seed=seed, **EFFORT)).claims
    assert (claim.verdict, claim.failure) == ("error", "function")


def test_a_cache_is_no_state():
    middle = lru_cache(maxsize=50)(lambda low, high: (low + high) / 2)
    result = worst_case(lambda p: middle(min(p.locations), max(p.locations)), objective="max", **EFFORT)
    assert result.ratio == pytest.approx(14 / 9, abs=0.02)


def test_the_command_ends_with_exit_3(cli, folder):
    (folder / "bad.py").write_text(
        "SEEN = []\ndef grows(p):\n    SEEN.append(p.locations[0])\n    return sum(SEEN[-3:]) / len(SEEN[-3:])\n"
    )
    assert "keeps state" in cli("search", "bad.py:grows", "--agents", "2..4", exit=3).stderr
