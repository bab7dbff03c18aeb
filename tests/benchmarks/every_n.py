"""CPU seconds of the proofs for every n, and of their refutations. Run: python -m tests.benchmarks.every_n"""

import time

import adversary

BOUNDS = [
    ("left", "congested", "max", "17/8"),
    ("lof", "congested", "max", "17/8"),
    ("mid", "congested", "max", "14/9"),
    ("clamp", "congested", "max", "2.0456"),
    ("med", "congested", "social", "2"),
    ("left_right_middle", "classic", "max", "3/2"),
    ("clamp", "utility", "min", "3/2"),
]
TRUTHFUL = [("left", "both"), ("clamp", "both"), ("med", "both"), ("lof", "location"), ("mid", "group")]


def timed(expected, mechanism, **claim):
    start = time.process_time()
    proof = adversary.prove(mechanism, agents="any", jobs=1, **claim)
    return f"{time.process_time() - start:.1f}" if proof.verdict == expected else proof.verdict


def main():
    timed("proved", "half", strategyproof="both")  # loads z3
    print("| Claim | Model | Proof | Refutation of the lowered bound |\n|---|---|---|---|")
    for mechanism, model, objective, bound in BOUNDS:
        proof = timed("proved", mechanism, model=model, objective=objective, at_most=bound)
        refutation = timed("refuted", mechanism, model=model, objective=objective, at_most=f"{bound}-1e-4")
        print(f"| `{mechanism}`, {objective} ≤ {bound} | {model} | {proof} | {refutation} |")
    for mechanism, private in TRUTHFUL:
        proof = timed("proved", mechanism, strategyproof=private)
        print(f"| `{mechanism}` is strategyproof in {private} | congested | {proof} | |")


if __name__ == "__main__":
    main()
