"""The built-in models with attributes or constraints, their mechanisms, and moving a model with --space."""

import dataclasses
import json
import math
import subprocess
import sys
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from gmpy2 import mpq

import mechanisms
from adversary import Claim, InputError, Model, check, evaluate, find_misreport, prove, sweep, verify, worst_case
from adversary._domains.profile import Profile
from adversary._features.export.verb import export
from adversary._features.listing.verb import listing
from adversary._models.builtin import MODELS
from adversary._models.builtin.moving import moved
from adversary._models.traits import Traits
from adversary._numbers.types import ZERO
from adversary.domains import Choice, Cycle, Graph, Interval, Line, Plane
from tests.unit.test_traits import GRID, any_place, costs, renumbered, valid_profiles

MULTI_GROUP = MODELS["multi-group"]
OVERLAP = "0 {also = (1,)}, 1/2 {also = ()} with α = 1/2 | 1 {also = ()} with α = 1/4"
NEEDS = "0 {needs = (0,)}, 1/2 {needs = (0, 1)}, 1 {needs = (1,)}, 1 {needs = (1,)}"

# A mechanism, its model, a profile, a space, and each agent's cost as worked out by hand.
INSTANCES = [
    ("weighted_median", "weighted", "0 {weight = 1}, 1/2 {weight = 3/2}, 1 {weight = 3}", None, "1 3/4 0"),
    ("best_pair", "optional", NEEDS, None, "0 1/2 0 0"),
    ("own_medians", "optional-sum", NEEDS, None, "0 1 0 0"),
    ("median_site", "candidate-sites", "0, 3/4, 1; a = 1; b = 1/4", None, "1 1/4 0"),
    ("leftmost_site", "candidate-sites", "0, 3/4, 1; a = 1; b = 1/4", None, "1/4 1/2 3/4"),
    ("innerpoint", "capacitated", "1, 0, 1/4, 1/2, 3/4", None, "1/4 1/2 1/4 0 0"),
    ("endpoint", "capacitated", "1, 0, 1/4, 3/4", None, "0 0 1/4 1/4"),
    ("multi_res", "multi-group", OVERLAP, None, "9/8 1/4 5/8"),
    ("multi_lof", "multi-group", OVERLAP, None, "1/4 1 5/4"),
    ("left", "congested", "0, 3/4 with α = 1", "cycle", "3/4 5/4"),
    ("left", "cross-congested", "0 | 3/4; beta = 1", "cycle", "3/4 5/4"),
    ("left", "utility", "0, 3/4", "cycle", "1 3/4"),
    ("left", "weighted", "-2 {weight = 1}, 5 {weight = 2}", "line", "0 14"),
    ("endpoint", "capacitated", "-4, 0, 3, 9", "line", "0 4 6 0"),
    ("left", "classic", "(0, 0), (1/2, 1)", Plane(1), "0 3/2"),
    ("left", "classic", "(0, 0), (0, 1)", "plane", "0 1"),
    ("left", "obnoxious", "(0, 1/2), (1, 2)", Graph([("a", "b", 1), ("a", "c", 2)]), "0 5/2"),
]


