"""Models with a space, attributes, or outcomes with structure: their profiles, and what a mechanism may return."""

import dataclasses
import json
import math
import pickle
from fractions import Fraction as F

import pytest
from gmpy2 import mpq

import adversary
from adversary import FunctionError, InputError, Lottery, Model, Profile
from adversary._domains.checks import profile_from_dict
from adversary._domains.outcome import distance
from adversary._domains.profile import convert, with_report
from adversary._models.model import require_supported
from adversary._numbers.exact import lift
from adversary._questions.lemma import LemmaQuestion
from adversary._questions.lies import Lies, read_private
from adversary._questions.profiles import read_model_profile
from adversary._questions.question import model_space
from adversary._questions.scope import Scope
from adversary._questions.subject import read_subject
from adversary._results.decoding import decode
from adversary._results.loading import new_audit
from adversary._runs.call_state import SharedCallState
from adversary._usercode.mechanism import Mechanism
from adversary._usercode.rounding import is_steady
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane


def apart(p, i, y):
    return p.space.distance(p.locations[i], y)


def first(p):
    return p.locations[0]


STAR = Graph([("hub", leg, 1) for leg in "abc"])
WEIGHTED = Model(
    cost=lambda p, i, y: p.attributes["weight"][i] * apart(p, i, y),
    attributes={"weight": Interval(1, 3), "taste": Choice("near", "far", F(1, 3))},
)
HALLS = Model(
    cost=lambda p, i, y: abs(p.locations[i] - y[y[2][i]]),
    outcome=(Interval(), Interval(), PerAgent(Choice(0, 1))),
    feasible=lambda p, y: 2 * sum(y[2]) == len(p.locations),
)
AT_AGENTS = Model(cost=apart, candidates=lambda p: p.locations)
SPREAD = Model(cost=lambda p, i, y: abs(p.locations[i] - y[0]), feasible=lambda p, y: y[1] - y[0] >= 0.1)
TWO_WEIGHTS = Profile([0, "1/7"], attributes={"weight": [1, 2.5], "taste": ["near", "1/3"]})


def prepared(mechanism, model, profile, **options):
    subject = read_subject(mechanism, model=model, **options)
    return subject.mechanism, read_model_profile(profile, subject.setting)


def replayed(mechanism, model, profile, **options):
    ready, exact = prepared(mechanism, model, profile, **options)
    return ready.replay(exact)


PROFILES = [
    (WEIGHTED, TWO_WEIGHTS, "0 {weight = 1, taste = near}, 1/7 {weight = 5/2, taste = 1/3}"),
    (Model(cost=apart, space=STAR), Profile([(2, 0), [1, "1/2"]]), "(0, 0), (1, 1/2)"),
    (Model(cost=apart, space=Line()), Profile([-7, 2.5]), "-7, 5/2"),
    (Model(cost=apart, space=Cycle()), Profile([1, 0.5]), "0, 1/2"),
    (Model(cost=apart, space=Plane(1)), Profile([(0, 0.1)]), "(0, 1/10)"),
    (Model(cost=apart, space=Choice(0, 1, 2)), Profile(["2", 0]), "2, 0"),
]


@pytest.mark.parametrize(("model", "given", "text"), PROFILES)
def test_a_profile_survives_json_pickling_and_a_crash(model, given, text):
    mechanism, profile = prepared(first, model, given)
    assert str(profile) == text
    assert profile_from_dict(json.loads(json.dumps(profile.to_dict()))) == profile
    assert {pickle.loads(pickle.dumps(profile))} == {profile}
    for number in (float, lift):
        state = SharedCallState()
        state.during("mechanism", convert(profile, number), len, ((),))
        assert str(state.last_call()[1]) == text
    assert mechanism.replay(profile) == (((1, profile.locations[0]),), None)


def test_a_plain_profile_is_written_as_before():
    profile = Profile([0, 1])
    assert profile.to_dict() == {"locations": ["0", "1"], "groups": [0, 0], "alphas": ["0"]}
    assert repr(profile) == "<Profile 0, 1>"


def test_a_report_changes_only_the_attributes_that_it_names():
    reported = with_report(TWO_WEIGHTS, 1, 1, 0, {"weight": 3})
    assert reported == Profile([0, 1], attributes={"weight": [1, 3], "taste": ["near", "1/3"]})


