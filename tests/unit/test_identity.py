"""A function is identified by the code that it reaches and the values bound to it."""

import functools
import os
import subprocess
import sys
import textwrap
from dataclasses import dataclass

import pytest

import adversary
import mechanisms
from adversary import InputError
from adversary._files.notes import InputNote
from adversary._usercode.identity import is_same_code, source_hash
from adversary._usercode.loading import load

HELPERS = "T = 0\ndef pick(xs):\n    return xs[T]\ndef unused():\n    return 7\n"

# Each defines `rule`, which depends on the number that stands for @.
SPELLINGS = {
    "constant": "def rule(p):\n    return @",
    "global": "T = @\ndef rule(p):\n    return T",
    "helper": "def helper():\n    return @\ndef rule(p):\n    return helper()",
    "recursion": "def a(n):\n    return b(n - 1) if n else @\ndef b(n):\n    return a(n)\n"
    "def rule(p):\n    return b(2)",
    "comprehension": "T = @\ndef rule(p):\n    return max([T for _ in p.locations])",
    "default": "T = @\ndef rule(p, t=T):\n    return t",
    "keyword default": "def rule(p, *, t=@):\n    return t",
    "closure": "def make(ts):\n    return lambda p: ts[0]\nrule = make([@])",
    "partial": "from functools import partial\nrule = partial(lambda t, p: t, @)",
    "keyword partial": "from functools import partial\nrule = partial(lambda p, t: t, t=@)",
    "lambdas on a line": "rule = [lambda p: 0.25, lambda p: 0.75][@]",
    "lambda in a lambda": "rule = [lambda: lambda p: 0.25, lambda: lambda p: 0.75][@]()",
    "instance": "class R:\n    def fit(self, t):\n        self.t = t\n"
    "    def __call__(self, p):\n        return self.t\nrule = R()\nrule.fit(@)",
    "slots": "from dataclasses import dataclass\n@@dataclass(frozen=True, slots=True)\nclass R:\n    t: float\n"
    "    def __call__(self, p):\n        return self.t\nrule = R(@)",
    "method": "class R:\n    t = @\n    def go(self, p):\n        return self.t\nrule = R().go",
    "base class": "class A:\n    @@property\n    def t(self):\n        return @\nclass B(A): ...\n"
    "rule = lambda p: B().t",
    "static": "class A:\n    @@staticmethod\n    def t():\n        return @\nrule = lambda p: A.t()",
    "named tuple": "from typing import NamedTuple\nclass C(NamedTuple):\n    t: int\nc = C(@)\nrule = lambda p: c.t",
    "enum": "import enum\nclass E(enum.Enum):\n    A = @\nrule = lambda p: E.A.value",
    "namespace": "from types import SimpleNamespace\nC = SimpleNamespace(t=@)\nrule = lambda p: C.t",
    "array": "import numpy as np\nW = np.zeros(5000)\nW[2500] = @\nrule = lambda p: W.sum()",
    "library function": "import numpy as np\nf = [np.median, np.mean][@]\nrule = lambda p: f(p.locations)",
    "built-in function": "import math\nf = [math.floor, max][@]\nrule = lambda p: f(p.locations)",
    "set of words": "S = {'a', 'b', 'c', 'd', 'e@'}\nrule = lambda p: 'e0' in S or 'x' in {'p', 'q', 'r'}",
    "table": "from collections import Counter\nT = Counter({'a': @})\nrule = lambda p: T['a']",
    "cached": "from functools import cache\n@@cache\ndef t():\n    return @\nrule = lambda p: t()",
    "vectorized": "import numpy as np\nf = np.vectorize(lambda x: @)\nrule = lambda p: f(p.locations)[0]",
    "decorated": "from functools import wraps\ndef by(t):\n    return lambda f: wraps(f)(lambda p: t * f(p))\n"
    "@@by(@)\ndef rule(p):\n    return 1",
    "attribute": "def rule(p):\n    return rule.t\nrule.t = @",
    "numpy's append": "import numpy as np\nrule = lambda p: np.append(p.locations, @)[-1]",
    "own update": "class A:\n    def update(self):\n        return @\na = A()\nrule = lambda p: a.update()",
    "no source": 'exec(\'def rule(p): return @ in {"a", "b", 1}\')',
    "neighbour": "import helpers\nhelpers.T = @\nrule = lambda p: helpers.pick(p.locations)",
    "late import": "import helpers as h\nh.T = @\ndef rule(p):\n    from helpers import pick\n"
    "    return pick(p.locations)",
}

