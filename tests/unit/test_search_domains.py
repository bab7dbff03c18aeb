"""The search in spaces other than [0, 1], and with attributes."""

import json
import math
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, product
from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from adversary import InputError, Model, Profile, find_misreport, verify, worst_case
from adversary._domains.profile import convert
from adversary._questions.all_cases import all_shapes, count_shapes
from adversary._questions.candidate import Candidate
from adversary._questions.lies import read_lies
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import read_scope
from adversary._questions.subject import read_subject
from adversary._search.drafts import Draft
from adversary._search.known import is_allowed, to_candidate
from adversary._search.presenting.limit_path import nearer
from adversary._search.recall import best_findings
from adversary._search.shapes import random_frame, reshape, resize
from adversary._search.task_data import candidate_from_data, candidate_to_data, finding_from_data, finding_to_data
from adversary.domains import Choice, Cycle, Graph, Interval, Line, Plane
from tests.cases import settings
from tests.cases.settings import distance, median

TRIANGLE = Graph([(0, 1, 1), (1, 2, 2), (2, 0, "3/2")])
DOMAINS = [Interval(), Interval(-1, 3), Line(), Cycle(), TRIANGLE, Plane(), Choice(0, 1, 3)]
ATTRIBUTES = [{}, {"w": Interval(1, 3)}, {"k": Choice("a", "b"), "w": (Cycle(), Choice(0, 1))}]
THREE = Model(cost=distance, space=Choice(0, 1, 3))


def first(p):
    return p.locations[0]


def nearest_to_mean(p):
    return min((0, 1, 3), key=lambda y: abs(y * len(p.locations) - sum(p.locations)))


def _public(profile):
    return [
        (profile.groups[i], x, *(column[i] for column in profile.attributes.values()))
        for i, x in enumerate(profile.locations)
    ]


@given(st.sampled_from(DOMAINS), st.sampled_from(ATTRIBUTES), st.booleans(), st.integers(0, 10**6))
def test_edits_keep_to_the_space_and_its_rules(domain, attributes, alphas, seed):
    rng = Random(seed)
    model = Model(cost=distance, space=domain, attributes=attributes, alphas=alphas)
    private = ",".join(rng.sample(["location", "group", *attributes], 1 + seed % 2))
    lies = read_lies(private, "any", 2, attributes=attributes)
    space = model_space(model, read_scope("2..6"), lies)
    frame = random_frame(space, 4, rng)
    candidate = Candidate(frame.shape, tuple(mpq(rng.randrange(5), 4) for _ in range(frame.dimension)))
    for _ in range(6):
        edited = reshape(space, candidate, rng) if rng.random() < 0.8 else resize(space, candidate, 5, rng)
        candidate = edited or candidate
        assert len(candidate.point) == space.frame_of(candidate.shape).dimension
        assert all(is_allowed(cluster, space) for cluster in candidate.shape.clusters)
        assert candidate_from_data(json.loads(json.dumps(candidate_to_data(candidate)))) == candidate
        case = space.case(candidate)
        assert space.case(Draft.of(space, candidate).candidate(space)) == case
        assert space.case(to_candidate(space, case)) == case
        assert lies.hides("location") or case.after.locations == case.truth.locations
        assert lies.hides("group") or case.after.groups == case.truth.groups
        for name in attributes:
            assert lies.hides(name) or case.after.attributes[name] == case.truth.attributes[name]
        on_floats = space.case(Candidate(candidate.shape, tuple(map(float, candidate.point))))
        assert on_floats.after.locations == convert(case.after, float).locations