@pytest.mark.parametrize(
    ("model", "profile", "message"),
    [
        (WEIGHTED, Profile([0]), "lacks the attribute weight"),
        (WEIGHTED, Profile([0], attributes={"wieght": [1]}), "Did you mean 'weight'"),
        (WEIGHTED, Profile([0], attributes={"weight": [4], "taste": ["far"]}), r"weight of agent 0.*not in \[1, 3\]"),
        (WEIGHTED, Profile([0], attributes={"weight": [1, 1], "taste": ["far"]}), "2 values of weight"),
        (AT_AGENTS, TWO_WEIGHTS, "has no attributes"),
        (AT_AGENTS, Profile([0], space=Cycle()), "space is the cycle"),
        (Model(cost=apart, space=STAR), Profile([(5, 0)]), "no edge 5"),
    ],
)
def test_a_profile_must_fit_the_model(model, profile, message):
    with pytest.raises(InputError, match=message):
        prepared(first, model, profile)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"space": "cycle"}, "space needs a domain"),
        ({"space": Cycle}, "not its class"),
        ({"space": PerAgent(Interval())}, "belongs in the outcome"),
        ({"attributes": ["weight"]}, "map names to domains"),
        ({"attributes": {"weight": (1, 3)}}, "weight needs a domain"),
        ({"attributes": {"a,b": Interval()}}, "cannot be named"),
        ({"attributes": {"group": Interval()}}, "another meaning"),
        ({"outcome": ()}, "outcome needs a domain"),
        ({"candidates": [0, 1]}, "must be a function"),
        ({"feasible": lambda y: True}, r"function of \(profile, outcome\)"),
    ],
)
def test_a_malformed_model_is_bad_input(fields, message):
    with pytest.raises(InputError, match=message):
        read_subject(first, model=Model(cost=apart, **fields))


def test_an_engine_refuses_what_it_does_not_support_by_name():
    require_supported(Model(cost=apart, space=Interval(0, 1)), "A proof")
    require_supported(HALLS, "A proof", ("outcome", "feasible"))
    with pytest.raises(InputError, match=r"A proof does not support this model.*feasible="):
        require_supported(HALLS, "A proof", ("outcome",))


@pytest.mark.parametrize(
    ("model", "returned", "message"),
    [
        (HALLS, (0, 1, (0, 0)), r"\(0, 1, \(0, 0\)\), which the model's feasible does not allow"),
        (HALLS, (0, 1, (0, 2)), r"2 is not one of \{0, 1\}"),
        (HALLS, (0, 1, (0, 1, 1)), "not a tuple of length 2"),
        (HALLS, (0, 1.5, (0, 1)), r"not in \[0, 1\]"),
        (HALLS, (0, math.nan, (0, 1)), "nan is not a number"),
        (HALLS, None, "None, which is no outcome"),
        (AT_AGENTS, 0.5, "candidates do not allow"),
        (AT_AGENTS, Lottery([(0.5, 0), (0.5, 0.5)]), "candidates do not allow"),
        (Model(cost=apart, candidates=lambda p: None), 0, "no list of outcomes"),
        (Model(cost=apart, candidates=lambda p: [0, 2]), 0, "candidates include the location 2"),
        (Model(cost=apart, candidates=lambda p: (1 / x for x in p.locations)), 0, "candidates failed"),
        (Model(cost=apart, feasible=lambda p, y: None), 0, "neither true nor false"),
    ],
)
def test_an_outcome_that_is_not_allowed_is_a_failure_with_its_profile(model, returned, message):
    mechanism, profile = prepared(lambda p: returned, model, Profile([0, 1]))
    for run in (lambda: mechanism.replay(profile), lambda: mechanism.run(convert(profile, float))):
        with pytest.raises(FunctionError, match=message) as failed:
            run()
        assert failed.value.profile == Profile([0, 1])


def test_a_draw_that_never_happens_need_not_be_allowed():
    mechanism, profile = prepared(lambda p: Lottery([(1, 0), (0, 0.5)]), AT_AGENTS, Profile([0, 1]))
    assert mechanism.replay(profile) == (((1, 0),), None)
    assert mechanism.run(convert(profile, float))[0] == (1, 0)


def test_fractions_overrule_a_refusal_on_floats():
    mechanism, profile = prepared(lambda p: (first(p), first(p) + 0.1), SPREAD, Profile([0.7]), facilities=2)
    assert not SPREAD.feasible(None, (0.7, 0.7 + 0.1))
    assert mechanism.run(convert(profile, float)) == ((1, (0.7, 0.8)),)


def test_exact_arithmetic_refuses_a_miss_that_floats_would_excuse():
    with pytest.raises(FunctionError, match="candidates do not allow"):
        replayed(lambda p: first(p) + F(1, 10**15), AT_AGENTS, Profile([0.5]))


@pytest.mark.parametrize("location", [F(k, 23) for k in range(1, 12)])
def test_a_mechanism_on_floats_may_touch_the_border(location):
    def rooted(gap):
        return lambda p: (math.sqrt(first(p)), math.sqrt(first(p)) + gap)

    _, reason = replayed(rooted(0.1), SPREAD, Profile([location]), facilities=2)
    assert "ran on floats" in reason
    with pytest.raises(FunctionError, match="does not allow"):
        replayed(rooted(0.0999), SPREAD, Profile([location]), facilities=2)


