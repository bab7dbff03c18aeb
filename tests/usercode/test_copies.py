"""The copy of users' code: what it reaches, what it leaves alone, and what it must not let into a proof."""

import collections
import enum
import functools
import itertools
import json
import linecache
import logging
import math
import pickle
import statistics
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import cloudpickle
import numpy as np
import pytest
from gmpy2 import mpq

from adversary import InputError, Profile, evaluate, prove
from adversary._features.export.verb import export
from adversary._features.prove import verb
from adversary._usercode.copying import source
from adversary._usercode.mechanism import Mechanism

TIE = "def rule(profile):\n    return int(1 / 49 * len(profile.locations) * 49 == 1 and 0.1 + 0.2 == 0.3)\n"


@pytest.fixture(autouse=True)
def without_search(monkeypatch):
    monkeypatch.setattr(verb, "search_refutation", lambda *_: None)


def trace(rule):
    return prove(rule, at_most="inf", agents=2, groups=1, model="classic")


def defined(text, file="<no source>"):
    scope = {}
    exec(compile(text, file, "exec"), scope)
    return scope["rule"]


def test_a_function_without_source_is_exact_and_provable():
    rule = defined("import math\ndef rule(p):\n    return float(math.fsum(0.1 * x for x in p.locations))")
    assert (evaluate(rule, "1/7, 1/3").outcome, trace(rule).verdict) == (F(1, 21), "proved")


def test_quotients_of_counts_are_fractions_even_without_source():
    rule = defined("def rule(p):\n    n = len(p.groups) + 48\n    return int(sum([1 / n] * n) == n / n)")
    assert evaluate(rule, "0").outcome == 1


def test_a_notebooks_source_travels_to_a_worker(monkeypatch):
    monkeypatch.setitem(linecache.cache, "<cell 1>", (len(TIE), None, TIE.splitlines(keepends=True), "<cell 1>"))
    parcel = cloudpickle.dumps(Mechanism(defined(TIE, "<cell 1>")))
    monkeypatch.delitem(linecache.cache, "<cell 1>")
    monkeypatch.setattr(source, "known_texts", {})
    assert pickle.loads(parcel).replay(Profile([mpq(0)])) == (((1, 1),), None)


def test_a_file_that_was_edited_is_not_taken_for_the_source(folder):
    rule = defined("def rule(p):\n    return 0.25\n", str(folder / "edited.py"))
    Path("edited.py").write_text("def rule(p):\n    return 0.2500000000001\n")
    assert evaluate(rule, "0").outcome == F(1, 4)


def test_helpers_in_other_modules_are_copied_too(folder):
    Path("limits_of_mine.py").write_text("LOW = 0.1 + 0.2\ndef clamp(x):\n    return float(max(x, LOW))\n")
    Path("mine.py").write_text(
        "def rule(p):\n    import limits_of_mine\n    return limits_of_mine.clamp(p.locations[0])\n"
    )
    assert (evaluate("mine.py:rule", "0").outcome, trace("mine.py:rule").verdict) == (F(3, 10), "proved")


class Base:
    share = 0.3

    def place(self, profile):
        return self.share * min(profile.locations)


class Fitted(Base):
    def __init__(self):
        self.best = None
        self.table = collections.defaultdict(lambda: 0.5, {0.25: np.array([0.1])})

    def fit(self, profile):
        self.best = super().place(profile)
        return self

    def __call__(self, profile):
        return self.fit(profile).best + self.table[0.25][0]


def test_the_users_own_objects_never_hold_our_numbers():
    rule = Fitted()
    assert (evaluate(rule, "1/3").outcome, trace(rule).verdict) == (F(1, 5), "proved")
    assert {type(rule.best), type(Base.share), *map(type, rule.table)} == {float}
    assert rule.table[0.25].dtype == float and "best" not in vars(Fitted)


def logged(profile):
    log = logging.getLogger("rule")
    log.info("at %s" % (profile.locations,))  # noqa: UP031
    log.info("at {:.2f}".format(profile.locations[0]))  # noqa: UP032
    print(f"at {profile.locations}")
    return profile.locations[0]


@pytest.mark.parametrize(
    "rule",
    [
        logged,
        lambda p: np.mean(p.locations).clip(0.2, 0.8).round(1).astype(float),
        lambda p: np.round(np.array(p.locations) / 4, 1)[0],
        lambda p: np.heaviside(np.array(p.locations) - 0.5, 1).mean(),
        lambda p: np.quantile(p.locations, 0.5, method="inverted_cdf"),
        lambda p: np.percentile(p.locations, 50, method="nearest"),
        lambda p: np.vectorize(lambda x: min(x, 0.5))(p.locations).max(),
        lambda p: statistics.pstdev(p.locations),
        lambda p: math.dist(p.locations[:1], [0.5]) + math.fmod(p.locations[1], 0.5),
        lambda p: sorted(p.locations)[int(math.sqrt(len(p.locations)))],
    ],
)
def test_a_stand_in_computes_what_the_library_does(rule):
    assert trace(rule).verdict == "proved"  # which compares each cell with the unchanged code


TURN, COUNTS, CYCLE, BYTES = [0], np.zeros(2), itertools.cycle([0]), bytearray(1)


@functools.cache
def box():
    return [0]


class Mode(enum.Enum):
    FIRST = [0]  # noqa: RUF012


class Last:
    last = None

    def __call__(self, profile):
        _, self.last = self.last, profile.locations[0] > 0.5
        return 0


def counting(holder):
    def rule(profile):
        holder()[0] = 1 - holder()[0]
        return 0

    return rule


def with_cell():
    calls = 0

    def rule(profile):
        nonlocal calls
        calls += 1
        return 0

    return rule


@pytest.mark.parametrize(
    "rule",
    [
        *map(counting, (lambda: TURN, lambda: COUNTS, lambda: BYTES, box, lambda: Mode.FIRST.value)),
        Last(),
        with_cell(),
        lambda p: next(CYCLE),
    ],
)
def test_state_is_never_proved(rule):
    proof = trace(rule)
    assert proof.verdict == "unknown" and "state" in proof.reason


@pytest.mark.parametrize("rule", [lambda p: next(iter(set(p.locations))), lambda p: max({*p.locations}, key=bool)])
def test_the_order_of_a_set_is_never_proved(rule):
    assert "order of a set" in trace(rule).reason


def exported(text, profile):
    Path("mine.py").write_text(text)
    Path("result.json").write_text(json.dumps(evaluate("mine.py:rule", profile).to_dict()))
    Path("script.py").write_text(export("result.json"))
    return subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, check=True).stdout


def test_a_script_falls_back_to_floats(folder):
    text = (
        "import numpy as np\ndef rule(p):\n    return np.array(p.locations, dtype=float).mean().item() * np.sqrt(1/4)\n"
    )
    assert "Confirmed on floats" in exported(text, "1/1000003, 1/3, 1")


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (TIE, "round a tie"),
        ("import random\ndef rule(p):\n    return random.choice(p.locations)", "draws"),
        ("import adversary._limits\ndef rule(p):\n    return 0", "fails in a standalone script.*No module named"),
    ],
)
def test_no_script_is_written_that_would_fail(text, why, folder):
    with pytest.raises(InputError, match=why):
        exported(text, "1" if text is TIE else "0, 1")


def test_a_mechanism_whose_draws_do_not_matter_is_exported(folder):
    text = "import random\ndef rule(p):\n    return min(random.sample(p.locations, len(p.locations)))\n"
    assert "Confirmed: " in exported(text, "0, 1/3, 1")
