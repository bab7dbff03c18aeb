"""Profiles read the same however they were saved, and what is ambiguous is refused with its line."""

import json
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversary import InputError, Profile, evaluate
from adversary._domains.checks import exact_profile
from adversary._files import text as text_files
from adversary._files.profiles.reading import read_profile

PROFILE = exact_profile(Profile(["0", "1/8", "1"], [0, 1, 1], ["0", "1/4"]))
CSV = "location,group,alpha\n0,0,0\n0.125,1,0.25\n1,1,0.25\n"
SAME = {
    "plain.csv": CSV,
    "zeros.csv": "location,group,alpha\n00,0,0.0\n00.1250,01,0.25\n1.000,1,0.250\n",
    "crlf.CSV": CSV.replace("\n", "\r\n"),
    "mac.csv": CSV.replace("\n", "\r"),
    "tabs.txt": CSV.replace(",", "\t"),
    "spaces.txt": CSV.replace(",", "   "),
    "german.csv": "sep=;\n" + CSV.replace(",", ";").replace(".", ","),
    "quoted.csv": 'location,group,alpha\n"0",a,"0"\n"0,125",b,"0,25"\n1,b,25%\n',
    "title.csv": "Location of agents, by group,,\nAlpha,,\n\n" + CSV + ",,\n\n",
    "order.csv": " Alpha ;Agent; GROUP ;Location (x);Notes\n0;1;west;0;\n;;;;\n1/4;2;east;1/8;a, b\n¼;3;east;1;7\n",
    "from-one.csv": "x,g,α\n0,1.0,\n# the crowd\n1/8,2,1/4\n1,2.0,\n",
    "pandas.csv": ",location,group,alpha\n0,0,0,0\n1,0.125,1,0.25\n2,1,1,0.25\n",
    "fenced.csv": f"```csv\n{CSV}```\n",
    "plain.json": json.dumps(PROFILE.to_dict()),
    "named.json": '{"Locations": [0, 0.125, 1], "groups": ["w", "e", "e"], "alphas": {"w": 0, "e": 0.25}}',
    "rows.json": json.dumps([{"location": x, "group": g, "alpha": g / 4} for x, g in ((0, 0), ("1/8", 1), (1, 1))]),
    "lists.toml": 'title = "Example"\nlocations =\xa0[0, 0.125, 1]\ngroups = [0, 1, 1]\nalphas = [0, "1/4"]',
    "rows.toml": "".join(
        f"[[agent]]\nlocation={x}\ngroup={g}\nalpha={g / 4}\n" for x, g in ((0, 0), (0.125, 1), (1, 1))
    ),
    "typed.txt": "0 | 1/8, 1 with alpha = 1/4\n",
}


@pytest.mark.parametrize("name", SAME)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_profile_reads_the_same(name, encoding, folder):
    (folder / name).write_bytes(SAME[name].encode(encoding))
    assert read_profile(name) == PROFILE


def test_windows_text_and_a_lone_column(folder):
    (folder / "p.csv").write_bytes("Größen\nlocation\n0,5\n1\n".encode("cp1252"))
    assert read_profile("p.csv").locations == (0.5, 1)


