"""What the default search finds in each setting of `tests/cases/settings.py`, and how long it takes.

python -m tests.benchmarks.settings [--seeds 3] [--lies] [NAME ...]
"""

import argparse
import time

import adversary
from tests.cases.settings_known import LIES, RATIOS, Row


def _ratio(row: Row, seed: int) -> str:
    found = adversary.worst_case(**row.arguments, seed=seed, jobs=1)
    return f"{_shown(found.limit or found.ratio)} {found.evidence} at {found.approaches or found.witness}"


def _lie(row: Row, seed: int) -> str:
    found = adversary.find_misreport(**row.arguments, seed=seed, jobs=1)
    if not found:
        return "no lie"
    lie = found.largest or found
    return f"{_shown(lie.limit or lie.gain)} {lie.evidence} from {lie.before} to {lie.after}"


def _shown(value: object) -> str:
    return str(value) if len(str(value)) < 12 else f"{float(value):.11g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the rows whose names start so")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--lies", action="store_true", help="only the searches for lies")
    given = parser.parse_args()
    for rows, run in (([] if given.lies else RATIOS, _ratio), (LIES, _lie)):
        for row in rows:
            if not given.names or row.name.startswith(tuple(given.names)):
                for seed in range(given.seeds):
                    started = time.process_time()
                    found = run(row, seed)
                    print(f"{row.name:22} {time.process_time() - started:5.1f} s  {row.value}: {found}", flush=True)


if __name__ == "__main__":
    main()