@pytest.mark.parametrize(("mechanism", "model", "profile", "space", "expected"), INSTANCES)
def test_an_instance_is_evaluated_verified_and_exported(mechanism, model, profile, space, expected, folder):
    saved = evaluate(mechanism, profile, model=model, space=space).to_dict()
    assert saved["costs"] == expected.split()
    assert verify(saved).ok
    (folder / "saved.json").write_text(json.dumps(saved))
    (folder / "script.py").write_text(export("saved.json"), encoding="utf-8")
    done = subprocess.run([sys.executable, "-I", "-S", "script.py"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("mechanism", "model", "objective", "agents", "ratio"),
    [
        ("med", "weighted", "social", 2, 3),
        ("weighted_median", "weighted", "social", 3, 1),
        ("median_site", "candidate-sites", "social", 2, 3),
        ("multi_res", "multi-group", "social", 3, 1),
    ],
)
def test_a_search_reaches_the_known_ratio(mechanism, model, objective, agents, ratio):
    assert worst_case(mechanism, model=model, objective=objective, agents=agents, budget=300, jobs=1).ratio == ratio


def test_a_false_weight_pays_against_the_weighted_median():
    assert find_misreport("weighted_median", model="weighted", private="weight", agents=2, budget=300, jobs=1).gain > 0


@pytest.mark.parametrize("agents", range(1, 6))
def test_each_facility_serves_at_most_half_rounded_up(agents):
    profile = Profile([0] * agents)
    for served_by in product((0, 1), repeat=agents):
        is_balanced = abs(agents - 2 * sum(served_by)) <= 1
        assert MODELS["capacitated"].feasible(profile, (0, 1, served_by)) == is_balanced
    assert MODELS["capacitated"].feasible(profile, mechanisms.innerpoint(profile))


def test_with_single_groups_it_is_the_congested_model():
    for profile, rng in valid_profiles(MODELS["congested"], 100):
        single = dataclasses.replace(profile, attributes={"also": [()] * len(profile.groups)})
        place = any_place(rng)
        assert MULTI_GROUP.valid(single)
        assert costs(MULTI_GROUP, single, place) == costs(MODELS["congested"], profile, place)
        assert mechanisms.multi_res(single) == mechanisms.res(profile)
        assert mechanisms.multi_lof(single) == mechanisms.lof(profile)


def test_several_groups_cost_and_are_valid_as_defined():
    rng = Random(0)
    verdicts = set()
    for _ in range(200):
        sets = [rng.sample(range(3), rng.randint(1, 3)) for _ in range(rng.randint(1, 4))]
        xs, alphas, y = rng.choices(GRID, k=len(sets)), rng.choices(GRID[:7], k=3), rng.choice(GRID)
        profile = Profile(xs, [s[0] for s in sets], alphas, attributes={"also": [tuple(sorted(s[1:])) for s in sets]})
        rivals = [[(j, k) for j in s for k in range(len(sets)) if k != i and j in sets[k]] for i, s in enumerate(sets)]
        crowding = [sum(alphas[j] * (1 - abs(y - xs[k])) for j, k in pairs) for pairs in rivals]
        assert costs(MULTI_GROUP, profile, y) == [abs(y - x) + extra for x, extra in zip(xs, crowding)]
        is_valid = all(sum(alphas[j] for j, _ in pairs) <= 1 for pairs in rivals)
        assert MULTI_GROUP.valid(profile) == is_valid
        verdicts.add(is_valid)
    assert verdicts == {True, False}


def test_an_agent_cannot_also_be_in_a_group_that_does_not_exist():
    with pytest.raises(InputError, match="valid"):
        evaluate("med", "0 {also = (2,)} | 1 {also = ()}", model="multi-group")


def test_a_proof_covers_the_alpha_of_a_group_that_is_nobodys_own():
    def spoilt(profile):
        is_shared = all(also == (1,) for also in profile.attributes["also"]) and 1 not in profile.groups
        return 1 if is_shared and profile.alphas[1] > 1 / 2 else mechanisms.multi_res(profile)

    assert prove(spoilt, model="multi-group", at_most=1, sizes=(2, 0), jobs=1).verdict == "refuted"


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if not model.extensions])
def test_a_moved_model_keeps_its_costs_and_only_the_traits_of_every_space(name):
    model = MODELS[name]
    on_cycle = moved(name, Cycle())
    assert on_cycle.traits == Traits(anonymous=True, non_negative=True) and on_cycle.optimum is None
    for profile, rng in valid_profiles(model):
        place = any_place(rng)
        assert costs(on_cycle, profile, place) == costs(model, profile, place)  # This profile is on [0, 1].
        wrapped = dataclasses.replace(profile, space=Cycle())
        other, order = renumbered(wrapped, rng)
        values = costs(on_cycle, wrapped, place)
        assert costs(on_cycle, other, place) == [values[i] for i in order] and min(values) >= 0


