"""Lower bounds on lotteries: they are sound, their certificates are checked afresh, and the rest is refused."""

import copy
import json
import math
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import adversary
from adversary import InputError, Model, Profile
from adversary._domains.checks import exact_profile
from adversary._features.export.verb import export
from adversary._features.lower_bound.verb import problem_of
from adversary._lower.lotteries import search
from adversary._lower.lotteries.certificate import bound_of
from adversary._lower.lotteries.conclusion import conclude
from adversary._lower.lotteries.program import solve
from adversary._lower.lotteries.task import Found
from adversary._questions.subject import read_setting
from adversary._results import formats
from adversary._results.loading import load_result
from adversary._runs.deadline import Deadline
from mechanisms._published import LITERATURE_TRUTHFULNESS, PAPER_TRUTHFULNESS
from tests.figure_checks import compile_latex, faults, needs_latex

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "tests/samples/lower-bound-randomized-1.json"
OWN = f"{ROOT}/tests/cases/lottery_bounds.py:"
SETTINGS = f"{ROOT}/tests/cases/settings.py:"


def grid(steps, agents=2, low=0, high=1):
    points = [low + Fraction(k * (high - low), steps) for k in range(steps + 1)]
    return [Profile(xs) for xs in product(points, repeat=agents)]


def on(profiles, **options):
    """The bound that these profiles give, with no search beyond them."""
    return adversary.lower_bound(randomized=True, start=profiles, budget=1, **{"private": "location", **options})


@cache
def solved(name):
    nearly_even = [Profile([x, y]) for x in (0, "1/4") for y in ("3/4", 1)]
    weighted = [Profile([0, 1], attributes={"weight": ws}) for ws in product([1, "3/2", 3], repeat=2)]
    in_groups = [Profile([x, y, 1], [0, 0, 1]) for x, y in combinations_with_replacement([0, "1/3", "2/3", 1], 2)]
    cases = {
        "senior": (grid(3), {"model": OWN + "senior", "objective": "max"}),
        "toll": (grid(4), {"model": OWN + "toll", "objective": "max"}),
        "fares": (grid(4), {"model": OWN + "fares", "objective": "max"}),
        "lake": (grid(4), {"model": OWN + "lake", "objective": "max"}),
        "reach": (grid(4), {"model": OWN + "reach", "objective": "max"}),
        "wide": (grid(3, low=-2, high=3), {"model": OWN + "wide", "objective": "max"}),
        "squares": (grid(5), {"model": OWN + "squares", "objective": "max"}),
        "forced": (grid(2), {"model": OWN + "forced"}),
        "at an agent": (nearly_even, {"model": "classic", "objective": "max", "at_agent": True}),
        "utility": (grid(4), {"model": "obnoxious"}),
        "ex ante": (in_groups, {"model": "classic", "objective": "max-group-total", "lottery": "ex-ante"}),
        "cycle": (grid(3, high=Fraction(3, 8)), {"model": SETTINGS + "cycle", "objective": "max"}),
        "weights": (
            weighted,
            {"model": SETTINGS + "weighted", "objective": SETTINGS + "weighted_sum", "private": "weight"},
        ),
    }
    profiles, options = cases[name]
    return on(profiles, **options)


def saved():
    return json.loads(SAMPLE.read_text())


def is_accepted(data, folder):
    (folder / "changed.json").write_text(json.dumps(data))
    try:
        return adversary.verify(folder / "changed.json").ok
    except InputError:
        return False


def run_script(text, folder):
    (folder / "script.py").write_text(text)
    return subprocess.run([sys.executable, "-I", "-S", "script.py"], capture_output=True, text=True, check=False)


