"""One run of each case of `versus_release`, on whichever version of adversary is imported.

As a program it reads `[trial, case, seed]` from each line, and answers with whether it succeeded and its CPU time.
"""

import json
import sys
import time
from fractions import Fraction

import adversary
from tests.benchmarks.versus_baseline import CASES
from tests.cases import own_models
from tests.cases.bumps import BUMPS, NEAR
from tests.cases.flaws import FLAWS, MORE_FLAWS
from tests.cases.known import WORST_CASES


def own_model(n, seed):
    options = {"model": own_models.congested, "objective": "max", "agents": n}
    return adversary.worst_case(CASES[0][0], **options, target="17/8", seed=seed).ratio == Fraction(17, 8)


def target(case, seed):
    index, n = case
    mechanism, objective, ratio, _ = CASES[index]
    found = adversary.worst_case(mechanism, objective=objective, agents=n, target=ratio, seed=seed)
    return found.ratio == Fraction(ratio)


def known(index, seed):
    name, objective, ratio, _ = WORST_CASES[index]
    return adversary.worst_case(name, objective=objective, seed=seed, jobs=1).ratio == ratio


def flaw(index, seed):
    planted = (FLAWS + MORE_FLAWS)[index]
    return planted.search(seed=seed, jobs=1) >= Fraction(planted.floor)


def bump(index, seed):
    """0 on the plateau, 1 on some bump, and 2 at the top of the highest."""
    ratio = BUMPS[index].search(seed)
    return (ratio > 2 + NEAR) + (ratio > Fraction(BUMPS[index].height) - NEAR)


if __name__ == "__main__":
    adversary.worst_case("lof", objective="max", agents="2..4", budget=12_000, jobs=1)  # to finish the imports
    for line in sys.stdin:
        trial, case, seed = json.loads(line)
        started = time.process_time()
        success = globals()[trial](case, seed)
        print(json.dumps([int(success), time.process_time() - started]), flush=True)
