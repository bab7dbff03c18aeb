"""`prove --agents any`: its verdicts, its files, and what a crowd of unknown size refuses."""

import json
import sys

import pytest
import z3

import adversary
from adversary import Claim, InputError, Model
from adversary._features.prove.goals import bounded, truthful
from adversary._numbers.expression import Expression
from adversary._numbers.types import ZERO
from adversary._paper.report.verb import report
from adversary._prove.engine import ProofSettings, ProofState
from adversary._prove.every_n.engine import prove_for_every_n
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope
from adversary._questions.subject import read_subject
from adversary._runs.deadline import Deadline
from adversary.domains import Cycle, Interval
from tests.cases import crowds

EVERY_SIZE = Scope(any_agents=True, any_groups=True)


def prove(mechanism, **claim):
    return adversary.prove(mechanism, agents="any", jobs=1, **claim)


def obstacle(mechanism, at_most="17/8", objective="max", model="congested", scope=EVERY_SIZE, **setting):
    """Why the bound is not proved, with no search for a counterexample."""
    subject = read_subject(mechanism, objective, model, **setting)
    so_far = ProofState()
    goal = bounded(subject, scope, "ratio", Expression(at_most))
    prove_for_every_n(goal, ProofSettings(), Deadline(), so_far)
    return so_far.obstacle


@pytest.mark.parametrize(
    ("mechanism", "bound", "setting"),
    [
        ("left", "17/8", {}),
        ("lof", "17/8", {}),
        ("mid", "14/9", {}),
        ("clamp", "2.0456", {}),
        ("med", "2", {"objective": "social"}),
        ("med", "2", {"objective": "sum-of-squares", "model": "classic"}),
        ("left_right_middle", "3/2", {"model": "classic"}),
        ("clamped_prediction", "2", {"model": "prediction"}),
        ("clamp", "3/2", {"objective": "min", "model": "utility"}),
        ("half", "2", {"objective": "social", "model": "utility"}),
        (crowds.first_quartile, "3", {"objective": "social", "model": "classic"}),
    ],
)
def test_a_bound_is_proved_and_a_slightly_lower_one_is_not(mechanism, bound, setting):
    assert obstacle(mechanism, bound, **setting) is None
    assert "does not bear the claim out" in obstacle(mechanism, f"{bound}-1e-4", **setting)


def test_a_congested_lottery_is_bounded_draw_by_draw():
    uncrowded = Scope(alpha=(ZERO, ZERO), any_agents=True, any_groups=True)  # where the draws have the ratios 2 and 1
    assert obstacle(crowds.left_or_middle, "3/2", scope=uncrowded) is None
    assert obstacle(crowds.left_or_middle, "1.499", scope=uncrowded) is not None


@pytest.mark.parametrize(
    ("test", "sizes"),
    [
        (lambda p: len(p.locations) == 10**9, "1000000000"),
        (lambda p: len(p.locations) < 2, "1"),
        (lambda p: len(p.locations) in range(500, 501), "500"),
        (lambda p: int(-len(p.locations) / 2) == -250, "500"),
        (lambda p: len(p.locations) % 3 == 2 and len(p.locations) > 10**6, "1000001, 1000004, 1000007, ..."),
    ],
)
def test_the_sizes_in_doubt_are_named(test, sizes):
    assert f"at n = {sizes} (line " in obstacle(crowds.unless(test), model="classic")


@pytest.mark.parametrize("name", crowds.ANSWERED)
def test_a_crowd_answers_ordinary_spellings(name):
    assert obstacle(crowds.ANSWERED[name], "2", model="classic") is None


@pytest.mark.parametrize("rule", crowds.REFUSED)
def test_a_crowd_refuses_all_else_with_the_line(rule):
    reason = obstacle(rule, "inf")
    assert "cannot be followed" in reason
    assert "(line " in reason


def test_state_is_refused():
    assert "keeps state" in obstacle(crowds.keeps_state)


def test_the_unchanged_code_has_the_last_word():
    assert "otherwise on a real profile" in obstacle(crowds.unless(lambda p: repr(list) == "<class 'list'>"), "inf")


@pytest.mark.parametrize(
    ("setting", "named"),
    [
        ({"model": "cross-congested"}, "a model other than"),
        ({"model": Model(cost=lambda p, i, y: abs(y - p.locations[i]))}, "a model other than"),
        ({"model": Model(cost=lambda p, i, y: abs(y - p.locations[i]), space=Cycle())}, "a space other than"),
        ({"model": "congested", "space": "cycle"}, "a space other than"),
        ({"model": "classic", "space": Interval(0, 2)}, "a space other than"),
        ({"model": "weighted"}, "its own `attributes`"),
        ({"objective": lambda p, values: max(values)}, "this objective"),
        ({"objective": "max-group-total"}, "this objective"),
        ({"objective": "min"}, "this objective"),
        ({"facilities": 2}, "several facilities"),
        ({"at_most": "3-1/n"}, "n or m"),
        ({"at_most": "-1"}, "below 1"),
    ],
)
def test_no_relaxation_is_used_without_its_traits(setting, named):
    assert named in obstacle("left", **setting)


