"""This checkout and the release bbf8436, side by side: each run of one is followed by the same run of the other.

python -m tests.benchmarks.versus_release [--seeds 10] [PART ...]

The release comes from git's history. Times are CPU times. Those of whole commands include the imports.
"""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from fractions import Fraction
from pathlib import Path
from random import Random
from statistics import geometric_mean, mean

from tests.benchmarks import baseline
from tests.benchmarks.versus_baseline import BASELINE_SECONDS, CASES, row
from tests.cases.bumps import BUMPS
from tests.cases.flaws import FLAWS, MORE_FLAWS
from tests.cases.known import WORST_CASES

RELEASE = "bbf8436"
ROOT = Path(__file__).parents[2]
COMMAND_SECONDS = 20  # of CPU time, after which a command is ended

THREE = """
def farthest_first(profile):
    lo, hi = min(profile.locations), max(profile.locations)
    return lo, max(profile.locations, key=lambda x: min(x - lo, hi - x)), hi
"""


class Version:
    """One version of adversary, with a process that runs its trials."""

    def __init__(self, source, folder, stack):
        compiled = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "compiled")}  # as if installed
        self._options = {"cwd": folder, "env": {**os.environ, **compiled, "PYTHONPATH": f"{source}{os.pathsep}{ROOT}"}}
        self.command("search lof --agents 2..4 --budget 8000 --jobs 1")
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        program = [sys.executable, "-m", "tests.benchmarks.trials"]
        self._process = stack.enter_context(subprocess.Popen(program, **pipes, **self._options))

    def trial(self, *request):
        print(json.dumps(request), file=self._process.stdin, flush=True)
        return json.loads(self._process.stdout.readline())

    def command(self, words):
        """The first ratio that it prints, its CPU time, and its peak memory in MB."""
        shell = f"ulimit -t {COMMAND_SECONDS}; exec {sys.executable} -m adversary {words} 2>&1"
        with subprocess.Popen(shell, shell=True, stdout=subprocess.PIPE, text=True, **self._options) as process:
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        answer = "no answer" if status else re.search(r"ratio (?:≈ )?([\d./]+|inf)", output)[1]
        return answer[-24:], usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


class Benchmark:
    def __init__(self, versions, seeds, folder):
        self._versions = versions  # the release, then this checkout
        self._seeds = seeds
        self._folder = folder

    def _runs(self, trial, case, share=1):
        """For each version, the successes and the mean time. Quick trials get more seeds, and slow ones fewer."""
        seeds = range(math.ceil(share * self._seeds))
        runs = [[version.trial(trial, case, seed) for version in self._versions] for seed in seeds]
        return [([hit for hit, _ in own], mean(seconds for _, seconds in own)) for own in zip(*runs)]

    def _rates(self, trial, cases):
        row(trial, "runs", "release finds it", "seconds", "now", "seconds", "times sooner")
        for name, case, share in cases:
            (old_hits, old), (new_hits, new) = self._runs(trial, case, share)
            row(name, len(old_hits), sum(old_hits), f"{old:.3f}", sum(new_hits), f"{new:.3f}", f"{old / new:.1f}")

    def _commands(self, commands):
        row("command", "release", "seconds", "MB", "now", "seconds", "MB", "times sooner")
        for words in commands:
            old, new = (version.command(words) for version in self._versions)
            cells = [cell for answer, seconds, memory in (old, new) for cell in (answer, f"{seconds:.1f}", int(memory))]
            row(words, *cells, f"{old[1] / new[1]:.1f}")

    def models(self):
        self._rates("own_model", [(n, n, share) for n, share in ((3, 4), (10, 2), (30, 1))])

    def known(self):
        self._rates("known", [(" ".join(case[:2]), index, 0.2) for index, case in enumerate(WORST_CASES)])

    def flaws(self):
        self._rates("flaw", [(flaw.name, index, 0.5) for index, flaw in enumerate(FLAWS + MORE_FLAWS)])

    def bumps(self):
        row("bump", "n", "height", "release leaves the plateau", "reaches the top", "now leaves it", "reaches the top")
        for index, bump in enumerate(BUMPS):
            counts = [sum(hit >= least for hit in hits) for hits, _ in self._runs("bump", index) for least in (1, 2)]
            row(bump.name, bump.agents, bump.height, *counts)

    def pycma(self):
        row("case", "n", "pycma, ms", "release", "now")
        ratios = []
        for index, (mechanism, objective, target, smallest) in enumerate(CASES):
            for n in (smallest, 10):
                script = ("cma", mechanism, objective, n, float(Fraction(target)))
                theirs = mean(baseline.run_ratio(*script, seed, BASELINE_SECONDS)[1] for seed in range(self._seeds))
                runs = self._runs("target", (index, n), 4)
                assert all(all(hits) for hits, _ in runs)
                ratios.append([theirs / seconds for _, seconds in runs])
                row(mechanism.__name__, n, round(1000 * theirs), *(round(1000 * seconds) for _, seconds in runs))
        row("times sooner, geometric mean", "", "", *(round(geometric_mean(own)) for own in zip(*ratios)))

    def default(self):
        cases = [(name, objective) for name, objective, _, _ in WORST_CASES[:4]]
        self._commands(f"search {name} --objective {objective} --jobs 1" for name, objective in cases)

    def crowds(self):
        cases = [(mechanism.__name__, objective, target) for mechanism, objective, target, _ in CASES]
        self._commands("search {} --objective {} --agents 10000 --target {} --jobs 1".format(*case) for case in cases)

    def large(self):
        rng = Random(0)
        for n in (1_000, 100_000):
            lines = [f"{rng.randrange(10**6) / 10**6},{rng.randrange(3)},0" for _ in range(n)]
            (self._folder / f"{n}.csv").write_text("\n".join(["location,group,alpha", *lines]))
        (self._folder / "three.py").write_text(THREE)
        three = "three.py:farthest_first --facilities 3 --model classic"
        self._commands(
            [
                f"evaluate {three} 1000.csv",
                f"search {three} --agents 100 --jobs 1",
                "evaluate med 100000.csv",
            ]
        )


def main():
    parts = [name for name in vars(Benchmark) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(parts)}")
    parser.add_argument("--seeds", type=int, default=10)
    given = parser.parse_args()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        release = folder / "release"
        release.mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE, "adversary", "mechanisms"], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=release, check=True)
        benchmark = Benchmark([Version(source, folder, stack) for source in (release, ROOT)], given.seeds, folder)
        for part in given.parts or parts:
            getattr(benchmark, part)()
            print()


if __name__ == "__main__":
    main()
