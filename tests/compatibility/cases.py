"""What is asked of the release and of today's code alike. Everything runs in a copy of the sample project."""

import importlib
from fractions import Fraction
from functools import partial
from pathlib import Path

import adversary

SAMPLES = Path(__file__).parents[1] / "samples"
PROJECT = SAMPLES / "project-1"
RELEASE = Path(__file__).parent / "bbf8436"

FIGURES = "paper instance lie bounds sweep landscape convergence aversion lower-bound table witness"
VERBS = "list evaluate search misreport report check init verify export sweep figure prove lower-bound"
COMMANDS = ["", *VERBS.split(), *(f"figure {kind}" for kind in FIGURES.split())]

TWO = "--model classic --objective max --agents 2 --groups 1 --jobs 1"

# The release's answer to each of these is in the project's folder `results`.
STORED = {
    "evaluate-lottery": "evaluate theirs.py:coin 0,1/3,1 --objective max --lottery ex-ante",
    "search-own-setting": (
        "search theirs.py:rule --model theirs.py:hill --objective theirs.py:spread --agents 2 --budget 40 --jobs 1"
    ),
    "search-floats": f"search theirs.py:root {TWO} --budget 40",
    "search-proved": f"search left {TWO} --budget 40 --prove 2",
    "misreport-profile": "misreport theirs.py:rule --private location --profile 0.3,0.35,0.47 --budget 150 --jobs 1",
    "prove-refuted-bound": f"prove theirs.py:coin {TWO} --at-most 3/2",
    "prove-refuted-lie": "prove theirs.py:rule --strategyproof location --agents 2 --groups 1 --jobs 1",
    "prove-unknown": f"prove theirs.py:root {TWO} --at-most 9",
    "prove-open-cells": "prove theirs.py:thin --strategyproof location --model classic --agents 2 --groups 1 --jobs 1",
    "check-claims": "check claims.toml --no-memory --jobs 1",
    "check-lemma": "check lemmas.toml --no-memory --jobs 1",
    "report-lower-bounds": "report --lower-bounds --no-lies --agents 2 --groups 1 --budget 20 --jobs 1",
}

# The release's journal of each of these is in the project's folder `runs`, with its answer.
RUNS = {
    "search-built-in": "search lof --objective max --agents 2..3 --budget 500 --jobs 1",
    "search-own-file": "search theirs.py:rule --objective max --agents 2..3 --budget 300 --jobs 1",
    "misreport": "misreport mid --private location --agents 2 --budget 200 --jobs 1",
    "prove": f"prove left {TWO} --at-most 2",
    "lower-bound": f"lower-bound {TWO} --private location --budget 100",
    "check": "check claims.toml --no-memory --jobs 1",
    "sweep": "sweep left --model classic --values 2..3 --budget 40 --jobs 1",
}

# Between them, these show every field. If a change to the search leaves one empty, add a command that fills it.
WITH_JSON = [
    *STORED.values(),
    *(command for command in RUNS.values() if command not in STORED.values()),
    "list",
    "verify results/search-own-setting.json",
    "evaluate extremes 0,1/3,1 --model classic --facilities 2",
    "search half --sizes 2 --budget 40 --target 5 --jobs 1 --run-dir new-run",
    "report --agents 2 --groups 1 --budget 20 --prove 2 --jobs 1",
    "report --literature --budget 20 --jobs 1",
    "figure instance results/search-proved.json --out instance.tex --data data/instance.json",
    "figure lie results/prove-refuted-lie.json --out lie.tex --data data/lie.json",
    "figure landscape results/search-proved.json --steps 3 --jobs 1 --data data/landscape.json",
    f"figure convergence left {TWO} --budget 20 --seeds 1 --optimizers auto --data data/convergence.json",
    "figure aversion --data data/aversion.json",
]


def evaluation_with_arguments():
    """Only Python can fix a mechanism's arguments. The project's folder must be on the import path."""
    rule = partial(importlib.import_module("theirs").rule, share=Fraction(1, 3))
    return adversary.evaluate(rule, "0, 1", objective="max")


def python_objects():
    """An object of each public class, with its optional parts filled in."""
    two = {"model": "classic", "objective": "max", "agents": 2, "groups": 1}
    claim = adversary.Claim(mechanism="left", at_most=2, prove=True, budget=30, **two)
    evaluation = adversary.evaluate("left_right_middle", "0 | 1/7, 1 with α = 1/4")
    return [
        evaluation,
        claim,
        adversary.Model(cost=lambda profile, agent, y: y),
        adversary.FunctionError("It failed.", evaluation.profile),
        adversary.verify(evaluation),
        adversary.worst_case("left", budget=30, prove=2, **two),
        adversary.find_misreport("mid", profile="0, 1/2", budget=60),
        adversary.prove("left", at_most=1, **two),
        adversary.prove("theirs.py:thin", strategyproof="location", model="classic", agents=2, groups=1),
        adversary.lower_bound(private="location", budget=100, **two),
        adversary.sweep("left", values=[2], budget=20),
        adversary.check([claim, adversary.Claim(mechanism="mid", strategyproof="location", agents=2, budget=60)]),
    ]
