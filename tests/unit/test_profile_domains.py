"""Profiles with attributes, and with locations in any space, as they are typed, saved and pasted back."""

import csv
import io
import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adversary import InputError, Profile
from adversary._characters import one_line, spelled
from adversary._domains.spaces.element import element_text, is_numeral
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.reading import read_mapping, read_profile
from adversary._files.profiles.several import read_profiles
from adversary._numbers.rationals import rational
from adversary.domains import Choice, Graph, Interval, Line, Plane

pytestmark = pytest.mark.filterwarnings("error")

HALF = Fraction(1, 2)
NEEDS = Choice((0,), (1,), (0, 1))
TOWN = AgentFields(attributes={"weight": Interval(1, 3), "needs": NEEDS, "taste": Choice("likes", "can't stand")})
IN_TOWN = Profile(
    [0, HALF, HALF],
    attributes={
        "weight": [1, 3 * HALF, 3 * HALF],
        "needs": [(1,), (0, 1), (0, 1)],
        "taste": ["can't stand", *["likes"] * 2],
    },
)
PLANE = AgentFields(Plane())
IN_PLANE = Profile([(0, HALF), (HALF / 2, 1)], space=Plane())
STAR = AgentFields(Graph([("hub", leg, 1) for leg in "abc"]))
ON_STAR = Profile([(0, 0), (1, HALF), (2, 1)], space=STAR.space)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(name, text, fields):
    if not name:
        return read_profile(text, fields)
    Path(name).write_text(text, encoding="utf-8")
    return read_profile(name, fields)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "",
            """0 {weight = 1, needs = (1,), taste = "can't stand"}, """
            "1/2 {weight = 3/2, needs = (0, 1), taste = likes} ×2",
        ),
        ("", "0 {weight: 1; needs: 1; taste: can't stand}, 0.5 x2 {taste=Likes, needs=[0,1], weight=1.5}"),
        ("p.csv", 'location,weight,needs,taste,count\n0,1,"(1,)",can\'t stand,1\n0.5,1.5,"(0, 1)",likes,2'),
        ("p.csv", "x,Weights (kg),Needs,Taste,count\n0,1,(1),Can’t stand,1\n0.5,1.5,(0, 1),LIKES,2"),
        ("p.csv", "name;x;weight;needs;taste\nA;0;1;1;can't stand\nB;0,5;1,5;0,1;likes\nC;50%;150%;0 1;likes"),
        ("p.csv", "x\tweight\tneeds\ttaste\tcount\n0\t1.0\t1.0\tcan't stand\t1\n1/2\t3/2\t{0;1}\tlikes\t2"),
        ("p.json", json.dumps(IN_TOWN.to_dict())),
        (
            "p.json",
            '{"x": [0, 0.5], "counts": [1, 2], "weights": [1, 1.5], '
            '"needs": [1, [0, 1]], "taste": ["can\'t stand", "likes"]}',
        ),
        (
            "p.toml",
            '[[agent]]\nx = 0\nweight = 1\nneeds = [1]\ntaste = "can\'t stand"\n'
            '[[agent]]\nx = 0.5\ncount = 2\nattributes = { weight = 1.5, needs = "(0, 1)", taste = "likes" }',
        ),
    ],
)
def test_attributes_are_read_however_they_are_written(name, text):
    profile = read(name, text, TOWN)
    assert profile == IN_TOWN
    assert type(profile.attributes["needs"][0][0]) is int  # Code indexes with it.
    assert type(profile.attributes["weight"][0]) is not int


@pytest.mark.parametrize(
    ("name", "text", "fields", "expected"),
    [
        ("", "(0, 1/2), (0.25,1)", PLANE, IN_PLANE),
        ("p.txt", "(0, 1/2), (1/4, 1)\n", PLANE, IN_PLANE),
        ("p.csv", "x,y\n0,0.5\n0.25,1", PLANE, IN_PLANE),
        ("p.csv", "Location Y;Location X\n0,5;0\n1;0,25", PLANE, IN_PLANE),
        ("p.csv", "location\n(0, 0.5)\n(0.25, 1)", PLANE, IN_PLANE),
        ("p.csv", 'location,group\n"0, 0.5",a\n0.25 1,a', PLANE, IN_PLANE),
        ("p.csv", "location;group\n(0; 0,5);a\n0,25 1;a", PLANE, IN_PLANE),
        ("p.json", "[[0, 0.5], [0.25, 1]]", PLANE, IN_PLANE),
        ("p.json", '[{"x": 0, "y": 0.5}, {"x": 0.25, "y": 1}]', PLANE, IN_PLANE),
        ("p.toml", 'x = [0, 0.25]\ny = ["1/2", 1]', PLANE, IN_PLANE),
        ("", "hub, (1, 1/2), c", STAR, ON_STAR),
        ("p.txt", "hub, (1, 1/2), c", STAR, ON_STAR),
        ("p.csv", "edge,offset\n2,0\n1.0,0.5\n2,1", STAR, ON_STAR),
        ("p.csv", "location,edge\nHub,\n0.5,1\nc,", STAR, ON_STAR),
        ("p.json", json.dumps(ON_STAR.to_dict()), STAR, ON_STAR),
        ("", "'-3, 1000", AgentFields(Line()), Profile([-3, 1000], space=Line())),
    ],
)
def test_points_are_read_however_they_are_written(name, text, fields, expected):
    assert read(name, text, fields) == expected


def test_a_mapping_holds_attributes_and_points():
    assert read_mapping({"locations": IN_TOWN.locations, "attributes": IN_TOWN.attributes}, TOWN) == IN_TOWN
    assert read_mapping({"locations": IN_PLANE.locations, "space": Plane()}, PLANE) == IN_PLANE


