"""What the commands print in a terminal of 80 columns."""

import io
import math
import runpy
import shlex
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from adversary import Claim, Profile, check, evaluate, load, worst_case
from adversary._cli.main import main
from adversary._cli.parser import parse
from adversary._errors import InputError
from adversary._features.figure.sources import figure_kinds
from adversary._files.profiles.notation import parse_notation
from adversary._render import terminal, terminal_text
from adversary._render.blocks import Code, Grid
from adversary._results import formats
from adversary._results.feature import FEATURES, feature_of
from adversary._results.result import text_of
from tests.figure_checks import drawn_texts

ROOT = Path(__file__).parents[2]
COMMANDS = [name for name, entry in FEATURES.items() if entry.summary]
KINDS = "check", "design", "evaluate", "lower-bound", "misreport", "prove", "search", "sweep"
SAMPLES = sorted(path for kind in KINDS for path in (ROOT / "tests/samples").rglob(f"{kind}-*.json"))


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def shown(*blocks):
    return terminal.text_for(blocks, io.StringIO()).splitlines()


def widest(text):
    return max(map(len, text.splitlines()))


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_result_fits_and_loses_no_word(path):
    blocks = list(text_of(load(path)))
    assert max(map(len, shown(*(block for block in blocks if not isinstance(block, Code))))) <= 80
    sentences = [block for block in blocks if isinstance(block, str)]
    assert " ".join(shown(*sentences)).split() == " ".join(sentences).split()


def test_a_wrapped_line_keeps_its_margin_its_numbers_and_its_profile():
    start = "a" * 66
    assert shown(f"  1. {start} 17/8 = 2.125 b") == [f"  1. {start}", "     17/8 = 2.125 b"]
    assert shown(f"{start[:55]} the profile 0, 1/2, 1/2 | 1 ×3") == [f"{start[:55]} the profile", "0, 1/2, 1/2 | 1 ×3"]
    assert shown(f"b {'7' * 90}") == ["b", "7" * 90]
    assert shown(Code("x " * 50 + "y")) == ["x " * 50 + "y"]


def test_a_last_column_wraps_in_place():
    assert shown(Grid(["n", "text"], [["2", "word " * 16 + "end"]]))[2:] == ["2 " + " word" * 15, "   word end"]


def test_without_a_width_a_sentence_stays_on_one_line(monkeypatch):
    monkeypatch.delenv("COLUMNS")
    assert len(shown("word " * 100)) == 1


def test_the_list_fits_even_in_a_pipe(monkeypatch, capfd):
    monkeypatch.delenv("COLUMNS")
    assert main(["list"]) == 0
    text = capfd.readouterr().out
    assert widest(text) <= 80
    for claim in "max ≤ 17/8 [1]", "social unbounded [1]", "strategyproof in group, not in location":
        assert claim in text


@pytest.mark.parametrize("command", ["", *COMMANDS, *(f"figure {kind}" for kind in figure_kinds())])
def test_help_fits_and_has_one_line_of_usage(command, capfd):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    text = capfd.readouterr().out
    assert widest(text) <= 80
    assert text.splitlines()[1] == ""


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_help_are_well_formed(command):
    for example in feature_of(command).command.examples:
        assert parse(shlex.split(example))._kind == command


@pytest.mark.parametrize(
    ("words", "remedy"), [("search med --budgt 3", "Did you mean --budget?"), ("evaluate med 0, 1", "Put quotes")]
)
def test_a_word_too_many_gets_a_remedy(words, remedy, capfd):
    with pytest.raises(SystemExit, match="2"):
        main(words.split())
    assert remedy in capfd.readouterr().err


def test_the_score_comes_first_and_idle_columns_are_left_out():
    plain = evaluate("left", [0, 1], model="classic", objective="max")
    assert str(plain).splitlines()[1] == "ratio 2 on the profile 0, 1"
    assert "agent  location  cost at mechanism" in str(plain)
    assert "alpha" not in formats.as_text(plain, ".tex") + formats.as_text(plain, ".md")
    assert "alpha" in formats.as_text(plain, ".csv")
    assert "agent  location  group  α" in str(evaluate("left", "0 | 1/7, 1 with α = 1/4"))