def test_several_facilities_in_the_plane_are_told_from_one_point():
    profile = Profile([(0, 0), (1, 1)], space=Plane(1))
    classic = moved("classic", Plane(1))
    assert costs(classic, profile, (0, 1)) == [1, 1]
    assert costs(classic, profile, ((0, 0), (1, 0))) == [0, 1]


def test_a_theorem_of_the_line_is_refuted_on_the_cycle():
    claim = {"mechanism": "med", "model": "classic", "at_most": 1, "agents": 3, "groups": 1}
    assert prove(**claim, space="cycle", jobs=1).verdict == "refuted"
    checked = check([Claim(**claim, budget=300), Claim(**claim, space=Cycle(), budget=300)], jobs=1)
    assert [verdict["verdict"] == "refuted" for verdict in checked.to_dict()["claims"]] == [False, True]
    assert verify(checked.to_dict()).ok


def test_lies_and_sweeps_are_moved_too():
    options = {"model": "classic", "space": "cycle", "agents": 3, "budget": 300, "jobs": 1}
    lie = find_misreport("med", private="location", **options)
    assert lie.gain > 0
    for result in (lie, sweep("med", **options)):
        assert result.to_dict()["question"]["space"] == {"kind": "cycle"}
        assert verify(result.to_dict()).ok


def test_a_space_from_a_file_is_saved_whole(cli, folder):
    (folder / "roads.py").write_text("from adversary.domains import Interval\nroad = Interval(-5, 5)\n")
    cli("evaluate", "left", "2, -5", "--model", "classic", "--space", "roads.py:road", "--out", "saved.json")
    (folder / "roads.py").unlink()
    assert verify("saved.json").ok


def test_the_unit_interval_moves_nothing():
    assert evaluate("med", "0, 1", space="interval").to_dict() == evaluate("med", "0, 1").to_dict()


@pytest.mark.parametrize(
    ("model", "space", "message"),
    [
        ("congested", "line", "--model classic"),
        ("utility", "plane", "can be negative"),
        ("multi-group", Interval(0, 2), "can be negative"),
        ("obnoxious", "line", "no optimum"),
        ("prediction", "plane", r"\(p\) are locations"),
        ("candidate-sites", "cycle", r"\(a, b\) are locations"),
        ("classic", Choice("north", "south"), "no distance"),
        ("classic", "cylce", "cycle"),
        ("classic", 3, "needs a domain"),
        (Model(cost=lambda profile, agent, y: 0), "cycle", "only the built-in"),
    ],
)
def test_a_move_without_meaning_is_refused(model, space, message):
    with pytest.raises(InputError, match=message):
        evaluate("left", "0", model=model, space=space)


def test_diameters():
    spaces = [Interval(-1, 2), Cycle(), Line(), Plane(1), Plane(math.inf), Choice(3, 0, 7)]
    assert [space.diameter for space in spaces] == [3, Fraction(1, 2), math.inf, 2, 1, 7]


@pytest.mark.parametrize("seed", range(10))
def test_a_graphs_diameter_is_the_largest_distance_on_a_grid(seed):
    rng = Random(seed)
    ends = [(rng.randrange(v), v) for v in range(1, 4)] + [rng.sample(range(4), 2) for _ in range(seed % 3)]
    graph = Graph([(u, v, rng.randint(1, 3)) for u, v in ends])
    steps = [
        (index, mpq(k, 4 * edge.length)) for index, edge in enumerate(graph.edges) for k in range(4 * edge.length + 1)
    ]
    points = [graph.decode((index,), (share,), ZERO) for index, share in steps]
    assert graph.diameter == max(graph.distance(a, b) for a, b in combinations(points, 2))


def test_a_mechanism_without_recorded_claims_is_not_listed_as_manipulable():
    _, claims = str(listing()).split(" claimed\n")
    assert "innerpoint" not in claims
    assert "not strategyproof in location" in claims.split("\nmean ")[1].splitlines()[1]
