"""A search says that it is complete only where nothing was skipped or left to floats."""

import copy
import json
import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from gmpy2 import mpq

from adversary import Claim, InputError, Model, Profile, check, find_misreport, worst_case
from adversary._models.objectives import OBJECTIVES
from adversary._questions.candidate import Candidate, Cluster, Shape
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import read_scope
from adversary._questions.subject import read_subject
from adversary._search.infinitesimal import EPSILON
from adversary._search.recall import replays
from adversary._search.task import examine
from adversary.domains import Choice, Graph, Line
from tests.cases.settings import distance, median

TOWNS = (0, 1, 3)
THREE = Model(cost=distance, space=Choice(*TOWNS))
SMALL = {"agents": 3, "budget": 200, "jobs": 1}  # enough for one group, and too little for the default three


def first(p):
    return p.locations[0]


def nearest_to_mean(p):
    return min(TOWNS, key=lambda y: abs(y * len(p.locations) - sum(p.locations)))


def test_one_group_stands_for_all_if_no_code_reads_the_groups():
    found = worst_case(first, model=THREE, **SMALL)
    assert (found.complete, found.ratio, found.evaluations, found.cases) == (True, 2, 27, 27 * (1 + 8 + 27))
    assert "No code read the groups" in str(found)
    assert "No code read" not in str(worst_case(first, model=THREE, groups=1, **SMALL))


def test_the_best_lie_in_one_group_is_that_of_a_brute_force():
    def gain(truth, agent, report):
        reported = (*truth[:agent], report, *truth[agent + 1 :])
        before, after = (abs(truth[agent] - nearest_to_mean(Profile(x))) for x in (truth, reported))
        return before - after

    found = find_misreport(nearest_to_mean, model=THREE, **SMALL)
    assert found.complete
    assert (found.largest or found).gain == max(
        gain(*lie) for lie in product(product(TOWNS, repeat=3), range(3), TOWNS)
    )
    assert "--budget" not in str(found)


@pytest.mark.parametrize(
    "read",
    [
        lambda p: p.groups,
        lambda p: p.alphas,
        lambda p: vars(p)["groups"],
        lambda p: copy.copy(p).groups,
        lambda p: replace(p).groups,
        lambda p: p == p,
    ],
)
def test_a_read_of_the_groups_in_the_last_profile_is_seen(read):
    def late(p):
        if min(p.locations) == 3:
            read(p)
        return p.locations[0]

    found = worst_case(late, model=THREE, agents=2, budget=30, jobs=1)
    assert (found.exhaustive, found.complete, found.evaluations) == (False, False, 30)


@pytest.mark.parametrize(
    "part",
    [
        {"cost": lambda p, i, y: distance(p, i, y) * (1 + p.groups[i])},
        {"valid": lambda p: p.groups[0] < 2},
        {"feasible": lambda p, y: p.groups[0] < 3},
        {"candidates": lambda p: TOWNS[: 3 + p.groups[0]]},
        {"optimum": lambda p, objective: p.locations[p.groups[0] % 2]},
    ],
)
def test_a_model_that_reads_the_groups_is_not_settled_by_one(part):
    assert not worst_case(first, model=replace(THREE, **part), agents=2, budget=30, jobs=1).complete


@pytest.mark.parametrize("objective", [*OBJECTIVES, lambda p, costs: costs[0] * p.groups[0] + sum(costs)])
def test_an_objective_that_reads_the_groups_is_not_settled_by_one(objective):
    found = worst_case(first, model=THREE, objective=objective, measure="gap", agents=2, budget=30, jobs=1)
    assert found.complete == (isinstance(objective, str) and "group" not in objective)


def test_a_lie_about_the_group_is_found_after_one_group_has_failed():
    def favourite(p):
        return p.locations[p.groups.index(max(p.groups))]

    found = find_misreport(favourite, model=THREE, agents=2, budget=300, jobs=1)
    assert (found.found, found.complete) == (True, False)


@pytest.mark.parametrize("verb", [worst_case, find_misreport])
@pytest.mark.parametrize(
    "valid",
    [lambda p: math.sqrt(2 + p.locations[0]) < 9, lambda p: sum(p.locations) < 6 or math.sqrt(p.locations[0]) < 1],
)
def test_a_valid_that_needs_floats_leaves_a_search_incomplete(verb, valid):
    found = verb(median, model=replace(THREE, valid=valid), agents=2, groups=1, jobs=1)
    assert (found.exhaustive, found.complete) == (True, False)


@pytest.mark.parametrize(
    "root", [math.sqrt, math.log, np.sqrt, np.log, lambda x: x**0.5, lambda x: np.linalg.norm([x, 1])]
)
def test_irrational_numbers_from_whole_locations_are_not_exact(root):
    def compares(p):
        a, b = p.locations
        return max(a, b) if root(a + 2) > root(b + 2) > 0.5 else b

    assert not find_misreport(compares, model=THREE, agents=2, groups=1, jobs=1).complete


