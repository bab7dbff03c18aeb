"""Saved results replay exactly, here and as exported scripts."""

import ast
import copy
import inspect
import json
import re
import subprocess
import sys
from fractions import Fraction
from functools import cache, partial
from pathlib import Path

import pytest

from adversary import Claim, InputError, check, evaluate, find_misreport, prove, verify, worst_case
from adversary._features.export.referee import checks, domains
from adversary._features.export.verb import export
from adversary._paper.report.verb import report
from adversary._results.audit import Audit
from adversary._usercode.loading import load
from tests.cases import claimed

SAMPLES = Path(__file__).parents[1] / "samples"
TWO = {"model": "classic", "objective": "max", "agents": 2, "groups": 1}
RESULTS = {
    "evaluate": lambda: evaluate("left_right_middle", "0 | 1/7, 1 with α = 1/4", objective="max"),
    "search": lambda: worst_case("lof", objective="max", agents="2..3", budget=300),
    "limit": lambda: worst_case(claimed.open_end, budget=600, **TWO),
    "misreport": lambda: find_misreport("mid", agents="2..5", budget=300),
    "responses": lambda: find_misreport("mid", profile="0 | 1/3, 1/2", budget=150),
    "check": lambda: check([Claim(mechanism="mid", at_most=1), Claim(mechanism="mid", strategyproof=True)], budget=100),
    "report": lambda: report(agents=2, budget=20),
}
# What was asked, and how the search went, cannot be replayed.
NOT_REPLAYED = {"question", "versions", "seed", "budget", "target", "format", "history", "examples"}
NOT_REPLAYED |= {"evaluations", "tried", "searched", "restarts", "agreeing_restarts", "remembered"}
NOT_REPLAYED |= {"few_agreed", "stopped_early"}


@cache
def saved(name):
    return json.loads(json.dumps(RESULTS[name]().to_dict()))


def numbers_in(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            if key not in NOT_REPLAYED:
                yield from numbers_in(value, (*path, key))
    elif isinstance(data, int | float) or re.fullmatch(r"[\d/]+", data or ""):
        yield path, data


def changed(data, path, value):
    place = data = copy.deepcopy(data)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return data


@pytest.mark.parametrize("name", RESULTS)
def test_every_doctored_number_is_noticed(name):
    data = saved(name)
    if name == "report":
        data = data | {"rows": data["rows"][4:5], "lies": [cell for cell in data["lies"] if cell["found"]][-1:]}
    assert verify(data).ok
    unnoticed = []
    for path, value in numbers_in(data):
        is_input = {"locations", "groups", "alphas"} & set(path)  # Moved a little, it may be another true witness.
        other = not value if isinstance(value, bool) else value + 7 if not isinstance(value, str) else None
        other = str(Fraction(value) + (-7 if is_input else Fraction(1, 10**8))) if other is None else other
        try:
            unnoticed += [path] * verify(changed(data, path, other)).ok
        except InputError as error:
            assert "damaged" in str(error)
    assert unnoticed == []


def test_a_limit_is_replayed_exactly():
    assert saved("limit")["limit"] == "4/3"
    assert "limit" in verify(changed(saved("limit"), ["limit"], str(Fraction(4, 3) - Fraction(1, 10**30)))).problems[0]


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("search", "agents", "5..8"),
        ("search", "groups", "7"),
        ("misreport", "private", "group"),
        ("misreport", "agents", "9"),
    ],
)
def test_a_witness_must_keep_to_the_recorded_scope_and_rules(name, key, value):
    assert "outside the recorded scope" in verify(changed(saved(name), ["question", key], value)).problems[0]


def test_a_proof_must_be_about_the_result_that_holds_it():
    found = worst_case("left", budget=100, prove=2, **TWO).to_dict()
    assert verify(found)
    assert "proof.question.at_most" in verify(changed(found, ["proof", "question", "at_most"], "3")).problems[0]
    assert "proof.mechanism" in verify(changed(found, ["proof", "mechanism"], "med")).problems[0]


def test_a_doctored_verdict_is_noticed():
    assert "verdict" in verify(changed(saved("check"), ["claims", 0, "verdict"], "proved")).problems[0]


