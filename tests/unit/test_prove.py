"""The prover's parts, and every way in which it must not say `proved`."""

import dataclasses
import functools
import itertools
import math
import random
import sys
import time
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

import adversary
import mechanisms
from adversary import FunctionError, InputError, Lottery, Model
from adversary._features.prove import counterexample, verb
from adversary._features.prove.goals import bounded
from adversary._features.prove.verb import decide
from adversary._numbers import polynomial as poly
from adversary._numbers.exact import Exact, lift
from adversary._numbers.expression import Expression
from adversary._prove import solver
from adversary._prove.cells import UndecidedPart, cells
from adversary._prove.engine import ProofSettings
from adversary._prove.layouts import Symmetry, layouts
from adversary._prove.variables import LayoutVariables
from adversary._questions.lies import Lies
from adversary._questions.scope import read_scope
from adversary._questions.space import Space
from adversary._questions.subject import read_subject
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from tests.cases.flawed import seven_agents
from tests.cases.generated import random_mechanism


@pytest.fixture(autouse=True)
def without_search(monkeypatch):
    """So that each verdict here is the prover's own."""
    monkeypatch.setattr(verb, "search_refutation", lambda *_: None)


def prove(mechanism, **options):
    return adversary.prove(mechanism, **{"agents": None if "sizes" in options else 2} | options)


def cases_on_grid(space, n):
    """Each case that some arrangement gives, with every variable at 0 or 1."""
    for layout in layouts(space, n):
        variables = LayoutVariables(space, layout)
        for arrangement in variables.arrangements(Symmetry()):
            for point in itertools.product((mpq(0), mpq(1)), repeat=len(variables.names)):
                if all(condition.holds(point) for condition in variables.region(arrangement.indices)):
                    yield variables.case(arrangement, point, mpq)


@pytest.mark.parametrize("scope", [read_scope(3, "1..3"), read_scope(sizes="1,0,2")])
def test_every_profile_is_in_exactly_one_arrangement(scope):
    found = Counter((p.locations, p.groups, len(p.alphas)) for p, *_ in cases_on_grid(Space(scope, alphas=False), 3))
    groupings = [(groups, m) for m in scope.groups for groups in itertools.product(range(m), repeat=3)]
    groupings = [(g, m) for g, m in groupings if not scope.sizes or tuple(map(g.count, range(m))) == scope.sizes]
    assert found == Counter((xs, *grouping) for xs in itertools.product((0, 1), repeat=3) for grouping in groupings)


def test_every_lie_is_in_some_arrangement():
    space = Space(read_scope(2, 3), alphas=False, lies=Lies("both", "any", 2))
    found = {(*(tuple(zip(p.locations, p.groups)) for p in c[:3]), c.liars) for c in cases_on_grid(space, 2)}
    profiles = list(itertools.product(itertools.product((0, 1), range(3)), repeat=2))
    assert found == {
        (truth, tuple(truth[i] if i in liars else after[i] for i in (0, 1)), after, liars)
        for truth, after, liars in itertools.product(profiles, profiles, [(0,), (1,), (0, 1)])
    }


@pytest.mark.parametrize("seed", range(12))
def test_the_cells_of_a_region_partition_it(seed):
    function, space = random_mechanism(random.Random(seed), 2), Space(read_scope(2, 1))
    variables = LayoutVariables(space, next(layouts(space, 2)))
    [arrangement, _] = variables.arrangements(Symmetry())

    def program(values, number):
        return number(function(variables.case(arrangement, values, number).truth))

    z3 = solver.RegionSolver(variables.names, 3, solver.SolverLimits(), Deadline())
    found = list(cells(program, variables.bounds, variables.start, z3, []))
    for point in itertools.product([mpq(k, 6) for k in range(7)], repeat=3):
        [home] = [cell for cell in found if all(condition.holds(point) for condition in cell.conditions)]
        if isinstance(home, UndecidedPart):
            continue
        formula = home.result
        value = poly.evaluate(formula.top, point) / poly.evaluate(formula.bottom, point)
        assert program([lift(x) for x in point], Exact) == value