@pytest.mark.parametrize(
    ("mechanism", "private", "model"),
    [
        ("left", "both", "congested"),
        ("clamp", "both", "congested"),
        ("med", "both", "congested"),
        ("mid", "group", "congested"),
        ("left_right_middle", "both", "classic"),
    ],
)
def test_strategyproofness_is_proved(mechanism, private, model):
    assert prove(mechanism, strategyproof=private, model=model)


def test_a_lie_about_the_group_moves_the_ends_of_groups():
    goal = truthful(read_subject("lof", "social", "congested"), EVERY_SIZE, Lies("group"))
    assert prove_for_every_n(goal, ProofSettings(), Deadline(), ProofState()) is not None  # Some sizes are in doubt.


def test_with_one_group_there_is_no_other_to_join():
    assert prove("lof", strategyproof="group", groups=1)


def test_a_coalition_is_not_taken():
    proof = prove("half", strategyproof="both", coalition=2)
    assert (proof.verdict, "a coalition" in proof.reason) == ("unknown", True)


def test_a_saved_proof_is_proved_again_and_its_queries_are_unsatisfiable(tmp_path):
    proof = prove("left", objective="max", at_most="17/8", smtlib=tmp_path)
    assert "any number of agents and groups" in str(proof)
    saved = proof.to_dict()
    assert (saved["question"]["agents"], saved["question"]["groups"]) == ("any", "any")
    assert adversary.verify(saved)
    saved["question"]["at_most"] = "2"
    assert not adversary.verify(saved)
    queries = list(tmp_path.glob("*.smt2"))
    assert len(queries) == proof.queries
    for query in queries:
        solver = z3.Tactic("qfnra-nlsat").solver()
        solver.from_file(str(query))
        assert solver.check() == z3.unsat


def test_a_proof_for_some_sizes_does_not_pass_for_one_for_all():
    saved = adversary.prove("left", model="classic", at_most="2", agents="2..3", jobs=1).to_dict()
    saved["question"]["agents"] = "any"
    assert not adversary.verify(saved)
    assert not adversary.verify({**saved, "proved_agents": []})


def test_the_scope_narrows_the_relaxation():
    assert prove("left", objective="max", at_most="2", groups=1)
    assert prove("mid", objective="max", at_most="1", alpha=0)


def test_a_claim_can_ask_for_it():
    claim = Claim(mechanism="left", objective="max", at_most="17/8", agents="any", prove=True, budget=300)
    saved = json.loads(json.dumps(adversary.check([claim], jobs=1).to_dict()))
    assert saved["claims"][0]["verdict"] == "proved"
    assert adversary.verify(saved)


def test_a_rule_that_misbehaves_at_one_size_is_refuted_there():
    rule = crowds.unless(lambda p: len(p.locations) == 12)
    claim = Claim(mechanism=rule, model="classic", objective="max", at_most="2", agents="any", prove=True, budget=200)
    saved = adversary.check([claim], jobs=1).to_dict()
    [verdict] = saved["claims"]
    assert (verdict["verdict"], verdict["ratio"], len(verdict["witness"]["groups"])) == ("refuted", "inf", 12)
    assert adversary.verify(verdict["proof"], mechanism=rule)


def test_a_report_cannot_claim_more_than_is_proved():
    saved = report(lies=False, agents=2, budget=20, jobs=1).to_dict()
    [row] = [row for row in saved["rows"] if row["mechanism"] == "left"]
    assert row["worst_for_every_n"] is None  # Two agents do not reach 17/8.
    assert not adversary.verify({**saved, "rows": [{**row, "worst_for_every_n": row["ratio"]}]})


def test_the_report_runs_without_z3(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    assert {row.worst_for_every_n for row in report(lies=False, agents=2, budget=20, jobs=1).rows} == {None}


@pytest.mark.parametrize("options", [{"sizes": "1,2"}, {"symmetric": "both"}])
def test_options_that_do_not_go_with_it(options):
    with pytest.raises(InputError, match="Drop"):
        prove("left", at_most="2", **options)


def test_a_search_does_not_take_it():
    with pytest.raises(InputError, match="only for a proof"):
        adversary.worst_case("left", agents="any")
