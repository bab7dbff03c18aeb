"""What each strategy of `auto` finds by itself: how often one task of it reaches the known value, and in what time.

python -m tests.benchmarks.strategies [SEEDS]
"""

import sys
import time
from collections import Counter
from fractions import Fraction
from functools import partial
from unittest.mock import patch

import adversary
from adversary._search import plan
from tests.benchmarks.versus_baseline import row
from tests.cases.bumps import TUNED_ON
from tests.cases.flaws import FLAWS, MORE_FLAWS
from tests.cases.known import WORST_CASES

ALLOWANCES = {"probe": 1250, "explore": 75, "jumps": 400, "cma": 400, "de": 400, "anneal": 400}


def known(name, objective, ratio, n, seed):
    return adversary.worst_case(name, objective=objective, agents=n, target=ratio, seed=seed).ratio == ratio


def flaw(planted, seed):
    return planted.search(seed=seed) >= Fraction(planted.floor)


def one_task(strategy, allowance, agents, *_):
    yield [plan.Slot(strategy, agents[0], allowance)]


CASES = {
    "known worst cases": [partial(known, *case) for case in WORST_CASES[:4]],
    "bumps": [bump.is_topped for bump in TUNED_ON[:4]],
    "planted flaws": [partial(flaw, each) for each in FLAWS + MORE_FLAWS if isinstance(each.options["agents"], int)],
}


def main(seeds=10):
    adversary.worst_case("lof", objective="max", agents="2..4", budget=12_000)  # to finish the imports
    row("strategy", *CASES, "cases that it reaches", "ms a task that misses")
    for strategy, allowance in ALLOWANCES.items():
        hits = Counter()
        misses = []
        with patch.object(plan, "rounds", partial(one_task, strategy, allowance)):
            for kind, cases in CASES.items():
                for index, case in enumerate(cases):
                    for seed in range(seeds):
                        started = time.process_time()
                        if case(seed):
                            hits[kind, index] += 1
                        else:
                            misses.append(time.process_time() - started)
        rates = [sum(hits[kind, i] for i in range(len(cases))) / seeds / len(cases) for kind, cases in CASES.items()]
        row(strategy, *(f"{rate:.0%}" for rate in rates), len(hits), round(1000 * sum(misses) / len(misses)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
