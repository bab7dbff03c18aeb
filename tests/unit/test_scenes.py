"""Text, LaTeX and pictures in models with a space, attributes or outcomes of their own."""

import csv
import io
import math
from fractions import Fraction as F
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import adversary
from adversary import Model, Profile
from adversary._cli.main import main
from adversary._features.evaluate.picture import picture_of
from adversary._features.misreport.dial import dial_of
from adversary._features.misreport.picture import picture_of as picture_of_lie
from adversary._features.misreport.result import lie_to_show
from adversary._questions.records import ModelRecord
from adversary._render import latex_text
from adversary._render.outcome_parts import OutcomeParts
from adversary._render.scenes.compose import Picture, compose
from adversary._render.scenes.embedding import embed
from adversary._render.scenes.panel import Panel
from adversary._render.scenes.sheet import Sheet
from adversary._results import formats
from adversary._results.loading import load_result
from adversary._results.result import with_drawing
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane
from tests.cases.scenes import AWKWARD, CASES, STAR, TANGLE, apart, case, random_shares
from tests.figure_checks import axes_of, compile_latex, faults, needs_latex

WIDTH = 220


def measure(text):
    return 4.0 * len(text)


def scene_of(name):
    picture = picture_of_lie(case(name)) if name.startswith("lie") else picture_of(case(name))
    return compose(picture, WIDTH, measure)


def spots(scene, role):
    return [at for at, symbol in scene.markers if symbol.role == role]


def words(scene):
    return [label.text for label in scene.labels]


def sentence(name):
    return " ".join(formats.as_text(case(name), ".tex").split())


def heights(curve):
    return {x: y for x, y in curve if y is not None}


@pytest.mark.parametrize("name", ["tangle", "halls", "infinite", "towns", "lie from infinity", "lie in the plane"])
def test_no_label_overlaps_or_is_cut_off(name):
    assert case(name).drawing.missing is None
    assert faults(case(name), 2.75) == []


@needs_latex
def test_every_case_compiles_and_labels_stay_text(tmp_path):
    pieces = [write(case(name)) for name in CASES for write in (formats.as_tikz, lambda r: formats.as_text(r, ".tex"))]
    pieces += [formats.as_table(case(name), ".tex") for name in ("towns", "one of two", "star")]
    assert "likes =a b & 5% $x" in compile_latex("\n\n".join(pieces), tmp_path).replace("_", " ")


@settings(max_examples=25, deadline=None)
@given(st.sampled_from([Interval(-1, 2), Line(), Cycle(), Plane(), STAR, TANGLE, Choice(*"abc")]), st.data())
def test_labels_hide_nothing_in_any_profile(space, data):
    choices = st.tuples(*(st.integers(0, count - 1) for count in space.options))
    coordinates = st.tuples(*[st.fractions(0, 1, max_denominator=12)] * space.dimension)
    points = st.builds(space.decode, choices, coordinates, st.just(F(0)))
    agents = data.draw(st.lists(st.tuples(points, st.fractions(0, 1, max_denominator=3)), min_size=1, max_size=12))
    locations, weights = zip(*agents)
    profile = Profile(locations, attributes={"weight": weights}, space=space)
    record = ModelRecord(model="m", values="cost", facilities=1, space=space, attributes={"weight": Interval()})
    panel = Panel("", profile, [(data.draw(points), "former"), (data.draw(points), "chosen")], liars=[0])
    scene = compose(Picture(record, [panel], []), WIDTH, measure)
    boxes = [Sheet(WIDTH, measure).box(label) for label in scene.labels]
    for one, other in combinations(boxes, 2):
        gap = one.middle - other.middle
        assert abs(gap.real) > (one.width + other.width) / 2 - 1.1 or abs(gap.imag) > one.height - 1.1
    assert all(box.distance(at) > 0 for box in boxes for at in spots(scene, "agent") + spots(scene, "chosen"))
    assert all(box.width / 2 - 2 < box.middle.real < WIDTH + 2 - box.width / 2 for box in boxes)
    assert spots(scene, "liar")


