"""Prints what is proved, for which sizes, and in how many CPU seconds.

python -m tests.benchmarks.proofs bounds 3 4 5
python -m tests.benchmarks.proofs bounds 5 --size-by-size
python -m tests.benchmarks.proofs lies 3
"""

import argparse
import math
import time

import adversary
from adversary._features.prove import verb
from mechanisms._published import PAPER_TRUTHFULNESS
from tests.cases.known import WORST_CASES

CLAIMS = {
    "bounds": {
        f"`{name}`, {objective} ≤ {ratio}": (name, {"objective": objective, "at_most": ratio})
        for name, objective, ratio, *_ in WORST_CASES
        if name != "half"
    },
    "lies": {
        f"`{claim.mechanism}`, {claim.private}": (claim.mechanism, {"strategyproof": claim.private})
        for claim in PAPER_TRUTHFULNESS
        if claim.strategyproof
    },
}


def entry(mechanism, **options):
    start = time.process_time()
    proof = adversary.prove(mechanism, jobs=1, **options)
    seconds = f"{time.process_time() - start:.1f}"
    return seconds if proof.verdict == "proved" else f"{proof.verdict} after {seconds}"


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("table", choices=CLAIMS)
    parser.add_argument("agents", type=int, nargs="+")
    parser.add_argument("--symmetric")
    parser.add_argument("--time", type=float)
    parser.add_argument("--only", default="", help="the claims that contain this text")
    parser.add_argument("--size-by-size", action="store_true", help="do not try the proof for every n first")
    given = parser.parse_args()
    if given.size_by_size:
        verb._SLOW_AGENTS = math.inf
    print("| Claim |", " | ".join(f"{n} agents" for n in given.agents), "|\n|" + "---|" * (1 + len(given.agents)))
    for title, (mechanism, claim) in CLAIMS[given.table].items():
        if given.only in title:
            row = [
                entry(mechanism, **claim, agents=n, symmetric=given.symmetric, time=given.time) for n in given.agents
            ]
            print(f"| {title} |", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