def dictator_unless(condition):
    """Strategyproof, except where the condition holds."""
    return lambda p: 1 - p.locations[0] if condition(p) else p.locations[0]


@pytest.mark.parametrize(
    "condition",
    [
        lambda p: p.locations[1] < p.locations[0] and p.groups == (2, 1),
        lambda p: len(p.alphas) == 2 and p.alphas[1] == 0.123 and p.groups == (0, 0),  # an empty group's α
        lambda p: p.groups == (0, 1) and p.alphas[0] > 1000,  # one member, so no cap
        lambda p: p.locations[0] == p.locations[1] == 0.01,
        lambda p: 0 < p.locations[1] < 1e-300,
        lambda p: p.locations[0] ** 2 + p.locations[1] == 0.3,
    ],
)
def test_no_corner_of_the_scope_is_skipped(condition):
    mechanism = dictator_unless(condition)
    proof = prove(mechanism, strategyproof="location")
    assert proof.verdict == "refuted" and proof.gain > 0
    assert adversary.verify(proof.to_dict(), mechanism=mechanism).ok


def test_the_scope_is_not_exceeded():
    flawed = dictator_unless(lambda p: p.alphas[0] > 0.5)
    assert prove(flawed, strategyproof="location", alpha="0..1/2").verdict == "proved"
    assert prove(flawed, strategyproof="location", alpha="0..0.501").verdict == "refuted"
    flawed = dictator_unless(lambda p: p.groups.count(1) == 2)
    assert prove(flawed, strategyproof="location", sizes="2,0").verdict == "proved"
    assert prove(flawed, strategyproof="location", sizes="0,2").verdict == "refuted"


def test_a_symmetry_is_used_only_if_declared_and_the_result_says_so():
    with pytest.raises(InputError, match="symmetric groups does not hold"):
        prove(dictator_unless(lambda p: p.groups == (1, 1)), strategyproof="location", symmetric="groups")
    flawed = dictator_unless(lambda p: p.groups == (1, 1) and p.locations[1] == 0.123)  # too rare for that test
    assert prove(flawed, strategyproof="location").verdict == "refuted"
    proof = prove(flawed, strategyproof="location", symmetric="groups")
    assert proof.verdict == "proved" and "assumes, as declared" in str(proof)
    assert proof.to_dict()["question"]["symmetric"] == "groups"


CALLS, LOG, TICKS, GENERATOR = 0, [], itertools.count(), np.random.default_rng(0)


def counts(p):
    global CALLS
    CALLS += 1
    return CALLS > 10**9


def remembers(p):
    LOG.append(1)
    return len(LOG) > 10**9


def default_remembers(p, seen=[]):  # noqa: B006
    seen.append(1)
    return len(seen) > 10**9


@dataclasses.dataclass
class Tally:
    calls: int = 0

    def __call__(self, p):
        self.calls += 1
        return self.calls > 10**9


def swallows(p):
    try:
        return Fraction(p.locations[1]) == Fraction(1, 97)
    except TypeError:
        return False


def imports_late(p):
    from random import uniform

    return uniform(0, 1) < 1e-12


def bisects(p):
    low, high = Fraction(0), Fraction(1)
    for _ in range(12):
        low, high = (low, (low + high) / 2) if (low + high) / 2 > p.locations[1] else ((low + high) / 2, high)
    return low > high


