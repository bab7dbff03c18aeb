"""The optimum in each domain of outcomes, against a brute force over a grid that holds an optimal outcome."""

import math
from fractions import Fraction as F
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adversary import FunctionError, Model, Profile, evaluate
from adversary._domains.outcome import map_place
from adversary._domains.profile import convert
from adversary._models.estimator import Estimator
from adversary._models.objectives import OBJECTIVES
from adversary._questions.candidate import Case
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import Scope
from adversary._questions.subject import read_setting, read_subject
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane


def grid(steps, low=0, high=1):
    return [F(k, steps) for k in range(low * steps, high * steps + 1)]


def on_edges(graph, steps):
    return [(index, t) for index, edge in enumerate(graph.edges) for t in grid(steps, 0, edge.length)]


def distance(profile, i, y):
    return profile.space.distance(profile.locations[i], y)


def nearest(profile, i, y):
    return min(distance(profile, i, facility) for facility in y)


def to_both(profile, i, y):
    return sum(distance(profile, i, facility) for facility in y)


def within_reach(profile, i, y):
    return distance(profile, i, y) if y >= F(2, 7) else math.inf


class Example(NamedTuple):
    model: Model
    locations: list  # where agents may be
    outcomes: list  # the grid
    sizes: tuple = (1, 2, 3, 4)
    is_complete: bool = False


