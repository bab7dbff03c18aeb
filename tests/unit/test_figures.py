"""Figures: that they show the right thing, can be read, and leave matplotlib as it was."""

import copy
import dataclasses
import io
import json
import math
import pickle
import re
from fractions import Fraction
from itertools import combinations, pairwise
from xml.etree import ElementTree

import matplotlib
import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

import adversary
from adversary import InputError, Model, Profile
from adversary._features.heatmap.verb import heatmap
from adversary._paper.aversion.verb import aversion
from adversary._render import stacking
from adversary._render.curves import sample_curve
from adversary._render.page import IMAGES, read_width
from adversary._render.plots import labels, style
from adversary._results import formats
from adversary._results.loading import load_result, result_from_dict
from adversary._results.result import renamed, subject_of, with_drawing
from tests.cases.drawings import CASES, LONG, NAME, ROOT, SYMBOLS, case, jumpy
from tests.figure_checks import axes_of, drawn_texts, faults, faults_of

TIGHT = "0 | 1/7, 1 with α = 1/4"
# The whole table takes too long to prove again. tests/test_results.py replays a smaller one.
SAVED = sorted(path for path in ROOT.glob("figures/results/*.json") if path.stem != "whole-table")


def saved(name):
    return load_result(ROOT / "figures/results" / f"{name}.json")


def sample_data(name):
    return json.loads((ROOT / "tests/samples" / f"{name}-1.json").read_text())


def sample(name):
    return result_from_dict(sample_data(name))


def texts(result, width=3.3):
    return [" ".join(text.split()) for text, _, _ in drawn_texts(axes_of(result, width).figure)]


def height_at(points, x):
    return float(numpy.interp(x, *zip(*[(a, math.nan if b is None else b) for a, b in points])))


@pytest.mark.parametrize("name", CASES)
def test_no_label_overlaps_or_is_cut_off_in_a_hard_case(name):
    assert "missing" not in case(name).to_dict().get("drawing", {})
    assert faults(case(name)) == []


@pytest.mark.parametrize(("name", "width"), [("200 in crowds", 6.9), ("lottery", 2.75), ("lie among 200", 2.75)])
def test_nor_with_a_long_name_at_other_widths(name, width):
    assert faults(renamed(case(name), LONG), width) == []


@pytest.mark.parametrize(
    "name", ["aversion", "bounds", "whole-table", "convergence", "landscape", "sweep-agents", "sweep-alpha"]
)
def test_nor_in_the_paper(name):
    assert faults(saved(name)) == []


