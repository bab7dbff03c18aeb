"""adversary and the baseline on the planted flaws, side by side in one process.

python -m tests.benchmarks.versus_baseline [SEEDS]
"""

import sys
import time
from fractions import Fraction
from statistics import mean

import adversary
from tests.benchmarks import baseline
from tests.cases.flaws import FLAWS, MORE_FLAWS

CASES = [(baseline.lof, "max", "17/8", 3), (baseline.mid, "max", "14/9", 3), (baseline.med, "social", "2", 4)]
BASELINE_SECONDS = 8  # A run that misses counts as this long, which flatters the baseline.
FLAW_SECONDS = 5


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def summary(runs):
    return f"{1000 * mean(seconds for _, seconds in runs):,.1f} ms", f"{sum(hit for hit, _ in runs)}/{len(runs)}"


def flaws(seeds):
    """Both get the same time. The baseline cannot vary n, so it is told the size of the known witness.

    Its misses take the whole time, so it runs on half of the seeds.
    """
    row("flaw", "adversary", "found", "pycma", "found")
    for flaw in FLAWS + MORE_FLAWS:
        floor, mine, theirs = Fraction(flaw.floor), [], []
        rules = dict(flaw.options)
        n = rules.pop("agents")
        if isinstance(n, str):
            n = len(adversary.evaluate(flaw.mechanism, flaw.witness).profile.groups)
        for seed in seeds:
            start = time.process_time()
            mine.append((flaw.search(seed=seed, time=FLAW_SECONDS) >= floor, time.process_time() - start))
        for seed in seeds[: max(1, len(seeds) // 2)]:
            run, how = (baseline.run_lie, rules) if flaw.is_lie else (baseline.run_ratio, rules["objective"])
            theirs.append(run("cma", flaw.mechanism, how, n, float(floor), seed, FLAW_SECONDS))
        row(flaw.name, *summary(mine), *summary(theirs))


if __name__ == "__main__":
    adversary.worst_case("lof", objective="max", agents="2..4", budget=12_000)  # to finish the imports
    flaws(range(int(sys.argv[1]) if sys.argv[1:] else 10))
