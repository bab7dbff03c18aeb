"""`design`: reading what to vary, the built-in families, the contest, and the result."""

import copy
import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
from gmpy2 import mpq

import adversary
from adversary import FunctionError, InputError, Lottery, Model
from adversary._design.built_in import families_for
from adversary._design.contest import Contest, DesignProblem
from adversary._design.keywords import read_keywords
from adversary._design.moving import fitted_to, miniatures
from adversary._design.source import run_text, source_of
from adversary._domains.checks import exact_profile
from adversary._features.design import verb
from adversary._features.design.winner import users_family
from adversary._features.export.verb import export
from adversary._questions.candidate import Case
from adversary._questions.lies import Lies
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import read_scope
from adversary._questions.subject import read_setting
from adversary._runs.deadline import task_deadline
from adversary._runs.runner import Runner
from adversary._search.points import random_point
from adversary._search.shapes import random_frame
from adversary._usercode.mechanism import Mechanism
from adversary.domains import Choice, Interval, Line
from mechanisms.families import FAMILIES

SAMPLE = Path(__file__).parents[1] / "samples" / "design-1.json"
QUICK = {"budget": 500, "prove": 0}
TINY = {"model": "classic", "agents": 2, "groups": 1, "budget": 20, "rounds": 1, "prove": 0}


@pytest.fixture(autouse=True)
def small_default_budget(monkeypatch):
    monkeypatch.setattr(verb, "default_budget", lambda setting: 200)


def clamp(profile, point=0):
    return min(max(point, min(profile.locations)), max(profile.locations))


def three_sites(profile, left=0, right=0):
    a, b = min(profile.locations), max(profile.locations)
    return Lottery([(left, a), (1 - left - right, (a + b) / 2), (right, b)])