@pytest.mark.parametrize(
    ("condition", "why"),
    [
        (lambda p: math.sqrt(p.locations[1]) == 0.123, "float"),
        (lambda p: p.locations[1] == 0.777 and math.exp(p.locations[0]) > 3, "float"),  # in one thin cell only
        (lambda p: int(1000 * p.locations[1]) == 2000, "integer"),
        (eval("lambda p: p.locations[1] in {0.123}"), "hashed"),
        (lambda p: str(p.locations[1]) == "1/97", "text"),
        (lambda p: p.locations[1] == math.pi / 4, "rounded"),
        (lambda p: p.locations[0] is p.locations[1], "`is`"),
        (lambda p: time.time() < 0, "clock"),
        (lambda p: next(TICKS) > 10**9, "state"),
        (lambda p: hasattr(p.locations[0], "tape"), "differently"),
        (lambda p: p.locations[1] ** 100 > 2, "too large"),
        (counts, "state"),
        (remembers, "state"),
        (default_remembers, "state"),
        (Tally(), "state"),
        (bisects, "numerical loop"),
    ],
)
def test_what_tracing_cannot_follow_is_never_proved(condition, why, monkeypatch):
    monkeypatch.setattr("adversary._prove.cells.MAX_CELLS", 20)
    proof = prove(dictator_unless(condition), strategyproof="location", groups=1)
    assert proof.verdict == "unknown" and why in proof.reason and proof.proved_agents == ()


@pytest.mark.parametrize(
    "condition",
    [
        lambda p: p.locations[1] == 0.777 and float(p.locations[0]) < 2,
        lambda p: p.locations[1] in {0.123},
        lambda p: isinstance(p.locations[0], float),
        lambda p: isinstance(list(p.locations)[1], float),
        lambda p: type(p.locations[0]) is float,
        swallows,
    ],
)
def test_a_flaw_behind_a_conversion_or_a_type_test_is_found(condition):
    proof = prove(dictator_unless(condition), strategyproof="location", groups=1)
    assert (proof.verdict, proof.evidence) == ("refuted", "exact")


@pytest.mark.parametrize(
    "condition",
    [
        lambda p, rand=np.random.rand: rand() < 1e-12,
        lambda p, draw=random.random: draw() < 1e-12,
        lambda p: random.random() < 1e-12,
        lambda p: np.random.rand() < 1e-12,
        lambda p: GENERATOR.uniform() < 1e-12,
        imports_late,
    ],
)
def test_a_rare_draw_counts_with_its_chance(condition):
    options = {"model": "classic", "measure": "gap", "agents": 1, "groups": 1}
    assert prove(dictator_unless(condition), at_most="1e-12", **options).verdict == "proved"
    assert prove(dictator_unless(condition), at_most="0.999e-12", **options).verdict == "refuted"


@functools.cache
def middle(n):
    return (n - 1) // 2


@dataclasses.dataclass(frozen=True)
class Rank:
    table: tuple = (0, 1)

    def __call__(self, p, extra=None):
        xs = p.locations if isinstance(p.locations, tuple | list) and extra is None else ()
        time.sleep(0)
        return np.sort(np.array(xs))[middle(len(xs)) + self.table[0]]


def test_harmless_habits_do_not_stand_in_the_way():
    assert prove(functools.partial(Rank(), extra=None), strategyproof="both", groups=1).verdict == "proved"


@pytest.mark.parametrize(
    ("mechanism", "message"),
    [
        (lambda p: min(1, abs(1 / (7 * p.locations[0] - 3))), "ZeroDivisionError"),
        (lambda p: 1.5 if 7 * p.locations[0] == 3 else 0, "outside"),
        (lambda p: None if 7 * p.locations[0] == 3 else 0, "None"),
    ],
)
def test_a_failure_in_one_thin_cell_comes_with_its_profile(mechanism, message):
    with pytest.raises(FunctionError, match=message) as failed:
        prove(mechanism, at_most="inf")
    assert failed.value.profile.locations[0] == Fraction(3, 7)


def test_a_cell_of_irrational_profiles_stays_open():
    proof = prove(dictator_unless(lambda p: 2 * p.locations[1] ** 2 == 1), strategyproof="location", groups=1)
    assert proof.verdict == "unknown"
    assert "x1*x1 = 1/2" in proof.open_cells[0].conditions and "irrational" in proof.open_cells[0].reason
    assert "x1*x1 = 1/2" in str(proof)


