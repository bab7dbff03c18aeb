"""The lower bound in each cell of the paper's table, at the default budget: python -m tests.benchmarks.lower_bounds"""

import sys
import time
from statistics import median

import adversary
from mechanisms._published import PAPER_LOWER_BOUNDS


def main(seeds):
    for cell in PAPER_LOWER_BOUNDS:
        bounds, seconds = [], []
        for seed in range(seeds):
            started = time.process_time()
            found = adversary.lower_bound(
                objective=cell.objective, private=cell.private, at_agent=cell.at_agent, seed=seed
            )
            seconds.append(time.process_time() - started)
            bounds.append(f"{float(found.bound):.4f} ({len(found.profiles)})")
            if found.adaptive:
                bounds[-1] += f" and adaptively {float(found.adaptive.bound):.4f} ({1 + len(found.adaptive.steps)})"
        name = f"{cell.objective}, {cell.private}" + ", at an agent" * cell.at_agent
        print(f"{name:27} {median(seconds):4.1f} s  bound (profiles): {', '.join(bounds)}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
