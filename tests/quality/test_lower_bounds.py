"""The search finds the known lower bounds, and never one that a strategyproof mechanism beats."""

from fractions import Fraction
from functools import cache
from itertools import permutations
from random import Random

import pytest
from gmpy2 import mpq

import adversary
from adversary._features.lower_bound.adaptive.spelling import confirmed
from adversary._lower.adaptive.strategy import Exploration
from adversary._lower.adaptive.task import AdaptiveTask
from adversary._paper.table.contenders import value_of
from adversary._paper.table.verb import paper_table
from adversary._questions.scope import read_scope
from adversary._results.encoding import encode_fields
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary.domains import Choice
from mechanisms import golden
from mechanisms._published import LITERATURE_TRUTHFULNESS, PAPER_TRUTHFULNESS
from tests.cases.lower_bounds import confirm, confirm_adaptive, profiles_for
from tests.unit.test_lower_bound import read_problem


@pytest.mark.parametrize(
    ("objective", "private", "at_agent", "target", "upper"),
    [
        ("max", "group", False, "14/9", "14/9"),
        ("social", "group", False, "1.49", "1.619"),
        ("social", "group", True, "1.99", "2"),
        ("max", "location", False, "1.9", "17/8"),
    ],
)
def test_reaches_the_known_bounds(objective, private, at_agent, target, upper):
    found = adversary.lower_bound(objective=objective, private=private, at_agent=at_agent, target=target)
    assert Fraction(target) <= found.bound <= Fraction(upper)
    assert found.sharp and found.minimal and not found.steps[-1].left
    confirm(found.to_dict())
    if target == "14/9":
        assert [len(profile.locations) for profile in found.profiles] == [3, 3, 3]


def test_eight_agents_pass_three_halves_when_both_are_private():
    found = adversary.lower_bound(agents=8, target="1.505")
    assert Fraction("1.505") <= found.bound <= Fraction(8, 5)
    assert adversary.verify(found)


@pytest.mark.parametrize(
    ("objective", "private", "agents", "target", "upper", "most_steps"),
    [
        ("max", "location", None, "2", "2", 3),
        ("social", "both", 8, "1.599", "8/5", 8),
        ("max", "both", 4, "2.04", "2.0456", 10),
    ],
)
def test_adaptive_arguments_reach_the_known_bounds(objective, private, agents, target, upper, most_steps):
    """The adaptive search runs alone here, since the search for a fixed set would use up its whole budget."""
    problem, question = read_problem(objective, private=private, agents=agents)
    task = AdaptiveTask(problem, None, 60_000, mpq(Fraction(target)), Deadline())
    Exploration(task, Random(0)).run([])
    found = confirmed(problem, task.leader)
    assert Fraction(target) <= found.bound <= Fraction(upper) and len(found.steps) <= most_steps
    confirm_adaptive({"question": question, "adaptive": encode_fields(found)})


def test_a_median_with_phantoms_beats_the_papers_lower_bound_of_two():
    assert adversary.prove(golden, strategyproof="both", agents=3, groups=2).verdict == "proved"
    assert adversary.prove(golden, at_most="3/2", agents=3, groups=2).verdict == "proved"
    worst = adversary.worst_case(golden, agents="4..8", budget=4_000)
    assert worst.ratio == Fraction(8, 5)


@cache
def quick(model, objective, private):
    return adversary.lower_bound(model=model, objective=objective, private=private, agents="2..4", budget=1_500)


TRUTHFUL = [
    (claim.mechanism, claim.model, claim.private, objective)
    for claim in (*PAPER_TRUTHFULNESS, *LITERATURE_TRUTHFULNESS)
    if claim.strategyproof and claim.facilities == 1 and claim.mechanism not in ("left_right_middle", "random_dictator")
    for objective in ("social", "min" if claim.model == "obnoxious" else "max")
]


