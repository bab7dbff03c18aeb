"""Proofs in other spaces, with attributes, and with outcomes that have structure or constraints."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import pytest
from gmpy2 import mpq

import adversary
from adversary import InputError, Lottery, Model
from adversary._features.prove import verb
from adversary._prove.layouts import Symmetry, layouts
from adversary._prove.variables import LayoutVariables
from adversary._questions.lies import Lies
from adversary._questions.scope import read_scope
from adversary._questions.space import Space
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane
from tests.cases import settings
from tests.cases.settings import distance

pytest.importorskip("z3")

HALF = Fraction(1, 2)
LOLLIPOP = Graph([("a", "b", 1), ("b", "b", 1)])
# Each space with its points whose numbers are multiples of 1/2, up to 1.
GRIDS = {
    Interval(HALF, 1): [HALF, 1],
    Line(): [0, HALF, 1],
    Cycle(): [0, HALF],
    LOLLIPOP: [(0, 0), (0, HALF), (0, 1), (1, HALF)],
    Plane(1): list(itertools.product([0, HALF, 1], repeat=2)),
    Choice(0, 1, 3): [0, 1, 3],
}


@pytest.fixture(autouse=True)
def no_search(monkeypatch):
    """So that each verdict here is the prover's own."""
    monkeypatch.setattr(verb, "search_refutation", lambda *_: None)


def prove(mechanism, model, **options):
    return adversary.prove(mechanism, model=model, **{"agents": 2} | options)


def cases_on_grid(space):
    for layout in layouts(space, 2):
        variables = LayoutVariables(space, layout)
        for arrangement in variables.arrangements(Symmetry()):
            region = variables.region(arrangement.indices)
            for point in itertools.product((mpq(0), mpq(1, 2), mpq(1)), repeat=len(variables.names)):
                if all(condition.holds(point) for condition in region):
                    yield variables.case(arrangement, point, mpq)


@pytest.mark.parametrize("domain", GRIDS, ids=str)
def test_every_lie_is_in_exactly_one_arrangement(domain):
    space = Space(read_scope(2, 1), False, (), Lies("kind"), domain, (("kind", Choice("a", "b")),))
    found = Counter(
        (case.truth.locations, case.truth.attributes["kind"], case.after.attributes["kind"], case.liars)
        for case in cases_on_grid(space)
    )
    kinds = list(itertools.product("ab", repeat=2))
    every = itertools.product(itertools.product(GRIDS[domain], repeat=2), kinds, kinds, [(0,), (1,)])
    assert found == Counter(case for case in every if case[1][1 - case[3][0]] == case[2][1 - case[3][0]])


@pytest.mark.parametrize(
    ("mechanism", "model", "bound", "options"),
    [
        ("cand_left", "sites", "3", {"objective": "max"}),
        ("pcd", "cycle", "5/4", {"agents": 3}),
        ("median_right", "at_agents", "3/2", {"agents": 3}),
        ("middle", "limited", "2", {}),
        ("both_half", "fractional", "2", {}),
        ("wide_lrm", "line", "3/2", {"objective": "max"}),
        ("half", "classic", "2", {"objective": settings.envy}),
    ],
)
def test_a_tight_bound_is_proved_and_anything_lower_is_refuted(mechanism, model, bound, options):
    mechanism, model = getattr(settings, mechanism), getattr(settings, model)
    assert prove(mechanism, model, at_most=bound, **options).verdict == "proved"
    lower = prove(mechanism, model, at_most=f"{bound} - 1/10000", **options)
    assert (lower.verdict, lower.evidence) == ("refuted", "exact")
    assert Fraction(bound) - Fraction(1, 10000) < lower.ratio <= Fraction(bound)


def test_the_plane_with_the_max_norm():  # A saved proof in it is tested below.
    model = Model(cost=distance, space=Plane(math.inf))
    assert prove(settings.cm, model, objective="max", at_most=1.999).verdict == "refuted"


def test_an_assignment_is_part_of_the_outcome():
    assert prove(settings.innerpoint, settings.halls, strategyproof="location").verdict == "proved"
    lie = prove(lambda p: (0, 1, settings.halves(p)), settings.halls, strategyproof="location")
    assert (lie.verdict, lie.evidence) == ("refuted", "exact")


def test_only_a_private_attribute_is_lied_about():
    assert prove(settings.frac_opt, settings.fractional, strategyproof="location").verdict == "proved"
    assert prove(settings.frac_opt, settings.fractional, strategyproof="weight").verdict == "refuted"


def test_the_line_has_no_end():
    def far_out(p):
        return min(p.locations) if max(p.locations) > -(10**9) else 0

    proof = prove(far_out, settings.line, at_most=1)
    assert proof.verdict == "refuted"
    assert max(proof.witness.locations) <= -(10**9)