def test_nor_in_a_sweep_of_many_curves_up_to_infinity():
    data = sample_data("sweep")
    point = data["points"][0]
    values = ["2", "3", "5", "10", "100", "1000"]
    data["question"]["at"] = values
    data["points"] = [
        point | {"title": f"{NAME} {k}", "value": n, "ratio": "inf" if k == 0 else str(1 + int(n) // k)}
        for k in range(7)
        for n in values
    ]
    result = result_from_dict(data)
    assert faults(result) == []
    assert {"∞", "1001", f"{NAME} 6"} <= set(texts(result))


def test_a_convergence_curve_ends_at_the_runs_final_score():
    data = sample_data("convergence")
    data["runs"] = [data["runs"][0] | {"history": [[5, 1.25]], "score": "inf", "limit": None}]
    ax = axes_of(result_from_dict(data))
    heights = dict(zip((label.get_text() for label in ax.get_yticklabels()), ax.get_yticks()))
    assert ax.lines[0].get_ydata()[-1] == heights["∞"] > 1


def test_the_check_for_faults_can_fail():
    page = axes_of(case("infinite"), 3.3).figure
    for x, text in ((0.5, "one"), (0.5, "two"), (0.99, "three")):
        page.text(x, 0.5, text)
    assert {"'one' overlaps 'two'", "'three' is cut off"} <= set(faults_of(page))


def test_the_instance_has_exact_labels_and_the_true_curves():
    result = with_drawing(adversary.evaluate("lof", TIGHT, objective="max"))
    assert {"1/7", "4/7", "17/14", "LoF-M at 0", "optimum at 4/7", "group 2, α = 1/4"} <= set(texts(result))
    drawing = result.to_dict()["drawing"]
    for y in numpy.linspace(0, 1, 23):
        a, b = abs(y - 1 / 7), 1 - y
        costs = [y, a + (1 - b) / 4, b + (1 - a) / 4]
        assert [height_at(x["curve"], y) for x in drawing["agents"]] == pytest.approx(costs, abs=2e-3)
        assert height_at(drawing["objective"][0], y) == pytest.approx(max(costs), abs=2e-3)


def test_a_crowd_is_counted():
    assert {"×25", "×8", "×7"} <= set(texts(case("200 in crowds")))


def test_the_liars_curve_is_their_true_cost_and_breaks_at_a_jump():
    found = adversary.find_misreport(jumpy, profile="1/4, 1", private="location", budget=60)
    # Agent 1 stands at 1. The facility is at their report if that is above 3/4, and else at 1/4 or farther left.
    lie = dataclasses.replace(found, agents=(1,), after=found.witness)
    (report,) = with_drawing(lie).to_dict()["drawing"]["reports"]
    assert [height_at(report["curve"], x) for x in (0.1, 0.5, 0.9)] == pytest.approx([0.9, 0.75, 0.1], abs=1e-4)
    assert [x for x, y in report["curve"] if y is None] == [pytest.approx(0.75, abs=1e-3)]


def test_a_report_that_would_overfill_a_group_has_no_bar():
    lie = adversary.find_misreport(
        "lof", profile="0, 1 with α = 1 | 1 | empty | 1, 1 with α = 1", private="group", budget=100
    )
    values = {report["group"]: report["value"] for report in with_drawing(lie).to_dict()["drawing"]["reports"]}
    assert values == {0: 2, 1: 2, 2: 0, 3: None}


@given(st.lists(st.tuples(st.fractions(0, 1, max_denominator=20), st.integers(-3, 3)), max_size=4))
def test_a_traced_curve_follows_its_function(kinks):
    def function(x):
        return sum(weight * abs(float(x) - float(at)) for at, weight in kinks)

    points = sample_curve(function, [])
    assert len(points) < 20 * len(kinks) + 3
    assert all(abs(height_at(points, x) - function(x)) < 0.03 for x in numpy.linspace(0, 1, 41))


@given(st.lists(st.tuples(st.fractions(0, 1, max_denominator=30), st.integers(0, 3)), min_size=1, max_size=12))
def test_stacked_agents_are_all_there_and_none_hides_another(agents):
    marks = stacking.stack(Profile(*zip(*agents)), 190)
    assert sum(int(mark.label[1:] or 1) for mark in marks) == len(agents)
    for one, other in combinations(marks, 2):
        first, second = sorted([one.span(190), other.span(190)])
        assert one.level != other.level or first[1] <= second[0]


def test_figure_one_is_the_papers():
    printed = {  # the paper's own pgfplots formulas
        "2/5": lambda y: 0.1 - 0.2 * y if y <= 0.1 else -0.1 + 1.8 * y if y <= 1 else 1.5 + 0.2 * y,
        "3/5": lambda y: 0.1 + 0.2 * y if y <= 0.1 else -0.1 + 2.2 * y if y <= 1 else 2.3 - 0.2 * y,
    }
    found = aversion().curves
    assert [(str(curve.alpha), curve.valid) for curve in found] == [("2/5", True), ("3/5", False)]
    for curve in found:
        points = [tuple(map(float, point)) for point in curve.points]
        for y in numpy.linspace(0, 1.5, 31):
            assert height_at(points, y) == pytest.approx(printed[str(curve.alpha)](y))


def test_each_mechanism_gets_the_lower_bound_for_what_it_keeps_private():
    report = dataclasses.replace(saved("bounds"), drawing=None)
    lowers = [bound["expression"] for bound in with_drawing(report).to_dict()["drawing"]["lower_bounds"]]
    assert lowers == ["3/2", "1", "2", "2", "2*(1+2*sqrt(2))/7", "3/2", "2"]  # The 2 for the social cost is too high.


def test_the_landscape_holds_the_ratio_of_each_cell():
    centre = adversary.evaluate("lof", TIGHT, objective="max")
    found = heatmap(centre, subject_of(centre), steps=4)
    assert (found.x.name, found.y.name) == ("x2", "alpha2")
    for row, column in numpy.ndindex(5, 5):
        profile = Profile([0, Fraction(column, 4), 1], [0, 1, 1], [0, Fraction(row, 4)])
        ratio = adversary.evaluate("lof", profile, objective="max").ratio
        assert found.scores[row][column] == pytest.approx(float(ratio), rel=1e-4)
    near = heatmap(centre, subject_of(centre), "x1", "x3", radius="1/10", steps=1)
    assert (near.x.low, near.x.high, near.y.low, near.y.high) == (0, Fraction(1, 10), Fraction(9, 10), 1)


def test_a_landscape_marks_infinite_and_invalid_cells():
    model = Model(cost=lambda p, i, y: abs(y - p.locations[i]), valid=lambda p: p.locations[0] <= p.locations[1])
    centre = adversary.evaluate("half", "0, 1/5", model=model)
    result = heatmap(centre, subject_of(centre), "x1", "x2", steps=2)
    assert result.to_dict()["scores"] == [["inf", None, None], [1, 1, None], [1, 1, "inf"]]
    assert {"infinite", "not valid"} <= set(texts(result))
    assert faults(result) == []


@pytest.mark.parametrize("name", ["sweep", "instance", "lie", "landscape", "convergence", "aversion"])
def test_a_sample_of_each_stored_format_replays_and_is_drawn(name):
    assert adversary.verify(sample_data(name)).ok
    assert axes_of(sample(name), 3.3).lines


@pytest.mark.parametrize(
    ("name", "path"),
    [("landscape", ("scores", 1, 1)), ("convergence", ("runs", 0, "score")), ("aversion", ("curves", 0, "alpha"))],
)
def test_a_changed_number_does_not_replay(name, path):
    result = sample_data(name)
    result[path[0]][path[1]][path[2]] = "3"
    assert not adversary.verify(result).ok


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_the_results_behind_the_figures_folder_replay(path):
    assert adversary.verify(path).problems == ()


@pytest.mark.parametrize("suffix", IMAGES)
def test_the_same_input_gives_the_same_bytes_whatever_the_users_settings(suffix, monkeypatch):
    result = sample("landscape")
    first = formats.as_image(result, suffix, 3.3)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    monkeypatch.setenv("PATH", "")  # no TeX
    odd = {"text.usetex": True, "font.size": 30, "savefig.bbox": "tight", "pdf.fonttype": 3, "axes.grid": True}
    with matplotlib.rc_context(odd):
        before = copy.deepcopy(dict(dict.items(matplotlib.rcParams)) | {"backend": None})
        assert formats.as_image(result, suffix, 3.3) == first
        assert dict(dict.items(matplotlib.rcParams)) | {"backend": None} == before


@pytest.mark.parametrize(("width", "points"), [("one-column", 237.6), ("two-column", 496.8), ("12.7cm", 360)])
def test_a_pdf_has_its_exact_width_and_no_type_3_font(width, points):
    pdf = formats.as_image(sample("aversion"), ".pdf", read_width(width))
    assert float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(points)
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf


def test_a_png_is_at_print_resolution():
    assert Image.open(io.BytesIO(formats.as_image(sample("aversion"), ".png", 3.3))).width == 990


@pytest.mark.parametrize("name", [NAME, "$x$ and $y$", "_hidden", SYMBOLS])
def test_a_name_prints_as_typed(name):
    result = renamed(case("infinite"), name)
    ax = axes_of(result, 6.9)
    (label,) = [text for text in ax.get_legend().get_texts() if text.get_text() == f"{name} at 1/2"]
    assert not label.get_parse_math()


def test_a_name_cannot_break_an_svg_and_a_missing_glyph_is_spelt_out():
    ElementTree.fromstring(formats.as_image(renamed(case("infinite"), "--> <a & 中\x00"), ".svg", 3.3))
    assert labels.printable("a中\n") == "a[U+4E2D][U+000A]"


def test_series_differ_without_colour():
    looks = [style.series(k) for k in range(6)]
    assert len({look["marker"] for look in looks}) == 6
    assert all(one["linestyle"] != other["linestyle"] for one, other in pairwise(looks))


def test_plot_draws_on_the_users_axes_with_a_function_that_has_no_name():
    lie = adversary.find_misreport(lambda p: sum(p.locations) / 2, agents=2, private="location", budget=60)
    page = Figure(figsize=(7, 4.5), layout="constrained")
    left, right = page.subplots(1, 2)
    assert lie.plot(left, name="mean") is left
    adversary.evaluate("lof", TIGHT).plot(right)
    assert "curve" in with_drawing(lie).to_dict()["drawing"]["reports"][0]
    assert faults_of(page) == []
    twin = pickle.loads(pickle.dumps(lie))
    assert twin == lie
    assert "missing" in with_drawing(twin).to_dict()["drawing"]


def test_it_fits_into_a_plain_figure_too():
    page = FigureCanvasAgg(Figure(figsize=(8, 4.8))).figure
    for name, ax in zip(("lie", "instance"), page.subplots(1, 2)):
        sample(name).plot(ax)
    assert faults_of(page) == []


def test_plot_makes_a_figure_that_saves_without_type_3_fonts():
    from matplotlib import pyplot

    buffer, ax = io.BytesIO(), adversary.evaluate("lof", TIGHT).plot()
    pyplot.savefig(buffer, format="pdf")
    pyplot.close(ax.figure)
    assert b"/FontFile2" in buffer.getvalue()
    assert b"/Type3" not in buffer.getvalue()


def test_a_notebook_shows_the_figure_and_the_text_as_text():
    page = adversary.evaluate(lambda profile: 0, TIGHT)._repr_html_()
    assert 'src="data:image/png;base64,' in page
    assert "&lt;lambda&gt;" in page
    assert "<lambda>" not in page


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda result: result.plot("a.pdf"), "call save"),
        (lambda result: result.plot(width=1), "--width"),
        (lambda result: result.plot(name=["a", "b"]), "1 name"),
        (lambda result: adversary.verify(result).plot(), "no figure"),
    ],
)
def test_a_wrong_call_is_explained(call, message):
    with pytest.raises(InputError, match=message):
        call(adversary.evaluate("lof", TIGHT))


@pytest.mark.parametrize("name", ["lie by a jump", "lie about a group"])
def test_each_marker_of_a_lie_has_one_meaning_and_is_in_the_legend(name):
    def looks(lines):
        return [(str(x.get_marker()), x.get_markerfacecolor()) for x in lines if x.get_marker() not in ("", "None")]

    ax = axes_of(case(name))
    explained = looks(ax.get_legend().get_lines())
    assert len(set(explained)) == len(explained)
    drawn = {look for part in (ax, *ax.child_axes) for look in looks(part.lines)}
    arrows = [text for part in ax.child_axes for text in part.texts if getattr(text, "arrow_patch", None)]
    assert arrows and "facility's move" in texts(case(name))
    assert drawn < set(explained) and len(explained) == len(drawn) + 1
    assert not any("agent" in text.lower() for text in texts(case(name)))  # The terminal numbers them otherwise.
