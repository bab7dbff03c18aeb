"""A claim passes only after a fair try, and a result is true only if it shows what was asked."""

import json
from xml.etree import ElementTree

import pytest

from adversary import Claim, Model, check, find_misreport, prove, verify
from adversary._features.check.junit import junit_xml
from adversary._runs import call_state
from tests.cases.clocks import Clock, leftmost, midpoint

TRUE_CLAIMS = [
    {"at_most": 100},
    {"at_most": "100 * n"},
    {"at_most": "100 * m"},
    {"strategyproof": "location"},
]
NEED_A_WITNESS = [{"at_most": 100, "tight": True}, {"manipulable": "location"}]


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


def verdicts(result):
    return [claim.verdict for claim in result.claims]


def test_a_false_claim_about_a_slow_mechanism_is_refuted(clock):
    claim = Claim(mechanism=clock.slowed(midpoint, 0.05), objective="max", at_most=1)
    assert verdicts(check(claim, time=30)) == ["refuted"]
    assert clock.elapsed < 32


def test_none_of_100_false_claims_passes_in_a_second(clock):
    slow = clock.slowed(midpoint, 0.001)
    result = check([Claim(name=str(k), mechanism=slow, objective="max", at_most="3/2") for k in range(100)], time=1)
    assert "not_searched" in verdicts(result)
    assert set(verdicts(result)) <= {"not_searched", "refuted"}
    assert clock.elapsed < 3


@pytest.mark.parametrize("statement", TRUE_CLAIMS + NEED_A_WITNESS)
def test_a_claim_that_was_cut_short_is_not_searched(clock, statement):
    slow = clock.slowed(leftmost, 0.05)
    result = check(Claim(mechanism=slow, **statement), time=5)
    [claim] = result.claims
    assert (claim.verdict, claim.failure, claim.cut_short) == ("not_searched", "undecided", True)
    assert not result
    with pytest.raises(AssertionError, match="NOT SEARCHED"):
        result.require()
    suite = ElementTree.fromstring(junit_xml(result))[0]
    assert (suite.get("skipped"), suite.get("failures")) == ("1", "0")
    assert verify(result, mechanism=slow)
    passed_off = claim.to_dict() | {"verdict": "not_refuted", "failure": None}
    assert not verify(passed_off, mechanism=slow)


@pytest.mark.parametrize("answer", [True, None])
def test_so_is_a_lemma(clock, answer):
    assert verdicts(check(Claim(lemma=clock.slowed(lambda profile: answer, 0.05), time=5))) == ["not_searched"]


@pytest.mark.parametrize("statement", [{"at_most": 100}, {"strategyproof": "location"}])
def test_so_is_a_claim_that_met_no_valid_profile_in_time(clock, statement):
    model = Model(cost=lambda p, i, y: abs(p.locations[i] - y), valid=clock.slowed(lambda profile: False, 0.05))
    assert verdicts(check(Claim(mechanism="med", model=model, **statement), time=5)) == ["not_searched"]


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [({"at_most": 100}, "not_refuted"), ({"strategyproof": "location"}, "not_refuted")]
    + [(statement, "not_reached") for statement in NEED_A_WITNESS],
)
def test_enough_time_is_a_fair_try(clock, statement, verdict):
    claim = Claim(mechanism=clock.slowed(leftmost, 0.01), agents="2..3", time=30, optimizer="de", **statement)
    assert verdicts(check(claim)) == [verdict]


@pytest.mark.parametrize("statement", TRUE_CLAIMS)
def test_a_whole_budget_is_a_fair_try_if_it_reaches_every_size(statement):
    claim = Claim(mechanism=leftmost, **statement)
    assert verdicts(check(claim, budget=100)) == ["not_refuted"]
    assert verdicts(check(claim, budget=100, time=1000)) == ["not_refuted"]
    assert verdicts(check(claim, budget=3)) == ["not_searched"]
    assert verdicts(check(claim, quick=True)) == ["not_refuted"]