def test_floats_may_miss_a_domain_by_rounding():
    mechanism, profile = prepared(lambda p: 1 - 2 / 3, Model(cost=apart, outcome=Choice(F(1, 3), 1)), Profile([0]))
    assert mechanism.run(convert(profile, float)) == ((1, 1 / 3),)


def test_a_lottery_may_mix_labels_and_numbers():
    model = Model(cost=lambda p, i, y: 1, outcome=Choice("none", None, 0.5))
    draws = [(0.25, "none"), (0.25, None), (0.25, 0.5), (0.25, "none")]
    outcome, reason = replayed(lambda p: Lottery(draws), model, Profile([0]))
    assert reason is None
    assert {place: chance for chance, place in outcome} == {"none": 0.5, None: 0.25, 0.5: 0.25}
    assert distance(((1.0, ("a", 0.5)),), ((1.0, ("b", 0.5)),)) == 1


def test_code_that_holds_a_domain_stays_exact():
    def nearest_to_hub(p):
        return min(p.locations, key=lambda x: STAR.distance(x, STAR.vertices["hub"]))

    outcome = replayed(nearest_to_hub, Model(cost=apart, space=STAR), Profile([(0, "2/3"), (1, "1/3")]))
    assert outcome == (((1, (1, mpq(1, 3))),), None)


def test_a_test_for_ties_leaves_discrete_values_alone_and_moves_large_ones():
    by_taste = {"near": 0, 1 / 3: 1}
    mechanism, profile = prepared(lambda p: by_taste[p.attributes["taste"][1]], WEIGHTED, TWO_WEIGHTS)
    assert is_steady(mechanism.run, profile, 2**-52, WEIGHTED.attributes)
    mechanism, profile = prepared(lambda p: int(p.attributes["weight"][1] < 2.5), WEIGHTED, TWO_WEIGHTS)
    assert not is_steady(mechanism.run, profile, 2**-52, WEIGHTED.attributes)


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("Weight, location", "location,weight"),
        (["weight", "taste"], "taste,weight"),
        ("group,location", "both"),
        ("both,weight", "location,group,weight"),
        ("all", "location,group,taste,weight"),
    ],
)
def test_what_is_private_has_one_spelling(typed, read):
    assert read_private("--private", typed, WEIGHTED.attributes) == read
    assert Lies(read).hides("weight") == (read != "both")


def test_only_the_models_attributes_can_be_private():
    assert read_private("--private", "all") == "both"
    with pytest.raises(InputError, match="Unknown --private 'weight'"):
        read_private("--private", "location,weight")


def test_a_models_domains_are_part_of_its_identity():
    models = [AT_AGENTS, *(dataclasses.replace(AT_AGENTS, space=x) for x in (Interval(), Interval(0, 2), STAR))]
    hashes = [read_subject(first, model=model).setting_record.model_hash for model in models]
    assert hashes[0] == hashes[1]
    assert len(set(hashes)) == 3


def test_an_evaluation_with_attributes():
    result = adversary.evaluate(first, TWO_WEIGHTS, model=WEIGHTED)
    assert (result.ratio, result.optimal_outcome, result.evidence) == (F(5, 2), F(1, 7), "exact")
    assert result.to_dict()["profile"]["attributes"] == {"weight": ["1", "5/2"], "taste": ["near", "1/3"]}


SAVED = """
from fractions import Fraction
from adversary import Lottery, Model
from adversary.domains import Choice, Graph, Interval, PerAgent

halls = Model(
    cost=lambda p, i, y: abs(p.locations[i] - y[y[2][i]]),
    outcome=(Interval(), Interval(), PerAgent(Choice(0, 1))),
    feasible=lambda p, y: 2 * sum(y[2]) == len(p.locations),
)
star = Model(
    cost=lambda p, i, y: p.space.distance(p.locations[i], y), space=Graph([("hub", leg, 1) for leg in "abc"])
)
vote = Model(
    utility=lambda p, i, y: int(y == p.attributes["wants"][i]),
    attributes={"wants": Choice("park", "pool")},
    outcome=Choice("park", "pool", None),
)

def halves(p):
    return p.locations[0], p.locations[-1], [0, 0, 1, 1]

def first(p):
    return p.locations[0]

def perhaps(p):
    return Lottery([(Fraction(2, 3), p.attributes["wants"][0]), (Fraction(1, 3), None)])
"""
EVALUATIONS = {
    "halls": ("halves", Profile([0, 1, 0, 1]), (0, 1, (0, 0, 1, 1)), math.inf),
    "star": ("first", Profile([(0, 1), (1, 1), (2, 1)]), (0, 1), F(4, 3)),
    "vote": (
        "perhaps",
        Profile([0, 0, 0], attributes={"wants": ["park", "pool", "pool"]}),
        Lottery([(F(1, 3), None), (F(2, 3), "park")]),
        3,
    ),
}


