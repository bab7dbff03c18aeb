"""Claims, sweeps, heat maps and exported scripts, in models with domains of their own."""

import csv
import json
import math
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import adversary
from adversary import Claim, Model, check
from adversary._features.export.referee import domains
from adversary._features.export.referee.numbers import Exact
from adversary._features.export.verb import export
from adversary._features.heatmap.verb import heatmap
from adversary._features.sweep.tables import tables
from adversary._models.builtin import MODELS
from adversary._questions.subject import read_subject
from adversary._render import tabular
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane
from tests.cases.settings_known import FILE

EXTRA = """

walled = Model(cost=lambda p, i, y: distance(p, i, y) if abs(p.locations[i] - y) < 1 else math.inf)


def leftmost(p):
    return min(p.locations)


def needs_one(p):
    return all(len(needs) == 1 for needs in p.attributes["needs"])
"""


@pytest.fixture(autouse=True)
def settings_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("s.py").write_text(FILE.read_text() + EXTRA)


def named(mechanism, model, objective=None):
    keywords = {"mechanism": f"s.py:{mechanism}", "model": f"s.py:{model}"}
    return keywords | ({"objective": f"s.py:{objective}"} if objective else {})


def change(old, new):
    source = Path("s.py").read_text()
    assert old in source
    Path("s.py").write_text(source.replace(old, new))


def save(result):
    Path("r.json").write_text(json.dumps(result.to_dict()))
    return "r.json"


def script_says(result=None, claim=None):
    """The last line of the result's script, or without a result that of the script that was written last."""
    if result is not None:
        Path("w.py").write_text(export(save(result), claim), encoding="utf-8")
    done = subprocess.run([sys.executable, "-B", "-I", "-S", "w.py"], capture_output=True, text=True, check=False)
    assert bool(done.returncode) == bool(done.stderr)
    return (done.stdout + done.stderr).splitlines()[-1]


@pytest.mark.parametrize(
    ("names", "profile", "said"),
    [
        (("innerpoint", "halls"), "0, 0, 1 ×4", ": the ratio is 2."),
        (("dual_vote", "dual"), "0 {taste = dislikes}, 1/2 {taste = likes}", ": the ratio is 3."),
        (("median", "weighted", "weighted_sum"), "0 {weight = 1}, 1 {weight = 3}", ": the ratio is 3."),
        (("two_extremes", "nodes"), "0 {needs = 0}, 1 {needs = 0}, 2 {needs = (0, 1)}", ": the ratio is 3/2."),
        (("pcd", "cycle"), "3/4, 0, 1/4", ": the ratio is 5/4."),
        (("star_rd", "star"), "a, b, c", ": the ratio is 4/3."),
        (("cm", "plane"), "(0, 1/2), (1/4, 0), (1/4, 1)", " on floats: the ratio is 1.118"),
        (("leftmost", "walled"), "0, 1", ": the ratio is inf."),
    ],
)
def test_an_exported_script_confirms_a_ratio_in_any_domain(names, profile, said):
    assert script_says(adversary.evaluate(profile=profile, **named(*names))).startswith("Confirmed" + said)


@pytest.mark.parametrize(
    ("names", "profile", "old", "new"),
    [
        (("cand_left", "sites"), "1/3, 1; a = 0; b = 2/3", "candidates=both_sites", "candidates=lambda p: [0]"),
        (("mindist_rule", "apart"), "0, 0; d = 1/2", "return first, first + d", "return first, first"),
    ],
)
def test_an_exported_script_fails_on_an_outcome_that_is_not_allowed(names, profile, old, new):
    assert script_says(adversary.evaluate(profile=profile, **named(*names))).startswith("Confirmed")
    change(old, new)
    assert script_says().startswith("FAILED: the model does not allow the outcome")


def to_the_assigned(p, i, y):
    return p.attributes["weight"][i] * p.space.distance(p.locations[i], y[0]) + y[1][i]


def test_an_exported_script_holds_the_domains_of_a_built_in_model(monkeypatch):
    road = Graph([(0, 1, "1/2"), (1, "end", 1)])
    outcome = (road, PerAgent(Choice(0, Fraction(1, 2))))
    model = Model(cost=to_the_assigned, space=road, attributes={"weight": Interval(1, 3)}, outcome=outcome)
    monkeypatch.setitem(MODELS, "road", model)
    Path("rule.py").write_text("def first(p):\n    return p.locations[0], [0.5] * len(p.locations)\n")
    result = adversary.evaluate("rule.py:first", "0 {weight = 1}, end {weight = 2}", model="road")
    assert script_says(result) == "Confirmed: the ratio is 8/3."


EDGES = [("a", "b", 1), ("b", "c", 3), ("c", "a", Fraction(1, 2)), ("c", "d", 2), ("d", "d", 1), ("a", "b", 5)]
DOMAINS = [(Cycle, ()), (Line, ()), (Interval, (-1, 2)), (Graph, (EDGES,)), *((Plane, (p,)) for p in (1, 2, math.inf))]


@settings(max_examples=150)
@given(st.sampled_from(DOMAINS), st.data())
def test_the_scripts_distances_are_ours(made, data):
    kind, arguments = made
    ours, theirs = kind(*arguments), getattr(domains, kind.__name__)(*arguments)
    choices = st.tuples(*(st.integers(0, count - 1) for count in ours.options))
    coordinates = st.tuples(*[st.fractions(0, 1, max_denominator=6)] * ours.dimension)
    a, b = (ours.decode(data.draw(choices), data.draw(coordinates), Fraction(0)) for _ in range(2))
    read = [theirs.read(point, Exact, 1) for point in (a, b)]
    assert read == [a, b]
    assert theirs.distance(*read) == pytest.approx(ours.distance(a, b), rel=1e-12)