@pytest.mark.parametrize(
    ("space", "outcome", "sites"),
    [
        (Interval(), (Interval(), Interval(), PerAgent(Choice(0, 1))), [0, 1]),
        (Interval(), (Choice(0, 1), Interval()), [1]),
        (Interval(), (Choice(0, 0.5), Interval(0, 0.5)), [0, 1]),
        (Interval(), (Interval(), Interval(0, 5)), [0]),
        (Interval(), (Line(),), [0]),
        (Choice(0, 1), (Choice(0, 1), Choice(0, 1)), [0, 1]),
        (Plane(), (Interval(), Plane()), [1]),
        (Interval(), (Choice("yes", "no"),), []),
    ],
)
def test_which_parts_of_an_outcome_are_facilities(space, outcome, sites):
    parts = OutcomeParts(space, Model(cost=apart, outcome=outcome).outcome_domain)
    assert [part.path[0] for part in parts.facilities] == sites


def test_a_graph_keeps_its_points_apart_and_its_edges_joined():
    for graph in (STAR, TANGLE, Graph([(a, b, 1) for a, b in combinations(range(4), 2)])):
        page = embed(graph, [])
        points = {graph.decode([k], [F(j, 3)], F(0)) for k in range(len(graph.edges)) for j in range(4)}
        assert min(abs(page.point(a) - page.point(b)) for a, b in combinations(points, 2)) > 0.02
        for k, edge in enumerate(graph.edges):
            assert page.point((k, F(edge.length))) == pytest.approx(page.point(graph.vertices[edge.v]))


def test_each_agent_is_joined_to_their_own_facility():
    scene = scene_of("halls")
    left, right = sorted(spots(scene, "chosen"), key=lambda at: at.real)
    joins = sorted(
        (start.real, end.real)
        for (start, end), pen in _straight(scene)
        if pen == "assignment" and end.imag == pytest.approx(left.imag, abs=0.3)
    )
    assert [end for _, end in joins] == pytest.approx([left.real, left.real, right.real, right.real], abs=0.3)
    assert [(start - left.real) / (right - left).real for start, _ in joins] == pytest.approx(
        [0, 1 / 2, 2 / 3, 1], abs=0.01
    )


def _straight(scene):
    return [stroke for stroke in scene.strokes if len(stroke.points) == 2]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("weights", ["weight 3/2", "weight 3 ×2"]),
        ("needs", ["needs (0, 1)", "F0: 1", "F0, F1: 1/2"]),
        ("star", ["hub", "1/2 from hub", "each edge has length 1"]),
        ("sites", ["candidate site"]),
        ("crowd on the cycle", ["×50", "a larger marker covers more agents"]),
        ("lie about a weight", ["weight 1", "weight 3", "The liar reports weight 3: facility at 2/5"]),
    ],
)
def test_a_picture_says_what_matters(name, shown):
    assert set(shown) <= set(words(scene_of(name)))


def test_a_thousand_agents_become_a_crowd_that_admits_what_it_leaves_out():
    profile = Profile(random_shares(1000), attributes={"weight": random_shares(1000, 1)})
    record = ModelRecord(model="m", values="cost", facilities=1, attributes={"weight": Interval()})
    scene = compose(Picture(record, [Panel("", profile, [])], []), WIDTH, measure)
    assert 20 < len(scene.markers) < 50
    assert "not shown: weight" in words(scene)