def best_ratio(cost, objective, profiles, places):
    """The least ratio of any lotteries on these places, by a program that shares nothing with ours."""
    width = len(places)
    rows = []

    def row(*parts):
        line = [0.0] * (1 + width * len(profiles))
        for number, values in parts:
            line[1 + number * width : 1 + (number + 1) * width] = map(float, values)
        rows.append(line)

    for a, truth in enumerate(profiles):
        agents = range(len(truth.locations))
        values = [objective(cost(truth, i, y) for i in agents) for y in places]
        row((a, values))
        rows[-1][0] = -float(min(values))
        for b, lie in enumerate(profiles):
            liars = [i for i in agents if truth.locations[i] != lie.locations[i]]
            if len(liars) == 1:
                costs = [cost(truth, liars[0], y) for y in places]
                row((a, costs), (b, [-x for x in costs]))
    ones = [[float((k - 1) // width == a) for k in range(len(rows[0]))] for a in range(len(profiles))]
    return linprog([1] + [0] * width * len(profiles), rows, [0] * len(rows), ones, [1] * len(profiles)).fun


# Soundness


@settings(max_examples=8)
@given(
    st.lists(st.integers(0, 3), min_size=3, max_size=3),
    st.integers(1, 5),
    st.integers(0, 2),
    st.sampled_from([sum, max]),
)
def test_in_a_random_model_the_kinks_are_as_good_as_all_outcomes(slopes, bend, seniority, objective):
    def cost(p, i, y):
        gap = y - p.locations[i]
        own = slopes[0] * max(gap, 0) + slopes[1] * max(-gap, 0) + slopes[2] * min(abs(gap), Fraction(bend, 6))
        return own * (1 + seniority * i) + Fraction(1, 6)

    name = "social" if objective is sum else "max"
    found = on(grid(3), model=Model(cost=cost), objective=name)
    orders = permutations if found.certificate.anonymous else lambda xs: [xs]
    profiles = [Profile(xs) for xs in {xs for profile in found.profiles for xs in orders(profile.locations)}]
    # Any places give strategyproof lotteries. With ours among them, they must give the best.
    places = {Fraction(k, 36) for k in range(37)} | {at.place for term in found.certificate.terms for at in term.sums}
    places |= {draw.place for draws in found.lotteries for draw in draws}
    assert best_ratio(cost, objective, profiles, sorted(places)) == pytest.approx(float(found.bound))

    # A random dictator is strategyproof here, since a cost is least at the agent's own location.
    def dictator(p):
        return sum(objective(cost(p, i, y) for i in (0, 1)) for y in p.locations) / 2

    assert any(
        dictator(p) >= found.bound * min(objective(cost(p, i, y) for i in (0, 1)) for y in places) for p in profiles
    )


@cache
def on_a_grid(model, objective, private):
    reports = list(product([0, "1/3", "2/3", 1], range(2 if model == "congested" else 1)))
    alphas = [0, "3/4"] if model == "congested" else [0]
    parameters = {"p": "1/3"} if model == "prediction" else None
    profiles = [Profile(*zip(*pair), alphas, parameters) for pair in combinations_with_replacement(reports, 2)]
    return on(profiles, model=model, objective=objective, private=private)


TRUTHFUL = [
    (claim.mechanism, claim.model, claim.private, objective)
    for claim in (*PAPER_TRUTHFULNESS, *LITERATURE_TRUTHFULNESS)
    if claim.strategyproof and claim.facilities == 1
    for objective in ("social", "min" if claim.model == "obnoxious" else "max")
]


@pytest.mark.parametrize(("mechanism", "model", "private", "objective"), TRUTHFUL)
def test_no_strategyproof_mechanism_of_the_catalogue_beats_a_bound(mechanism, model, private, objective):
    found = on_a_grid(model, objective, private)
    reordered = [Profile(p.locations[::-1], p.groups[::-1], p.alphas, p.parameters) for p in found.profiles]
    ratios = [
        adversary.evaluate(mechanism, p, model=model, objective=objective).ratio for p in (*found.profiles, *reordered)
    ]
    assert max(ratios) >= found.bound


@pytest.mark.parametrize(
    ("name", "bound"),
    [
        ("senior", Fraction(6, 5)),
        ("toll", Fraction(10, 7)),
        ("lake", Fraction(4, 3)),
        ("reach", Fraction(3, 2)),
        ("wide", Fraction(3, 2)),
        ("squares", Fraction(1142, 757)),
        ("forced", math.inf),
        ("at an agent", 2),
        ("utility", Fraction(15, 13)),
        ("ex ante", Fraction(9, 8)),
        ("cycle", Fraction(5, 4)),
        ("weights", 2),
    ],
)
def test_verify_confirms_a_bound_in_each_kind_of_model(name, bound, folder):
    found = solved(name)
    assert found.bound == bound
    found.save("bound.json")
    assert adversary.verify("bound.json").ok


@pytest.mark.parametrize("name", ["lake", "fares", "forced", "ex ante", "cycle", "weights"])
def test_a_script_confirms_the_bound_with_only_the_standard_library(name, folder):
    solved(name).save("bound.json")
    done = run_script(export("bound.json"), folder)
    assert done.stdout.endswith(f"Confirmed: the lower bound is {solved(name).bound}.\n"), done.stderr


def test_a_jump_is_met_from_both_sides():
    sides = {(at.place, at.side) for term in solved("toll").certificate.terms for at in term.sums}
    assert {(Fraction(1, 2), -1), (Fraction(1, 2), 0)} <= sides


def test_only_allowed_outcomes_count():
    sides = {(at.place, at.side) for term in solved("lake").certificate.terms for at in term.sums}
    assert all(side <= (Fraction(1, 4), 0) or side >= (Fraction(3, 4), 1) for side in sides)


def test_the_order_of_the_agents_is_ignored_only_where_the_model_ignores_it(folder):
    assert solved("wide").certificate.anonymous
    assert not on(grid(3), model=OWN + "sometimes_senior", objective="max").certificate.anonymous
    data = solved("senior").to_dict()
    assert not data["certificate"]["anonymous"]
    data["certificate"]["anonymous"] = True
    assert not is_accepted(data, folder)


# The certificate


def numbers_in(data, path=()):
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from numbers_in(item, (*path, key))
    elif not isinstance(data, bool):
        yield path


def test_a_certificate_with_any_one_number_changed_is_rejected(folder):
    data = saved()
    assert is_accepted(data, folder)
    paths = [
        (key, *path)
        for key in ("bound", "profiles", "optima", "certificate", "lotteries")
        for path in numbers_in(data[key])
    ]
    assert len(paths) > 70
    for *parents, last in paths:
        for step in (-1, 1):
            changed = holder = copy.deepcopy(data)
            for key in parents:
                holder = holder[key]
            old = holder[last]
            holder[last] = old + step if isinstance(old, int) else str(Fraction(old) + Fraction(step, 1000))
            assert not is_accepted(changed, folder), (parents, last)


def test_a_certificate_that_hides_its_lowest_kinks_is_rejected(folder):
    """All of its own arithmetic is right, so only finding the kinks afresh shows that it is false."""
    data = saved()
    terms = data["certificate"]["terms"]
    for term in terms:
        term["sums"] = [max(term["sums"], key=lambda at: Fraction(at["value"]))]
        term["floor"] = term["sums"][0]["value"]
    optima = sum(Fraction(term["weights"][0]) * Fraction(optimum) for term, optimum in zip(terms, data["optima"]))
    data["bound"] = str(sum(Fraction(term["floor"]) for term in terms) / optima)
    del data["lotteries"]
    data["sharp"] = False
    assert Fraction(data["bound"]) > Fraction(3, 2) and not is_accepted(data, folder)


def test_a_lie_about_what_is_public_is_rejected(folder):
    data = saved()
    data["question"]["private"] = "group"
    assert not is_accepted(data, folder)


def test_a_changed_script_fails(folder):
    text = export(SAMPLE)
    for old, new in [("'3/2'", "'8/5'"), ("private=['location']", "private=[]"), ("'3/4'", "'1'")]:
        assert old in text and "FAILED" in run_script(text.replace(old, new, 1), folder).stderr
    # Python finds the profile -2 too, but the sum would leave out its side of the inequality.
    assert "negative number" in run_script(text.replace("[1, 0, 0, 0,", "[-2, 0, 0, 0,"), folder).stderr


def test_the_search_needs_no_z3_and_verify_no_solver_at_all(folder):
    code = f"""
import sys
sys.modules["z3"] = None
import adversary
assert adversary.verify({str(SAMPLE)!r}).ok and "scipy.optimize" not in sys.modules
assert adversary.lower_bound(randomized=True, model="classic", objective="max", target="3/2").bound == 1.5
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_best_lotteries_are_a_mechanism_on_those_profiles():
    found = solved("utility")
    table = {profile.locations: draws for profile, draws in zip(found.profiles, found.lotteries)}

    def hint(p):
        return adversary.Lottery([(draw.chance, draw.place) for draw in table[tuple(p.locations)]])

    assert found.sharp
    assert max(adversary.evaluate(hint, p, model="obnoxious").ratio for p in found.profiles) == found.bound


# Options and output


def test_an_argument_keeps_to_max_profiles():
    found = on(grid(8), model="obnoxious", max_profiles=4)
    assert len(found.profiles) <= 4 and 1 < found.bound < Fraction(105, 88)


def test_the_last_polish_is_part_of_the_budget(monkeypatch):
    spent = []

    def counted(*arguments, run_task=search.run_task):
        result = run_task(*arguments)
        spent.append(result["evaluations"])
        return result

    monkeypatch.setattr(search, "run_task", counted)
    found = adversary.lower_bound(randomized=True, model="classic", objective="max", agents=2, budget=2_000, jobs=1)
    assert spent[-1] > 0 and sum(spent) == found.evaluations <= 2_000


def test_past_the_deadline_only_the_certificate_gets_a_program(monkeypatch):
    found = solved("utility")
    problem = problem_of(found.question, read_setting("social", "obnoxious", 1, "ex-post")[0])
    calls = []
    monkeypatch.setattr("scipy.optimize.linprog", lambda *args, **options: calls.append(1) or linprog(*args, **options))
    best = Found(found.bound, tuple(map(exact_profile, found.profiles)), anonymous=True)
    system, weights, lotteries = conclude(problem, best, Deadline(at=0))
    assert bound_of(system, weights) == found.bound and lotteries is not None
    assert solve(system, until=0) is None and len(calls) == 1


def test_a_search_without_any_budget_says_that_it_found_nothing():
    found = adversary.lower_bound(randomized=True, budget=1)
    assert found.bound == 1 and "No lower bound above 1" in str(found) and adversary.verify(found).ok


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"model": OWN + "curved"}, "piecewise linear .* agent 0's value is curved"),
        ({"model": OWN + "rooted"}, "needs exact costs"),
        ({"objective": "sum-of-squares"}, "the objective is curved"),
        ({"facilities": 2}, "2 free coordinates"),
        ({"model": SETTINGS + "plane"}, "2 free coordinates"),
        ({"model": SETTINGS + "line"}, "not the whole line"),
        ({"model": OWN + "far_out"}, "not the whole line"),
        ({"model": SETTINGS + "limited", "at_agent": True}, "--at-agent"),
        ({"objective": "min", "lottery": "ex-ante"}, "ex-ante, the objective min"),
    ],
)
def test_what_is_not_served_is_refused_by_name(options, words):
    with pytest.raises(InputError, match=words):
        adversary.lower_bound(randomized=True, budget=2_000, **options)


def test_the_text_adds_up_the_certificate():
    text = " ".join(str(load_result(SAMPLE)).split())
    assert "No randomized mechanism that is strategyproof in expectation has a ratio below 3/2" in text
    assert "That gives 3/4 ≤ 1/2 · r, so r ≥ 3/2." in text
    assert "at most its ceiling" in " ".join(str(solved("utility")).split())
    assert "which no r satisfies" in " ".join(str(solved("forced")).split())


@pytest.mark.parametrize("name", ["utility", "weights"])
def test_the_figure_is_clean(name):
    assert faults(solved(name)) == []


def test_a_claim_about_lotteries_is_proved_only_by_a_certificate():
    claim = {"model": "classic", "objective": "max", "private": "location", "agents": 2, "randomized": True}
    claims = [adversary.Claim(lower_bound=bound, budget=4_000, **claim) for bound in ("3/2", "8/5")]
    checked = adversary.check(claims)
    assert [result.verdict == "proved" for result in checked.claims] == [True, False]
    assert adversary.verify(checked).ok


@needs_latex
def test_the_proofs_compile(folder):
    names = ("toll", "forced", "utility", "ex ante", "weights")
    compile_latex("\n".join(formats.as_text(solved(name), ".tex") for name in names), folder)