CACHES = {
    "global": "M = {}\ndef rule(p):\n    return M.setdefault(p, min(p.locations))",
    "default": "def rule(p, memo={}):\n    memo[p] = min(p.locations)\n    return memo[p]",
    "closure": "def make():\n    seen = []\n    return lambda p: seen.append(p) or min(p.locations)\nrule = make()",
    "counter": "calls = 0\ndef rule(p):\n    global calls\n    calls += 1\n    return min(p.locations)",
    "field": "class R:\n    def __init__(self):\n        self.memo = {}\n        self.calls = 0\n"
    "    def __call__(self, p):\n        self.calls += 1\n"
    "        return self.memo.setdefault(p, min(p.locations))\nrule = R()",
    "functools": "from functools import cache\n@@cache\ndef rule(p):\n    return min(p.locations)",
}


def write(folder, text, number=0):
    folder.mkdir(exist_ok=True)
    (folder / "helpers.py").write_text(HELPERS)
    (folder / "mine.py").write_text(text.replace("@@", "\0").replace("@", str(number)).replace("\0", "@") + "\n")
    return load("mine.py:rule", folder)


@pytest.mark.parametrize("name", SPELLINGS)
def test_the_hash_follows_what_matters_and_nothing_else(name, tmp_path):
    text = SPELLINGS[name]
    first = source_hash(write(tmp_path / "a", text))
    assert "+" not in first
    assert not is_same_code(first, source_hash(write(tmp_path / "b", text, 1)))
    padded = f'"""My rules."""\nOTHER = 3\ndef other(p):  # new\n    return OTHER\n\n{text}'
    assert source_hash(write(tmp_path / "c", padded)) == first


def test_hashes_are_the_same_in_other_processes(tmp_path):
    here = [source_hash(write(tmp_path / str(k), text)) for k, text in enumerate(SPELLINGS.values())]
    script = f"""
        from adversary._usercode.loading import load
        from adversary._usercode.identity import source_hash
        for k in range({len(here)}):
            print(source_hash(load(f"{{k}}/mine.py:rule")))
    """
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": os.pathsep.join(sys.path)}
        command = [sys.executable, "-c", textwrap.dedent(script)]
        assert subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split() == here


def test_docstrings_comments_and_annotations_change_nothing(tmp_path):
    plain = "def rule(p):\n    x = min(p.locations)\n    return x"
    ornate = 'def rule(p: "P") -> float:\n    """Left."""\n    x: float = min(  # why\np.locations)\n    return x'
    assert source_hash(write(tmp_path / "a", plain)) == source_hash(write(tmp_path / "b", ornate))


def test_only_the_part_of_a_neighbour_that_is_reached_counts(tmp_path):
    first = source_hash(write(tmp_path, "import helpers\nrule = lambda p: helpers.pick(p.locations)"))
    (tmp_path / "helpers.py").write_text(HELPERS.replace("7", "8"))
    assert source_hash(load("mine.py:rule", tmp_path)) == first
    (tmp_path / "helpers.py").write_text(HELPERS.replace("xs[T]", "xs[-T]"))
    assert source_hash(load("mine.py:rule", tmp_path)) != first


def test_a_hash_is_the_same_in_every_version():
    """Saved results hold it, so neither a new Python nor a new adversary may change it."""
    assert source_hash(mechanisms.lof) == "sha256:code:e59866de094aa8b8a026bb5e6e1dae7d6388ef03fc080a95a8062f549408a260"