MINE = "def rule(profile, share=0):\n    return min(profile.locations) * (1 - share) + max(profile.locations) * share\n"


def test_a_changed_mechanism_is_noticed(folder):
    (folder / "mine.py").write_text(MINE)
    result = evaluate("mine.py:rule", "0, 1")
    assert verify(result)
    (folder / "mine.py").write_text(MINE + "# Theorem 2\n")
    assert verify(result)
    (folder / "mine.py").write_text(MINE.replace("(1 - share)", "(1 - 2 * share)"))
    edited = verify(result)
    assert (edited.ok, edited.changed, edited.problems) == (False, ("mine.py:rule",), ())
    (folder / "mine.py").write_text(MINE.replace("=0", "=1"))
    assert "outcome is saved as '0', but replays as '1'" in str(verify(result))


def test_a_function_without_a_name_is_passed_in():
    def rule(profile):
        return 0.3

    result = evaluate(rule, "0, 1")
    with pytest.raises(InputError, match="cannot be loaded by name"):
        verify(result)
    assert verify(result, mechanism=rule)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"locations": []}, "not a saved result"),
        ({"format": 2, "kind": "search"}, "Upgrade"),
        ({"format": 1, "kind": "../check"}, "nothing to replay"),
        ({"format": 1, "kind": "search"}, "lacks the field 'mechanism'"),
    ],
)
def test_what_is_no_result_is_bad_input(data, message):
    with pytest.raises(InputError, match=message):
        verify(data)


def test_a_function_of_the_standard_library_is_never_called():
    with pytest.raises(InputError, match="cannot be loaded"):
        verify(changed(saved("search"), ["mechanism"], "os:getcwd"))


def lists_in(data, path=()):
    if isinstance(data, list) and data:
        yield path, data
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            if key not in NOT_REPLAYED:
                yield from lists_in(value, (*path, key))


@pytest.mark.parametrize("name", ["evaluate", "misreport"])
def test_a_list_that_is_cut_short_is_noticed_without_a_traceback(name):
    for path, items in lists_in(saved(name)):
        try:
            assert not verify(changed(saved(name), path, items[:-1])), path
        except InputError as error:
            assert "damaged" in str(error)


def test_a_wrong_index_does_not_replay(folder):
    (folder / "r.json").write_text(json.dumps(changed(saved("misreport"), ["agents", 0], 99)))
    assert verify("r.json").problems
    with pytest.raises(InputError, match="does not replay"):
        export("r.json")


@pytest.mark.parametrize("verb", [verify, export])
def test_damage_that_a_replay_does_not_expect_is_bad_input(verb, monkeypatch):
    monkeypatch.setattr(Audit, "same_fields", lambda *_: [][0])
    with pytest.raises(InputError, match=r"evaluate-1\.json is damaged"):
        verb(SAMPLES / "evaluate-1.json")


@pytest.mark.parametrize("kind", ["evaluate", "search", "misreport", "check", "prove", "report"])
def test_stored_results_still_replay(kind):
    verification = verify(SAMPLES / f"{kind}-1.json")
    assert verification.problems == ()
    assert verification.compared > 10


OWN = """
import math, statistics
from adversary import Lottery, Model, worst_case
from mechanisms import lof

def blend(profile):
    return Lottery([(1 - 1 / 3, 0.1 * lof(profile)), (1 / 3, statistics.mean(profile.locations))])

def root(profile):
    return math.sqrt(sum(x * x for x in profile.locations) / len(profile.locations))

def lemma(profile, value, y):
    return value(profile, y), 0.9

def spread(profile, values):
    return max(values) + 0.1 * min(values)

squared = Model(cost=lambda profile, agent, y: (y - profile.locations[agent]) ** 2)
"""
EXPORTS = {
    "built in": lambda: evaluate("lof", "0 | 1/7, 1 with α = 1/4", objective="max"),
    "weights": lambda: evaluate("left", "0 {weight = 1}, 1 {weight = 3}, 1 {weight = 2}", model="weighted"),
    "unbounded": lambda: evaluate("half", "0, 0"),
    "two facilities": lambda: evaluate("proportional", "0, 1/3, 1", model="classic", facilities=2),
    "utility": lambda: evaluate("far_end", "1/2, 1", model="obnoxious"),
    "parameters": lambda: evaluate("res", "0 | 1/3, 1; beta = 1/4", model="cross-congested"),
    "ex ante": lambda: evaluate("own.py:blend", "1/5 | 1/3, 1", objective="max", lottery="ex-ante"),
    "own setting": lambda: evaluate("own.py:blend", "1/5, 1", model="own.py:squared", objective="own.py:spread"),
    "floats": lambda: worst_case("own.py:root", agents=3, budget=50),
    "lie": lambda: find_misreport("res", private="group", overfill=True, agents=3, budget=400, target="1/10"),
    "disproof": lambda: prove("left", at_most="3/2", **TWO),
    "lemma": lambda: check(Claim(name='"""\nimport sys', lemma="own.py:lemma", agents=2), budget=50),
}