def test_an_outcome_that_is_allowed_only_at_a_tie_is_compared_with():
    model = Model(cost=distance, feasible=lambda p, y: y == 1 or 3 * y == p.locations[0] + p.locations[1] == 1)
    proof = prove(lambda p: 1, model, at_most=2)
    assert (proof.verdict, proof.evaluation.optimal_outcome) == ("refuted", Fraction(1, 3))


def test_an_outcome_that_is_not_allowed_on_one_profile_is_a_failure():
    def strays(p):
        return Fraction(1, 3) if sum(p.locations) == Fraction(5, 7) else settings.cand_left(p)

    with pytest.raises(adversary.FunctionError, match="do not allow"):
        prove(strays, settings.sites, at_most="inf")


def test_the_last_of_a_varying_number_of_candidates_is_compared_with():
    model = Model(cost=distance, candidates=lambda p: [0, 0, *(x for x in p.locations if x > Fraction(9, 10))])
    assert prove(lambda p: 0, model, at_most=100).verdict == "refuted"


def test_what_cannot_be_served_is_refused_by_name():
    with pytest.raises(InputError, match="does not support the Euclidean plane"):
        prove(settings.cm, settings.plane, at_most=2)
    with pytest.raises(InputError, match="does not support the Euclidean plane"):
        adversary.worst_case(settings.cm, model=settings.plane, prove=True)
    huge = Model(cost=lambda p, i, y: 1, outcome=PerAgent(Choice(*range(1000))))
    assert "too many" in prove(lambda p: (0, 0, 0), huge, at_most=1, agents=3).reason


def test_a_saved_proof_and_its_queries(tmp_path):
    import z3

    model = Model(cost=distance, space=Plane(math.inf), attributes={"größe": Interval(1, 2), "x0": Choice("a", 2.5)})
    proof = prove(settings.cm, model, at_most=3, agents=1, smtlib=tmp_path)
    queries = list(tmp_path.glob("*.smt2"))
    assert proof.verdict == "proved"
    assert queries
    for query in queries:
        solver = z3.Solver()
        solver.from_file(str(query))
        assert solver.check() == z3.unsat
    for bound, verdict in (("3", "proved"), ("2.9", "refuted")):
        file = settings.__file__
        saved = prove(f"{file}:cand_left", f"{file}:sites", at_most=bound, objective="max")
        saved.save(tmp_path / "proof.json")
        assert saved.verdict == verdict
        assert adversary.verify(tmp_path / "proof.json")


def random_rule(rng, points):
    """It draws a dictator or a fixed point, by the weights and by who is nearer to another fixed point."""
    pivot, fixed = rng.choice(points), rng.choice(points)
    chance = rng.choice([HALF, 1, 1])
    by_weight, goes_to_fixed = rng.random() < 0.5, rng.random() < 0.3

    def rule(p):
        first, second = p.attributes["weight"] if by_weight else [distance(p, i, pivot) for i in (0, 1)]
        chosen, other = p.locations if first >= second else p.locations[::-1]
        return Lottery([(chance, chosen), (1 - chance, fixed if goes_to_fixed else other)])

    return rule


def weighted_distance(p, i, y):
    return p.attributes["weight"][i] * distance(p, i, y)


@pytest.mark.parametrize("domain", [domain for domain in GRIDS if domain.dimension < 2], ids=str)  # The plane is slow.
def test_nothing_that_brute_force_refutes_is_proved(domain):
    points = GRIDS[domain]
    rule = random_rule(random.Random(str(domain)), points)
    model = Model(cost=weighted_distance, space=domain, attributes={"weight": Choice(1, 2)})
    agents = list(itertools.product(points, (1, 2)))

    def profile(pair):
        locations, weights = zip(*pair)
        return adversary.Profile(locations, attributes={"weight": weights}, space=domain)

    def expected_cost(truth, agent, reports):
        return sum(chance * weighted_distance(truth, agent, y) for chance, y in rule(profile(reports)))

    gap = gain = 0
    for pair in itertools.product(agents, repeat=2):
        truth = profile(pair)
        costs = [expected_cost(truth, agent, pair) for agent in (0, 1)]
        gap = max(gap, sum(costs) - min(sum(weighted_distance(truth, i, y) for i in (0, 1)) for y in points))
        for weight in (1, 2):
            gain = max(gain, costs[0] - expected_cost(truth, 0, [(pair[0][0], weight), pair[1]]))
            gain = max(gain, costs[1] - expected_cost(truth, 1, [pair[0], (pair[1][0], weight)]))
    assert prove(rule, model, at_most=gap - Fraction(1, 10**6), measure="gap").verdict == "refuted"
    assert prove(rule, model, strategyproof="weight").verdict == ("refuted" if gain else "proved")
