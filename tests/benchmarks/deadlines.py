"""How long after `--time`, or after a signal, each command ends: `python -m tests.benchmarks.deadlines [WORD ...]`.

Only the rows that hold every given word are run. It exits with 1 if a row is over the limit, or fails.
"""

import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

SECONDS, LIMIT, HANG = 3, 2, 30
ROOT = Path(__file__).parents[2]

CODE = """
import time
from adversary import Model

def spread(profile, k):
    xs = sorted(profile.locations)
    return [xs[(len(xs) - 1) * j // (k - 1)] for j in range(k)]

def k1(profile):
    return (min(profile.locations) + max(profile.locations)) / 2

def k3(profile):
    return spread(profile, 3)

def k10(profile):
    return spread(profile, 10)

def slow(profile):
    time.sleep(0.05)
    return k1(profile)

def squared(profile, agent, outcome):
    return min((y - profile.locations[agent]) ** 2 for y in (outcome if isinstance(outcome, tuple) else [outcome]))

own = Model(cost=squared)
"""


def commands(folder):
    (folder / "mine.py").write_text(CODE)
    rng = random.Random(0)
    for n in (100, 10_000):
        (folder / f"{n}.csv").write_text("location\n" + "".join(f"{rng.random():.6f}\n" for _ in range(n)))
    for model, (k, n) in product(("congested", "classic", "mine.py:own"), ((1, 10_000), (3, 100), (10, 10_000))):
        subject = f"mine.py:k{k} --model {model} --facilities {k}"
        claims = f"{model[:4]}-{k}-{n}.toml"
        claim = f'[[claim]]\nmechanism = "mine.py:k{k}"\nmodel = "{model}"\nfacilities = {k}\nagents = {n}\n'
        (folder / claims).write_text(f'{claim}at_most = "n"\n{claim}strategyproof = "location"\n')
        yield f"search {subject} --agents {n}"
        yield f"misreport {subject} --agents {n}"
        yield f"misreport {subject} --profile {n}.csv"
        yield f"sweep {subject} --values 2,{n // 2},{n}"
        yield f"check {claims}"
        yield f"prove {subject} --agents 2..{n} --at-most 1000*n"
        yield f"figure convergence {subject} --agents {n} --out figure.svg"
    yield "search mine.py:k3 --facilities 3 --agents 1000 --plot figure.svg"
    yield "search mine.py:slow --objective max"
    yield "misreport mine.py:slow"
    yield "report"
    yield "report --agents 10000"
    yield "report --literature"
    yield "report --lower-bounds --prove"
    yield "lower-bound"
    yield "lower-bound --agents 30"
    yield "lower-bound --model mine.py:own --agents 30"


def overshoot(folder, command, stop):
    """Seconds past the limit, the exit code, and what went to stderr. `stop` is a signal, or None for `--time`."""
    words = [sys.executable, "-m", "adversary", *command.split(), "--jobs", "1"]
    words += ["--time", str(1000 if stop else SECONDS)]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    started = time.time()
    process = subprocess.Popen(words, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    try:
        said = process.communicate(timeout=SECONDS if stop else HANG)[1]
    except subprocess.TimeoutExpired:
        process.send_signal(stop or signal.SIGKILL)
        try:
            said = process.communicate(timeout=HANG)[1]
        except subprocess.TimeoutExpired:
            process.kill()
            said = process.communicate()[1]
    return time.time() - started - SECONDS, process.returncode, said.decode()


def main(wanted):
    overshoots, failures = [], 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for command, stop in product(commands(folder), (None, signal.SIGTERM)):
            row = f"{stop.name if stop else '--time '} {command}"
            if all(word in row for word in wanted):
                seconds, code, said = overshoot(folder, command, stop)
                overshoots.append(seconds)
                failures += seconds > LIMIT or "Traceback" in said
                print(f"{seconds:+6.2f} s  exit {code:3}  {row}  {said.strip()[-90:]!r}", flush=True)
    overshoots.sort()
    print(f"{len(overshoots)} runs: median {overshoots[len(overshoots) // 2]:+.2f} s, worst {overshoots[-1]:+.2f} s")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