def test_a_proof_needs_no_search():
    claim = Claim(mechanism=leftmost, strategyproof="location", model="classic", groups=1, prove=True, budget=1)
    result = check(claim)
    assert verdicts(result) == ["proved"]
    assert result.claims[0].cut_short
    assert verify(result, mechanism=leftmost)


def test_an_interrupt_leaves_claims_not_searched():
    def interrupting(profile):
        call_state.this_process.stop()
        return leftmost(profile)

    before = call_state.this_process.cells[call_state.STOPPED_AT]
    try:
        result = check([Claim(mechanism=interrupting, **statement) for statement in TRUE_CLAIMS + NEED_A_WITNESS])
    finally:
        call_state.this_process.cells[call_state.STOPPED_AT] = before
    assert set(verdicts(result)) == {"not_searched"}


def test_the_command_ends_with_exit_4(cli, folder):
    (folder / "claims.toml").write_text('[[claim]]\nmechanism = "mid"\nobjective = "max"\nat_most = "3/2"\n')
    done = cli("check", "claims.toml", "--time", "0.001", "--json", exit=4)
    assert done.json["claims"][0]["verdict"] == "not_searched"
    assert verify(json.loads(done.stdout))


@pytest.mark.parametrize("control", ["\n", "\r", "\x1b[2K", "\x85", "\u2028", "\x0c"])
def test_a_name_stays_on_one_line(control):
    name = f"two{control}not refuted: Fake"
    result = check(Claim(name=name, mechanism="mid", objective="max", at_most=1, agents=3, budget=30))
    spelt = ascii(name)[1:-1]
    assert str(result).splitlines()[0] == f"REFUTED: {spelt}"
    assert ElementTree.fromstring(junit_xml(result))[0][0].get("name") == spelt
    assert result.claims[0].name == name


def test_a_proof_is_true_only_if_proved():
    proved = prove("med", at_most=1, model="classic", agents=2)
    assert proved
    proved.require()
    refuted = prove("mid", strategyproof="location", model="classic", agents=2)
    unknown = prove("med", at_most=2, agents=3, time=1e-9)
    assert (refuted.verdict, unknown.verdict) == ("refuted", "unknown")
    for proof in (refuted, unknown):
        assert not proof
        assert f"verdict={proof.verdict!r}" in repr(proof)
        with pytest.raises(AssertionError) as raised:
            proof.require()
        assert str(raised.value) == str(proof)


def test_a_misreport_is_true_only_if_a_lie_was_found():
    assert find_misreport("mid", private="location", agents=2, budget=200)
    assert not find_misreport(leftmost, private="location", agents=2, budget=200)


def test_each_claim_of_a_check_is_true_only_if_it_passes():
    claims = [Claim(mechanism=midpoint, objective="max", at_most=bound, agents=3) for bound in (1, 2)]
    assert list(map(bool, check(claims, budget=100).claims)) == [False, True]


@pytest.mark.parametrize("bound", ["3/2", "3/2 + 1/(100 * n)"])
def test_a_target_below_the_bound_does_not_pass_a_false_claim(bound):
    claim = Claim(mechanism=midpoint, objective="max", at_most=bound, agents="2..3", target=1, budget=2000)
    assert verdicts(check(claim)) == ["refuted"]


def test_a_target_that_a_lemma_reaches_while_it_holds_does_not_pass_it():
    claim = Claim(lemma=lambda profile: (len(profile.locations), 2), target=0, budget=200)
    assert verdicts(check(claim)) == ["refuted"]


def test_a_quick_check_warns_if_it_has_nothing_to_replay(folder):
    claim = Claim(mechanism=midpoint, objective="max", at_most=2, agents=3, budget=100)
    assert "Nothing was checked" in str(check(claim, quick=True, memory="m.json"))
    assert not check(claim, memory="m.json").warnings
    assert not check(claim, quick=True, memory="m.json").warnings
