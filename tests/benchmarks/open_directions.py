"""The paper's open directions, for docs/results.md: python -m tests.benchmarks.open_directions [MODEL]"""

import sys

import adversary

PLAIN = ("med", "res", "left", "lof", "mid")
EXTENDED = ("med", "multi_res", "left", "multi_lof", "mid")
SETTINGS = [
    ("congested", "max-group-total", PLAIN),
    ("congested", "max-group-average", PLAIN),
    ("cross-congested", "social", PLAIN),
    ("cross-congested", "max", PLAIN),
    ("multi-group", "social", EXTENDED),
    ("multi-group", "max", EXTENDED),
]


def shown(ratio):
    """A long fraction stands for an irrational worst case."""
    return str(ratio) if ratio.denominator < 1000 else f"≈ {float(ratio):.4f}"


if __name__ == "__main__":
    for model, objective, names in SETTINGS:
        for name in names if sys.argv[1:] in ([], [model]) else ():
            found = adversary.worst_case(name, objective=objective, model=model, agents="2..6", budget=40_000, jobs=1)
            ratios = ", ".join(shown(size.limit or size.score) for size in found.by_agents)
            print(f"{model} {objective} {name} {found.witness}\n    at n = 2 to 6: {ratios}", flush=True)