def test_nothing_is_at_least_infinite():
    result = evaluate(lambda profile: (1, 1), "(0, 0), (0, 0)", model="classic", space="plane")
    assert result.ratio == math.inf and not result.optimum_exact
    assert "ratio inf on" in str(result)
    latex = " ".join(formats.as_text(result, ".tex").split())
    for text in str(result), latex, *(text for text, *_ in drawn_texts(result.plot().figure)):
        assert "at least" not in text


def test_a_rounded_number_is_not_called_a_lower_bound():
    assert terminal_text.at_least(Fraction(3, 2)) == "at least 3/2 = 1.5"
    assert terminal_text.at_least(Fraction(math.sqrt(2))) == "≈ 1.41421356237 or more"


def first_or_centre(profile):
    return profile.locations[0] if len(set(profile.locations)) == 1 else (1 / 2, 1 / 2)


def test_a_huge_ratio_in_floats_may_be_unbounded():
    options = {"model": "classic", "space": "plane", "agents": 2, "groups": 1, "budget": 150}
    start = "(0, 0), (1/10000000, 1/10000000)"
    assert "The ratio may be unbounded." in str(worst_case(first_or_centre, start=start, **options))
    assert "may be unbounded" not in str(worst_case(lambda profile: profile.locations[0], start=start, **options))


def test_a_refuted_lemma_does_not_say_that_it_holds():
    text = str(check([Claim(lemma=lambda profile: (max(profile.locations), 1 / 2), agents=2)], budget=200))
    assert "Witness: 1 > 1/2 on the profile" in text
    assert "lemma holds" not in text


@pytest.mark.parametrize(
    ("claim", "sentence"),
    [
        ({"at_most": 2}, "The bound is reached, so it is tight if it holds."),
        ({"at_most": "n"}, "The bound is reached or approached at each size searched"),
        ({"at_most": 3}, "That is 1 short of the bound."),
    ],
)
def test_a_tight_bound_says_whether_it_is_reached(claim, sentence):
    claims = [Claim(mechanism="left", model="classic", objective="max", agents=2, tight=True, **claim)]
    text = str(check(claims, budget=600))
    assert sentence in text
    assert ("is reached" in text) == (claim["at_most"] != 3)


@pytest.mark.parametrize(
    ("groups", "alphas", "written"),
    [
        ([0, 0], "0 0", "0, 1 | empty"),
        ([0, 0], "0 0 0 0", "0, 1 | empty ×3"),
        ([2, 5], "1 1 0 0 0 0 0 1/2", "empty ×2 with α = 1 | 0 | empty ×2 | 1 | empty | empty with α = 1/2"),
        ([3, 0], "0 0 0 0", "#1 1 | empty ×2 | #0 0"),
    ],
)
def test_a_run_of_empty_groups_is_counted_and_reads_back(groups, alphas, written):
    profile = Profile([0, 1], groups, list(map(Fraction, alphas.split())))
    assert str(profile) == written
    assert evaluate("med", written).profile == evaluate("med", written.replace("×", "x")).profile == profile


def test_too_many_empty_groups_are_refused():
    with pytest.raises(InputError, match="more than 1,000 groups"):
        parse_notation("0 | empty ×1000000000000")


def test_the_key_explains_only_the_signs_that_are_used():
    assert terminal_text.notation_key([Profile([0, 1], [0, 0], [0])]) == []
    [key] = terminal_text.notation_key([Profile([0, 0, 0, 1], [0, 0, 0, 1], [0, 0])])
    assert key == "In a profile, a bar separates the groups; ×3 stands for 3 copies."


def test_the_first_run_shows_its_steps_and_why_it_failed(capfd):
    script = runpy.run_path(str(ROOT / "run"))
    log = "Collecting cma>=4\n  Downloading cma.whl\nCollecting z3-solver>=4 (from x)\n"
    assert script["step_of"](log) == "fetching package 2, z3-solver"
    assert script["step_of"](log + "Installing collected packages: a, b, c\n") == "unpacking what was fetched, 3 in all"
    with pytest.raises(SystemExit, match="The installation failed"):
        script["with_progress"]([sys.executable, "-c", "exit('no such package')"], "starting")
    assert "no such package" in capfd.readouterr().err