def test_a_query_that_z3_gives_up_on_stays_open(monkeypatch, folder):
    monkeypatch.setattr(solver, "_WORK", (1,))
    proof = prove("mid", objective="max", at_most="14/9", sizes="1,2", smtlib="queries")
    assert proof.verdict == "unknown" and "work" in proof.open_cells[0].reason
    assert list(folder.glob("queries/open-*.smt2"))


def test_a_query_that_passes_the_memory_cap_stays_open():
    subject = read_subject("mid", "max")
    goal = bounded(subject, read_scope(sizes="1,2"), "ratio", Expression("14/9"))
    proof = decide(subject, goal, Runner(), ProofSettings(limits=solver.SolverLimits(memory=1)))
    assert proof.verdict == "unknown" and "memory" in proof.open_cells[0].reason


def test_a_stopped_proof_resumes_to_the_same_answer(folder):
    def stop(progress):
        if progress.done > 0.5:
            raise RuntimeError

    claim = {"objective": "max", "at_most": "17/8", "agents": 3, "groups": 2}
    with pytest.raises(RuntimeError):
        prove("lof", **claim, run_dir="run", progress=stop)
    resumed = prove("lof", **claim, run_dir="run").to_dict()
    assert resumed.pop("resumed_tasks") == 3 and resumed == prove("lof", **claim).to_dict()


def test_a_search_spares_the_long_proof_of_a_false_claim(monkeypatch):
    monkeypatch.undo()
    proof = prove(seven_agents, objective="max", at_most="3/2", agents="3..8", groups=1)
    assert (proof.verdict, proof.proved_agents, len(proof.witness.groups)) == ("refuted", (3,), 7)


def test_running_out_of_time_or_past_the_size_limit_is_no_proof():
    assert prove("med", at_most=2, agents=3, time=1e-9).verdict == "unknown"
    for agents in (7, 11, 100_000):
        assert "too many" in prove("res", at_most=3, agents=agents).reason
    assert "too many" in prove("res", at_most=2, sizes=[1, 1, 1] + [0] * 997).reason


LOTTERY = {"model": "classic", "objective": "max", "groups": 1}
WEIGHTED = Model(cost=lambda p, agent, y: (1 + 2 * agent) * abs(y - p.locations[agent]))
HIDDEN = Model(cost=lambda p, agent, y: 1 if 97 * y == 13 + p.locations[0] else 2)  # no search finds this optimum


@pytest.mark.parametrize(
    ("mechanism", "bound", "options"),
    [
        ("left_right_middle", "3/2", LOTTERY),
        ("left_right_middle", "1", LOTTERY | {"lottery": "ex-ante"}),
        ("random_dictator", "2-2/n", {"model": "classic", "agents": 3, "groups": 1}),
        ("extremes", "2", LOTTERY | {"facilities": 2, "agents": 3}),
        ("far_end", "3", {"model": "obnoxious", "groups": 1}),
        ("mid", "1", {"model": "utility", "objective": "min", "groups": 1}),
        ("clamped_prediction", "2", LOTTERY | {"model": "prediction"}),
        ("half", "1/2", LOTTERY | {"measure": "gap"}),
        ("left", "2", LOTTERY | {"objective": "max-group-average", "groups": 2}),
        ("left", "2", LOTTERY | {"objective": lambda p, values: max(values)}),
        (lambda p: p.locations[0], "3", {"model": WEIGHTED, "groups": 1}),
        ("half", "2", {"model": HIDDEN, "groups": 1, "agents": 1, "measure": "ratio"}),
        (lambda p: p.locations[0] / (1 + len(p.alphas)), "m/(m+1)", LOTTERY | {"measure": "gap", "groups": "1..2"}),
    ],
)
def test_a_tight_bound_is_proved_and_anything_lower_is_refuted(mechanism, bound, options):
    assert prove(mechanism, at_most=bound, **options).verdict == "proved"
    proof = prove(mechanism, at_most=f"{bound} - 1e-12", **options)
    given = {name: x for name, x in {"mechanism": mechanism, **options}.items() if callable(x) or isinstance(x, Model)}
    assert proof.verdict == "refuted" and adversary.verify(proof.to_dict(), **given).ok


