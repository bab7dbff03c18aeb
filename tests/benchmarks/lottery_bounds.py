"""Lower bounds on lotteries, at the default budget: python -m tests.benchmarks.lottery_bounds"""

import sys
import time

import adversary

CASES = [  # (model, objective, private, a known bound)
    ("classic", "max", "location", "3/2"),
    ("congested", "social", "group", "1.499"),
    ("congested", "max", "group", "18/13"),
    ("congested", "max", "both", "1.65"),
]


def timed(**options):
    started = time.process_time()
    found = adversary.lower_bound(randomized=True, **options)
    return f"{float(found.bound):.4f} ({len(found.profiles)} profiles, {time.process_time() - started:.1f} s)"


def main(seeds):
    for model, objective, private, known in CASES:
        for target in (known, None):
            options = {"model": model, "objective": objective, "private": private, "target": target}
            runs = [timed(seed=seed, **options) for seed in range(seeds)]
            print(f"{model}, {objective}, {private}, target {target}: {', '.join(runs)}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
