"""Each inequality of the relaxations for every n holds on real profiles, and no search refutes what they prove."""

from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import adversary
from adversary._domains.alpha import alpha_cap
from adversary._domains.profile import Profile, convert, with_report
from adversary._features.prove.every_n import is_proved
from adversary._features.prove.goals import bounded
from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.expression import Expression
from adversary._prove.every_n.bounds import Situation, cut_at, distance, own_value, relaxation_for
from adversary._prove.every_n.landmarks import InnerEnd, Landmarks, location_of
from adversary._prove.every_n.lies import OneLiar
from adversary._prove.every_n.sizes import Linear, Sizes
from adversary._prove.solver import SolverLimits
from adversary._questions.lies import read_lies
from adversary._questions.scope import Scope
from adversary._questions.subject import read_setting, read_subject
from adversary._runs.runner import Runner

SEEDS = st.integers(0, 2**32)
EXAMPLES = settings(max_examples=25, deadline=None, derandomize=True, database=None)
GRID = [mpq(k, 24) for k in range(25)]


def any_profile(rng, setting):
    """Up to 200 agents, often at a few places and with α at its cap, where the inequalities are tight."""
    n = rng.choice([rng.randint(1, 4), rng.randint(1, 12), rng.randint(1, 200)])
    m = rng.randint(1, 4)
    groups = rng.choices(range(m), k=n)
    shares = [rng.choice([mpq(1), rng.choice(GRID)]) * setting.model.alphas for _ in range(m)]
    alphas = [share * alpha_cap(groups.count(j)) for j, share in enumerate(shares)]
    return Profile(rng.choices(rng.sample(GRID, rng.choice([2, 3, 20])), k=n), groups, alphas)


def any_lottery(rng, draws):
    weights = [rng.randint(1, 4) for _ in range(draws)]
    return tuple((mpq(weight, sum(weights)), rng.choice(GRID)) for weight in weights)