def test_an_irrational_worst_case_is_decided_on_both_sides():
    def mechanism(p):  # The gap is x - x³ up to its peak at 1/√3.
        return p.locations[0] ** 3

    options = {"model": "classic", "measure": "gap", "agents": 1, "groups": 1}
    assert prove(mechanism, at_most="2*sqrt(3)/9", **options).verdict == "proved"
    assert prove(mechanism, at_most="2*sqrt(sqrt(9))/9 + sqrt(1+sqrt(2))/1e9", **options).verdict == "proved"
    assert prove(mechanism, at_most="2*sqrt(3)/9 - 1e-30", **options).verdict == "refuted"


def test_a_lottery_with_quotients_for_chances():
    def mechanism(p):
        a, b = p.locations
        return Lottery([((1 + a) / (2 + a + b), a), ((1 + b) / (2 + a + b), b)])

    assert prove(mechanism, at_most=1, model="classic", groups=1).verdict == "proved"
    assert prove(mechanism, at_most="1.999", **LOTTERY).ratio == 2


def test_a_model_without_valid_profiles_proves_nothing():
    with pytest.raises(InputError, match="No profile"):
        prove("half", at_most=1, model=Model(cost=lambda p, agent, y: y, valid=lambda p: False))


def test_a_proof_whose_bound_was_lowered_does_not_replay():
    saved = prove("left", at_most=2, **LOTTERY).to_dict()
    assert adversary.verify(saved).ok
    saved["question"]["at_most"] = "1"
    assert "not proved again" in " ".join(adversary.verify(saved).problems)


def test_a_ratio_of_negative_values_is_refused():
    model = Model(cost=lambda p, agent, y: -1 if 97 * y == 13 else 1)
    with pytest.raises(InputError, match="negative"):
        prove("half", at_most=5, model=model)


def test_float_evidence_refutes_only_by_a_clear_margin(monkeypatch):
    monkeypatch.undo()
    monkeypatch.setattr(counterexample, "_EFFORT", Effort(budget=300))

    def mechanism(p):
        return math.ldexp(min(p.locations), 0)

    assert prove(mechanism, at_most="2 - 1e-12", **LOTTERY).verdict == "unknown"
    proof = prove(mechanism, at_most="1.9", **LOTTERY)
    assert (proof.verdict, proof.evidence) == ("refuted", "float")


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        (lambda saved: saved["question"].update(at_most="3"), "does not refute"),
        (lambda saved: saved["question"].update(agents="3"), "outside"),
        (lambda saved: saved.update(ratio="7"), "ratio"),
        (lambda saved: saved.update(verdict="proved"), "witness"),
    ],
)
def test_an_edited_result_does_not_replay(change, problem):
    saved = prove("left", at_most="3/2", **LOTTERY).to_dict()
    change(saved)
    assert problem in " ".join(adversary.verify(saved).problems)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "one claim"),
        ({"at_most": 2, "strategyproof": "both"}, "one claim"),
        ({"at_most": "2 +"}, "cannot be read"),
        ({"at_most": 2, "coalition": 2}, "about lies"),
        ({"strategyproof": "locaton"}, "location"),
        ({"at_most": 2, "symmetric": True}, "agents"),
        ({"at_most": 2, "effort": 0}, "--effort"),
        ({"at_most": 2, "smtlib": __file__}, "Cannot write"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        prove(mechanisms.med, **options)


def test_without_z3_the_message_has_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    with pytest.raises(InputError, match=r"pip install .facility-adversary\[prove\]"):
        prove("med", at_most=2)
