"""A proof that is stopped, or on which z3 gives up, says nothing against a result."""

import json
import math
import signal
import time
from pathlib import Path

import pytest
import z3

import adversary
from adversary import Claim, InputError
from adversary._features.check.statements.bound import BoundStatement
from adversary._features.design import guarantees
from adversary._features.verify.command import COMMAND
from adversary._lower.graphs.solver import GraphSolver
from adversary._prove.solver import RegionSolver, Undecided
from adversary._runs import call_state

SAMPLES = Path(__file__).parents[1] / "samples"
SMALL = {"objective": "max", "model": "classic"}


@pytest.fixture
def interrupt_at(monkeypatch):
    """Makes a function ask the process to stop, as the command's signal handler does."""
    cells = call_state.this_process.cells

    def arm(owner, name):
        function = getattr(owner, name)

        def interrupting(*arguments, **keywords):
            cells[call_state.STOPPED_AT] = min(cells[call_state.STOPPED_AT], time.time())
            return function(*arguments, **keywords)

        monkeypatch.setattr(owner, name, interrupting)

    yield arm
    cells[call_state.STOPPED_AT] = math.inf


def blend(profile, t=0):
    return t * min(profile.locations) + (1 - t) * max(profile.locations)


def give_up(*_):
    raise Undecided("z3 ran out of its allowance of work")


def assert_undecided(result, field):
    verification = adversary.verify(result)
    assert (verification.ok, verification.problems, verification.undecided) == (False, (), (field,))
    assert COMMAND.exit_code(verification) == 4
    assert str(verification).startswith("Unknown whether")


@pytest.mark.parametrize("agents", [2, "any"])
def test_an_interrupted_replay_has_no_verdict(agents, interrupt_at):
    proof = adversary.prove("left", at_most=2, agents=agents, **SMALL)
    interrupt_at(RegionSolver, "_find_model")
    with pytest.raises(InputError, match="interrupted"):
        adversary.verify(proof)


@pytest.mark.parametrize(("agents", "field"), [(2, "proved_agents"), ("any", "verdict"), (6, "for_every_n")])
def test_a_proof_on_which_z3_gives_up_is_undecided(agents, field, monkeypatch):
    proof = adversary.prove("left", at_most=2, agents=agents, **SMALL)
    monkeypatch.setattr(RegionSolver, "_find_model", give_up)
    assert_undecided(proof, field)


def test_a_report_on_which_z3_gives_up_is_undecided(monkeypatch):
    saved = json.loads((SAMPLES / "report-upper-proof-1.json").read_text(encoding="utf-8"))
    monkeypatch.setattr(RegionSolver, "_find_model", give_up)
    verification = adversary.verify(saved)
    assert verification.problems == ()
    assert "rows[5].worst_for_every_n" in verification.undecided
    assert "whole_table.cells[6].for_every_n" in verification.undecided
    assert "whole_table.cells[6].upper_proof.proved_agents" in verification.undecided


def test_a_lower_bound_on_which_z3_gives_up_is_undecided(monkeypatch):
    monkeypatch.setattr(GraphSolver, "rules_out", lambda *_: None)
    assert_undecided(SAMPLES / "lower-bound-1.json", "bound")


def test_a_ctrl_c_that_z3_takes_is_handed_on(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda _: "interrupted from keyboard")
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            adversary.prove("left", at_most=2, agents=2, **SMALL)
    finally:
        signal.signal(signal.SIGINT, handler)


def test_a_claim_does_not_pass_if_an_interrupt_comes_before_its_proof(interrupt_at, monkeypatch):
    search = BoundStatement.search

    def search_then_stop(self, *arguments):
        yield from search(self, *arguments)
        call_state.this_process.cells[call_state.STOPPED_AT] = time.time()

    monkeypatch.setattr(BoundStatement, "search", search_then_stop)
    [claim] = adversary.check(Claim(mechanism="left", at_most=2, agents=2, budget=50, prove=True, **SMALL)).claims
    assert claim.failure == "undecided"


def test_an_interrupted_design_does_not_blame_the_time(interrupt_at, monkeypatch):
    monkeypatch.setattr("adversary._features.design.verb.default_budget", lambda _: 50)
    interrupt_at(guarantees, "decide")
    design = adversary.design(blend, vary="t=0..1", strategyproof="group", agents=2, budget=50, rounds=1)
    assert design.proof.verdict == "unknown"
    assert set(design.remarks) == {
        "The interrupt left no time for proving it strategyproof.",
        "The interrupt left no time for seeking a lower bound.",
    }
