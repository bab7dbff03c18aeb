"""The parts of a lower bound against brute force, users' own models, bad input, and saved results."""

import copy
import json
import math
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import adversary
from adversary import FunctionError, InputError, Model, lower_bound
from adversary._cli.main import main
from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile
from adversary._features.lower_bound.result import LowerBoundOptions
from adversary._features.lower_bound.verb import DEFAULT_PROFILES, problem_of
from adversary._lower import families
from adversary._lower.curves.cost_curves import cost_curves, traced_curves
from adversary._lower.graphs.graph_bound import GraphBound
from adversary._lower.graphs.solver import GraphSolver
from adversary._lower.graphs.task import BoundTask
from adversary._lower.regions import contains
from adversary._lower.search import BoundSearch
from adversary._numbers.rationals import to_fraction
from adversary._questions.scope import read_scope
from adversary._questions.subject import read_setting
from adversary._results import formats
from adversary._results.encoding import encode_fields
from adversary._results.loading import result_from_dict
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from tests.cases.lower_bounds import can_beat, confirm
from tests.figure_checks import compile_latex, faults, needs_latex

SAMPLE = Path(__file__).parents[1] / "samples" / "lower-bound-1.json"
SAVED = json.loads(SAMPLE.read_text())
MODELS = st.sampled_from(["congested", "cross-congested", "classic", "obnoxious", "utility"])
LINEAR = st.sampled_from(["social", "max", "min"])
RATIOS = st.fractions(Fraction(9, 8), 3, max_denominator=8).map(mpq)
SMALL = {"agents": 2, "groups": 1, "private": "location", "budget": 300}


def read_problem(objective, model="congested", facilities=1, private="both", at_agent=False, agents=None, groups=None):
    """The engine's problem, and its question as a result saves it."""
    setting, record = read_setting(objective, model, facilities)
    question = LowerBoundOptions(
        setting=record.without_lottery(),
        scope=read_scope(agents, groups, None, None),
        private=private,
        at_agent=at_agent,
        max_profiles=DEFAULT_PROFILES,
    )
    return problem_of(question, setting), encode_fields(question)


def distance(profile, agent, y):
    return abs(y - profile.locations[agent])


@given(MODELS, st.sampled_from(["social", "max", "min", "sum-of-squares"]), RATIOS, st.integers())
def test_allowed_places_are_those_with_a_lower_ratio(model, objective, ratio, seed):
    problem, _ = read_problem(objective, model, agents="1..4")
    setting, profile = problem.setting, families.random_profile(problem, Random(seed))
    fast = cost_curves(setting, profile, False)
    traced = traced_curves(setting, profile, False, asks_the_code=True)
    region = fast.allowed(ratio)
    assert region == traced.allowed(ratio)
    assert fast.optimum == setting.exact_judgement(profile, ((1, mpq(0)),), True)[0].optimum
    for y in {mpq(k, 24) for k in range(25)} | {x for part in region for x, _ in part if x.denominator < 10**6}:
        assert contains(region, y) == (setting.ratio(setting.value_at(profile, y), fast.optimum) < ratio)


@settings(max_examples=25)
@given(MODELS, LINEAR, st.sampled_from(["location", "group", "both"]), st.booleans(), st.integers())
def test_filter_and_solver_agree_with_an_independent_judge(model, objective, private, at_agent, seed):
    problem, question = read_problem(objective, model, 1, private, at_agent, "2..3", 2)
    rng = Random(seed)
    base = families.random_profile(problem, rng)
    graph = families.assignments(problem, base) if private == "group" else families.grid(problem, base, rng)
    profiles = (
        graph.profiles[:7] if graph else [exact_profile(Profile([0, 1], parameters=dict.fromkeys(base.parameters, 0)))]
    )
    bound, sharp = GraphSolver(problem, profiles).largest(mpq(1))
    assert sharp
    assert BoundTask(problem, 10**6, math.inf, Deadline()).measure(problem.graph(profiles)) <= bound
    data = [profile.to_dict() for profile in profiles]
    if 1 < bound < math.inf:
        assert not can_beat(question, data, to_fraction(bound))
    assert can_beat(question, data, to_fraction(min(bound, mpq(10**6))), or_equal=True) == (bound < math.inf)


