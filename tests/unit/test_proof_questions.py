"""No edit of a saved proof's question makes a proof about one claim stand for another."""

import copy
import dataclasses
import functools

import pytest

import adversary
import mechanisms
from adversary import InputError, prove, verify
from adversary._features.prove.replay import replay_attached
from adversary._results.loading import new_audit, result_from_dict

DELETED = object()
OTHER_VALUES = {
    "model": ["classic"],
    "values": ["utility"],
    "facilities": [2],
    "objective": ["social", "max"],
    "lottery": ["ex-ante"],
    "measure": ["ratio", "gap"],
    "at_most": ["1/2", "1", "3"],
    "strategyproof": ["location", "group", "both"],
    "private": ["location", "group", "both"],
    "others": ["any"],
    "coalition": [2],
    "overfill": [True],
    "agents": ["1", "2", "3", "2..3"],
    "groups": ["1", "2", "1..2"],
    "sizes": [[1, 1], [2, 0], [1, 2]],
    "alpha": ["0", "0..1"],
    "symmetric": ["both"],
}
# Each is true, and many of its neighbours are false.
TRUE_CLAIMS = {
    "truthful": ("mid", {"strategyproof": "group", "agents": 2, "groups": 2}),
    "bound": ("left", {"at_most": 1, "agents": 2, "groups": 1, "alpha": 0}),
    "bound with sizes": ("left", {"at_most": 1, "sizes": "1,1"}),
}


def edited(saved, **changes):
    question = saved["question"] | changes
    return saved | {"question": {key: value for key, value in question.items() if value is not DELETED}}


def assert_states_one_true_claim(mechanism, question):
    """Proves the question afresh. `prove` must write the same question again, so that none of it was ignored."""
    options = {key: value for key, value in question.items() if key not in ("values", "private")}
    fresh = prove(mechanism, **options)
    assert fresh.verdict == "proved"
    assert fresh.to_dict()["question"] == question


@pytest.mark.parametrize(("mechanism", "options"), TRUE_CLAIMS.values(), ids=TRUE_CLAIMS)
def test_an_edited_question_is_refused_or_really_proved(mechanism, options):
    saved = prove(mechanism, **options).to_dict()
    assert saved["verdict"] == "proved" and verify(saved).ok
    assert saved["question"].keys() <= OTHER_VALUES.keys()
    accepted = []
    for key, values in OTHER_VALUES.items():
        for value in [DELETED, None, *values]:
            doctored = edited(saved, **{key: value})
            if doctored == saved:
                continue
            try:
                is_ok = verify(doctored).ok
            except (InputError, adversary.FunctionError):  # The mechanism may not fit the edited setting.
                continue
            if is_ok:
                assert_states_one_true_claim(mechanism, doctored["question"])
                accepted.append(key)
    assert "symmetric" in accepted  # A weaker claim is still proved.


@pytest.mark.parametrize(
    "changes",
    [{"strategyproof": "both"}, {"private": "both"}, {"at_most": "1"}, {"sizes": [1, 1], "agents": "2..8"}],
    ids=str,
)
def test_fields_that_contradict_each_other_are_a_problem(changes):
    doctored = edited(prove(mechanisms.mid, strategyproof="group", agents=2, groups=2).to_dict(), **changes)
    verification = verify(doctored)
    assert not verification.ok
    assert "contradicts itself" in verification.problems[0]
    with pytest.raises(InputError, match="contradicts itself"):
        result_from_dict(doctored)


@pytest.mark.parametrize("objective", [DELETED, "social"], ids=["deleted", "kept"])
def test_a_proof_about_another_objective_cannot_be_attached_to_a_search(objective):
    search = adversary.worst_case(mechanisms.left, objective="max", sizes="1,2", alpha=0, budget=300).to_dict()
    search = edited(search, alpha="0..1")
    proof = prove(mechanisms.left, objective="social", sizes="1,2", at_most=search["ratio"])
    assert proof and verify(search).ok
    assert prove(mechanisms.left, objective="max", sizes="1,2", at_most=search["ratio"]).verdict == "refuted"
    assert not verify(search | {"proof": edited(proof.to_dict(), objective=objective)}).ok


def constant(profile, at):
    return at


def test_an_attached_proof_must_have_the_same_arguments_and_question():
    mechanism = functools.partial(constant, at=0)
    proof = prove(mechanism, strategyproof="group", agents=2, groups=1)

    def problems(record, question):
        audit = new_audit([], {"mechanism": mechanism})
        replay_attached(audit, proof, record, question)
        return [problem.split()[0] for problem in audit.problems]

    assert problems(dataclasses.replace(proof.mechanism, title="Zero"), proof.question) == []
    assert problems(dataclasses.replace(proof.mechanism, arguments={"at": 1}), proof.question) == ["proof.arguments.at"]
    assert problems(dataclasses.replace(proof.mechanism, arguments=None), proof.question) == ["proof.arguments"]
    assert problems(proof.mechanism, dataclasses.replace(proof.question, symmetric="both")) == [
        "proof.question.symmetric"
    ]


def test_the_evaluation_of_a_witness_must_be_about_the_proofs_own_mechanism_and_setting():
    saved = prove("left", objective="max", at_most=1, agents=2, groups=1).to_dict()
    assert saved["verdict"] == "refuted" and verify(saved).ok
    renamed = copy.deepcopy(saved)
    renamed["evaluation"]["mechanism"] = "mid"
    assert [problem.split()[0] for problem in verify(renamed).problems] == ["evaluation.mechanism"]
    moved = saved | {"evaluation": edited(saved["evaluation"], objective="social")}
    assert [problem.split()[0] for problem in verify(moved).problems] == ["evaluation.question.objective"]


@pytest.mark.parametrize("coalition", [0, -1])
def test_a_proof_against_no_liars_is_refused(coalition):
    saved = prove("left", strategyproof="location", model="classic", agents=2, groups=1).to_dict()
    for_manipulable = saved | {"mechanism": "mid", "source_hash": None}
    assert not verify(edited(for_manipulable, coalition=coalition)).ok


def test_an_older_proof_of_strategyproofness_may_hold_the_hash_of_an_objective():
    claim = adversary.Claim(mechanism="left", strategyproof="location", model="classic", agents=2, groups=1, prove=True)
    saved = adversary.check(claim, budget=300).to_dict()
    proof = saved["claims"][0]["proof"]
    proof["question"]["objective_hash"] = "sha256:20f6afe3"
    assert proof["verdict"] == "proved"
    assert verify(proof).ok and verify(saved).ok


def test_a_refutation_by_an_outcome_off_the_line_does_not_replay():
    saved = prove("left", at_most=1, objective="max", model="classic", agents=2, groups=1).to_dict()
    saved["evaluation"]["optimal_outcome"] = "5"
    assert "not feasible" in verify(saved).problems[0]


def test_an_older_proof_may_hold_null_for_the_hash_of_a_model_without_source():
    saved = prove("left", strategyproof="location", model="classic", agents=2, groups=1).to_dict()
    assert verify(edited(saved, model_hash=None)).ok