@pytest.mark.parametrize(("mechanism", "model", "private", "objective"), TRUTHFUL)
def test_no_strategyproof_mechanism_beats_a_bound_on_its_profiles(mechanism, model, private, objective):
    found = quick(model, objective, private)
    assert_reaches_the_bounds(mechanism, found, model=model, objective=objective)


def assert_reaches_the_bounds(mechanism, found, **setting):
    """On the fixed set, and on the profiles that the adaptive argument has for the mechanism's own first outcome."""

    def worst(profiles):
        return max(adversary.evaluate(mechanism, profile, **setting).ratio for profile in profiles)

    assert worst(found.profiles) >= found.bound
    if found.adaptive is not None:
        t = Fraction(adversary.evaluate(mechanism, found.adaptive.profile, **setting).to_dict()["outcome"])
        profiles = [adversary.Profile(**data) for data in profiles_for(found.to_dict()["adaptive"], t)]
        assert worst(profiles) >= found.adaptive.bound


@pytest.mark.parametrize("seed", range(4))
def test_no_median_with_phantoms_beats_a_bound_in_a_random_model(seed):
    """Each cost rises with the distance, at slopes that depend on the side and on a private kind of agent."""
    rng = Random(seed)
    slopes = [[rng.randint(1, 4) for _ in range(3)] for _ in range(2)]
    low, high = Fraction(rng.randint(0, 2), 8), Fraction(rng.randint(6, 8), 8)

    def cost(profile, agent, y):
        left, right, far = slopes[profile.attributes["kind"][agent]]
        x = profile.locations[agent]
        return max(left * (x - y), right * (y - x)) + far * max(0, abs(y - x) - Fraction(1, 3))

    model = adversary.Model(cost=cost, attributes={"kind": Choice(0, 1)}, feasible=lambda profile, y: low <= y <= high)
    setting = {"model": model, "objective": rng.choice(["social", "max"])}
    found = adversary.lower_bound(private="location,kind", agents=2, groups=1, budget=400, seed=seed, **setting)
    assert found.bound > 1
    for phantom in (low, (low + high) / 2, high):

        def median(profile, phantom=phantom):
            return min(high, max(low, sorted([*profile.locations, phantom])[1]))

        assert_reaches_the_bounds(median, found, **setting)


@pytest.mark.parametrize(
    ("model", "objective", "least"),
    [
        ("classic", "max", "3/2"),
        ("prediction", "max", "3/2"),
        ("obnoxious", "social", "3/2"),
        ("utility", "min", "5/4"),
        ("cross-congested", "max", "5/4"),
    ],
)
def test_other_models(model, objective, least):
    found = quick(model, objective, "location")
    assert found.bound >= Fraction(least)
    assert all(a.parameters == b.parameters for a, b in permutations(found.profiles, 2))
    confirm(found.to_dict())


def test_the_papers_table():
    table = paper_table([], read_scope("2..3", 1), Effort(budget=50), Runner())
    cells = {(cell.objective, cell.private, cell.at_agent): cell for cell in table.cells}
    assert [cell.published_upper for cell in table.cells] == ["1", "2", "2", "2", "17/8", "(29+20*sqrt(10))/54", "3"]
    assert cells["max", "group", False].title == "Mid-M"
    assert all(cell.lower.bound <= value_of(cell.upper) for cell in (*table.cells, *table.randomized_cells))
    assert [cell.title for cell in table.cells if cell.for_every_n] == ["Med-M", "Mid-M", "clamp"]
    assert "random_squares  n = 2, 3 *" in str(table)


@pytest.mark.parametrize(
    ("objective", "private", "agents", "target", "upper"),
    [("social", "group", 4, "1.499", "3/2"), ("max", "group", 3, "18/13", "14/9"), ("max", "both", 2, "1.65", "2.05")],
)
def test_reaches_the_known_bounds_for_lotteries(objective, private, agents, target, upper):
    options = {"objective": objective, "private": private, "agents": agents, "groups": 2}
    found = adversary.lower_bound(randomized=True, target=target, **options)
    assert Fraction(target) <= found.bound <= Fraction(upper)
    assert found.sharp and adversary.verify(found).ok