@pytest.fixture
def evaluated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "towns.py").write_text(SAVED)

    def evaluate(model):
        mechanism, profile, _, _ = EVALUATIONS[model]
        return adversary.evaluate(f"towns.py:{mechanism}", profile, model=f"towns.py:{model}")

    return evaluate


@pytest.mark.parametrize("model", EVALUATIONS)
def test_an_evaluation_is_saved_read_back_and_verified(evaluated, model):
    result = evaluated(model)
    assert (result.outcome, result.ratio, result.evidence) == (*EVALUATIONS[model][2:], "exact")
    data = json.loads(json.dumps(result.to_dict()))
    again = decode(data, type(result), "it")
    assert (again, again.to_dict()) == (result, data)
    assert repr(again.outcome) == repr(result.outcome)  # An index is still an int, and a location a Fraction.
    assert adversary.verify(data).ok


@pytest.mark.parametrize(
    ("model", "forge"),
    [
        ("halls", lambda data: data.update(outcome=["0", "1", [0, 1, 0, 1]])),
        ("halls", lambda data: data.update(optimal_outcome=["0", "1", [0, 0, 0, 1]])),
        ("halls", lambda data: data["question"]["outcome_domain"]["parts"].pop()),
        ("star", lambda data: data["profile"]["space"]["edges"].append(["a", "b", "1/9"])),
        ("star", lambda data: data["question"].pop("space")),
        ("vote", lambda data: data["profile"]["attributes"].update(wants=["park", "pool", "zoo"])),
        ("vote", lambda data: data["profile"].pop("attributes")),
    ],
)
def test_a_forged_evaluation_does_not_verify(evaluated, model, forge):
    data = evaluated(model).to_dict()
    forge(data)
    assert adversary.verify(data).problems


def test_a_saved_comparison_must_be_allowed():
    setting = read_subject(first, model=AT_AGENTS).setting
    profile = read_model_profile("0, 1", setting)
    assert new_audit([]).place(F(1), setting, profile) == 1
    with pytest.raises(InputError, match="1/2, which the model's candidates do not allow"):
        new_audit([]).place(F(1, 2), setting, profile)


def test_a_label_is_damage_where_outcomes_are_numbers():
    result = adversary.evaluate("med", "0, 1")
    with pytest.raises(InputError, match="damaged"):
        decode(result.to_dict() | {"outcome": "park"}, type(result), "it")


def test_a_lemmas_own_profile_is_read_in_the_models_space():
    def lemma(profile, value, optimal):
        made = Profile([0, 0.9, 0.9])
        return value(made, optimal(made)), value(made, 0)

    setting = read_subject(first, model=dataclasses.replace(AT_AGENTS, space=Cycle())).setting
    space = model_space(setting.model, Scope())
    question = LemmaQuestion(Mechanism(lemma, role="lemma"), setting, space, ("value", "optimal"))
    assert question.read(read_model_profile("0", setting)).sides == (mpq(1, 10), mpq(1, 5))


def test_a_rounded_outcome_that_misses_an_equality_is_refused_with_the_remedy():
    def on_circle(equals):
        model = Model(cost=apart, space=Plane(1), feasible=lambda p, y: equals(y[0] ** 2 + y[1] ** 2, 1))
        return replayed(lambda p: (math.sqrt(first(p)[0]),) * 2, model, Profile([("1/2", 0)]))

    with pytest.raises(FunctionError, match=r"write it with math\.isclose"):
        on_circle(lambda a, b: a == b)
    [(_, place)], _ = on_circle(math.isclose)
    assert float(place[0]) == pytest.approx(0.5**0.5)


def test_a_profile_that_is_valid_only_by_rounding_is_no_fault_of_the_mechanism():
    model = Model(
        cost=apart,
        space=Choice(0.1, 0.3, 0.9),
        valid=lambda p: first(p) + 0.2 > 0.3,  # On floats 0.1 passes.
        feasible=lambda p, y: y != 0.1,
    )
    assert adversary.worst_case(first, model=model, agents=1, budget=50, jobs=1).ratio == 1


def test_code_for_a_line_is_told_that_a_location_is_a_pair():
    with pytest.raises(FunctionError, match="On the Euclidean plane a location is a pair"):
        adversary.evaluate("mid", "(0, 1), (1, 0)", model="classic", space="plane")