CLAIMS = """
budget = 400

[[claim]]
name = "sites"
mechanism = "s.py:cand_left"
model = "s.py:sites"
objective = "max"
agents = 2
at_most = 3

[[claim]]
name = "star"
mechanism = "s.py:star_rd"
model = "s.py:star"
agents = 3
at_most = "6/5"

[[claim]]
name = "weights"
mechanism = "s.py:frac_opt"
model = "s.py:fractional"
agents = 3
strategyproof = "location,weight"

[[claim]]
name = "needs"
lemma = "s.py:needs_one"
model = "s.py:optional"
"""


def test_claims_are_checked_remembered_verified_and_exported():
    Path("claims.toml").write_text(CLAIMS)
    verdicts = ["not_refuted", "refuted", "refuted", "refuted"]
    assert [claim.verdict for claim in adversary.check("claims.toml", jobs=1).claims] == verdicts
    remembered = Path("claims.witnesses.json").read_text()
    again = adversary.check("claims.toml", quick=True)
    assert [claim.verdict for claim in again.claims] == verdicts
    assert adversary.verify(save(again)).ok
    assert script_says(again, "weights").startswith("Confirmed: the gain")
    assert script_says(again, "needs") == "Confirmed: the number of failures is 1."
    adversary.check("claims.toml", jobs=1)
    assert Path("claims.witnesses.json").read_text() == remembered


def test_a_remembered_witness_is_read_in_todays_model():
    def check(model):
        shutil.copy("s.py", f"{model}.py")
        claim = Claim(name="c", mechanism="s.py:star_rd", model=f"{model}.py:star", agents=3, at_most="6/5")
        return adversary.check([claim], memory="m.json", quick=True).claims[0]

    entry = {"witness": "(0, 1), (1, 1), (2, 1)", "space": "a tree with 3 edges"}
    Path("m.json").write_text(json.dumps({"format": 1, "kind": "witnesses", "claims": {"c": [entry]}}))
    change('for leg in "abc"', 'for leg in "abcd"')
    assert check("wider").verdict == "refuted"
    change('for leg in "abcd"', 'for leg in "ab"')
    with pytest.warns(UserWarning, match="do not fit today's model"):
        assert check("narrower").witness is None


def test_a_sweeps_table_holds_witnesses_that_read_back():
    keywords = named("median", "weighted", "weighted_sum")
    mechanism = keywords.pop("mechanism")
    result = adversary.sweep(mechanism, values="2,4", budget=200, jobs=1, **keywords)
    assert adversary.verify(save(result)).ok
    rows = list(csv.DictReader(tabular.csv(tables(result)[0]).splitlines()))
    assert [adversary.evaluate(mechanism, row["witness"], **keywords).ratio for row in rows] == [3, 3]


@pytest.mark.parametrize(
    ("names", "profile", "sides", "corner"),
    [
        (
            ("median", "weighted", "weighted_sum"),
            "0 {weight = 2}, 1 {weight = 2}",
            ("weight1", "weight2"),
            "0 {weight = 1}, 1 {weight = 3}",
        ),
        (("cm_meany", "plane"), "(0, 0), (1, 0), (1/2, 1/2)", ("x3", "y3"), "(0, 0), (1, 0), (0, 1)"),
        (("star_rd", "star"), "a, (1, 1/2), (2, 1/2)", ("x2", "x3"), "a, hub, c"),
        (("pcd", "cycle"), "1/4, 1/3, 1/2", ("x2", "x3"), "1/4, 0, 0"),
    ],
)
def test_a_heat_map_varies_attributes_and_points(names, profile, sides, corner):
    keywords = named(*names)
    centre = adversary.evaluate(profile=profile, **keywords)
    found = heatmap(centre, read_subject(**keywords), *sides, steps=1, jobs=1)
    assert found.scores[1][0] == pytest.approx(float(adversary.evaluate(profile=corner, **keywords).ratio), rel=1e-4)
    assert adversary.verify(save(found)).ok


@pytest.mark.parametrize(("candidates", "row"), [("None", 1), ("lambda p: p.locations", 0)])
def test_a_row_whose_score_was_lowered_does_not_verify(candidates, row):
    """Another version may have found a worse comparison. But not among candidates, and not than the headline's."""
    Path("row.py").write_text(f"""
from adversary import Model
model = Model(cost=lambda p, i, y: abs(p.locations[i] - y), candidates={candidates})
def leftmost(p):
    return min(p.locations)
""")
    found = adversary.worst_case("row.py:leftmost", model="row.py:model", agents="2..3", budget=200, jobs=1)
    saved = found.to_dict()
    saved["by_agents"][row]["score"] = "1/2"
    Path("row.json").write_text(json.dumps(saved))
    assert any("score" in problem for problem in adversary.verify("row.json").problems)


def _perimeter(profile):
    a, b, c = profile.locations
    return sum(profile.space.distance(*pair) for pair in ((a, b), (b, c), (c, a)))


@pytest.mark.parametrize(
    ("space", "true", "false"), [(Cycle(), 1, 0.99), (Plane(norm=1), 4, 3.99), (Plane(norm=2), 3.4143, 3.41)]
)
def test_a_lemma_is_searched_in_each_space(space, true, false):
    model = Model(cost=lambda p, i, y: p.space.distance(p.locations[i], y), space=space)
    lemmas = lambda p: (_perimeter(p), true), lambda p: (_perimeter(p), false)
    claims = [Claim(lemma=f, model=model, agents=3, groups=1, budget=1200, name=str(i)) for i, f in enumerate(lemmas)]
    assert [claim.verdict for claim in check(claims, jobs=1).claims] == ["not_refuted", "refuted"]