def test_an_attribute_goes_before_another_meaning_of_its_name():
    fields = AgentFields(attributes={"position": Choice("left", "right"), "id": Choice(3, 7)})
    profile = read("p.csv", "position,id,location\nleft,7,1", fields)
    assert profile == Profile([1], attributes={"position": ["left"], "id": [7]})


def test_a_file_of_starts_has_a_line_for_each():
    Path("starts.txt").write_text("hub, (1, 1/2), c\n(0, 0), a\n")
    assert [len(profile.locations) for profile in read_profiles("starts.txt", STAR)] == [3, 2]
    assert read_profiles('["(0, 1/2)", "(1/4, 1)"]', PLANE) == [IN_PLANE]


WEIGHTED = AgentFields(attributes={"weight": Interval(1, 5000)})


@pytest.mark.parametrize(
    ("name", "text", "fields", "message"),
    [
        ("p.csv", "location\n0", WEIGHTED, "line 2: The weight is missing"),
        ("p.csv", "location,weight\n0,1\n1,", WEIGHTED, "line 3: The weight is missing"),
        ("p.csv", "location,wieght\n0,1", WEIGHTED, "Did you mean 'weight'"),
        (
            "p.csv",
            "location,weight\n0,0",
            WEIGHTED,
            r"line 2: The weight does not fit the model: 0 is not in \[1, 5000",
        ),
        ("p.csv", "location;weight\n0;1,500", WEIGHTED, "two readings. Write 1500 or 1.500"),
        ("p.csv", "location,weight\n0,2-Mar", WEIGHTED, "a date"),
        ("p.csv", "location,weight,Weight\n0,1,2", WEIGHTED, "both give the weight"),
        ("p.csv", "x,weight,needs,taste\n0,1,-1,likes", TOWN, r"not one of \{\(0,\), \(1,\), \(0, 1\)\}"),
        ("p.csv", "x,y\n0,2", PLANE, r"line 2: .* is not in \[0, 1\]"),
        ("p.csv", "x;y\n0,1;", PLANE, "line 2: .* '' is not a number"),
        ("p.csv", "x\n0", PLANE, r"line 2: .* not a point \(x, y\)"),
        ("p.csv", "edge;offset\n;0,1", STAR, "line 2: .* '' is not a number"),
        ("p.csv", "x,weight,needs,taste\n0,1,1,no idea", TOWN, "'no idea' is not one of"),
        ("p.csv", "edge,offset\n3,0", STAR, "there is no edge"),
        ("p.json", json.dumps(ON_STAR.to_dict()), PLANE, "space is a tree with 3 edges, but the model's is the Euc"),
        ("p.json", '{"locations": [0, 1], "weight": [1]}', WEIGHTED, "2 locations but 1 weights"),
        ("p.json", '{"locations": [0], "attributes": {"weight": [1]}}', PLANE, "This model has no attributes"),
        ("", "0 {weight = 1}, 1", WEIGHTED, "Agent 1 has no 'weight'"),
        ("", "0 {weight = 1, weight = 2}", WEIGHTED, "set each attribute once"),
        ("", "0 {weight = 1, 1", WEIGHTED, "Cannot read the agent"),
        ("", "(" * 10_000, PLANE, "brackets are open"),
        ("", "up", AgentFields(Choice("Up", "UP")), "is not one of"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_faulty_profile_is_refused_with_its_cause(name, text, fields, message):
    with pytest.raises(InputError, match=message):
        read(name, text, fields)


AWKWARD = [
    "",
    " ",
    "x",
    "x3",
    "a x3",
    "empty",
    "with",
    "alpha",
    "α = 1",
    "True",
    "None",
    "'a'",
    "a",
    "A",
    "(0, 1)",
    "#1",
]
labels = (st.sampled_from(AWKWARD) | st.text("ax1 ,;|'\"\\(){}=:#×*/-\n\xa0", max_size=5) | st.text(max_size=3)).filter(
    lambda text: not is_numeral(text)
)
leaves = (
    labels | st.none() | st.booleans() | st.integers(2, 9) | st.fractions(max_denominator=9).filter(lambda x: x % 1)
)
values = st.recursive(leaves, lambda inner: st.lists(inner, max_size=2).map(tuple), max_leaves=3)


@settings(max_examples=100)
@given(st.lists(values, min_size=1, max_size=4, unique=True), st.data())
def test_what_is_printed_reads_back_for_any_label(options, data):
    choice = Choice(*options)
    fields = AgentFields(choice, {"kind": choice})
    elements = st.sampled_from(list(choice.elements(rational(0))))
    agents = data.draw(
        st.lists(st.tuples(elements, st.integers(0, 1), elements, st.integers(1, 3)), min_size=1, max_size=3)
    )
    locations, groups, kinds = zip(*(agent for *agent, count in agents for _ in range(count)))
    profile = Profile(locations, groups, [0, Fraction(1, 9)][: max(groups) + 1], {"p": HALF}, {"kind": kinds}, choice)
    assert read_profile(one_line(str(profile)), fields) == profile
    assert read_profile(json.dumps(profile.to_dict()), fields) == profile


def test_a_label_reads_back_from_a_plain_terminal_and_from_a_table():
    fields = AgentFields(attributes={"β": Choice("très loin", True, None)})
    profile = Profile([0, 0, 1], attributes={"β": ["très loin", True, None]})
    assert read_profile(spelled(str(profile), "ascii"), fields) == profile
    for cells in (profile.attributes["β"], map(element_text, profile.attributes["β"]), ["Très loin", "TRUE", ""]):
        table = io.StringIO()
        csv.writer(table).writerows([("location", "β"), *zip(profile.locations, cells)])
        assert read("p.csv", table.getvalue(), fields) == profile
