"""Adaptive lower bounds: the check for every t against single values, saved arguments, their forms, and claims."""

import copy
import json
import math
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import adversary
from adversary import Claim, InputError, Model, lower_bound
from adversary._features.export.verb import export
from adversary._features.lower_bound.adaptive.sentences import formula
from adversary._features.lower_bound.adaptive_steps import Linear
from adversary._features.lower_bound.result import best_bound
from adversary._lower import families
from adversary._lower.adaptive.checking import Checker
from adversary._lower.adaptive.following import closes
from adversary._lower.adaptive.proposals import random_proposal
from adversary._lower.adaptive.task import AdaptiveTask
from adversary._lower.regions import WHOLE, contains, simplest_in
from adversary._results import formats
from adversary._results.loading import result_from_dict
from adversary._runs.deadline import Deadline
from adversary.domains import Choice, Cycle, Interval, Line
from tests.cases.lower_bounds import confirm_adaptive
from tests.figure_checks import compile_latex, faults, needs_latex
from tests.unit.test_lower_bound import LINEAR, MODELS, RATIOS, distance, read_problem

SAMPLES = Path(__file__).parents[1] / "samples"
SAMPLE = SAMPLES / "lower-bound-adaptive-1.json"  # the obnoxious facility: two cases, and intervals that move with t
SAVED = json.loads(SAMPLE.read_text())
TWO_AGENTS = {"objective": "max", "private": "location", "agents": 2, "groups": 1, "budget": 300}


@pytest.fixture(scope="module")
def textbook():
    return lower_bound(**TWO_AGENTS)


@settings(max_examples=20)
@given(MODELS, LINEAR, st.booleans(), RATIOS, st.integers())
def test_the_check_for_every_t_agrees_with_single_values(model, objective, at_agent, ratio, seed):
    problem, _ = read_problem(objective, model, 1, "both", at_agent, "2..3", 2)
    rng = Random(seed)
    root, (plan,) = random_proposal(problem, families.random_profile(problem, rng), (), mpq(1, 2), rng)
    closed = Checker(problem, asks_the_code=False).closed_by(root, plan, ratio, [WHOLE])
    curves = AdaptiveTask(problem, None, 10**6, math.inf, Deadline()).curves
    for t in {mpq(k, 12) for k in range(13)} | {x for part in closed for x, _ in part}:
        assert contains(closed, t) == closes(curves, root, plan, t, ratio)


