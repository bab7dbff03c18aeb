"""The differential test at length: `python -m tests.benchmarks.spellings [COUNT [FIRST_SEED]]`, 2,000 by default."""

import sys
import time
from collections import Counter
from unittest import mock

from adversary._features.prove import verb
from tests.cases.spelled import compare


def main(count=2_000, first=0):
    verdicts, start = Counter(), time.process_time()
    with mock.patch.object(verb, "search_refutation", lambda *_: None):
        for seed in range(first, first + count):
            try:
                verdicts[compare(seed)] += 1
            except AssertionError as error:
                verdicts["DISAGREED"] += 1
                print(f"seed {seed}: {error}", flush=True)
    print(f"{dict(verdicts)}, {(time.process_time() - start) / count:.2f} CPU seconds a problem")
    return "DISAGREED" in verdicts


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
