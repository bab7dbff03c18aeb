"""What Python users meet: `help()`, `load`, reprs and plain lists."""

import inspect
import json
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import adversary
from adversary import InputError, Profile
from adversary._commands.keyword_help import keyword_names, split_docstring
from adversary.domains import Plane
from tests import api_page

SAMPLES = Path(__file__).parents[1] / "samples"
RESULTS = [path for path in sorted(SAMPLES.rglob("*.json")) if "witnesses" not in path.name]
PUBLIC = {name: getattr(adversary, name) for name in adversary.__all__}


def test_help_explains_every_keyword_of_every_function():
    functions = {name: value for name, value in PUBLIC.items() if inspect.isfunction(value)}
    assert set(functions) == set(api_page.VERBS)
    for function in (*functions.values(), adversary.Claim):
        assert list(split_docstring(function)[1]) == keyword_names(function), "Add a line `keyword: text`."


@pytest.mark.parametrize("function", [*api_page.METHODS, adversary.Model, Profile], ids=lambda f: f.__name__)
def test_help_names_every_argument_of_a_class_or_a_method(function):
    parameters = inspect.signature(function).parameters.values()
    names = {p.name for p in parameters if p.name != "self" and p.kind != p.VAR_KEYWORD}
    assert names <= set(re.findall(r"\w+", function.__doc__))


def test_the_page_is_current():
    assert api_page.PAGE.read_text(encoding="utf-8") == api_page.page(), "Run `python -m tests.api_page`."


def test_every_saved_result_loads_and_has_a_repr_of_one_line():
    for path in RESULTS:
        result = adversary.load(path)
        assert result.kind == json.loads(path.read_text(encoding="utf-8"))["kind"]
        assert re.fullmatch(rf"<{type(result).__name__} .{{1,350}}>", repr(result)), path
    assert isinstance(adversary.load(str(SAMPLES / "search-1.json")), adversary.WorstCase)


@pytest.mark.parametrize(
    ("path", "message"), [(SAMPLES / "witnesses-1.json", "no result"), ("none.json", "none.json"), (3, "the path")]
)
def test_load_refuses_what_is_no_result(path, message):
    with pytest.raises(InputError, match=message):
        adversary.load(path)


def test_a_loaded_result_finds_its_code_beside_its_file_but_does_not_run_it_unasked(folder, monkeypatch):
    (folder / "mine.py").write_text("def rule(profile):\n    return min(profile.locations)\n")
    adversary.evaluate("mine.py:rule", [0, 1]).save("result.json")
    (folder / "elsewhere").mkdir()
    monkeypatch.chdir(folder / "elsewhere")
    assert adversary.verify(adversary.load("../result.json"))
    (folder / "mine.py").write_text("raise SystemExit")
    assert adversary.load("../result.json").ratio == 1


def test_reprs_are_in_the_inline_notation():
    assert repr(Profile([0, Fraction(1, 7), 1.0], [0, 1, 1], [0, 0.25])) == "<Profile 0 | 1/7, 1 with α = 0.25>"
    assert repr(Profile([(0, 1)], space=Plane())) == "<Profile (0, 1) on the Euclidean plane>"
    assert repr(Profile([0, 1], [0])).startswith("Profile(locations=(0, 1), groups=(0,)")
    result = adversary.evaluate("lof", "0 | 1/7, 1 with α = 1/4", objective="max")
    assert repr(result) == "<Evaluation mechanism=lof, profile='0 | 1/7, 1 with α = 1/4', outcome=0, ratio=17/8>"
    proof = repr(adversary.prove("left", at_most=2, model="classic", agents=2, groups=1))
    assert proof == "<Proof mechanism=left, claim='ratio at most 2; agents 2, groups 1', verdict='proved'>"


@pytest.mark.parametrize("locations", [[0, "1/10", 1], (0, 0.1, 1), np.array([0, 0.1, 1])], ids=type)
def test_evaluate_takes_a_list_of_locations(locations):
    assert adversary.evaluate("med", locations).profile == adversary.evaluate("med", "0, 1/10, 1").profile


def test_a_list_of_lists_is_points_and_not_groups():
    assert adversary.evaluate("random_dictator", [[0, 0], [1, 0]], model="classic", space="plane").ratio == 1
    with pytest.raises(InputError, match="is one group"):
        adversary.evaluate("med", [[0], [1, 1]])