def test_at_the_cap_an_indifferent_agent_does_not_gain():
    problem, _ = read_problem("social", private="group")
    chain = [(1, 1, 0, 0), (1, 0, 0, 0), (0, 0, 0, 0), (0, 0, 0, 1), (0, 0, 1, 1)]
    for alpha, bound in (("9/10", mpq(29, 20)), (1, 1)):
        profiles = [exact_profile(Profile([0, 0, 1, 1], groups, [0, alpha])) for groups in chain]
        assert GraphSolver(problem, profiles).largest(mpq(1)) == (bound, True)


def test_a_cost_that_jumps_keeps_its_open_ends():
    model = Model(cost=lambda profile, agent, y: 1 if distance(profile, agent, y) <= 1 / 4 else 2)
    setting = read_problem("max", model)[0].setting
    half = ((mpq(1, 4), 0), (mpq(1, 4), 0))
    assert cost_curves(setting, exact_profile(Profile([0, "1/2"])), False).allowed(mpq(2)) == [half]
    assert adversary.verify(lower_bound(model=model, objective="max", **SMALL), model=model)


def test_an_own_model_gives_what_the_built_in_one_does_and_its_poor_optimum_is_not_believed():
    model = Model(cost=distance, optimum=lambda profile, objective: 0)
    found = lower_bound(model=model, objective="max", **SMALL)
    assert 1 < found.bound < 2
    confirm(found.to_dict())


def test_a_quadratic_objective_has_steps_and_stays_below_the_median():
    found = lower_bound(model="classic", objective="sum-of-squares", **SMALL)
    assert 1 < found.bound <= 2
    assert found.steps and not found.sharp and adversary.verify(found)


def test_curved_costs_are_left_to_the_solver():
    model = Model(cost=lambda profile, agent, y: (y - profile.locations[agent]) ** 2)
    found = lower_bound(model=model, max_profiles=3, **SMALL)
    assert 1 < found.bound < 2
    assert found.steps is None and "The solver z3 finds" in str(found)
    assert faults(found) == []


def test_an_unbounded_ratio():
    found = lower_bound(model="utility", objective="min", at_agent=True, **SMALL)
    assert (found.bound, found.steps, found.allowed) == (math.inf, (), ((),))
    assert "has a finite ratio" in str(found) and adversary.verify(found)


@pytest.mark.parametrize(
    "options", [{"budget": 1}, {"budget": 500, "private": "location"}, {"agents": 1, "budget": 50}]
)
def test_nothing_found_is_a_bound_of_one(options):
    found = lower_bound(**options)
    assert (found.bound, len(found.profiles)) == (1, 1)
    assert found.evaluations <= options["budget"]
    assert "No lower bound above 1" in str(found) and adversary.verify(found)