def between(profile, share=0, weights=(1, 1)):
    return (1 - share) * min(profile.locations) + share * max(profile.locations)


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ("share=-1..1/2", "share=-1..1/2"),
        ({"share": (0, 0.25)}, "share=0..1/4"),
        ({"share": range(4)}, "share=0..3:1"),
        ("weights=0..1", "weights[2]=0..1"),
        ("share[3]=0..1:rising", "share[3]=0..1:rising"),
        ({"weights": [(0, 1), (2, 3)]}, "weights=0..1,2..3"),
        ("weights=chances", "weights[2]=chances"),
    ],
)
def test_a_range_reads_back_as_it_is_saved(given, read):
    [keyword] = read_keywords(given, between)
    assert str(keyword) == read
    assert read_keywords(read, between) == (keyword,)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vary": "point=1..0"}, "is empty"),
        ({"vary": "pont=0..1"}, "no such keyword.*pont.*point"),
        ({"vary": "point"}, "a keyword and its range"),
        ({"vary": "point=0..1:0"}, "must be positive"),
        ({"vary": "point=chances"}, "how many chances"),
        ({"vary": ["point=0..1", "point=0..1"]}, "twice"),
        ({}, "with --vary"),
        ({"vary": "point=0..1", "coalition": 2}, "add --strategyproof"),
        ({"vary": "point=0..1", "emit": "best.txt"}, ".py file"),
        ({"mechanism": None, "vary": "point=0..1"}, "needs your own function"),
        ({"mechanism": None, "model": "candidate-sites"}, "does not support this model.*family of your own"),
        ({"mechanism": None, "model": "classic", "space": "cycle"}, "its space is"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(options, message):
    with pytest.raises(InputError, match=message):
        adversary.design(**{"mechanism": clamp, **options})


def test_the_best_point_to_clamp_is_the_middle():
    found = adversary.design(clamp, vary="point=1/7..5/6", objective="max", agents=4, budget=1500, prove=0)
    assert found.parameters == {"point": Fraction(1, 2)}
    assert found.lower_bound is None and not found.optimal


def test_lies_are_constraints_and_members_that_fail_are_left_out():
    options = {"model": "classic", "objective": "max", "agents": 2, "groups": 1, "budget": 500}
    found = adversary.design(three_sites, vary=["left=0..1", "right=0..1"], strategyproof="location", **options)
    assert found.parameters == {"left": Fraction(1, 4), "right": Fraction(1, 4)}
    assert found.lower_bound.question.randomized  # 2 would hold only for deterministic mechanisms
    assert found.ratio == found.lower_bound.bound == Fraction(3, 2) and found.optimal
    assert adversary.verify(found.to_dict(), mechanism=three_sites)


def test_a_family_without_a_strategyproof_member_is_told_with_a_lie():
    with pytest.raises(InputError, match=r"No strategyproof member.*The true cost of agent"):
        adversary.design(between, vary="share=1/4..3/4", strategyproof="location", model="classic", agents=2, **QUICK)


def test_a_function_that_always_fails_is_no_family():
    with pytest.raises(FunctionError, match="ZeroDivisionError"):
        adversary.design(lambda profile, q: q / 0, vary="q=0..1", **QUICK)


def test_a_users_model_is_attacked_with_lies_although_the_family_is_a_median():
    far = Model(cost=lambda profile, agent, y: 2 - abs(profile.locations[agent] - y))
    found = adversary.design(model=far, private="location", agents=2, groups=1, rounds=5, **QUICK)
    assert found.family == "vote" and not found.by_construction
    assert {member.fate for member in found.contenders if member.family == "clamped_point"} == {"manipulable"}


def all_families(private):
    model = Model(
        cost=lambda profile, agent, y: abs(profile.locations[agent] - y),
        alphas=True,
        attributes={"weight": Interval(1, 3), "kind": Choice("a", "b")},
    )
    setting, _ = read_setting("social", model)
    return setting, families_for(setting, read_scope(4), Lies(private), randomized=True)


def some_member(family, rng):
    return family.nearest([low + (high - low) * mpq(rng.randrange(8), 7) for low, high, _ in family.ranges])


def test_the_emitted_function_is_the_member_that_was_attacked():
    rng = Random(0)
    setting, families = all_families("location")
    families += [family for family in all_families("group")[1] if family.name.endswith("_weights")]
    assert len(families) == len(FAMILIES) - 1  # One is for several facilities.
    for family in families:
        parameters = family.parameters(some_member(family, rng))
        member = Mechanism(family.with_parameters(parameters), setting.allowed)
        emitted = Mechanism(run_text(source_of(family, parameters), "emitted").mechanism, setting.allowed)
        for n in (1, 3, 4, 6):
            frame = random_frame(model_space(setting.model, read_scope(n)), n, rng)
            profile = frame.case([mpq(round(12 * x), 12) for x in random_point(frame, rng)]).truth
            outcome, inexact = member.replay(profile)
            assert inexact is None and emitted.replay(profile) == (outcome, None), family.name


@pytest.mark.parametrize(
    ("model", "private"), [("congested", "location"), ("congested", "group"), ("weighted", "location")]
)
def test_no_lie_gains_where_a_family_is_said_to_be_strategyproof(model, private):
    rng = Random(1)
    for family in families_for(read_setting("social", model)[0], read_scope(3), Lies(private), randomized=True):
        if family.by_construction:
            member = family.with_parameters(family.parameters(some_member(family, rng)))
            assert not adversary.find_misreport(member, model=model, private=private, agents=3, budget=200), family.name


def test_a_family_reads_nothing_that_is_private():
    names = {family.name for family in all_families("location,group,weight")[1]}
    assert "weights_by_label (kind = a)" in names
    assert not [name for name in names if "group" in name or "attribute" in name or name == "rank_weights"]


def test_a_witness_is_squeezed_into_a_blind_spot():
    setting, _ = read_setting("social", "classic")
    tiny = mpq(1, 1000)
    mechanism = Mechanism(lambda profile: sorted([*profile.locations, 0.001, 0.001])[2], setting.allowed)
    question = RatioQuestion(mechanism, setting, model_space(setting.model, read_scope(3)))
    case = Case.without_lies(exact_profile(adversary.Profile([0, 0, 1])))
    [fitted] = fitted_to((tiny,), question, [case], most=1)
    assert question.replay(case).score == 1 + tiny and question.replay(fitted).score == 2
    widths = {max(small.truth.locations) - min(small.truth.locations) for small in miniatures(question, fitted)}
    assert widths == {tiny / 10_000}


def test_a_counterexample_from_the_prover_counts_against_every_member():
    def spiked(profile, at=0):
        return 1 if sorted(profile.locations) == [0, 1234 / 9973] else between(profile, 1 / 2)

    setting, _ = read_setting("max", "classic")
    problem = DesignProblem(setting, read_scope(2, 1), "ratio", None)
    contest = Contest(problem, [users_family(spiked, "at=0..1", {})[0]], 0, 1, 1, Runner())
    contest.run(1)
    assert contest.leader.score == 1
    assert contest.object_to(contest.leader, Case.without_lies(exact_profile(adversary.Profile([0, "1234/9973"]))))
    assert contest.leader.score > 16


def test_emit_copies_what_the_function_needs_and_replaces_no_file_of_the_users(folder):
    text = "SITES = [0]\nSITES.append(1)\nUNUSED = 5\n\ndef mechanism(profile, k=0):\n    return SITES[k]\n"
    Path("mine.py").write_text(text)
    options = {"vary": "k=1..1:1", "model": "classic", "agents": 2, **QUICK}
    with pytest.raises(InputError, match=r"mine\.py"):
        adversary.design("mine.py:mechanism", emit="mine.py", **options)
    for _ in range(2):
        found = adversary.design("mine.py:mechanism", emit="out/best.py", **options)
    assert Path("mine.py").read_text() == text
    assert Path("out/best.py").read_text() == found.source and "UNUSED" not in found.source
    assert adversary.evaluate("out/best.py:mechanism", "1/3, 1", model="classic").outcome == 1


def test_emit_stays_beside_the_files_that_the_function_imports(folder):
    Path("sites.py").write_text("SITES = [0, 1]\n")
    Path("mine.py").write_text("from sites import SITES\n\ndef rule(profile, k=0):\n    return SITES[k]\n")
    with pytest.raises(InputError, match=r"imports sites\.py"):
        adversary.design("mine.py:rule", vary="k=0..1:1", emit="out/best.py")


@pytest.mark.parametrize(
    "text",
    [
        "S = [0]\ndef fill():\n    S[0] = 1 / 3\nfill()\ndef rule(p, q):\n    return S[0]",
        "import bisect\nS = [1]\nbisect.insort(S, 1 / 3)\ndef rule(p, q):\n    return S[0]",
        "def set_up():\n    global T\n    T = 1 / 3\nset_up()\ndef rule(p, q):\n    return T",
        "R = []\ndef keep(f):\n    R.append(f)\n@keep\ndef f():\n    return 1 / 3\ndef rule(p, q):\n    return R[0]()",
        "def mechanism(p):\n    return 1 / 3\ndef rule(p, q):\n    return mechanism(p)",
        "def rule(p, q):\n    best = 1 / 3\n    return best\nbest = 'UNUSED'",
        "import math\nS = [1 / 3]\ndef rule(p, q):\n    return S[math.floor(0)]\nmath.sqrt(len('UNUSED'))",
    ],
)
def test_the_copy_of_a_function_has_what_its_file_sets_up_and_no_more(folder, text):
    Path("mine.py").write_text(text)
    source = source_of(users_family("mine.py:rule", "q=0..1", {})[0], {"q": Fraction(0)})
    assert run_text(source, "emitted").mechanism(None) == 1 / 3 and "UNUSED" not in source


def test_emit_warns_if_the_copy_does_otherwise(folder):
    Path("mine.py").write_text("S = [0]\nalias = S\nalias[0] = 1\ndef rule(profile, q):\n    return S[0]\n")
    with pytest.warns(UserWarning, match="best.py does not do what the design does"):
        adversary.design("mine.py:rule", vary="q=0..1", emit="best.py", **TINY)


@pytest.mark.parametrize(("default", "use"), [("numpy.zeros(2)", "(1 - w)[0]"), ("[0, 0]", "(w + [1])[0]")])
def test_a_vector_has_the_type_of_its_default(folder, default, use):
    Path("mine.py").write_text(f"import numpy\ndef rule(profile, w={default}):\n    return {use}\n")
    found = adversary.design("mine.py:rule", vary="w=1/2..1/2", emit="best.py", **TINY)
    assert adversary.evaluate("best.py:mechanism", "0, 1", model="classic").outcome == Fraction(1, 2)
    assert adversary.verify(found.to_dict())


def test_a_small_budget_does_not_shorten_the_attack_on_the_winner():
    unproved = adversary.design(between, vary="share=0..0", **TINY)
    proved = adversary.design(between, vary="share=0..0", **TINY | {"prove": 2})
    assert proved.proof and proved.budget == proved.search.evaluations == 200
    assert unproved.evaluations == proved.evaluations + 2 * 200


def test_time_alone_is_used_until_the_design_is_optimal(monkeypatch):
    reopened = []

    def reopen(contest):
        reopened.append(contest)
        contest.runner.deadline = task_deadline(0)

    monkeypatch.setattr(Contest, "reopen", reopen)
    options = {"vary": "point=0..0", "model": "classic", "objective": "max", "agents": 2, "groups": 1, "time": 600}
    assert adversary.design(clamp, strategyproof="location", **options).optimal and not reopened
    assert adversary.design(clamp, budget=20, **options).ratio == 2 and not reopened
    assert adversary.design(clamp, **options).ratio == 2 and reopened


@pytest.mark.parametrize("space", [Interval(-2, "7/3"), Line()], ids=str)
def test_the_built_in_families_move_to_any_part_of_the_line(space):
    setting, _ = read_setting("social", Model(cost=lambda p, i, y: abs(p.locations[i] - y), space=space))
    profile = exact_profile(adversary.Profile([-2, -1, 2], space=space))
    outcomes = set()
    for family in families_for(setting, read_scope(3), Lies("location"), randomized=True):
        for end in (0, 1):
            parameters = family.parameters(family.nearest([span[end] for span in family.ranges]))
            emitted = Mechanism(run_text(source_of(family, parameters), "emitted").mechanism, setting.allowed)
            outcomes |= {place for _, place in emitted.replay(profile)[0]}
    assert (min(outcomes), max(outcomes)) == (-2, 2 if space == Line() else mpq(7, 3))


def test_two_facilities_go_to_the_outermost_agents():
    found = adversary.design(private="location", facilities=2, **TINY | {"agents": 3, "rounds": 6})
    assert found.ratio == 1 and not found.by_construction
    assert adversary.evaluate(run_text(found.source, "best").mechanism, "0, 1/4, 1", facilities=2).outcome == (0, 1)


def test_export_writes_the_worst_case_of_a_design(folder):
    Path("mine.py").write_text("def rule(profile, w=[0], k=0):\n    return (w + [k])[0]\n")
    adversary.design("mine.py:rule", vary="w=1/3..1/3", with_="k=1", **TINY).save("mine.json")
    for saved in ("mine.json", SAMPLE):
        Path("witness.py").write_text(export(saved))
        assert subprocess.run([sys.executable, "-S", "witness.py"], capture_output=True).returncode == 0


def test_verify_notices_a_keyword_that_the_design_did_not_set(folder):
    Path("mine.py").write_text("def rule(profile, q, other=0):\n    return q\n")
    saved = adversary.design("mine.py:rule", vary="q=0..0", **TINY).to_dict()
    saved["search"]["arguments"]["other"] = 1
    assert any("arguments" in problem for problem in adversary.verify(saved).problems)


def test_a_run_resumes_from_its_journal(folder):
    options = {"vary": "share=0..1", "objective": "max", "agents": 2, "run_dir": "run", **QUICK}
    first = adversary.design(between, **options)
    again = adversary.design(between, **options)
    assert first.run.resumed_tasks == 0 < again.run.resumed_tasks
    assert (again.parameters, again.ratio, again.contenders) == (first.parameters, first.ratio, first.contenders)


@pytest.mark.parametrize(
    "change",
    [
        {"ratio": "1"},
        {"parameters": {"point": "1/3"}},
        {"parameters": {"point": "2"}},
        {"family": "os"},
        {"source": "import os"},
        {"strategyproof": None},
        {"lower_bound": None},
    ],
    ids=str,
)
def test_verify_notices_a_changed_design(change):
    assert not adversary.verify(json.loads(SAMPLE.read_text()) | change)


def test_a_design_is_optimal_only_for_the_scope_that_its_proofs_cover():
    saved = json.loads(SAMPLE.read_text())
    assert saved["optimal"] and adversary.verify(saved)
    wider = copy.deepcopy(saved)
    for part in (wider, wider["search"], wider["lower_bound"]):
        part["question"]["agents"] = "2..3"
    assert adversary.verify(wider).problems == ("optimal is saved as True, but replays as False.",)


def test_the_paragraphs_claim_only_what_is_proved(folder):
    saved = json.loads(SAMPLE.read_text())
    texts = []
    for change in ({}, {"proof": None, "strategyproof": None, "by_construction": False, "optimal": False}):
        Path("design.json").write_text(json.dumps(saved | change))
        adversary.load("design.json").save("design.tex")
        texts.append(" ".join(Path("design.tex").read_text().split()))
    proved, searched = texts
    assert "is at most $2$ on every valid profile with $n = 2$" in proved and "is optimal" in proved
    assert "not proved" in searched and "no proof" in searched and "is optimal" not in searched


def test_a_design_that_seems_to_beat_the_lower_bound_is_called_into_doubt():
    sound = adversary.load(SAMPLE)
    too_good = replace(sound, optimal=False, search=replace(sound.search, ratio=Fraction(3, 2)))
    assert "have missed" in str(too_good) and "have missed" not in str(sound)


def test_the_command_emits_a_faithful_copy_without_a_warning(cli, folder):
    Path("mine.py").write_text("def rule(profile, q):\n    return min(profile.locations) * q\n")
    ran = cli("design", "mine.py:rule", "--vary", "q=0..1", "--agents", "1", "--budget", "200", "--emit", "best.py")
    assert "def mechanism" in Path("best.py").read_text()
    assert "does not do" not in ran.stderr