def run_alone(script):
    return subprocess.run([sys.executable, "-I", "-S", script], capture_output=True, text=True, check=False)


@pytest.mark.parametrize("name", EXPORTS)
def test_an_exported_script_confirms_its_witness_without_us(name, folder):
    (folder / "own.py").write_text(OWN)
    (folder / "r.json").write_text(json.dumps(EXPORTS[name]().to_dict()))
    (folder / "w.py").write_text(export("r.json"), encoding="utf-8")
    done = run_alone("w.py")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Confirmed" in done.stdout


@pytest.mark.parametrize(("anonymous", "asked_about"), [(True, [0, 2, 4]), (False, [0, 1, 2, 3, 4])])
def test_a_script_computes_a_cost_once_for_the_agents_who_share_it(anonymous, asked_about):
    asked = []

    def cost(profile, agent, y):
        asked.append(agent)
        return profile.locations[agent] + 10 * profile.groups[agent]

    replay = checks.Replay(checks.Model(cost), max, Fraction, anonymous=anonymous)
    assert replay.costs(checks.Profile([0, 0, 0, 1, 1], [1, 0, 0, 0, 0]), 0) == [10, 0, 0, 1, 1]
    assert asked == asked_about


@pytest.mark.parametrize(("name", "anonymous"), [("built in", True), ("own setting", False)])
def test_a_script_takes_only_a_built_in_model_to_be_anonymous(name, anonymous, folder):
    (folder / "own.py").write_text(OWN)
    (folder / "r.json").write_text(json.dumps(EXPORTS[name]().to_dict()))
    assert ("anonymous=True" in export("r.json")) == anonymous


def test_an_exported_script_fails_once_the_mechanism_differs(folder):
    (folder / "mine.py").write_text(MINE)
    result = evaluate(partial(load("mine.py:rule"), share=Fraction(1, 3)), "0, 1", objective="max")
    (folder / "r.json").write_text(json.dumps(result.to_dict()))
    (folder / "w.py").write_text(export("r.json"), encoding="utf-8")
    assert "the ratio is 4/3" in run_alone("w.py").stdout
    (folder / "mine.py").write_text(MINE.replace("* share", "* 0"))
    assert "FAILED: the ratio is 2, not 4/3" in run_alone("w.py").stderr
    with pytest.raises(InputError, match="does not replay"):
        export("r.json")


def test_the_referees_code_has_no_text_inside_a_format_field():
    """Newer Pythons would write it back with quotes that older ones cannot read."""
    tree = ast.parse(inspect.getsource(checks) + inspect.getsource(domains))
    fields = [node.value for node in ast.walk(tree) if isinstance(node, ast.FormattedValue)]
    assert fields
    assert not [
        x for field in fields for x in ast.walk(field) if isinstance(x, ast.Constant) and isinstance(x.value, str)
    ]


def test_a_gap_does_not_pass_for_a_ratio():
    def negative(profile, values):
        return sum(values) - 10

    found = worst_case("left", objective=negative, model="classic", measure="gap", agents=3, groups=1, budget=60)
    data = found.to_dict()
    assert data["ratio"] is None and verify(data, objective=negative).ok
    data["question"]["measure"] = "ratio"
    assert "a ratio means nothing" in verify(data, objective=negative).problems[0]
