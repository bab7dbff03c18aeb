"""No part of a profile is left out in silence: it is read, refused by name, or noted."""

import json
from fractions import Fraction

import numpy as np
import pytest

from adversary import InputError, Profile, evaluate
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.reading import read_profile
from adversary.domains import Choice, Plane

TOWN = "0 | 1/7, 1 with α = 1/4"
ROWS = "0,0,0\n1/7,1,0.25\n1,1,0.25\n"
CROWD = "0 ×5, 1"


@pytest.fixture
def read(folder):
    def read(text, name="p.txt"):
        (folder / name).write_text(text, encoding="utf-8")
        return str(read_profile(name))

    return read


def test_columns_that_name_the_agent_give_the_ratio(read):
    read("agent_id,location,agent_group,agent_alpha\n1,0,0,0\n2,1/7,1,0.25\n3,1,1,0.25\n", "p.csv")
    assert evaluate("lof", "p.csv", objective="max").ratio == Fraction(17, 8)


def test_a_column_of_counts_gives_the_ratio(read):
    assert read("location,number of agents\n0,5\n1,1\n", "p.csv") == CROWD
    assert evaluate("mid", "p.csv").ratio == 3


@pytest.mark.parametrize(
    "header",
    [
        "agent location,group_id,alpha_j",
        "x_i,group name,group alpha",
        "xᵢ,G_i,α_j",
        "Location of agent,Name of the group,Alpha value",
        "agentLocation,groupId,groupAlpha",
        "Agent's position,Group No.,alpha (per group)",
    ],
)
def test_a_heading_may_have_more_words(read, header):
    assert read(f"Agent locations\n{header}\n{ROWS}") == TOWN


@pytest.mark.parametrize(
    ("text", "profile"),
    [
        *[(f"{name},x\n5,0\n1,1\n0,1/2\n", CROWD) for name in ("count", "n_agents", "No. of agents", "# agents")],
        ('[{"location": 0, "count": 5}, {"location": 1}]', CROWD),
        ("[[agent]]\nx = 0\nnumber_of_agents = 5\n[[agent]]\nx = 1", CROWD),
        ('{"locations": [0, 1], "counts": [5, 1], "agents": 6}', CROWD),
        ('{"locations": [0, 1], "number_of_agents": 2, "agent_ids": [7, 3], "id": 4}', "0, 1"),
        ('{"locations": [0, "1/7", 1], "agent_groups": [0, 1, 1], "alphas": [0, 0.25]}', TOWN),
        ('{"locations": [0, 0, 1], "groups": [0, 0, 1], "agent_alphas": [1, 1, 0]}', "0, 0 with α = 1 | 1"),
        ("group name,x,group,alpha\nw,0,0,0\ne,1/7,1,0.25\ne,1,1,0.25\n", TOWN),
        (",location\n0,0\n1,0.5\n", "0, 1/2"),
        ("agent_id, agent location, group name, count\n1.0, 0, a, 5\n2.0, 1, a, 1\n", CROWD),
        ("agent location\n0\n0,5\n", "0, 1/2"),
        ("agent location\n1 0\n2 0.5\n", "0, 1/2"),
        ("Agent locations\nlocation\n0\n1\n", "0, 1"),
        ("number,agent_id,name,location\n1,107,Ann,0\n2,52,Bo,1\n", "0, 1"),
    ],
)
def test_what_is_clear_is_read_without_a_note(read, text, profile):
    assert read(text) == profile


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"locations": [0, "1/7", 1], "agent_groups": [0, 1, 1], "alphas": [0.25]}', "'agent_groups' uses group 1"),
        ("location,agent_weight\n0,2\n1,3\n", "'agent_weight'"),
        ("location,group,alpha,share\n0,a,0,25%\n1,a,0,1e-1\n", "'share'"),
        ("location,team\n0,a\n1,b\n", "'team'"),
        ("location,agents\n0,5\n1,1\n", "'agents' may hold counts or ids"),
        ("location,number of groups\n0,1\n1,1\n", "'number of groups'"),
        ("location,group_id,group name\n0,1,a\n1,1,b\n", "both give the group"),
        ("location,agent location\n0,1\n1,0\n", "both give the location"),
        ('[{"location": 0, "agent_weight": 2}]', "'agent_weight'"),
        ('{"locations": [0, 1], "agent_weights": [2, 3]}', "'agent_weights'"),
        ('{"locations": [0, 1], "number_of_agents": 6}', "is 6, but 2 agents"),
        ('{"locations": [0, 1], "counts": [1]}', "2 locations but 1 counts"),
        ('{"locations": [0], "groups": [1], "alphas": {"1": 0, "1.0": 1}}', "two different α"),
        ("1/2,a\nlocation,group\n0,a\n", "line 1: This row looks like an agent"),
        ("location\n0\n1\n\nlocation,group\n0,a\n", "line 2: This row looks like an agent"),
        ("location,group\n0,a\n\ngroup,alpha\na,1\n", "line 4"),
        *[(f"x;count\n0;{count}\n", "line 2: The count") for count in ("-1", "2.5", "1,000", "1.000", "many", "")],
        ("x,count\n0,0\n", "no agents"),
        ("x,count\n0,1e900\n", "more than 100,000"),
        ("x,count\n0,60000\n1,60000\n", "line 3: .*more than 100,000"),
        ('{"locations": [0], "counts": [1000000000000]}', "more than 100,000"),
        *[(f"x,count,alpha\n0,7,{alpha}\n", "capped at 1/6") for alpha in ("0.17", "0.166668", "0.1666666669")],
        ("0, 1 with alpha = 1.0000001", "capped at 1,"),
    ],
)
def test_what_may_change_the_profile_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "profile", "message"),
    [
        ("location,group,alpha\n0,a,0.166666666666667\n" + "0,a,\n" * 5 + "1,a,\n", "0 ×6, 1 with α = 1/6", "cap, 1/6"),
        ("x,count,alpha\n0,7,0.166667\n", "0 ×7 with α = 1/6", "cap, 1/6"),
        ("0 x6 with alpha = 0.20000000000000001", "0 ×6 with α = 1/5", "cap, 1/5"),
        ('{"locations": [0], "counts": [7], "alphas": [0.166666667]}', "0 ×7 with α = 1/6", "cap, 1/6"),
        ("location,agent_type\n0,a\n1,b\n", "0, 1", "'agent_type' is not read"),
        ("location,name\n0,a\n0,a\n1,b\n", "0, 0, 1", "'name' is not read"),
        ("location,id\n0,0\n0,0\n1,1\n", "0, 0, 1", "'id' is not read"),
        ("location,note\n0,0.25\n1,0.5\n", "0, 1", "'note' is not read"),
        (",location\n5,0\n1,1\n", "0, 1", "without a name is not read"),
        ("location,group,alpha,town\n0,a,0,Rome\n", "0", "'town' is not read"),
        ("alpha,0.25\nlocation,group\n0,a\n", "0", "line 1: 'alpha,0.25' is above the header"),
        ("# α = 1/4\nlocation\n0\n", "0", "above the header"),
        ("location\n0\n\nlocation\n1\n", "0, 1", "line 4: The header is repeated"),
        ('{"locations": [0], "groups": [0], "alphas": [0, 1]}', "0 | empty with α = 1", "2 alphas"),
        ('{"locations": [0, 1], "groups": [0, 0], "alphas": [1, 0]}', "0, 1 with α = 1 | empty", "one a group"),
        ('{"profile": {"locations": [0]}, "alphas": [1]}', "0", "not 'alphas'"),
        ('{"locations": [0], "number_of_facilities": 2}', "0", "'number_of_facilities' is not read"),
    ],
)
def test_what_is_left_out_or_adjusted_gets_a_note(read, text, profile, message):
    with pytest.warns(UserWarning, match=message):
        assert read(text) == profile