@pytest.mark.parametrize(
    ("private", "others", "coalition"), [("k", "any", 2), ("all", "truthful", 1), ("group", "truthful", 2)]
)
def test_all_cases_are_those_of_a_brute_force(private, others, coalition):
    model = Model(cost=distance, space=Choice(0, 1), attributes={"k": Choice("a", "b")})
    lies = read_lies(private, others, coalition, attributes=["k"])
    space = model_space(model, read_scope(2, "1..2"), lies)
    cases = [space.case(Candidate(shape, (mpq(0),))) for shape in all_shapes(space, 2)]
    listed = [(len(case.truth.alphas), *_public(case.truth), *_public(case.after), case.liars) for case in cases]
    public = [k for k, name in enumerate(["group", "location", "k"]) if not lies.hides(name)]
    expected = set()
    for m in (1, 2):
        for agents in product(product(range(m), (0, 1), "ab"), repeat=4):
            truth, said = agents[:2], agents[2:]
            false = {i for i in (0, 1) if truth[i] != said[i]}
            if all(truth[i][k] == said[i][k] for i in (0, 1) for k in public):
                for liars in [(0,), (1,), (0, 1)]:
                    if len(liars) <= coalition and (set(liars) == false or (others == "any" and set(liars) < false)):
                        expected.add((m, *agents, liars))
    assert set(listed) == expected
    assert count_shapes(space, 10**6) == {2: len(listed)} == {2: len(expected)}
    assert count_shapes(space, len(expected) - 1) is None


def test_a_small_finite_scope_is_complete():
    found = worst_case(first, model=THREE, agents="2..3", groups=1, jobs=1)
    assert (found.complete, found.evaluations, found.ratio) == (True, 9 + 27, 2)
    assert found.to_dict()["complete"] is True
    assert "Complete: all 36 profiles" in str(found)
    assert worst_case(first, model=THREE, sizes=(1, 2), jobs=1).evaluations == 3 * 27


def test_a_scope_beyond_the_budget_is_sampled():
    found = worst_case(first, model=THREE, agents=3, groups=1, budget=26, jobs=1)
    assert not found.complete
    assert "complete" not in found.to_dict()
    assert "With --budget 27 each is tried." in str(found)


@pytest.mark.parametrize(
    "model", [replace(THREE, outcome=Interval(0, 3)), replace(THREE, cost=lambda p, i, y: math.sqrt(distance(p, i, y)))]
)
def test_floats_or_an_unproved_optimum_leave_a_search_incomplete(model):
    found = worst_case(first, model=model, agents=3, groups=1, jobs=1)
    assert found.exhaustive
    assert not found.complete
    assert math.isclose(found.ratio, 2)


def test_lies_in_a_small_finite_scope_are_complete():
    honest = find_misreport(median, model=THREE, agents=3, groups=1, coalition=2, jobs=1)
    assert honest.complete
    assert not honest.found
    assert "no proof" not in str(honest)
    lying = find_misreport(nearest_to_mean, model=THREE, agents=2, groups=1, jobs=1)
    assert (lying.complete, lying.gain) == (True, 1)


def test_a_finite_scope_without_a_valid_profile_says_so():
    with pytest.raises(InputError, match="No profile in this scope is valid"):
        worst_case(first, model=replace(THREE, valid=lambda p: False), agents=2, jobs=1)


def test_a_best_response_lies_about_an_attribute_only_where_that_helps():
    profile = Profile([0, 0, 1], attributes={"weight": [0, Fraction(3, 4), 1]})
    found = find_misreport(settings.frac_opt, model=settings.fractional, profile=profile, private="all", budget=600)
    assert found.agents == (1,)
    assert found.gain == Fraction(3, 4)
    assert found.after.locations == (0, 0, 1)


def test_finitely_many_reports_are_all_tried_in_a_given_profile():
    profile = Profile([0, Fraction(1, 3), 1], attributes={"needs": [(0,), (0, 1), (1,)]})
    found = find_misreport(settings.llyz, model=settings.optional, profile=profile, private="needs")
    assert (found.found, found.complete, found.evaluations) == (False, True, 9)


def test_attributes_are_searched_where_locations_are_finitely_many():
    def heaviest(p):
        return max(zip(p.attributes["w"], p.locations))[1]

    weighted = replace(THREE, attributes={"w": Interval(1, 2)})
    assert find_misreport(heaviest, model=weighted, private="w", agents=2, budget=1000, jobs=1).gain == 3


