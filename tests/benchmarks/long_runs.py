"""Measures long runs: `python -m tests.benchmarks.long_runs [speed] [memory] [kills]`. Speed needs an idle machine.

It prints a row for each trial, and exits with 1 if a target is missed.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from tests.processes import answer, descendants, journalled, started, wait_until_gone

SEARCH = ("search", "lof", "--objective", "max", "--json")


class Run(NamedTuple):
    answer: dict
    seconds: float
    megabytes: float  # the peak of the largest process


def run(budget, jobs, *words):
    with tempfile.TemporaryFile("w+") as out:
        began = time.monotonic()
        with started(*SEARCH, "--budget", budget, "--jobs", jobs, *words, stdout=out, stderr=subprocess.DEVNULL) as one:
            _, status, usage = os.wait4(one.pid, 0)
        assert status == 0
        out.seek(0)
        return Run(answer(out.read()), time.monotonic() - began, usage.ru_maxrss / 1000)


def speed():
    budget = 400_000
    while (one := run(budget, 1)).seconds < 30:
        budget *= 2
    two = run(budget, 2)
    gain = one.seconds / two.seconds
    print(f"| Budget {budget:,}, 1 job and 2 | {one.seconds:.1f} s and {two.seconds:.1f} s: {gain:.2f} times as fast |")
    short = [statistics.median(run(10_000, jobs).seconds for _ in range(5)) for jobs in (1, 2)]
    print(f"| Budget 10,000, 1 job and 2 (median of 5) | {short[0]:.2f} s and {short[1]:.2f} s |")
    return one.answer == two.answer and gain >= 1.7 and short[1] <= 1.1 * short[0]


def memory():
    with tempfile.TemporaryDirectory() as folder:
        small, large = (run(n, 1, "--run-dir", f"{folder}/{n}").megabytes for n in (50_000, 500_000))
    print(f"| Peak memory at budgets 50,000 and 500,000, with a journal | {small:.0f} MB and {large:.0f} MB |")
    return large <= 1.1 * small


def kills(trials=20, budget=50_000):
    """Each trial kills a fresh run, on one job or two. Every second pair also has its last record cut in half."""
    rng, unbroken, same, kept = random.Random(0), run(budget, 1), 0, []
    while len(kept) < trials:
        with tempfile.TemporaryDirectory() as name:
            jobs, path = 1 + len(kept) % 2, Path(name, "journal.jsonl")
            with started(*SEARCH, "--budget", budget, "--jobs", jobs, "--run-dir", name) as process:
                with suppress(subprocess.TimeoutExpired):
                    process.communicate(timeout=rng.uniform(0, unbroken.seconds))
                    continue  # It finished first.
                family = []
                with suppress(psutil.NoSuchProcess):
                    family = descendants(process.pid)
            wait_until_gone(family)
            if len(kept) % 4 >= 2 and path.exists() and (lines := path.read_bytes().splitlines()):
                os.truncate(path, path.stat().st_size - len(lines[-1]) // 2)
            kept.append(journalled(path.parent))
            same += run(budget, jobs, "--run-dir", name).answer == unbroken.answer
    print(
        f"| SIGKILL at {trials} random moments, with {min(kept)} to {max(kept)} tasks finished "
        f"| {same} of {trials} resumed to the unbroken run's answer |"
    )
    return same == trials


if __name__ == "__main__":
    measures = {"speed": speed, "memory": memory, "kills": kills}
    met = [measures[name]() for name in sys.argv[1:] or measures]
    sys.exit(not all(met))