def test_a_saved_result_gives_its_profile(folder):
    (folder / "r.json").write_text(json.dumps(evaluate("lof", PROFILE).to_dict()))
    assert read_profile("r.json") == PROFILE


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("p.csv", "title\n\n" + CSV + "1,1,1/3\n", "p.csv, line 7: .* two different α: 1/3 here, and 1/4 at line 5"),
        ("p.csv", CSV.replace("0.125", "0,125"), "line 3: This row has more cells"),
        ("p.csv", CSV.replace("0.125", "#REF!"), "line 3: .*not a number"),
        ("p.csv", CSV.replace("0.125", "08-Jan"), "line 3: .*a date"),
        ("p.csv", CSV.replace("0.125", "12"), "line 3: .*outside"),
        ("p.csv", CSV.replace("0.125", "1e999999999"), "line 3: .*limit"),
        ("p.csv", CSV.replace("0.125,1", "0.125,"), "line 3: The group is missing"),
        ("p.csv", CSV.replace("0.25", ""), "line 3: The group 1 has no α"),
        ("p.csv", CSV.replace("0.25", "2"), "line 3: .*capped at 1,"),
        ("p.csv", CSV.replace("alpha", "alhpa"), "line 1: .*Did you mean 'alpha'"),
        ("p.csv", CSV.replace("group", "x"), "line 1: .*both give the location"),
        ("p.csv", "location,group,alpha,weight\n0,a,0,5\n", "line 1: Unknown column 'weight'"),
        ("p.csv", 'location,note\n0,"open\n1,\n', "line 2: .*quotes"),
        ("p.csv", "location,group\n0,East\n1,east\n", "line 3: .*almost alike"),
        ("p.csv", "0,0,0\n1,0,0\n", "no header"),
        ("p.csv", "", "empty"),
        ("p.csv", "PK\x03\x04", "workbook"),
        ("p.json", '{\n"locations": [1/4]}', "p.json, line 2: .*quotes"),
        ("p.json", '{"locations": [0], "alhpas": [1]}', "Did you mean 'alphas'"),
        ("p.json", '{"locations": [0], "locations": [1]}', "twice"),
        ("p.json", '{"locations": [0, 1], "groups": ["b", "a"], "alphas": [0, 1]}', "which α is whose"),
        ("p.json", '{"locations": [1e999999999]}', "limit"),
        ("p.json", '{"locations": [0], "groups": [1000000000]}', "not a group"),
        ("p.json", "[" * 100_000, "nested too deeply"),
        ("p.json", f"[{'9' * 5000}]", "digits"),
        ("p.toml", "a." * 100_000 + "a = 1", "nested too deeply"),
        ("p.toml", "\nlocations = [“1/4”]", "line 2: .*curly"),
        ("p.toml", "#" * 5_000_001, "limit for TOML"),
        ("p.csv", CSV + "\n" * 500_000, "more than 500,000 lines"),
        ("p.txt", "0 x 1000000000", "more than 100,000 agents"),
    ],
    ids=lambda value: value[:25],
)
def test_what_is_ambiguous_or_too_large_is_refused(name, text, message, folder):
    (folder / name).write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_profile(name)


def test_a_missing_or_huge_file_is_named(folder, monkeypatch):
    with pytest.raises(InputError, match=r"Cannot read p\.csv"):
        read_profile("p.csv")
    (folder / "p.csv").write_text(CSV)
    monkeypatch.setattr(text_files, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="larger than the limit"):
        read_profile("p.csv")


@st.composite
def profiles(draw):
    unit = st.sampled_from([0, 1]) | st.fractions(0, 1, max_denominator=50)
    agents = draw(st.lists(st.tuples(unit, st.integers(0, 2), st.integers(1, 4)), min_size=1, max_size=5))
    locations, groups = zip(*[(x, group) for x, group, count in agents for _ in range(count)])
    alphas = [Fraction(draw(unit)) / len(groups) for _ in range(3)]
    return exact_profile(Profile(locations, groups, alphas, draw(st.dictionaries(st.sampled_from("px"), unit))))


@pytest.mark.filterwarnings("ignore:.*the other groups are empty")
@given(profiles())
def test_a_printed_profile_can_be_typed_back(profile):
    assert read_profile(str(profile)) == read_profile(json.dumps(profile.to_dict())) == profile


PIECES = ["location", "group", "alpha", "with", "α", "empty", "1/4", "0", "1", "e9", *',;\t\n "|#x=.-%']
JSON = st.recursive(
    st.sampled_from([0, 1, -1, 0.5, "1/4", "a", "", None, True]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["locations", "groups", "alphas", "counts", "parameters", "agents", "id", "a"]), inner
        )
    ),
    max_leaves=8,
)


@pytest.mark.filterwarnings("ignore::adversary._files.notes.InputNote")
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), JSON)
def test_any_input_gives_a_valid_profile_or_a_message(tmp_path, text, data):
    lists = {"locations": [0, 1]} | data if isinstance(data, dict) else data
    (tmp_path / "p.csv").write_text(f"location,group,alpha\n{text}", encoding="utf-8")
    (tmp_path / "p.txt").write_text(text, encoding="utf-8")
    for source in (text, tmp_path / "p.csv", tmp_path / "p.txt", json.dumps(data), json.dumps(lists)):
        with suppress(InputError):
            profile = read_profile(source)
            assert exact_profile(profile) == profile