def test_the_best_outcome_may_be_to_build_nothing():
    optional = Model(
        cost=lambda p, i, y: Fraction(1, 4) if y is None else 1 + abs(p.locations[i] - y), outcome=Choice(0, None)
    )
    found = worst_case(lambda p: 0, model=optional, agents=2, budget=300, jobs=1)
    assert (found.ratio, found.optimal_outcome, found.optimum_exact) == (8, None, True)


def test_a_witness_on_the_real_line_is_shrunk_to_small_numbers():
    found = worst_case(first, model=settings.line, objective="max", agents="2..3", budget=300, jobs=1)
    assert sorted(found.witness.locations) == [0, 1]


def test_a_lie_on_the_real_line_is_shown_at_a_small_scale():
    found = find_misreport(lambda p: sum(p.locations) / 2, model=settings.line, agents=2, budget=400, jobs=1)
    assert max(map(abs, [*found.witness.locations, *found.after.locations])) <= 1
    assert found.largest.gain > 1000


def test_a_lie_that_approaches_its_gain_is_rounded_in_the_units_of_its_space():
    def shifted(p):
        return median(p) + 1 if 36 < median(p) < 37 else median(p)

    wide = Model(cost=distance, space=Interval(-100, 100))
    found = find_misreport(shifted, model=wide, agents=3, groups=1, budget=2500, jobs=1)
    assert max(x.denominator for x in [*found.witness.locations, *found.after.locations]) <= 12


def test_code_with_state_is_not_called_complete():
    turns = cycle([0, 0, 1])

    def alternating(p):
        return p.locations[next(turns)]

    assert not find_misreport(alternating, model=THREE, agents=2, groups=1, jobs=1).complete


def test_a_complete_answer_does_not_rest_on_a_wrong_optimum():
    careless = replace(THREE, optimum=lambda p, objective: p.locations[0])
    assert worst_case(first, model=careless, agents=3, groups=1, jobs=1).ratio == 2


def test_rounding_on_the_real_line_is_no_lie():
    def rounded_median(p):
        return math.exp(1e-30) * median(p) * math.pi / math.pi

    squares = Model(cost=lambda p, i, y: math.hypot(p.locations[i] - y, 1) ** 2, space=Line())
    assert not find_misreport(rounded_median, model=squares, agents=3, budget=1500, jobs=1)


@pytest.mark.parametrize(
    ("space", "near", "base", "expected"),
    [
        (Cycle(), "99/100", 0, "999/1000"),
        (Cycle(), "1/100", 0, "1/1000"),
        (Line(), "-1/100", 0, "-1/1000"),
        (TRIANGLE, (1, "1/100"), (0, 1), (1, "1/1000")),
        (TRIANGLE, (2, "149/100"), (0, 0), (2, "1499/1000")),
    ],
)
def test_a_limit_is_approached_across_a_seam(space, near, base, expected):
    witness, end = (Profile([space.parse(x)], alphas=[mpq(0)], space=space) for x in (near, base))
    assert nearer(witness, end, mpq(1, 1000), {}).truth.locations == (space.parse(expected),)


@pytest.mark.parametrize(("mechanism", "model"), [("star_rd", "star"), ("middle", "limited"), ("cand_left", "sites")])
def test_a_run_resumes_and_its_findings_are_recalled(mechanism, model, tmp_path):
    subject = read_subject(getattr(settings, mechanism), model=getattr(settings, model))
    names = [f"{settings.__file__}:{name}" for name in (mechanism, model)]
    found, again = (
        worst_case(names[0], model=names[1], agents=2, budget=60, run_dir=tmp_path, jobs=1) for _ in range(2)
    )
    assert again.witness == found.witness
    assert verify(found.to_dict())
    lines = map(json.loads, (tmp_path / "journal.jsonl").read_text().splitlines())
    results = [line["result"] for line in lines if "result" in line]
    space = model_space(subject.setting.model, read_scope(2))
    recalled = list(best_findings(RatioQuestion(subject.mechanism, subject.setting, space), results))
    assert recalled[0].reach == (found.limit or found.ratio)
    assert finding_from_data(json.loads(json.dumps(finding_to_data(recalled[0])))).replay[:3] == recalled[0].replay[:3]
