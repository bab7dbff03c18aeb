"""Designs whose best ratio is known: python -m tests.benchmarks.designs [SEEDS] [TEXT IN THE NAME]

Every seed runs the search, and seed 0 also the proofs and the lower bound. Each distinct winner whose ratio is not
proved for the whole scope is then searched with ten times the budget.
"""

import sys
import time
from fractions import Fraction
from statistics import median

import adversary
from adversary import Lottery
from adversary._design.source import run_text
from adversary._features.design.result import covers
from adversary._features.design.text import in_words
from adversary._features.search.result import supremum


def clamp(profile, point=0):
    return min(max(point, min(profile.locations)), max(profile.locations))


def three_sites(profile, chances=(1, 0, 0)):
    left, right = min(profile.locations), max(profile.locations)
    return Lottery(zip(chances, [left, (left + right) / 2, right]))


CASES = {  # name: (the family, the question, the ratio to reach)
    "max, both, 4": ({"private": "both"}, {"objective": "max", "agents": 4}, "2.0456"),
    "max, location, 3": ({"private": "location"}, {"objective": "max", "agents": 3}, "2"),
    "max, group, 3": ({"private": "group"}, {"objective": "max", "agents": 3}, "14/9"),
    "social, group, 5": ({"private": "group"}, {"agents": 5}, "19/13"),
    "social, both, 8": ({"private": "both"}, {"agents": 8}, "8/5"),
    "clamp": ({"mechanism": clamp, "vary": "point=0..1"}, {"objective": "max"}, "2.0456"),
    "three sites": (
        {"mechanism": three_sites, "vary": "chances=chances", "strategyproof": "location"},
        {"model": "classic", "objective": "max"},
        "3/2",
    ),
}


def timed(**options):
    started = time.process_time()
    return adversary.design(jobs=1, **options), time.process_time() - started


def measure(name, family, question, known, seeds):
    runs = [timed(seed=seed, prove=0 if seed else 4, **family, **question) for seed in range(seeds)]
    reached = sum(supremum(found.search) <= Fraction(known) for found, _ in runs)
    (first, with_proofs), *others = runs
    alone = [seconds for _, seconds in others]
    print(f"{name}: {known} on {reached} of {seeds}, in {median(alone):.1f} s (at most {max(alone):.1f})")
    print(f"  with proofs and a lower bound: {with_proofs:.1f} s, optimal: {first.optimal}")
    for source in sorted({found.source for found, _ in runs}):
        alike = [found for found, _ in runs if found.source == source]
        least = min(supremum(found.search) for found in alike)
        if covers(alike[0].proof, first.question.search.scope):
            verdict = f"proved to be at most {alike[0].proof.question.claim.at_most}"
        else:
            mechanism = run_text(source, "winner").mechanism
            later = adversary.worst_case(mechanism, budget=10 * first.budget, seed=1000, jobs=1, **question)
            verdict = f"later beaten by {float(supremum(later) - least):.1e}"
        winner = f"{alike[0].family}, {in_words(alike[0].parameters)}"
        print(f"  {len(alike)} × {winner}: {float(least):.9f}, {verdict}", flush=True)


def main(seeds="10", chosen=""):
    for name, case in CASES.items():
        if chosen in name:
            measure(name, *case, int(seeds))


if __name__ == "__main__":
    main(*sys.argv[1:])