def test_curves_show_only_what_is_allowed_and_finite():
    sites = case("sites").drawing
    assert sites.candidates == (0, F(1, 3), 1)
    assert heights(sites.objective[0]) == pytest.approx({0: 2 / 3, 0.333333: 1 / 3, 1: 5 / 6}, abs=1e-5)
    finite = heights(case("infinite").drawing.objective[0])  # from -1/2 to 0, on [-1, 2]
    assert (min(finite), max(finite)) == pytest.approx((1 / 6, 1 / 3), abs=1e-3)
    right_half = Model(cost=apart, feasible=lambda p, y: y >= 0.5)
    drawing = with_drawing(adversary.evaluate(lambda p: 1, "0", model=right_half)).drawing
    assert heights(drawing.objective[0]) == {0.5: 0.5, 1: 1}


def test_a_pole_does_not_flatten_the_chart():
    def envy(profile, costs):
        return max(costs) / min(costs) if min(costs) else math.inf

    result = with_drawing(adversary.evaluate("half", "0, 3/4", model="classic", objective=envy))
    assert max(heights(result.drawing.objective[0]).values()) > 1000
    assert result.value < axes_of(result).get_ylim()[1] < 20


def test_tikz_from_a_saved_result_shows_the_candidates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.py").write_text(
        "from adversary import Model\n"
        "sites = Model(cost=lambda p, i, y: abs(p.locations[i] - y), candidates=lambda p: [0, 1])\n"
    )
    adversary.evaluate("left", "0, 1", model="two.py:sites").save("two.json")
    assert main(["figure", "instance", "two.json", "--out", "two.tex"]) == 0
    assert "candidate site" in (tmp_path / "two.tex").read_text()


@pytest.mark.parametrize("name", [name for name in CASES if name.startswith("lie")])
def test_the_curve_of_a_lie_passes_through_the_lie(name):
    result = case(name)
    lie = lie_to_show(result)
    dial = dial_of(lie, result.question.setting)
    assert dial.turned_to(dial.false_value) == lie.after
    assert [dial.turned_to(value) for value in dial.true_values()] == [lie.before]
    at = float(dial.ruler.share(dial.false_value))
    curve = heights(result.drawing.along_dial)
    (x0, y0), (x1, y1) = (
        max(p for p in curve.items() if p[0] <= at + 1e-6),
        min(p for p in curve.items() if p[0] >= at - 1e-6),
    )
    assert y0 + (y1 - y0) * (at - x0) / (x1 - x0 or 1) == pytest.approx(float(lie.costs_after[0]), abs=1e-3)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("cycle", "agents on the cycle, at $x_1 = 0$"),
        ("star", "agent 3 at $1/2$ from vertex hub towards c"),
        ("weights", "The value of weight is $1$ for agent 1; $3/2$ for agent 2;"),
        ("halls", "chooses the outcome ($0$, $1$, ($0$, $0$, $1$, $1$))"),
        ("lie about a weight", "agent 1 reports weight $3$"),
    ],
)
def test_a_paragraph_fits_its_case(name, text):
    assert text in sentence(name)


def test_the_terminal_and_tables_show_attributes():
    assert "If agent 0, at 0 with weight 1, reports weight 3, it moves to 2/5." in str(case("lie about a weight"))
    assert not any("Fraction" in str(case(name)) for name in CASES)
    rows = list(csv.DictReader(io.StringIO(formats.as_table(case("one of two"), ".csv"))))
    assert [row["likes"] for row in rows] == ["park", f"'{AWKWARD}", f"'{AWKWARD}"]


def test_alphas_are_named_for_what_a_model_is_and_not_for_its_name():
    def introduced(model):
        return latex_text.introduce(Profile([F(0)]), ModelRecord(model=model, values="cost", facilities=1))

    assert "alpha" in introduced("congested")
    assert "alpha" not in introduced("uncongested.py:roads")


@pytest.mark.parametrize("name", ["instance", "lie"])
def test_a_stored_drawing_is_drawn_without_the_model(name):
    result = load_result(Path(__file__).parents[1] / "samples/scene-1" / f"{name}.json")
    assert result.drawing.candidates == (0, 1)
    assert any(len(curve.get_xdata()) > 2 for curve in axes_of(result).lines)