@pytest.mark.parametrize("name", CACHES)
def test_a_cache_that_fills_up_changes_nothing(name, folder):
    rule = write(folder, CACHES[name])
    search = functools.partial(adversary.worst_case, rule, agents=2, budget=40, optimizer="de", run_dir="run")
    before = source_hash(rule)
    search()
    assert source_hash(rule) == before
    assert search().to_dict()["resumed_tasks"] > 0


def test_a_table_that_the_function_also_writes_to_gets_no_other_tables_tasks(folder):
    rule = write(folder, "T = {'t': 0}\ndef rule(p):\n    T['used'] = True\n    return T['t'] * max(p.locations)")
    ask = functools.partial(adversary.find_misreport, rule, private="location", agents=2, budget=200, run_dir="run")
    assert ask().to_dict()["witness"] is None
    rule.__globals__["T"]["t"] = 0.5
    after = ask().to_dict()
    assert after["witness"] is not None
    assert after["resumed_tasks"] == 0


def mix(t, profile):
    return (1 - t) * min(profile.locations) + t * max(profile.locations)


@dataclass(frozen=True)
class Mix:
    t: float

    def __call__(self, profile):
        return mix(self.t, profile)


@pytest.mark.parametrize(
    ("truthful", "manipulable"),
    [
        (lambda p: min(p.locations), lambda p: sum(p.locations) / len(p.locations)),
        (Mix(0), Mix(0.5)),
        (functools.partial(mix, 0), functools.partial(mix, 0.5)),
        [lambda p, t=t: mix(t, p) for t in (0, 0.5)],
    ],
    ids=["lambdas", "instances", "partials", "defaults"],
)
def test_one_functions_proof_is_not_handed_to_another(truthful, manipulable, tmp_path):
    ask = functools.partial(adversary.prove, strategyproof="location", agents=2, groups=1, run_dir=tmp_path)
    assert ask(truthful).verdict == "proved"
    with pytest.raises(InputError, match="the source of the mechanism has changed"):
        ask(manipulable)


def test_what_cannot_be_identified_is_named_and_its_tasks_are_run_again(folder):
    rule = write(folder, "G = (x for x in [1])\ndef rule(p):\n    return min(p.locations) if G else 0")
    search = functools.partial(adversary.worst_case, rule, agents=2, budget=40, optimizer="de", run_dir="run")
    search()
    with pytest.warns(InputNote, match="an object of type generator"):
        assert search().to_dict()["resumed_tasks"] == 0


def test_a_result_survives_a_new_function_but_not_a_new_helper(folder):
    write(folder, "from helpers import pick\ndef rule(p):\n    return pick(p.locations)")
    adversary.evaluate("mine.py:rule", "0, 0").save("saved.json")
    with (folder / "mine.py").open("a") as file:
        file.write("def other(p):\n    return 1\n")
    assert adversary.verify("saved.json").changed == ()
    (folder / "helpers.py").write_text(HELPERS.replace("T = 0", "T = 1"))
    assert adversary.verify("saved.json").changed == ("mine.py:rule",)


@pytest.mark.parametrize("field", ["valid=lambda p: p.locations[0] < 2 + @", "optimum=lambda p, objective: @"])
def test_a_model_is_identified_by_all_its_functions(field, folder):
    text = f"from adversary import Model\nrule = Model(cost=lambda p, i, y: abs(y - p.locations[i]), {field})"
    write(folder, text)
    result = adversary.evaluate("med", "0, 1", model="mine.py:rule")
    assert adversary.verify(result).changed == ()
    write(folder, text, 1)
    assert adversary.verify(result).changed == ("mine.py:rule",)


def test_a_new_function_in_the_file_does_not_cost_a_figure_its_curve(cli, folder):
    write(folder, "def rule(p):\n    return sum(p.locations) / len(p.locations)")
    adversary.find_misreport("mine.py:rule", private="location", agents=2, budget=100).save("lie.json")
    with (folder / "mine.py").open("a") as file:
        file.write("def other(p):\n    return 1\n")
    assert cli("figure", "lie", "lie.json", "--out", "lie.svg", "--json").json["warnings"] == []