def test_the_scope_is_kept():
    found = lower_bound(
        objective="max", private="group", agents=3, groups=2, alpha="0..1/2", max_profiles=3, budget=1500
    )
    assert found.bound > 1 and len(found.profiles) <= 3
    for profile in found.profiles:
        assert (len(profile.groups), len(profile.alphas)) == (3, 2)
        assert all(2 * a * max(profile.groups.count(j) - 1, 1) <= 1 for j, a in enumerate(profile.alphas))
    sized = lower_bound(objective="max", sizes="1,2", budget=300)
    assert {tuple(sorted(profile.groups)) for profile in sized.profiles} == {(0, 1, 1)}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"facilities": 2}, "one facility"),
        ({"agents": "2..1000"}, "at most 30 agents"),
        ({"max_profiles": 0}, "--max-profiles"),
        ({"at_agent": "yes"}, "true or false"),
        ({"private": "groups"}, "Did you mean 'group'"),
        ({"private": "group", "sizes": "1,2"}, "changes the sizes"),
        ({"model": Model(cost=lambda p, i, y: math.sqrt(distance(p, i, y)))}, "turned into a float"),
        ({"model": Model(cost=lambda p, i, y: min(y * y, 1 / 2))}, "curved terms"),
        ({"model": Model(cost=lambda p, i, y: y - 2)}, "can be negative"),
        ({"model": Model(cost=distance, valid=lambda p: False)}, "was valid"),
        ({"model": Model(cost=lambda p, i, y: y + hasattr(y, "tape"))}, "disagree"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        lower_bound(budget=50, **options)


def test_a_failing_model_is_the_users_error():
    with pytest.raises(FunctionError, match="IndexError"):
        lower_bound(model=Model(cost=lambda profile, agent, y: profile.locations[99]), budget=50)


def test_without_z3_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    for action in (lower_bound, lambda: adversary.verify(SAMPLE)):
        with pytest.raises(InputError, match=r"facility-adversary\[prove\]"):
            action()


def test_the_sample_of_format_1_replays():
    assert adversary.verify(SAMPLE)
    confirm(SAVED)


@pytest.mark.parametrize(
    "tamper",
    [
        lambda saved: saved.update(bound="1555556/1000000"),
        lambda saved: saved.update(bound="3/2"),
        lambda saved: saved["profiles"].pop(),
        lambda saved: saved["profiles"].clear(),
        lambda saved: saved["profiles"].append(saved["profiles"][0]),
        lambda saved: saved["profiles"][0].update(alphas=["1/2", "1/2"]),
        lambda saved: saved["question"].update(private="location"),
        lambda saved: saved["question"].update(agents="4"),
        lambda saved: saved["steps"].pop(),
        lambda saved: saved["steps"][0].update(agent=1),
        lambda saved: saved["steps"][0].update(value="1/3"),
        lambda saved: saved["steps"][0].update(truth=99),
        lambda saved: saved["allowed"][0][0].update(low_included=True),
    ],
)
def test_a_changed_result_does_not_replay(tamper):
    tamper(saved := copy.deepcopy(SAVED))
    assert adversary.verify(saved).problems


@needs_latex
def test_latex_and_the_figure(folder):
    at_agent = lower_bound(objective="max", at_agent=True, **SMALL)
    for result, ending in ((result_from_dict(SAVED), "leaves no place"), (at_agent, "is good enough")):
        assert ending in " ".join(compile_latex(formats.as_text(result, ".tex"), folder).split())
        assert faults(result) == []


def test_the_command_saves_resumes_and_repeats_itself(folder, capsys):
    words = "lower-bound --objective max --private location --agents 2 --budget 400 --jobs 1 --run-dir run --out"
    assert [main([*words.split(), name]) for name in ("a.json", "b.json")] == [0, 0]
    assert "so the facility stays at t" in capsys.readouterr().out
    first, second = (json.loads((folder / name).read_text()) for name in ("a.json", "b.json"))
    assert (first.pop("resumed_tasks"), second.pop("resumed_tasks")) == (0, 2)
    assert first == second
    assert main(["verify", "a.json"]) == 0


@pytest.mark.parametrize(
    ("first", "second", "is_taken_over"),
    [
        ({"p": 1}, {"p": 1}, True),
        ({"p": 2}, {"p": 2}, False),
        ({}, {}, False),
        ({"p": 1, "q": 0}, {"p": 1, "q": 0}, False),
        ({"p": 0}, {"p": 1}, False),
    ],
)
def test_a_journalled_bound_needs_shared_parameters_within_the_models_ranges(first, second, is_taken_over):
    problem, _ = read_problem("max", "prediction", private="location", at_agent=True, agents=2, groups=1)
    profiles = [Profile([0, 1], parameters=first), Profile([0, "1/2"], parameters=second)]
    recorded = GraphBound(mpq(9, 8), problem.graph(list(map(exact_profile, profiles))))
    loop = BoundSearch(problem, Effort(), Runner())
    loop.recall([{"evaluations": 1, "best": recorded.to_data()}])
    assert loop.recalled == (recorded if is_taken_over else None)