def test_a_saved_result_with_an_empty_group_needs_no_note(read):
    assert read(json.dumps(evaluate("lof", Profile([0], [0], [0, 1])).to_dict())) == "0 | empty with α = 1"


def test_a_mapping_is_read_like_a_file():
    given = {"locations": (0, Fraction(1, 7), 1), "group": np.array([0, 1, 1]), "alpha": iter([0, 0.25]), "name": "a"}
    assert evaluate("lof", given, objective="max").ratio == Fraction(17, 8)
    with pytest.raises(InputError, match="Did you mean 'alphas'"):
        evaluate("lof", {"locations": [0, 1], "alhpas": [1]})


@pytest.mark.parametrize("key", ["weights", "agents", "positions", "kind", "witness"])
def test_another_key_of_a_mapping_gets_a_note(key):
    with pytest.warns(UserWarning, match=f"'{key}' is not read"):
        assert evaluate("mid", {"locations": [0, 1], key: [5, 1]}).ratio == 1


@pytest.mark.parametrize("heading", ["agents", "number", "agents (count)"])
def test_counts_that_could_number_the_rows_in_another_order_get_a_note(read, heading):
    with pytest.warns(UserWarning, match="is not read"):
        assert read(f"location,{heading}\n0,2\n1,1\n") == "0, 1"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,location\nann,0\nTotal,1\n", "line 3: The row 'Total' is read as an agent"),
        ("name,location\nann,0\n# bob,1\n", "line 3: The row '# bob' is read as an agent"),
        ("location (%)\n0\n1\n", "The % in"),
        ('{"locations": [0, 1], "groups": ["East", "east"]}', "spelt almost alike"),
        ('{"locations": [0, 1], "groups": ["East", ""]}', "The group is missing"),
    ],
)
def test_a_likely_slip_is_noted(read, text, said):
    with pytest.warns(UserWarning, match=said):
        assert read(text) in ("0, 1", "0 | 1")


def test_no_point_is_dropped_in_silence(folder):
    (folder / "p.csv").write_text('(1 1)\nid,location\n# 1,"(0, 0)"\n---,"(1, 0)"\n# a remark\n')
    with pytest.warns(UserWarning) as notes:
        assert read_profile("p.csv", AgentFields(Plane())).locations == ((0, 0), (1, 0))
    assert "above the header" in str(notes[0].message)


def test_a_thousand_is_not_taken_for_one(folder):
    (folder / "p.csv").write_text("location;weight\n0;1,000\n")
    with pytest.raises(InputError, match="two readings"):
        read_profile("p.csv", AgentFields(attributes={"weight": Choice(1, 1000)}))
