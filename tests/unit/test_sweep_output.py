"""A sweep's table and figure, and what a user may ask of them."""

import dataclasses
import math
from fractions import Fraction
from pathlib import Path

import pytest

import adversary
from adversary import InputError
from adversary._results import formats
from adversary._results.result import restyled
from tests.figure_checks import axes_of, compile_latex, drawn_texts, faults_of, needs_latex

SAMPLES = Path(__file__).parents[1] / "samples"
RESULTS = Path(__file__).parents[2] / "figures/results"


def sweep_of(*heights):
    """The median's sweep, with these heights at 2, 3, ... agents."""
    result = adversary.load(RESULTS / "sweep-agents.json")
    at = tuple(map(Fraction, range(2, len(heights) + 2)))
    points = tuple(dataclasses.replace(result.points[0], value=n, ratio=y) for n, y in zip(at, heights))
    return dataclasses.replace(result, points=points, question=dataclasses.replace(result.question, at=at))


def drawn(result, name=None, math=False, **chart):
    return axes_of(restyled(result, name, math, chart))


def test_the_axis_fits_the_data_in_its_own_units():
    low, high = drawn(sweep_of(Fraction(2), Fraction(17, 8))).get_ylim()
    assert 1.98 < low < 2 and 2.125 < high < 2.14


@pytest.mark.parametrize("heights", [[Fraction(1)] * 2, [math.inf] * 2, [Fraction(2), Fraction(10**6), math.inf]])
def test_flat_and_far_apart_data_stay_in_sight(heights):
    ax = drawn(sweep_of(*heights))
    low, high = ax.get_ylim()
    assert all(low < y < high for y in ax.lines[0].get_ydata())


def test_limits_are_kept_and_a_reference_follows_n():
    ax = drawn(sweep_of(*map(Fraction, (1, 2, 3, 4))), xlim="3..", ylim=(0, 3), reference="1/floor(n/4)")
    assert (ax.get_xlim()[0], ax.get_ylim()) == (3, (0, 3))
    assert list(ax.lines[-1].get_ydata()) == pytest.approx([math.nan, 1, 1], nan_ok=True)


def test_a_value_above_the_limit_is_not_drawn_as_infinity():
    ys = drawn(sweep_of(Fraction(1), Fraction(21, 10), math.inf), ylim="..2").lines[0].get_ydata()
    assert math.isnan(ys[1])


def test_dollars_are_mathematics_only_on_request():
    for is_math in (False, True):
        ax = drawn(sweep_of(Fraction(1), Fraction(2)), "$M_1$", is_math, xlabel=r"$n \le 3$")
        assert [text.get_parse_math() for text in (ax.xaxis.label, *ax.get_legend().get_texts())] == [is_math] * 2


def test_a_saved_chart_is_drawn_again():
    result = adversary.load(SAMPLES / "sweep-chart-1.json")
    assert adversary.verify(result.to_dict()).ok
    page = axes_of(result).figure
    assert {"$n$", "Theorem 1", "$n/2$"} <= {text for text, _, _ in drawn_texts(page)}
    assert faults_of(page) == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ylim": "2..1"}, "lower end first"),
        ({"xlim": "3"}, "two ends"),
        ({"ylim": "1..1e99"}, "up to 10"),
        ({"reference": "2-2/m"}, "cannot depend on m"),
        ({"reference": "best=k"}, "--reference: .* cannot be read"),
        ({"vline": "inf"}, "up to 10"),
        ({"title": "$n", "math": True}, "not closed"),
        ({"name": r"$\input{x}$", "math": True}, r"\\input is unknown"),
        ({"name": r"$\frac{1$", "math": True}, "a brace"),
        ({"name": "$5%$", "math": True}, "takes no '%'"),
        ({"ylimit": "1..2"}, "Did you mean 'ylim'"),
    ],
)
def test_a_bad_option_is_explained(options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        sweep_of(Fraction(1)).save(tmp_path / "a.pdf", **options)


def test_a_long_table_folds_at_80_columns_and_loses_no_value():
    heights = [2 - Fraction(2, n) for n in range(2, 40)]
    lines = str(sweep_of(*heights)).splitlines()
    rows = [line for line in lines if line.startswith("Med-M  ")]
    assert max(map(len, rows)) <= 80
    assert [cell for row in rows for cell in row.split()[1:]] == list(map(str, heights))
    assert "A guess for Med-M: 2 - 2/n, which fits the 38 points with n ≥ 2." in lines


def test_a_page_has_the_witnesses_below_the_values():
    result = adversary.load(RESULTS / "sweep-agents.json")
    markdown = formats.as_table(result, ".md")
    assert markdown.index("| n | 2 | 3 |") < markdown.index("lower bound") < markdown.index("| witness |")
    assert r"| Med-M | 3 | 3/2 | 0 \| 1, 1 with α = 1 |" in markdown
    assert r"%   Med-M & $3$ & $3/2$ & $0 \mid 1, 1" in formats.as_table(result, ".tex")


@needs_latex
def test_tables_compile_within_the_page(tmp_path):
    long = restyled(sweep_of(*(2 - Fraction(2, n) for n in range(2, 40))), r"$M_\alpha$ for \$5", True, {})
    tables = [formats.as_table(result, ".tex") for result in (long, adversary.load(RESULTS / "sweep-alpha.json"))]
    assert r"$M_\alpha$ for \ensuremath{\$}5 & $1$ & $4/3$" in tables[0]
    assert "A limit" in compile_latex("\n".join(rf"\noindent {table}" for table in tables), tmp_path)
    assert "Overfull" not in (tmp_path / "page.log").read_text(errors="replace")
