"""The paper's claims are decided, planted flaws are never proved away, and search and cvc5 agree with the prover."""

from fractions import Fraction
from random import Random

import cvc5
import pytest

import adversary
from adversary._features.prove import verb
from mechanisms._published import PAPER_TRUTHFULNESS
from tests.cases.flaws import FLAWS, MORE_FLAWS
from tests.cases.generated import random_mechanism

BOUNDS = [("lof", "max", "17/8"), ("left", "max", "17/8"), ("mid", "max", "14/9"), ("med", "social", "2")]
BOUNDS += [("res", "social", "1")]


@pytest.fixture(autouse=True)
def without_search(monkeypatch):
    """So that each verdict here is the prover's own."""
    monkeypatch.setattr(verb, "search_refutation", lambda *_: None)


@pytest.mark.parametrize(("mechanism", "objective", "bound"), BOUNDS)
def test_the_worst_cases_are_proved(mechanism, objective, bound):
    proof = adversary.prove(mechanism, objective=objective, at_most=bound)
    assert (proof.verdict, proof.proved_agents) == ("proved", (2, 3))


@pytest.mark.parametrize(("mechanism", "objective", "bound"), BOUNDS)
def test_a_bound_that_is_1e_12_lower_is_refuted(mechanism, objective, bound):
    agents = 4 if mechanism == "med" else 3  # Med-M's bound is tight at even sizes.
    proof = adversary.prove(mechanism, objective=objective, at_most=f"{bound} - 1e-12", agents=agents, groups=2)
    ratio = adversary.evaluate(mechanism, proof.witness, objective=objective).ratio
    assert proof.verdict == "refuted" and Fraction(bound) - Fraction(1, 10**12) < proof.ratio == ratio


def test_the_papers_bound_with_a_root_and_a_bound_at_four_agents():
    assert adversary.prove("mid", objective="max", at_most="(29+20*sqrt(10))/54", sizes="1,2").verdict == "proved"
    assert adversary.prove("lof", objective="max", at_most="17/8", sizes="2,2").verdict == "proved"


# `both` covers the other two. The benchmark also proves them with three groups.
CLAIMS = [c for c in PAPER_TRUTHFULNESS if c.private == "both" or c.mechanism not in ("med", "left", "half")]


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: f"{claim.mechanism}-{claim.private}")
def test_the_papers_claims_about_lies(claim):
    proof = adversary.prove(claim.mechanism, strategyproof=claim.private, agents=3, groups=2)
    assert proof.verdict == ("proved" if claim.strategyproof else "refuted")
    assert claim.strategyproof or adversary.verify(proof).ok


LARGE = {  # the part of the scope that holds the flaw
    "seven_agents": {"agents": 7, "groups": 1},
    "falling_order": {"agents": None, "sizes": "2,3", "alpha": 0},
    "uneven_steps": {"groups": 1},
    "coalition_of_two": {"agents": None, "sizes": "2,3", "symmetric": "agents"},
}


@pytest.mark.parametrize("flaw", FLAWS + MORE_FLAWS, ids=lambda flaw: flaw.name)
def test_a_planted_flaw_is_never_proved_away(flaw):
    options = flaw.options | LARGE.get(flaw.name, {})
    claim = {"strategyproof": options.pop("private")} if flaw.is_lie else {"at_most": f"{flaw.floor} - 1e-12"}
    proof = adversary.prove(flaw.mechanism, **claim, **options)
    if flaw.name in ("bucket_collision", "root_threshold", "spread_window", "crowd_of_23"):
        assert proof.verdict == "unknown"
    else:
        assert proof.verdict == "refuted" and adversary.verify(proof, mechanism=flaw.mechanism).ok


def test_search_never_refutes_what_is_proved():
    verdicts = []
    for seed in range(20):
        rng = Random(seed)
        mechanism, scope = random_mechanism(rng, rng.choice((1, 2))), {"agents": 2, "groups": "1..2"}
        if seed % 2:
            private = rng.choice(("location", "group", "both"))
            proof = adversary.prove(mechanism, strategyproof=private, **scope)
            if proof.verdict == "proved":
                assert not adversary.find_misreport(mechanism, private=private, budget=600, **scope).found, seed
        else:
            # The bound is what one search reaches, so it is tight if it is true, and another search tries to pass it.
            scope |= {"objective": rng.choice(("social", "max")), "measure": "gap"}
            found = adversary.worst_case(mechanism, budget=300, **scope)
            bound = found.gap if found.limit is None else found.limit
            proof = adversary.prove(mechanism, at_most=bound, **scope)
            assert adversary.prove(mechanism, at_most=found.gap - Fraction(1, 10**9), **scope).verdict != "proved", seed
            if proof.verdict == "proved":
                assert adversary.worst_case(mechanism, budget=600, seed=1, **scope).gap <= bound, seed
        assert proof.verdict != "refuted" or adversary.verify(proof, mechanism=mechanism).ok, seed
        verdicts.append(proof.verdict)
    assert verdicts.count("proved") >= 10 and verdicts.count("refuted") >= 2


def cvc5_answer(text, work=30_000):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit", str(work))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "query")
    printed = ""
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, parser.getSymbolManager())
    return printed.split()[0]


def test_cvc5_agrees_on_a_sample_of_the_exported_queries(folder):
    adversary.prove("lof", objective="max", at_most="17/8", sizes="1,2", smtlib="queries")
    adversary.prove("mid", objective="max", at_most="sqrt(3)", sizes="1,2", smtlib="queries")
    adversary.prove("res", strategyproof="location", agents=2, smtlib="queries")
    for purpose in ("claim", "cover"):
        texts = [path.read_text() for path in Random(0).sample(sorted(folder.glob(f"queries/{purpose}-*.smt2")), 20)]
        answers = list(map(cvc5_answer, texts))
        assert "sat" not in answers and answers.count("unsat") >= 15
    # The queries are not empty for some trivial reason: most need their last assertion.
    assert [cvc5_answer(text[: text.rindex("(assert")] + "(check-sat)") for text in texts].count("sat") >= 15
