"""Checks the ends of the range of versions that the project supports: `python3 .ci/versions.py oldest|newest`.

oldest  runs the README's commands on the oldest Python and libraries that pyproject.toml allows.
newest  runs the tests of users' code on the newest Python.

A Python that is not installed is fetched from conda-forge, if micromamba is there. Nothing is left behind.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
NEWEST_PYTHON = "3.15"
TEST_TOOLS = ["hypothesis", "psutil", "pytest"]

# The README's report, made short, then what its examples leave out, so that every library is used.
COMMANDS = [
    "report --agents 3 --budget 300",
    *(f"search mid --agents 3 --budget 300 --optimizer {name}" for name in ("anneal", "cma", "de")),
    "lower-bound --objective max --private group --agents 3 --groups 2 --target 14/9 --out bound.json",
    "verify bound.json",
    "search lof --objective max --agents 3 --budget 300 --out worst.json --plot worst.pdf",
    "verify worst.json",
]
TESTS_ON_OLDEST = [
    "tests/test_docs.py::test_examples_run_as_shown[README.md]",
    "tests/cli/test_cluster.py::test_a_crash_is_reported_and_spares_the_dask_worker",
    "tests/unit/test_prove.py::test_no_corner_of_the_scope_is_skipped",
]


def oldest(folder: Path) -> None:
    version = PROJECT["requires-python"].removeprefix(">=")
    declared = [*PROJECT["dependencies"], *EXTRAS["prove"], *EXTRAS["cluster"]]
    pinned = [at_minimum(requirement) for requirement in declared]
    interpreter = find_python(version, folder)
    if interpreter is None:
        print(f"SKIPPED Python {version}, which cannot be had here. The oldest libraries are tried on this Python.")
    python = install(interpreter or sys.executable, pinned, folder)
    if python is None and interpreter is None:
        print("SKIPPED the oldest libraries, which have no builds for this Python.")
        return
    if python is None:
        sys.exit("The minimum versions in pyproject.toml cannot be installed together.")
    for command in COMMANDS:
        print(f"adversary {command}")
        run([python, "-m", "adversary", *shlex.split(command)], folder, quiet=True)
    pytest(python, *TESTS_ON_OLDEST)


def newest(folder: Path) -> None:
    interpreter = find_python(NEWEST_PYTHON, folder)
    if interpreter is None:
        print(f"SKIPPED the tests on Python {NEWEST_PYTHON}, which cannot be had here.")
        return
    python = install(interpreter, [*PROJECT["dependencies"], *EXTRAS["prove"]], folder)
    if python is None:
        print(f"SKIPPED the tests on Python {NEWEST_PYTHON}: a library cannot be had for it. pip names it above.")
        return
    pytest(python, "tests/usercode")


def at_minimum(requirement: str) -> str:
    """`numpy==1.26` for `numpy>=1.26`."""
    if ">=" not in requirement:
        sys.exit(f"Give {requirement} a minimum version in pyproject.toml.")
    return requirement.replace(">=", "==", 1)


def find_python(version: str, folder: Path) -> str | Path | None:
    """An interpreter of this version: an installed one, or else one from conda-forge."""
    installed = shutil.which(f"python{version}")
    # A version manager may have a stub of that name, which only fails.
    if installed and subprocess.run([installed, "-c", "import ensurepip"], capture_output=True).returncode == 0:
        return installed
    if not shutil.which("micromamba"):
        return None
    prefix = folder / "python"
    create = ["micromamba", "create", "--yes", "--quiet", "--root-prefix", folder / "mamba", "--prefix", prefix]
    if subprocess.call([*create, "--override-channels", "--channel", "conda-forge", f"python={version}"]):
        return None
    return prefix / "bin" / "python"


def install(interpreter: str | Path, requirements: list[str], folder: Path) -> Path | None:
    """The Python of a new environment with these libraries and the test tools, or None if pip cannot install them."""
    run([interpreter, "-m", "venv", "venv"], folder)
    python = folder / "venv" / "bin" / "python"
    run([python, "--version"], folder)
    print("with", *requirements)
    pip = [python, "-m", "pip", "install", "--quiet", "--no-compile", "--only-binary=:all:"]
    return None if subprocess.call([*pip, *requirements, *TEST_TOOLS]) else python


def pytest(python: Path, *selection: str) -> None:
    run([python, "-m", "pytest", "-q", "-rfEs", "-p", "no:cacheprovider", *selection], ROOT)


def run(command: list[str | Path], folder: Path, quiet: bool = False) -> None:
    """Runs a command in the folder, with the checkout importable. A failure ends this script."""
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # pip has compiled nothing, and most of it is never imported.
    if subprocess.call(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL if quiet else None):
        sys.exit(f"FAILED: {shlex.join(map(str, command))}")


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)  # so that our lines keep their place among those of the commands
    checks = {"oldest": oldest, "newest": newest}
    if len(sys.argv) != 2 or sys.argv[1] not in checks:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        checks[sys.argv[1]](Path(name))