STAR = Graph([(0, 1, 1), (0, 2, 2), (3, 0, 1)])
LOOPS = Graph([(0, 1, 1), (1, 2, 1), (2, 0, 1), (2, 3, 2), (3, 0, 1), (3, 4, 1)])
PAIR = (Interval(), Interval())
PAIRS = list(product(grid(12), repeat=2))
NODES = Choice(*range(6))
EXAMPLES = {
    "interval": Example(Model(cost=distance, space=Interval(-2, 3)), grid(2, -2, 3), grid(4, -2, 3)),
    "line": Example(Model(cost=distance, space=Line()), grid(1, -9, 9), grid(2, -9, 9)),
    "cycle": Example(Model(cost=distance, space=Cycle()), grid(12)[:-1], grid(24)[:-1]),
    "obnoxious cycle": Example(Model(utility=distance, space=Cycle()), grid(12)[:-1], grid(24)[:-1]),
    "tree": Example(Model(cost=distance, space=STAR), on_edges(STAR, 3), on_edges(STAR, 6)),
    "graph": Example(Model(cost=distance, space=LOOPS), on_edges(LOOPS, 2), on_edges(LOOPS, 4)),
    "two on a tree": Example(
        Model(cost=nearest, space=STAR, outcome=(STAR, STAR)),
        on_edges(STAR, 1),
        list(product(on_edges(STAR, 2), repeat=2)),
    ),
    "manhattan": Example(Model(cost=distance, space=Plane(1)), list(product(grid(6), repeat=2)), PAIRS),
    "max norm": Example(Model(cost=distance, space=Plane(math.inf)), list(product(grid(6), repeat=2)), PAIRS),
    "nodes": Example(
        Model(cost=to_both, space=NODES, outcome=(NODES, NODES), feasible=lambda p, y: y[0] != y[1]),
        list(range(6)),
        list(permutations(range(6), 2)),
        is_complete=True,
    ),
    "which and where": Example(
        Model(
            cost=lambda p, i, y: distance(p, i, y[1]) if y[0] == "ab"[i % 2] else F(1, 2),
            outcome=(Choice("a", "b"), Interval()),
        ),
        grid(6),
        list(product("ab", grid(12))),
    ),
    "each its own": Example(Model(cost=lambda p, i, y: distance(p, i, y[i % 2]), outcome=PAIR), grid(6), PAIRS),
    "capacities": Example(
        Model(
            cost=lambda p, i, y: distance(p, i, y[y[2][i]]),
            outcome=(*PAIR, PerAgent(Choice(0, 1))),
            feasible=lambda p, y: sum(y[2]) == 2,
        ),
        grid(3),
        [(a, b, to) for a in grid(6) for b in grid(6) for to in dict.fromkeys(permutations((0, 0, 1, 1)))],
        sizes=(4,),
    ),
    "least distance": Example(
        Model(cost=to_both, outcome=PAIR, feasible=lambda p, y: abs(y[0] - y[1]) >= F(1, 3)),
        grid(6),
        [(a, b) for a, b in PAIRS if abs(a - b) >= F(1, 3)],
    ),
    "forbidden zone": Example(
        Model(cost=distance, feasible=lambda p, y: not F(2, 7) < y < F(5, 7)),
        grid(6),
        [y for y in grid(84) if not F(2, 7) < y < F(5, 7)],
    ),
    "infinite zone": Example(Model(cost=within_reach), grid(6), grid(84)),
    "candidates": Example(
        Model(cost=distance, candidates=lambda p: [F(1, 5), F(1, 2), 1], feasible=lambda p, y: y != F(1, 2)),
        grid(6),
        [F(1, 5), F(1)],
        is_complete=True,
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
@settings(max_examples=5)
@given(data=st.data())
def test_the_optimum_is_that_of_a_brute_force(name, data):
    model, locations, outcomes, sizes, is_complete = EXAMPLES[name]
    objective = data.draw(st.sampled_from(["social", "max" if model.cost else "min"]))
    n = data.draw(st.sampled_from(sizes))
    xs = data.draw(st.lists(st.sampled_from(locations), min_size=n, max_size=n))
    start = data.draw(st.sampled_from(outcomes))
    result = evaluate(lambda _: start, Profile(xs), model=model, objective=objective)

    def value(y):
        each = model.cost or model.utility
        return OBJECTIVES[objective](result.profile, [each(result.profile, i, y) for i in range(n)])

    best = (min if model.cost else max)(map(value, outcomes))
    assert (result.optimum, value(result.optimal_outcome), result.evidence) == (best, best, "exact")
    assert result.optimum_exact == is_complete
    assert model.feasible is None or model.feasible(result.profile, result.optimal_outcome)

    setting, _ = read_setting(objective, model, 1)
    quick = setting.judge(convert(result.profile, float), ((1.0, map_place(start, float)),))
    assert (quick.optimum - best) * setting.sense >= -1e-9
    if name not in ("two on a tree", "least distance"):  # where one descent may stop short
        assert quick.optimum == pytest.approx(best, abs=1e-6)


@settings(max_examples=4)
@given(st.lists(st.tuples(st.sampled_from(grid(5)), st.sampled_from(grid(5))), min_size=3, max_size=3))
def test_the_euclidean_optimum_is_fermats(points):
    a, b, c = sorted(math.dist(p, q) for p, q in combinations(points, 2))
    (x0, y0), (x1, y1), (x2, y2) = points
    area = abs((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) / 2
    is_at_a_corner = c * c >= a * a + b * b + a * b  # whose angle is 120° or more
    fermat = a + b if is_at_a_corner else math.sqrt((a * a + b * b + c * c) / 2 + 2 * math.sqrt(3) * area)
    result = evaluate(lambda _: (0, 0), Profile(points), model=Model(cost=distance, space=Plane()))
    assert float(result.optimum) == pytest.approx(fermat, abs=1e-10)


@pytest.mark.parametrize("objective", ["social", "max", "sum-of-squares"])
@settings(max_examples=25)
@given(st.lists(st.sampled_from(grid(12)), min_size=1, max_size=8), st.integers(2, 4))
def test_several_facilities_serve_the_best_runs(objective, xs, facilities):
    def least(run):
        centre = {"social": run[len(run) // 2], "max": (run[0] + run[-1]) / 2}.get(objective, sum(run) / len(run))
        return [x - centre if x > centre else centre - x for x in run]

    xs = sorted(xs)
    splits = [(0, *cuts, len(xs)) for cuts in combinations_with_replacement(range(len(xs)), facilities - 1)]
    costs = [[cost for a, b in pairwise(cuts) if a < b for cost in least(xs[a:b])] for cuts in splits]
    result = evaluate(lambda _: (0,) * facilities, Profile(xs), objective=objective, facilities=facilities)
    assert (result.optimum, result.optimum_exact) == (min(OBJECTIVES[objective](None, each) for each in costs), True)


def test_the_congested_social_cost_with_two_facilities_is_a_weighted_median():
    profile = Profile([0, F(1, 5), F(1, 2), F(3, 5), 1, 1], [0, 1, 0, 1, 1, 2], [F(9, 10), F(1, 4), 0])
    values = [evaluate(lambda _, y=y: y, profile, facilities=2) for y in combinations(set(profile.locations), 2)]
    assert (values[0].optimum, values[0].optimum_exact) == (min(result.value for result in values), True)


@pytest.mark.parametrize("objective", ["social", "max"])
@pytest.mark.parametrize("seats", [(4, 1), (1, 4), (3, 2), (2, 1, 2)])
def test_the_quick_optimum_puts_halls_of_unequal_size_in_any_order(seats, objective):
    halls = range(len(seats))
    model = Model(
        cost=lambda p, i, y: distance(p, i, y[0][y[1][i]]),
        outcome=((Interval(),) * len(seats), PerAgent(Choice(*halls))),
        feasible=lambda p, y: all(y[1].count(hall) <= seats[hall] for hall in halls),
    )
    setting, _ = read_setting(objective, model, 1)
    assignments = [to for to in product(halls, repeat=5) if model.feasible(None, (None, to))]
    rng = Random(0)

    def least(xs, to):
        served = [sorted(x for x, own in zip(xs, to) if own == hall) for hall in set(to)]
        if objective == "max":
            return max((run[-1] - run[0]) / 2 for run in served)
        return sum(abs(x - run[len(run) // 2]) for run in served for x in run)

    for _ in range(8):
        xs = [rng.random() for _ in range(5)]
        quick = setting.judge(Profile(xs, alphas=[0.0]), ((1.0, ((0.5,) * len(seats), assignments[0])),))
        assert quick.optimum == pytest.approx(min(least(xs, to) for to in assignments))


def rooted(profile, i, y):
    return math.sqrt(1 + distance(profile, i, y))


@pytest.mark.parametrize(
    "model",
    [
        Model(cost=rooted, feasible=lambda p, y: y > F(1, 3)),
        Model(cost=lambda p, i, y: rooted(p, i, y) if y > 1 / 3 else math.inf),
    ],
)
def test_a_comparison_found_on_floats_stays_on_the_right_side_of_an_open_border(model):
    result = evaluate(lambda _: 1, "0, 1/3", model=model)
    assert 0 < result.optimal_outcome - F(1, 3) < 1e-12
    assert float(sum(result.optimal_costs)) == pytest.approx(1 + math.sqrt(4 / 3)) == float(result.optimum)


def test_agents_who_look_alike_may_still_differ_by_their_number():
    model = Model(cost=lambda p, i, y: distance(p, i, y) * (3 if i == 0 else F(1, 20) if i < 19 else 6))
    result = evaluate(lambda _: 0, Profile([F(0)] * 19 + [F(1)]), model=model)
    assert (result.optimal_outcome, result.optimum) == (1, F(39, 10))


def test_among_many_agents_floats_show_the_way_to_the_exact_optimum():
    xs = [F(k * k % 1009, 1009) for k in range(1, 301)]
    for objective in ("social", "max"):
        searched = evaluate("half", Profile(xs), model=Model(cost=distance), objective=objective)
        assert searched.optimum == evaluate("half", Profile(xs), model="classic", objective=objective).optimum


def test_a_models_own_optimum_must_be_allowed():
    model = Model(cost=distance, candidates=lambda p: [0, 1], optimum=lambda p, objective: F(1, 2))
    with pytest.raises(FunctionError, match="optimum returned 1/2, which the model's candidates do not allow"):
        evaluate(lambda _: 0, "0, 1", model=model)


def weighted_by_number(profile, i, y):
    return distance(profile, i, y) * (1 + i)


@pytest.mark.parametrize("objective", ["social", "max"])
@pytest.mark.parametrize(
    ("cost", "is_anonymous", "bends_only_at_sites"),
    [(distance, True, True), (weighted_by_number, False, None), (lambda p, i, y: distance(p, i, y) ** 2, True, False)],
)
def test_a_search_keeps_the_guesses_that_hold_and_drops_the_others(objective, cost, is_anonymous, bends_only_at_sites):
    setting, _ = read_setting(objective, Model(cost=cost), 1)
    estimator = Estimator(setting)
    rng = Random(0)
    for turn in range(20):
        profile = Profile([x for x in (rng.random(), rng.random(), rng.random()) for _ in range(rng.randint(2, 4))])
        outcome = ((0.25, profile.locations[0]), (0.75, rng.random()))
        estimate = estimator.estimate(profile, outcome)
        assert estimate == pytest.approx(setting.judge(profile, outcome)[:2]), turn
    assert estimator.is_anonymous == is_anonymous
    assert bends_only_at_sites in (None, estimator.bends_only_at_sites)


def test_a_score_is_the_ratio_to_the_best_allowed_outcome():
    subject = read_subject(lambda _: 1, "max", Model(cost=distance, feasible=lambda p, y: y >= 0.25), 1, "ex-post")
    question = RatioQuestion(
        subject.mechanism,
        subject.setting,
        model_space(subject.setting.model, Scope(agents=range(2, 3), groups=range(1, 2))),
    )
    case = Case.without_lies(Profile([0.0, 0.25]))
    assert question.score(case) == 4
