"""What `--start` reads."""

import json

import pytest

import adversary
from adversary import InputError, Profile
from adversary._questions.starts import read_starts
from adversary._questions.subject import read_setting

SETTING, _ = read_setting("max", "congested")
BOTH = ["0, 1", "0 | 1/7, 1 with α = 1/4"]
AS_DATA = [{"locations": [0, 1]}, {"locations": [0, "1/7", 1], "groups": [0, 1, 1], "alphas": [0, "1/4"]}]


def read(given):
    return list(map(str, read_starts(given, SETTING)))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("lines.txt", f"# two profiles\n{BOTH[0]}\n\n{BOTH[1]}\n"),
        ("list.json", json.dumps(AS_DATA)),
        ("notation.json", json.dumps(BOTH)),
        ("named.json", json.dumps({"profiles": AS_DATA})),
        ("named.toml", f'profiles = ["{BOTH[0]}", "{BOTH[1]}"]'),
    ],
)
def test_a_file_holds_several_profiles(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert read(tmp_path / name) == BOTH


@pytest.mark.parametrize(("name", "text"), [("a.csv", "location\n0\n1\n"), ("a.json", "[0, 1]"), ("a.txt", "0, 1\n")])
def test_a_file_of_agents_is_one_profile(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert read(str(tmp_path / name)) == ["0, 1"]


def test_a_list_mixes_sources_and_keeps_each_profile_once(tmp_path):
    result = adversary.evaluate("lof", BOTH[1])
    result.save(tmp_path / "result.json")
    assert read([Profile([0, 1]), AS_DATA[0], result, tmp_path / "result.json", BOTH[1]]) == BOTH


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": BOTH[1], "model": "classic"}, "no α"),
        ({"start": BOTH[1], "agents": 2}, "outside the scope"),
        ({"start": {"kind": "misreport", "witness": None}}, "without a profile"),
        ({"start": 5}, "is no profile"),
    ],
)
def test_a_start_that_does_not_fit_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        adversary.lower_bound(**options)