def any_landmarks(rng, n):
    """The ends, the inner ends and two ranks, for a class of sizes that holds n."""
    step = rng.choice([2, 4, 6])
    first = n - step * rng.randint(0, (n - 1) // step)
    sizes = Sizes(first, step, rng.choice([None, n, n + 5 * step]))
    landmarks = Landmarks.outermost(sizes)
    for slope in rng.sample([mpq(k, step) for k in range(step + 1)], 2):
        rank = sizes.simplest(Linear(slope, rng.randrange(first) - slope * first))
        gaps = [rank.minus(other) for other in landmarks.ranks]
        if all(sizes.always(gap, lambda x: x <= 0) or sizes.always(gap, lambda x: x >= 0) for gap in gaps):
            landmarks = landmarks.including(rank)
    return landmarks.including(InnerEnd.LAST_LEFT).including(InnerEnd.FIRST_RIGHT)


def values_at(setting, profile, y):
    return [exact_value(value) for value in setting.values(convert(profile, Exact), Exact(y))]


def objective_at(setting, profile, outcome):
    drawn = tuple((Exact(chance), Exact(y)) for chance, y in outcome)
    return exact_value(setting.value(convert(profile, Exact), drawn))


def relaxed(setting, profile, landmarks, unknown, outcome, z):
    relaxation = relaxation_for(setting)(setting, Scope(), landmarks)
    unknown = {name: unknown[name] for name in relaxation.unknowns(len(outcome))}
    at = {landmark: location_of(landmark, profile) for landmark in landmarks.all}
    assert all(at[left] <= at[right] for left, right in landmarks.in_order())
    assert all(0 <= x <= 1 for x in unknown.values())
    facts, own, others = relaxation.relax(Situation(at, unknown, outcome, z, mpq))
    assert all(fact >= 0 for fact in facts)
    return own, others


def load_of(profile, agent):
    group = profile.groups[agent]
    return profile.alphas[group] * (profile.groups.count(group) - 1)


def rivals_of(profile, agent):
    pairs = enumerate(zip(profile.locations, profile.groups))
    return [x for k, (x, group) in pairs if group == profile.groups[agent] and k != agent]


@settings(EXAMPLES, max_examples=150)
@given(SEEDS)
def test_the_group_that_bears_the_largest_cost(seed):
    rng = Random(seed)
    setting, _ = read_setting("max", "congested")
    profile = any_profile(rng, setting)
    y, z = rng.choices(GRID, k=2)
    costs = values_at(setting, profile, y)
    bearer = costs.index(max(costs))
    rivals = rivals_of(profile, bearer) or [profile.locations[bearer]]
    group = [profile.locations[bearer], *rivals]
    mean_distance = sum(abs(x - y) for x in rivals) / len(rivals)
    unknown = {"c": load_of(profile, bearer), "l": min(group), "r": max(group), "u": mean_distance}
    own, others = relaxed(setting, profile, any_landmarks(rng, len(costs)), unknown, ((mpq(1), y),), z)
    assert own == max(costs)
    assert max(others) <= max(values_at(setting, profile, z))


@pytest.mark.parametrize("lottery", ["ex-post", "ex-ante"])
@pytest.mark.parametrize(("model", "objective"), [("classic", "max"), ("utility", "min"), ("obnoxious", "min")])
@settings(EXAMPLES, max_examples=12)
@given(SEEDS)
def test_the_agent_who_is_worst_off(model, objective, lottery, seed):
    rng = Random(seed)
    setting, _ = read_setting(objective, model, lottery=lottery)
    profile = any_profile(rng, setting)
    outcome = any_lottery(rng, rng.randint(1, 3))
    z = rng.choice(GRID)

    def worst_off(draws):
        return max(profile.locations, key=lambda x: setting.sense * sum(p * own_value(setting, x, y) for p, y in draws))

    unknown = {f"x{k}": worst_off(outcome if setting.ex_ante else [draw]) for k, draw in enumerate(outcome)}
    own, others = relaxed(setting, profile, any_landmarks(rng, len(profile.groups)), unknown, outcome, z)
    assert own == objective_at(setting, profile, outcome)
    assert all((objective_at(setting, profile, ((1, z),)) - other) * setting.sense >= 0 for other in others)


@pytest.mark.parametrize(
    ("model", "objective"),
    [("congested", "social"), ("utility", "social"), ("obnoxious", "social"), ("classic", "sum-of-squares")],
)
@EXAMPLES
@given(SEEDS)
def test_one_agent_stands_for_each_block(model, objective, seed):
    rng = Random(seed)
    setting, _ = read_setting(objective, model, lottery=rng.choice(["ex-post", "ex-ante"]))
    profile = any_profile(rng, setting)
    n = len(profile.groups)
    outcome = any_lottery(rng, rng.randint(1, 2))
    z = rng.choice(GRID)
    bound = 1 + 2 * rng.choice(GRID)
    landmarks = any_landmarks(rng, n)

    def excess(own, other):
        return own - bound * other if setting.sense > 0 else other - bound * own

    def excess_of(agent):
        x, load = agent
        terms = [own_value(setting, x, y) for y in (z, *(y for _, y in outcome))]
        terms = [term**2 if objective == "sum-of-squares" else (1 - load) * term + load for term in terms]
        return excess(sum(p * term for (p, _), term in zip(outcome, terms[1:])), terms[0])

    agents = sorted((x, load_of(profile, agent)) for agent, x in enumerate(profile.locations))
    ranks = [int(rank.at(n)) for rank in landmarks.ranks]
    unknown = {f"t{k}": cut_at(rank, landmarks.sizes, n) for k, rank in enumerate(landmarks.ranks)}
    for k, (low, high) in enumerate(zip(ranks, ranks[1:] or ranks)):
        unknown[f"x{k}"], unknown[f"c{k}"] = max(agents[low : high + 1], key=excess_of)
    own, [other] = relaxed(setting, profile, landmarks, unknown, outcome, z)
    real = excess(objective_at(setting, profile, outcome), objective_at(setting, profile, ((1, z),)))
    assert real <= n * excess(own, other)


@pytest.mark.parametrize("model", ["congested", "utility", "obnoxious"])
@pytest.mark.parametrize("private", ["location", "group", "both"])
@settings(EXAMPLES, max_examples=12)
@given(SEEDS)
def test_what_a_lie_does(model, private, seed):
    rng = Random(seed)
    setting, _ = read_setting("social", model)
    truth = any_profile(rng, setting)
    landmarks = any_landmarks(rng, len(truth.groups))
    liar = OneLiar(setting, Scope(), landmarks, read_lies(private))
    x = truth.locations[0]
    report = x if private == "group" else rng.choice(GRID)
    joined = truth.groups[0] if private == "location" else rng.randrange(len(truth.alphas))
    before, after = any_lottery(rng, rng.randint(1, 2)), any_lottery(rng, rng.randint(1, 2))

    def moved_away(w):
        return sum(p * distance(w, y) for p, y in after) - sum(p * distance(w, y) for p, y in before)

    unknown = {"x": x, "r": report, "w": max(rivals_of(truth, 0) or [x], key=moved_away)}
    reports = {"before": (x, truth.groups[0]), "after": (report, joined)}
    for when, (_, group) in reports.items():
        for landmark in landmarks.all:
            for end, extreme in (("low", mpq(0)), ("high", mpq(1))):
                value = location_of(landmark, with_report(truth, 0, extreme, group))
                assert unknown.setdefault(liar.name(landmark, end, when) or end, value) == value
    assert all(fact >= 0 for fact in liar.facts(unknown, mpq))
    for when, reported in reports.items():
        for landmark in landmarks.all:
            assert liar.locate(unknown, mpq, when, landmark) == location_of(landmark, with_report(truth, 0, *reported))
    old, new = (sum(p * values_at(setting, truth, y)[0] for p, y in outcome) for outcome in (before, after))
    assert (old - new) * setting.sense <= max(liar.gains(unknown, mpq, before, after))


@given(st.integers(1, 9), st.integers(1, 4), st.none() | st.integers(0, 9), st.fractions(-3, 40, max_denominator=3))
@settings(EXAMPLES, max_examples=100)
def test_the_parts_of_a_class_hold_each_of_its_sizes_once(first, step, more, root):
    sizes = Sizes(first, step, None if more is None else first + more * step)
    for parts in (sizes.by_sign(Linear(mpq(1), -mpq(root))), sizes.by_remainder(3)):
        listed = sorted(n for part in parts for n in part.smallest(100) if n < 100)
        assert listed == [n for n in sizes.smallest(100) if n < 100]


def any_rule(rng):
    """A fixed point and a rank, mixed with the ends of the span."""
    point, share = mpq(rng.randint(0, 4), 4), mpq(rng.randint(0, 4), 4)
    point, share, thirds = float(point), float(share), rng.randint(0, 3)

    def rule(p):
        xs = sorted(p.locations)
        return share * xs[(len(xs) - 1) * thirds // 3] + (1 - share) * min(max(point, xs[0]), xs[-1])

    return rule


@pytest.mark.parametrize(("model", "objective"), [("congested", "max"), ("utility", "min"), ("congested", "social")])
@settings(EXAMPLES, max_examples=2)
@given(SEEDS)
def test_nothing_is_proved_that_a_search_refutes(model, objective, seed):
    rule = any_rule(Random(seed))
    found = adversary.worst_case(rule, objective=objective, model=model, agents="2..30", budget=200, jobs=1)
    too_low = Expression(f"{min(found.ratio, 1000)}-1e-9")
    goal = bounded(read_subject(rule, objective, model), Scope(any_agents=True), "ratio", too_low)
    assert not is_proved(goal, SolverLimits(), Runner())