def test_rounding_in_logarithms_of_whole_locations_is_no_exact_lie():
    def leftmost(p):
        a, b = (x + 1 for x in p.locations)
        return min(p.locations) if math.log(a) + math.log(b) == math.log(a * b) else 0

    found = find_misreport(leftmost, model=replace(THREE, space=Choice(0, 6, 7)), agents=2, groups=1, jobs=1)
    assert found.evidence != "exact"


@pytest.mark.parametrize(("options", "complete"), [(5, True), (6, False), (30, False)])
def test_a_models_own_optimum_is_not_taken_on_trust(options, complete):
    needle = Model(
        cost=lambda p, i, y: 1 if y == (4, 1, 3) else 2,
        space=Choice(0, 1),
        outcome=(Choice(*range(options)),) * 3,
        optimum=lambda p, objective: (0, 0, 0),
    )
    found = worst_case(lambda p: (0, 0, 0), model=needle, agents=1, groups=1, jobs=1)
    assert found.complete == complete
    assert found.ratio == 2 or not complete


def test_no_limit_is_taken_where_floats_decide_what_is_valid():
    model = Model(cost=distance, valid=lambda p: math.log(4 * p.locations[0]) <= 0)
    subject = read_subject(lambda p: 1 if 4 * p.locations[0] > 1 else p.locations[0], model=model)
    question = RatioQuestion(subject.mechanism, subject.setting, model_space(model, read_scope(1, 1)), "gap")
    shape = Shape((Cluster(0, 1),), 1)
    assert examine(question, Candidate(shape, (mpq(1, 5),))).reach == 0
    assert examine(question, Candidate(shape, (mpq(1, 5) + EPSILON,))) is None
    assert examine(question, Candidate(shape, (mpq(1, 4) + EPSILON,))) is None


def test_valid_profiles_without_a_valid_lie_are_told_apart():
    apart = replace(THREE, valid=lambda p: len(set(p.locations)) == 3)
    with pytest.raises(InputError, match="No lie in this scope is valid"):
        find_misreport(first, model=apart, groups=1, **SMALL)


def test_a_search_that_ends_at_infinity_asks_for_no_more_budget():
    assert "--budget" not in str(worst_case(lambda p: 0, model=THREE, groups=1, **SMALL))


def test_every_group_is_tried_in_a_given_profile_on_the_line():
    def last_group(p):
        return p.locations[p.groups.index(max(p.groups))]

    profile = Profile([0, Fraction(1, 2), 1], [0, 0, 1])
    found = find_misreport(last_group, profile=profile, private="group", jobs=1)
    assert (found.complete, found.evaluations, found.gain, found.agents) == (True, 6, 1, (0,))


def test_a_complete_run_resumes_but_not_from_another_version(tmp_path):
    for _ in range(2):
        found = worst_case("med", model="classic", space=Choice(*TOWNS), run_dir=tmp_path, groups=1, **SMALL)
        assert found.complete
    assert found.run.resumed_tasks == 1
    result = json.loads((tmp_path / "journal.jsonl").read_text().splitlines()[1])["result"]
    subject = read_subject("med", model="classic", space=Choice(*TOWNS))
    question = RatioQuestion(subject.mechanism, subject.setting, model_space(subject.setting.model, read_scope(3, 1)))
    assert replays(question, result | {"decided": False})
    assert not replays(question, result)


def verdict_on(lemma, model):
    [verdict] = check([Claim(lemma=lemma, model=model, agents=3)], budget=300, jobs=1).claims
    return verdict.verdict


@pytest.mark.parametrize(
    "model", [THREE, Model(cost=distance, space=Graph([(0, 1, 1), (1, 2, 2)]), candidates=lambda p: p.locations)]
)
@pytest.mark.parametrize(("factor", "status"), [(2, "not_refuted"), (Fraction(3, 2), "refuted")])
def test_a_lemma_is_searched_on_a_domain(model, factor, status):
    def dictator_is_good(p, value, optimal):
        return value(p, p.locations[0]), factor * value(p, optimal(p))

    assert verdict_on(dictator_is_good, model) == status


def test_rounding_far_out_on_the_real_line_refutes_no_lemma():
    def pythagoras(p):
        a, b, _ = p.locations
        return a * a + b * b - math.hypot(a, b) ** 2

    assert verdict_on(pythagoras, Model(cost=distance, space=Line())) == "not_refuted"


@pytest.mark.parametrize(
    ("lemma", "status"),
    [
        (lambda p, value: (value(p, 1), value(p, 1) + value(p, 0)), "not_refuted"),
        (lambda p, value: (value(p, 0), 100), "refuted"),
        (lambda p, value: 100 - value(p, 0), "refuted"),
    ],
)
def test_a_side_of_a_lemma_may_be_infinite(lemma, status):
    near = replace(THREE, cost=lambda p, i, y: math.inf if distance(p, i, y) > 2 else distance(p, i, y))
    assert verdict_on(lemma, near) == status
