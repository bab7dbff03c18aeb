"""How the release's facts and the sample project's files were written. They are never written again.

Copy this folder, and the sample project's `.py` and `.toml` files, into a checkout of the release. There, run
`python -m tests.compatibility.record`. A later release gets folders of its own.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.compatibility import cases, surface


def store_results():
    """Each command has a process of its own, so that its journal notes only the user's modules."""
    commands = [f"{command} --out results/{name}.json" for name, command in cases.STORED.items()]
    commands += [f"{run} --run-dir runs/{name} --out runs/{name}/answer.json" for name, run in cases.RUNS.items()]
    commands += ["check claims.toml --jobs 1", "check lemmas.toml --jobs 1"]  # for their memories
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    for command in commands:
        done = subprocess.run([sys.executable, "-m", "adversary", *command.split()], env=environment, check=False)
        assert done.returncode in (0, 1, 4), command
    sys.path.append(str(cases.PROJECT))
    cases.evaluation_with_arguments().save("results/evaluate-arguments.json")
    sys.path.pop()


def store_facts():
    cases.RELEASE.mkdir(exist_ok=True)
    for part in surface.PARTS:
        facts = {owner: sorted(found) for owner, found in sorted(part().items())}
        lines = [f"{json.dumps(owner)}: {json.dumps(found)}" for owner, found in facts.items()]
        (cases.RELEASE / f"{part.__name__}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    os.chdir(cases.PROJECT)
    store_results()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(shutil.copytree(cases.PROJECT, folder, dirs_exist_ok=True))
        store_facts()
