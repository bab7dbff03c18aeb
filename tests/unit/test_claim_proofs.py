"""A saved proof stands only for the claim that it was made for."""

import pytest

from adversary import Claim, check, verify

SMALL = {"model": "classic", "objective": "max", "agents": 2, "groups": 1, "budget": 20}
BOUND = {"mechanism": "left", "at_most": 2}
TRUTHFUL = {"mechanism": "left", "strategyproof": "location"}


def saved(**keys):
    return check(Claim(**SMALL | keys)).claims[0].to_dict()


def passed_off(claim, proof):
    """The saved claim, edited to say that this proof settles it."""
    return claim | {"verdict": "proved", "failure": None, "proof": proof}


@pytest.mark.parametrize(
    ("proved", "change"),
    [
        (BOUND, {"mechanism": "mid"}),
        (BOUND, {"at_most": 3}),
        (BOUND, {"measure": "gap"}),
        (BOUND, {"objective": "social"}),
        (BOUND, {"model": "congested", "at_most": 2, "alpha": 0}),
        (BOUND, {"lottery": "ex-ante"}),
        (BOUND, {"agents": "2..3"}),
        (BOUND, {"groups": "1..2"}),
        (BOUND, {"at_most": None, "strategyproof": "location"}),
        (TRUTHFUL, {"mechanism": "med"}),
        (TRUTHFUL, {"strategyproof": "both"}),
        (TRUTHFUL, {"others": "any"}),
        (TRUTHFUL, {"coalition": 2}),
        (TRUTHFUL, {"overfill": True}),
        (TRUTHFUL, {"strategyproof": None, "at_most": 2}),
        (TRUTHFUL, {"strategyproof": None, "manipulable": "location"}),
    ],
)
def test_a_proof_of_another_claim_is_rejected(proved, change):
    proof = saved(prove=True, **proved)["proof"]
    assert verify(passed_off(saved(**proved), proof)).problems == ()
    problems = verify(passed_off(saved(**proved | change), proof)).problems
    assert any(problem.startswith("proof") for problem in problems)


def test_a_lemma_takes_no_proof():
    def holds(profile):
        return True

    forged = passed_off(saved(lemma=holds), saved(prove=True, **BOUND)["proof"])
    assert any(problem.startswith("proof") for problem in verify(forged, lemma=holds).problems)


def test_a_proof_that_assumes_a_symmetry_is_rejected():
    claim = saved(prove=True, **BOUND)
    claim["proof"]["question"]["symmetric"] = "agents"
    assert not verify(claim)


def test_a_claim_cannot_say_more_than_its_rules_for_lies():
    claim = saved(prove=True, **TRUTHFUL)
    claim["question"]["strategyproof"] = "both"
    assert not verify(claim)
