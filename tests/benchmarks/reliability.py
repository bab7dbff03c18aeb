"""How often a search at default effort, with no target, reaches what is known; and a long search for false lies.

python -m tests.benchmarks.reliability bounds|optimizers|lies|report [SEEDS]
python -m tests.benchmarks.reliability truthful [TRIALS for each claim]
"""

import sys
import time
from fractions import Fraction

import adversary
from adversary._paper.report.verb import report as run_report
from mechanisms._published import PAPER_TRUTHFULNESS
from tests.cases.known import MANIPULABLE, WORST_CASES, is_small


def tally(name, trial, seeds):
    start = time.process_time()
    hits = sum(trial(seed) for seed in range(seeds))
    print(f"{name}: {hits}/{seeds}, {(time.process_time() - start) / seeds:.1f} CPU s each", flush=True)


def bounds(seeds=10):
    for name, objective, ratio, _ in WORST_CASES:
        tally(
            f"{name} {objective}",
            lambda seed, a=name, b=objective, c=ratio: adversary.worst_case(a, objective=b, seed=seed).ratio == c,
            seeds,
        )


def optimizers(seeds=10):
    for optimizer, tolerance in (("cma", 1e-4), ("de", 1e-2), ("anneal", 1e-2)):
        for name, objective, ratio, n in WORST_CASES[:4]:
            aim = ratio - Fraction(tolerance)
            options = {"objective": objective, "agents": n, "optimizer": optimizer, "target": aim}
            tally(
                f"{optimizer} {name}",
                lambda seed, a=name, b=options, c=aim: adversary.worst_case(a, seed=seed, **b).ratio >= c,
                seeds,
            )


def lies(seeds=10):
    cases = [(*case, "auto") for case in MANIPULABLE] + [("mid", "location", "cma"), ("mid", "location", "de")]
    for name, private, optimizer in cases:
        options = {"private": private, "optimizer": optimizer}
        tally(
            f"{name} {private} {optimizer}",
            lambda seed, a=name, b=options: is_small(adversary.find_misreport(a, seed=seed, **b)),
            seeds,
        )


def report(seeds=10):
    def is_complete(seed):
        result = run_report(seed=seed)
        ratios = {(row.mechanism, row.objective): row.ratio for row in result.rows}
        right = all(ratios[name, objective] == ratio for name, objective, ratio, _ in WORST_CASES)
        return right and all(cell.found != cell.strategyproof for cell in result.lies)

    tally("report", is_complete, seeds)


def truthful(trials=1_000_000):
    for claim in PAPER_TRUTHFULNESS:
        for others in ("truthful", "any") if claim.strategyproof else ():
            result = adversary.find_misreport(claim.mechanism, private=claim.private, others=others, budget=trials)
            print(
                claim.mechanism,
                claim.private,
                others,
                result.evaluations,
                "LIE" if result.found else "none",
                flush=True,
            )


if __name__ == "__main__":
    checks = {check.__name__: check for check in (bounds, optimizers, lies, report, truthful)}
    checks[sys.argv[1]](*map(int, sys.argv[2:]))
