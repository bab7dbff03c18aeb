"""Closed forms and formulas in n: that they are right, marked as guesses, and withheld where little supports them."""

import dataclasses
import json
import re
from pathlib import Path
from random import Random

import mpmath
import pytest
from gmpy2 import mpq

import adversary
from adversary._features.sweep.formula import guess
from adversary._numbers.expression import Expression
from adversary._render import tex
from adversary._results import formats
from tests.figure_checks import axes_of, drawn_texts, faults_of

SAMPLE = Path(__file__).parents[1] / "samples/search-closed-form-1.json"


def values(text, sizes):
    return {n: Expression(text).value(n) for n in sizes}


@pytest.mark.parametrize(
    "text",
    ["3/2", "n - 1", "2 - 2/n", "2 - 1/(2*n)", "(n + 1)/(n - 1)", "n^2/(2*n - 1)", "n/ceil(n/2)", "n/ceil(n/3) - 1"],
)
def test_a_formula_is_found_as_one_would_write_it(text):
    assert guess(values(text, range(2, 10))) == (text, tuple(range(2, 10)))


def test_a_formula_needs_three_points_more_than_fix_it():
    assert guess(values("2 - 2/n", range(2, 6))) is None
    assert guess(values("2 - 2/n", range(2, 7))).text == "2 - 2/n"


def test_only_the_smallest_sizes_may_be_exceptions():
    curve = values("2 - 2/n", range(2, 10))
    assert guess(curve | {2: mpq(5)}).fitted[0] == 3
    assert guess(curve | {6: mpq(5)}) is None
    assert guess(curve | {9: mpq(5)}) is None


def test_noise_has_no_formula():
    rng = Random(0)
    curves = [{n: 1 + mpq(rng.randrange(12), rng.randrange(1, 12)) for n in range(2, 9)} for _ in range(5)]
    assert list(map(guess, curves)) == [None] * 5


@pytest.fixture(scope="module")
def irrational():
    return adversary.worst_case("clamp", objective="max", agents=3, budget=8000)


def test_the_numbers_of_an_irrational_witness_get_closed_forms(irrational):
    assert irrational.closed_form == "13 - 2*sqrt(30)"
    assert "-1 + 1/5*sqrt(30)" in irrational.closed_form_numbers.values()  # α, whichever end the witness leans to
    assert len(irrational.closed_form_numbers) == 2


def clamp_but_for_ties(profile):
    low, high = min(profile.locations), max(profile.locations)
    return (low + high) / 2 if 0.5 in (low, high) or not low < 0.5 < high else 0.5


def test_so_do_those_of_a_profile_that_is_only_approached():
    found = adversary.worst_case(clamp_but_for_ties, objective="max", agents=3, budget=8000)
    assert (found.closed_form, found.limit is not None) == ("13 - 2*sqrt(30)", True)
    assert "-1 + 1/5*sqrt(30)" in found.closed_form_numbers.values()


def test_a_wrong_closed_form_for_a_number_does_not_replay():
    saved = json.loads(SAMPLE.read_text()) | {"proof": None}  # which takes long to replay
    assert adversary.verify(saved).ok
    for fraction in saved["closed_form_numbers"]:  # The fraction itself is right to 9 digits, which is not enough.
        forms = saved["closed_form_numbers"] | {fraction: fraction}
        assert not adversary.verify(saved | {"closed_form_numbers": forms}).ok


def test_an_irrational_worst_case_is_never_a_long_fraction_alone(irrational):
    for text in (
        str(irrational),
        formats.as_text(irrational, ".tex"),
        *(formats.as_table(irrational, x) for x in (".tex", ".md", ".csv")),
    ):
        assert "2.0455488" in text
    assert r"we guess that the worst ratio is $13-2\sqrt{30}$" in " ".join(formats.as_text(irrational, ".tex").split())


def test_a_proved_closed_form_is_as_tight_as_its_witness_shows(irrational):
    proved = adversary.load(SAMPLE)
    [places] = map(int, re.findall(r"is at most .* tight to within 1e-(\d+)", " ".join(str(proved).split())))
    with mpmath.workdps(50):
        gap = 13 - 2 * mpmath.sqrt(30) - mpmath.mpf(proved.ratio.numerator) / proved.ratio.denominator
    assert 10.0 ** -(places + 1) < gap <= 10.0**-places
    assert f"$10^{{-{places}}}$" in formats.as_text(proved, ".tex")
    assert "tight" not in str(irrational) + str(dataclasses.replace(proved, evidence="float"))


def test_a_figure_calls_a_closed_form_a_guess_unless_it_is_proved(irrational):
    for result, words in ((irrational, "(guess: "), (adversary.load(SAMPLE), "(proved at most ")):
        page = axes_of(result).figure
        assert words + r"$13-2\sqrt{30}$" in " ".join(text for text, _, _ in drawn_texts(page)).replace("\n", " ")
        assert faults_of(page) == []


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("29/54 + 10/27*sqrt(10)", r"\frac{29+20\sqrt{10}}{54}"),
        ("-1 + 1/5*sqrt(30)", r"\frac{\sqrt{30}-5}{5}"),
        ("-1 - sqrt(2)", r"-1-\sqrt{2}"),
        ("1/2*sqrt(2)", r"\sqrt{2}/2"),
        ("-sqrt(2)", r"-\sqrt{2}"),
    ],
)
def test_a_closed_form_is_set_over_one_denominator(text, code):
    assert tex.closed_form(text) == code
