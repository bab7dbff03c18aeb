"""A name with a newline or an escape sequence stays text on one line."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from adversary import FunctionError, InputError, Model, Profile, evaluate
from adversary._characters import one_line, spelled
from adversary._cli.main import main
from adversary._results import formats
from adversary._results.loading import result_from_dict
from tests.cases.drawings import ROOT

NAME = "two\nFake\x1b[2J\u2028Fake\rFake"


def is_inert(text):
    return "\x1b" not in text and not any(line.lstrip().startswith("Fake") for line in text.splitlines())


def renamed(data):
    if isinstance(data, list):
        return list(map(renamed, data))
    if not isinstance(data, dict):
        return data
    names = {key: NAME for key in ("mechanism", "title", "name", "model") if isinstance(data.get(key), str)}
    parameters = {"parameters": {NAME: "1/2"}} if "locations" in data else {}
    return {key: renamed(value) for key, value in data.items()} | names | parameters


@pytest.mark.parametrize("sample", ["check", "evaluate", "misreport", "prove", "search", "sweep", "lower-bound"])
def test_names_are_inert_in_every_format(sample):
    result = result_from_dict(renamed(json.loads((ROOT / f"tests/samples/{sample}-1.json").read_text())))
    text = str(result)
    assert one_line(NAME) in text
    assert is_inert(text)
    for suffix in formats.text_suffixes(result.kind):
        written = formats.as_text(result, suffix)
        assert "\x1b" not in written if suffix == ".tex" else is_inert(written)  # LaTeX's lines are wrapped anyway.
    if sample == "check":
        assert is_inert(result._repr_html_())


def test_a_claims_name_forges_no_verdict(folder, capfd):
    Path("c.toml").write_text(f'[[claim]]\nname = {json.dumps(NAME)}\nmechanism = "left"\nat_most = "1"\nagents = 3\n')
    assert main(["check", "c.toml", "--budget=30", "--jobs=1", "--junit=t.xml", "--out=r.json"]) == 1
    assert is_inert(capfd.readouterr().out)
    assert ElementTree.parse("t.xml").find(".//testcase").get("name") == one_line(NAME)
    assert json.loads(Path("r.json").read_text())["claims"][0]["name"] == NAME


def test_a_files_name_forges_no_message(folder, capfd):
    assert main(["evaluate", f"{NAME}.py:rule", "0, 1"]) == 2
    assert main(["check", f"{NAME}.toml"]) == 2
    with pytest.raises(SystemExit):
        main(["list", NAME])
    message = capfd.readouterr().err
    assert message.count("Fake") >= 9
    assert is_inert(message)


def test_a_spelled_profile_can_be_typed_back_in():
    profile = Profile([1, 0, 0, 0, 1], [1, 0, 0, 0, 1], ["1/4", "1/3", "1/2"])
    typed = spelled(str(profile), "ascii")
    assert typed.isascii()
    assert evaluate("lof", typed).profile == evaluate("lof", profile).profile


def test_other_letters_are_kept_if_the_encoding_has_them():
    assert spelled("Théorème β 中", "ascii") == "Theoreme beta \\u4e2d"
    assert spelled("Théorème β", "cp1252") == "Théorème beta"


def model_with(*parameters):
    return Model(cost=lambda p, i, y: abs(p.locations[i] - y), parameters=dict.fromkeys(parameters, (0, 1)))


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "utf-8"])
@pytest.mark.parametrize("name", ["β", "α", "é_λ", NAME])
def test_a_parameter_can_be_typed_back_as_it_was_printed(name, encoding):
    profile = Profile([0, 1], parameters={name: 1})
    printed = spelled(one_line(str(profile)), encoding)
    assert evaluate("mid", printed, model=model_with(name)).profile == profile


def test_a_spelling_takes_the_place_of_no_other_parameter():
    both = evaluate("mid", "0, 1; beta = 0; β = 1", model=model_with("β", "beta"))
    assert both.profile.parameters == {"beta": 0, "β": 1}
    with pytest.raises(InputError, match="parameters are: β"):
        evaluate("mid", "0, 1; beta = 0; β = 1", model=model_with("β"))


def test_names_are_inert_in_the_message_of_a_failed_function(folder):
    (folder / f"{NAME}.py").write_text("def rule(profile):\n    return 1 / 0\n")
    with pytest.raises(FunctionError) as raised:
        evaluate(f"{NAME}.py:rule", Profile([0, 1], parameters={NAME: 1}), model=model_with(NAME))
    assert is_inert(str(raised.value))
    assert f"0, 1; {one_line(NAME)} = 1" in str(raised.value)
    assert f'{one_line(NAME)}.py", line 2' in str(raised.value)
