"""Each domain's distance and encoding, against plain versions."""

import json
import math
from fractions import Fraction
from itertools import pairwise, product

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from adversary import InputError
from adversary._domains.spaces.domain import NotAnElement
from adversary._domains.spaces.element import element_data, map_numbers, numbers_of
from adversary._domains.spaces.product import as_domain
from adversary._domains.spaces.saved import domain_from_dict
from adversary._numbers.exact import exact_value, lift
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane

TRIANGLE = Graph([("a", "b", 1), ("b", "c", 0.5), ("c", "a", 3), ("c", "c", 1), ("c", 4, "1/3")])
METRIC = [Interval(), Interval(-2, "7/3"), Line(), Cycle(), TRIANGLE, Plane(1), Plane(math.inf), Choice(0, 0.25, 1)]
HALLS = as_domain((Cycle(), TRIANGLE, PerAgent(Choice(0, 1))), "outcome")
ALL = [*METRIC, Plane(), Choice("left", None, True), Choice((0,), (0, 1), ()), Choice((0, 0), (1, 0.5))]
ALL.append(HALLS.for_agents(3))
quick = settings(max_examples=15)


def elements(domain, grid=12):
    choices = st.tuples(*(st.integers(0, count - 1) for count in domain.options))
    coordinates = st.tuples(*[st.integers(0, grid).map(lambda k: mpq(k, grid))] * domain.dimension)
    return st.builds(domain.decode, choices, coordinates, st.just(mpq(0)))


@pytest.mark.parametrize("domain", ALL, ids=str)
@quick
@given(data=st.data())
def test_an_element_survives_encoding_and_json(domain, data):
    element = data.draw(elements(domain))
    choices, coordinates = domain.encode(element)
    assert domain.decode(choices, coordinates, mpq(0)) == element
    in_floats = domain.decode(choices, [float(x) for x in coordinates], 0.0)
    assert list(numbers_of(in_floats)) == pytest.approx([float(x) for x in numbers_of(element)], abs=1e-9)
    assert domain.parse(json.loads(json.dumps(element_data(element)))) == element
    assert all(domain.parse(simple) == simple != element for simple in domain.simpler(element))
    assert set(domain.neighbours(choices)) <= set(domain.all_choices()) - {choices}


@pytest.mark.parametrize("domain", [*ALL, HALLS], ids=str)
def test_a_domain_survives_json(domain):
    saved = json.loads(json.dumps(domain.to_dict()))
    assert domain_from_dict(saved) == domain
    assert domain_from_dict(saved).to_dict() == saved


@pytest.mark.parametrize("domain", METRIC, ids=str)
@quick
@given(data=st.data())
def test_a_distance_is_a_metric_in_every_type_of_number(domain, data):
    a, b, c = (data.draw(elements(domain)) for _ in range(3))
    far = domain.distance(a, b)
    assert far == domain.distance(b, a) <= domain.distance(a, c) + domain.distance(c, b)
    assert (far == 0) == (a == b)
    assert domain.distance(map_numbers(a, float), map_numbers(b, float)) == pytest.approx(float(far))
    assert exact_value(domain.distance(map_numbers(a, lift), map_numbers(b, lift))) == far


@given(st.fractions(0, 2), st.fractions(0, 1))
def test_the_cycles_distance_is_the_least_over_all_turns(a, b):
    assert Cycle().distance(a, b) == min(abs(a - b + turn) for turn in range(-3, 4))


@pytest.mark.parametrize(("norm", "far"), [(1, 0.7), (2, 0.5), (math.inf, 0.4)])
def test_the_planes_distance_is_its_norm(norm, far):
    assert Plane(norm).distance((0.1, 0.9), (0.4, 0.5)) == pytest.approx(far)


@quick
@given(data=st.data())
def test_a_graphs_distance_is_the_number_of_unit_steps(data):
    lengths = st.integers(1, 4)
    tree = [(data.draw(st.integers(0, v - 1)), v, data.draw(lengths)) for v in range(1, 4)]
    edges = tree + data.draw(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3), lengths), max_size=3))
    stops = [[u, *((e, k) for k in range(1, length)), v] for e, (u, v, length) in enumerate(edges)]
    nodes = {node for row in stops for node in row}
    steps = {(p, q): 0 if p == q else math.inf for p in nodes for q in nodes}
    for row in stops:
        for p, q in pairwise(row):
            steps[p, q] = steps[q, p] = min(steps[p, q], 1)
    for via, p, q in product(nodes, repeat=3):
        steps[p, q] = min(steps[p, q], steps[p, via] + steps[via, q])
    points = [((e, k), node) for e, row in enumerate(stops) for k, node in enumerate(row)]
    graph = Graph(edges)
    for (a, p), (b, q) in product(points, repeat=2):
        assert graph.distance(a, b) == steps[p, q]
        assert (graph.parse(a) == graph.parse(b)) == (p == q)


def test_a_finite_domain_lists_each_element_once():
    domain = as_domain((Choice("a", "b"), PerAgent(Choice(0, 1, 2))), "outcome").for_agents(2)
    assert set(domain.elements(0.0)) == set(product("ab", product(range(3), repeat=2)))
    assert domain.size == 18


def test_ints_stay_ints_unless_they_stand_beside_fractions():
    assert type(Choice(0, 1).parse("1")) is int
    assert type(Choice(0, 0.5, 1).parse(1)) is mpq
    assert [type(x) for x in Choice((0, 0), (1, 0.5)).values[0]] == [int, Fraction]


@pytest.mark.parametrize(
    ("domain", "raw", "cause"),
    [
        (Interval(1, 3), 0.5, r"not in \[1, 3\]"),
        (Line(), math.inf, "not a number"),
        (Cycle(), -0.25, "not on the cycle"),
        (Plane(), 0.5, "not a point"),
        (TRIANGLE, (5, 0), "no edge 5"),
        (TRIANGLE, (1, 0.75), "length 1/2"),
        (Choice("a", (0, 1)), (1, 0), "not one of"),
        (HALLS.for_agents(2), (0, (0, 0), (1,)), "length 2"),
    ],
)
def test_a_value_outside_a_domain_is_refused(domain, raw, cause):
    with pytest.raises(NotAnElement, match=cause):
        domain.parse(raw)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Interval(1, 1), "low < high"),
        (lambda: Interval(0, math.inf), r"use Line\(\)"),
        (lambda: Plane(3), "1, 2 or math.inf"),
        (lambda: Choice(), "empty"),
        (lambda: Choice([0, 1]), "one by one"),
        (lambda: Choice(1, 1.0), "twice"),
        (lambda: Choice("1/2"), "reads as a number"),
        (lambda: Choice({1}), "tuples of them"),
        (lambda: Choice(*range(1001)), "at most 1,000"),
        (lambda: Graph([]), "from 1 to 200"),
        (lambda: Graph([(0, 1)]), r"\(u, v, length\)"),
        (lambda: Graph([(0, 1, 0)]), "above 0"),
        (lambda: Graph([(0, 1, 1), (2, 3, 1)]), "not connected: no path leads from 0 to 2"),
        (lambda: PerAgent(Cycle), "not its class"),
    ],
)
def test_a_malformed_domain_names_the_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
