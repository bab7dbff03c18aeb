"""A proof skips the orders and the groups that the code cannot see, and none that it can."""

import contextlib
import dataclasses
import operator
import statistics

import numpy as np
import pytest

import adversary
from adversary import Model
from adversary._features.prove import verb
from adversary.domains import Choice
from mechanisms import congested

pytest.importorskip("z3")


@pytest.fixture(autouse=True)
def no_search(monkeypatch):
    """So that each verdict here is the prover's own."""
    monkeypatch.setattr(verb, "search_refutation", lambda *_: None)


def distance(p, i, y):
    return abs(p.locations[i] - y)


def swallows(p):
    with contextlib.suppress(BaseException):
        return p.locations[0]
    return min(p.locations)


def matches(p):
    match p.locations:
        case [first, *_]:
            return first
    return min(p.locations)


FIRST = 0
# Each gives the leftmost agent if the agents are listed from the left, and all are in group 0.
LOOKALIKES = {
    "index": lambda p: p.locations[0],
    "iteration": lambda p: next(iter(p.locations)),
    "key": lambda p: min(p.locations, key=lambda x: 0),
    "sort key": lambda p: sorted(p.locations, key=lambda x: 0)[0],
    "concatenation": lambda p: operator.add((), p.locations)[0],
    "numpy": lambda p: np.array(p.locations)[0],
    "type": lambda p: p.locations[0] if type(p.locations) is tuple else min(p.locations),
    "isinstance": lambda p: p.locations[0] if isinstance(p.locations, tuple) else min(p.locations),
    "hasattr": lambda p: p.locations[0] if hasattr(p.locations, "index") else min(p.locations),
    "vars": lambda p: vars(p)["locations"][0],
    "replace": lambda p: dataclasses.replace(p).locations[0],
    "swallowed": swallows,
    "match": matches,
    "in one cell": lambda p: p.locations[0] if sum(p.locations) == 1.25 else min(p.locations),
    "a label": lambda p: max(p.locations) if min(p.groups) == 2 else min(p.locations),
    "the grouping": lambda p: min(p.locations) if len(set(p.groups)) == 1 else max(p.locations),
    "the number of groups": lambda p: min(p.locations) if len(p.alphas) < 3 else max(p.locations),
}
LIKES_LEFT = Model(cost=lambda p, i, y: y)  # Its gap is 0 just if the outcome is the lowest candidate.
AT_AGENTS = dataclasses.replace(LIKES_LEFT, candidates=lambda p: sorted(p.locations))


def test_the_leftmost_agent_takes_one_cell():
    proof = adversary.prove(congested.left, model=AT_AGENTS, at_most=0, measure="gap", agents=7)
    assert (proof.verdict, proof.cells) == ("proved", 1)


@pytest.mark.parametrize("name", LOOKALIKES)
def test_a_rule_that_depends_on_the_order_or_a_label_is_refuted(name):
    proof = adversary.prove(LOOKALIKES[name], model=AT_AGENTS, at_most=0, measure="gap", agents=2)
    assert proof.verdict == "refuted"


# With the facility at the leftmost agent, each is optimal if the agents are listed from the left, in group 0.
SETTINGS = {
    "an agent's index": {"model": Model(cost=lambda p, i, y: (2 - i) * distance(p, i, y))},
    "is": {"model": Model(cost=lambda p, i, y: (1 + (i is FIRST)) * distance(p, i, y))},
    "a label": {"model": Model(cost=lambda p, i, y: distance(p, i, y) * (1 + (p.groups[i] == 2)))},
    "an objective's order": {"model": "classic", "objective": lambda p, costs: costs[0] + sum(costs)},
    "an objective's label": {"model": "classic", "objective": lambda p, costs: sum(costs) + max(p.groups) * max(costs)},
    "a built-in objective's groups": {"model": "classic", "objective": "max-group-total"},
    "congestion": {"model": "congested", "agents": 3, "objective": "max", "at_most": 2},
    "valid": {"model": Model(cost=distance, valid=lambda p: p.locations[0] > p.locations[1]), "objective": "max"},
    "feasible": {
        "model": Model(cost=distance, feasible=lambda p, y: y <= p.locations[0]),
        "objective": "max",
    },
}


@pytest.mark.parametrize("name", SETTINGS)
def test_a_setting_that_depends_on_the_order_or_a_label_is_refuted(name):
    proof = adversary.prove(congested.left, **{"at_most": 1, "agents": 2} | SETTINGS[name])
    assert proof.verdict == "refuted"


def test_a_bound_with_m_is_checked_for_each_number_of_groups():
    assert adversary.prove("left", model="classic", objective="max", at_most="4 - m", agents=2).verdict == "refuted"


def test_an_attribute_stays_with_its_agent():
    model = Model(
        cost=lambda p, i, y: p.attributes["weight"][i] * distance(p, i, y),
        attributes={"weight": Choice(1, 2)},
    )
    assert adversary.prove(congested.left, model=model, at_most=2, agents=2).cells == 4
    assert adversary.prove(congested.left, model=model, at_most=1.99, agents=2).verdict == "refuted"


def test_a_median_from_the_library_needs_one_order():
    proof = adversary.prove(lambda p: statistics.median(p.locations), model="classic", at_most=1, agents=4)
    assert (proof.verdict, proof.cells) == ("proved", 1)


def test_large_sizes_follow_from_the_proof_for_every_n(tmp_path):
    proof = adversary.prove("mid", objective="max", at_most="14/9", agents="2..40", smtlib=tmp_path / "queries")
    assert (proof.verdict, proof.for_every_n, proof.proved_agents) == ("proved", True, tuple(range(2, 41)))
    assert list(tmp_path.glob("queries/claim-*.smt2"))
    proof.save(tmp_path / "proof.json")
    assert adversary.verify(tmp_path / "proof.json")
    text = (tmp_path / "proof.json").read_text()
    (tmp_path / "proof.json").write_text(text.replace("14/9", "3/2"))
    assert not adversary.verify(tmp_path / "proof.json")


def test_large_sizes_in_another_space_do_not_follow_from_the_unit_interval():
    claim = {"model": "classic", "objective": "max", "at_most": 1, "agents": 5}
    assert adversary.prove("mid", **claim).for_every_n
    assert adversary.prove("mid", space="cycle", **claim).verdict == "refuted"


@pytest.mark.parametrize(
    ("rule", "bound"),
    [(congested.left, 4), (lambda p: sorted(p.locations)[2], 1)],
    ids=["false later", "fails earlier"],
)
def test_a_size_is_proved_alone_where_the_claim_does_not_hold_at_all(rule, bound):
    proof = adversary.prove(rule, model="classic", at_most=bound, agents=5)
    assert (proof.verdict, proof.for_every_n, proof.cells) == ("proved", False, 1)