@given(st.fractions(-2, 2, max_denominator=9), st.fractions(Fraction(1, 9), 2, max_denominator=9), st.integers(0, 3))
def test_the_simplest_number_of_a_segment(low, width, open_ends):
    segment = (mpq(low), open_ends % 2), (mpq(low + width), -(open_ends // 2))
    inside = (mpq(k, d) for d in range(1, 20) for k in range(-2 * d, 4 * d + 1) if contains([segment], mpq(k, d)))
    assert contains([segment], simplest_in(segment))
    assert simplest_in(segment).denominator == next(inside).denominator


@pytest.mark.parametrize(
    ("slope", "constant", "text"),
    [
        ("0", "1/2", "1/2"),
        ("1", "0", "t"),
        ("-3/4", "0", "-3t/4"),
        ("1", "-1/10", "t - 1/10"),
        ("-1/2", "1/2", "(1 - t)/2"),
        ("2/3", "1/4", "2t/3 + 1/4"),
    ],
)
def test_formulas_in_t(slope, constant, text):
    assert formula(Linear(Fraction(slope), Fraction(constant))) == text


def test_the_textbook_proof_of_two_is_one_short_paragraph(textbook):
    assert (textbook.adaptive.bound, len(textbook.adaptive.steps)) == (2, 1)
    assert textbook.bound < 2 and "so the facility stays at t" in str(textbook)
    latex = formats.as_text(textbook, ".tex")
    assert "\n\n" not in latex and len(latex.split()) < 120
    confirm_adaptive(textbook.to_dict())


def test_the_fixed_set_is_shown_if_it_is_stronger():
    weaker = copy.deepcopy(SAVED)
    weaker["adaptive"]["bound"] = "101/100"
    assert "Let t be" in str(result_from_dict(SAVED)) and "Let t be" not in str(result_from_dict(weaker))


def test_with_public_locations_nothing_adapts():
    assert lower_bound(private="group", budget=200).to_dict()["adaptive"] is None


@needs_latex
def test_latex_and_the_figure(folder):
    result = result_from_dict(SAVED)
    assert compile_latex(formats.as_text(result, ".tex"), folder).count("Case") == 2
    assert faults(result) == []


def test_the_sample_replays():
    assert adversary.verify(SAMPLE)
    confirm_adaptive(SAVED)


def with_one_change(data):
    """Copies of JSON data, in each of which one number or truth value is another."""
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            for changed in with_one_change(value):
                yield {**data, key: changed} if isinstance(data, dict) else [*data[:key], changed, *data[key + 1 :]]
    elif isinstance(data, bool):
        yield not data
    elif isinstance(data, int):
        yield data + 1
    elif isinstance(data, str) and data[-1].isdigit():
        yield str(Fraction(data) + Fraction(1, 1000))


def is_rejected(saved):
    try:
        return not adversary.verify(saved)
    except InputError:
        return True


def test_an_argument_with_one_number_changed_is_rejected():
    changed = list(with_one_change(SAVED["adaptive"]))
    assert len(changed) > 60
    assert [each for each in changed if not is_rejected({**SAVED, "adaptive": each})] == []


@pytest.mark.parametrize(
    "tamper",
    [
        lambda saved: saved["adaptive"]["steps"].pop(),
        lambda saved: saved["adaptive"]["steps"].clear(),
        lambda saved: saved["adaptive"]["steps"][0].update(changes="weight"),
        lambda saved: saved["adaptive"]["steps"][0].update(agent=-1),
        lambda saved: saved["question"].update(private="group"),
    ],
)
def test_an_argument_with_a_gap_or_a_forbidden_lie_is_rejected(tamper):
    tamper(saved := copy.deepcopy(SAVED))
    assert any(problem.startswith("adaptive") for problem in adversary.verify(saved).problems)


def runs(script):
    return subprocess.run([sys.executable, "-I", "-S", "-c", script], capture_output=True, check=False).returncode == 0


@pytest.mark.parametrize(
    ("name", "edits"),
    [
        (SAMPLE.name, [("bound='2'", "bound='2001/1000'"), ("[t, ", "[t + Exact('1/100'), "), ("['location']", "[]")]),
        ("lower-bound-1.json", [("bound='14/9'", "bound='1401/900'"), ("['group']", "['location']")]),
    ],
)
def test_the_script_confirms_the_bound_and_fails_if_it_is_changed(name, edits):
    script = export(SAMPLES / name)
    assert runs(script)
    for old, new in edits:
        assert old in script and not runs(script.replace(old, new))


def weighted_distance(profile, agent, y):
    return profile.attributes["weight"][agent] * distance(profile, agent, y)


@pytest.mark.parametrize(
    ("model", "options", "least", "most"),
    [
        (Model(cost=distance, space=Interval(-2, 3)), {}, 2, 2),
        (Model(cost=distance, feasible=lambda p, y: y <= 1 / 4 or y >= 3 / 4), {}, "4/3", 3),
        (
            Model(cost=distance, candidates=lambda p: [0, 1]),
            {"objective": "social", "agents": 3, "budget": 600},
            "5/4",
            3,
        ),
        (Model(cost=lambda p, i, y: distance(p, i, [0, 1 / 2, 1][y]), outcome=Choice(0, 1, 2)), {}, "3/2", 3),
        (Model(cost=lambda p, i, y: p.space.distance(p.locations[i], y), space=Cycle()), {}, "3/2", 2),
        (
            Model(cost=weighted_distance, attributes={"weight": Choice(1, 2)}),
            {"objective": "social", "private": "location,weight", "budget": 600},
            2,
            2,
        ),
    ],
)
def test_other_domains(model, options, least, most):
    """`most` is the ratio of a dictator, or of a median that is moved to the nearest allowed place."""
    found = lower_bound(model=model, **TWO_AGENTS | options)
    assert Fraction(least) <= best_bound(found) <= most
    assert adversary.verify(found, model=model)


def test_a_chain_may_gather_all_agents_at_one_point_of_the_cycle():
    clockwise = Model(cost=lambda p, i, y: (y - p.locations[i]) % 1, space=Cycle())
    found = lower_bound(model=clockwise, **TWO_AGENTS)
    assert found.bound == 1  # With two agents, an optimal location is strategyproof here.


def test_a_private_attribute_alone_links_profiles():
    model = Model(cost=weighted_distance, attributes={"weight": Choice(1, 3)})
    found = lower_bound(model=model, private="weight", agents=2, groups=1, budget=200)
    assert found.bound == 2 and "can report weight = " in str(found)
    assert adversary.verify(found, model=model)


def test_a_cost_that_is_not_affine_in_t_gets_no_false_argument():
    model = Model(cost=lambda p, i, y: (1 + p.locations[i]) * distance(p, i, y))
    found = lower_bound(model=model, **TWO_AGENTS)
    assert found.bound > 1 and adversary.verify(found, model=model)
    assert found.adaptive is None or not any(x.slope for step in found.adaptive.steps for x in step.locations)


@pytest.mark.parametrize(
    ("keywords", "options", "message"),
    [
        ({"space": Line()}, {}, "cannot serve the space"),
        ({"outcome": Choice("near", "far")}, {}, "cannot serve the outcome"),
        ({"feasible": lambda p, y: y > 2}, {}, "allows no outcome"),
        ({"candidates": lambda p: [0, 1]}, {"at_agent": True}, "--at-agent does not go with"),
    ],
)
def test_refusals(keywords, options, message):
    with pytest.raises(InputError, match=message):
        lower_bound(model=Model(cost=distance, **keywords), budget=50, **options)


def test_the_users_own_profiles_are_enough_without_a_search():
    found = lower_bound(objective="max", private="group", start=SAMPLES / "lower-bound-1.json", budget=1)
    assert found.bound == Fraction(14, 9)


def test_an_adaptive_argument_starts_from_the_users_profile():
    found = lower_bound(model="obnoxious", private="location", start="1/3, 2/3", agents=2, groups=1, budget=400)
    assert (str(found.adaptive.profile), found.adaptive.bound) == ("1/3, 2/3", 2)


def test_a_claim_is_proved_remembered_and_replayed(folder):
    claims = folder / "claims.toml"
    text = (
        'mechanism = "mid"\nobjective = "max"\nagents = 2\nbudget = 300\n[[claim]]\nname = "two"\nlower_bound = "2"\n'
    )
    claims.write_text(text + 'private = "location"')
    [first] = adversary.check(claims).claims
    assert (first.verdict, first.remembered) == ("proved", False)
    again = adversary.check(claims, quick=True)
    assert (again.claims[0].verdict, again.claims[0].remembered) == ("proved", True)
    saved = again.to_dict()
    assert adversary.verify(saved)
    saved["claims"][0]["question"]["lower_bound"] = "201/100"
    assert not adversary.verify(saved)
    claims.write_text(text + 'private = "group"')
    assert adversary.check(claims, quick=True).claims[0].verdict == "not_reached"


@pytest.mark.parametrize(
    ("keywords", "verdict"),
    [
        ({"lower_bound": "sqrt(5)", "budget": 200}, "not_reached"),
        ({"lower_bound": 3, "time": 1e-6}, "not_searched"),
        ({"lower_bound": "3/2", "randomized": True}, "proved"),
        ({"lower_bound": "2", "randomized": True, "budget": 500}, "not_reached"),
    ],
)
def test_verdicts_on_a_claimed_bound(keywords, verdict):
    checked = adversary.check(Claim(model="classic", objective="max", private="location", agents=2, **keywords))
    assert checked.claims[0].verdict == verdict and adversary.verify(checked)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"lower_bound": "2-1/m", "groups": "1..2"}, "one number for `groups`"),
        ({"lower_bound": 2, "mechanism": "mid"}, "does not go with lower_bound"),
        ({"lower_bound": 2, "max_profiles": 0}, "`max_profiles`"),
        ({"at_most": 2, "mechanism": "mid", "randomized": True}, "does not go with at_most"),
    ],
)
def test_bad_claims(keywords, message):
    with pytest.raises(InputError, match=message):
        adversary.check(Claim(**keywords))


def test_the_sample_of_a_claim_replays():
    assert adversary.verify(SAMPLES / "check-lower-bound-1.json")
