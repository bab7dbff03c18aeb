"""A program written against the release keeps working."""

import inspect
import json

import pytest

import adversary
from tests.compatibility import surface
from tests.compatibility.cases import RELEASE


def recorded(part):
    return json.loads((RELEASE / f"{part.__name__}.json").read_text())


@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_nothing_that_the_release_offered_has_gone(part, project):
    today = part()
    gone = [f"{owner} {x}" for owner, facts in recorded(part).items() for x in facts if x not in today.get(owner, ())]
    assert gone == []


def test_a_new_parameter_is_optional():
    callables = surface.public_callables()
    for name, facts in recorded(surface.parameters).items():
        passed = {fact: None for fact in facts if fact.isidentifier()}
        inspect.signature(callables[name]).bind(**passed)  # raises TypeError if more is required


TWO = {"model": "classic", "agents": 2, "groups": 1}
VERBS = {
    "worst_case": lambda **run: adversary.worst_case("left", budget=20, **TWO, **run),
    "find_misreport": lambda **run: adversary.find_misreport("left", budget=20, **TWO, **run),
    "prove": lambda **run: adversary.prove("left", at_most=2, **TWO, **run),
    "lower_bound": lambda **run: adversary.lower_bound(budget=20, **TWO, **run),
    "sweep": lambda **run: adversary.sweep("left", budget=20, **TWO, **run),
    "check": lambda **run: adversary.check(adversary.Claim(mechanism="left", at_most=2, budget=20, **TWO), **run),
}


@pytest.mark.parametrize("name", VERBS)
def test_a_verb_takes_the_keywords_that_its_signature_does_not_list(name, folder):
    told = []
    VERBS[name](time=600, jobs=1, run_dir="run", scheduler=None, call_timeout=None, progress=told.append)
    assert (folder / "run/journal.jsonl").exists()
    assert {"label", "done", "best", "seconds_left"} <= set(dir(told[-1]))
