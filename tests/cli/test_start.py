"""What is loaded, and how many processes are used, before any work is done."""

import os
import subprocess
import sys

import pytest

from adversary._cli.cores import usable_cores


def modules_after(program):
    script = f"import contextlib, sys\nwith contextlib.suppress(SystemExit):\n    {program}\nprint(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1].split())


def parts_of_features(modules):
    return {
        name
        for name in modules
        if name.startswith(("adversary._features.", "adversary._paper.")) and name.count(".") > 2
    }


@pytest.mark.parametrize("program", ["import adversary", "import adversary._cli.main"])
def test_importing_the_package_loads_no_library_and_no_part_of_a_feature(program):
    """This is also all that runs before the command line is ready for Ctrl-C."""
    modules = modules_after(program)
    assert "adversary._features.evaluate" in modules
    assert not parts_of_features(modules)
    assert not modules & {"gmpy2", "rich", "cattrs", "argparse", "dataclasses"}


@pytest.mark.parametrize(("word", "features"), [("--help", set()), ("list", {"listing"})])
def test_only_the_chosen_command_is_loaded(word, features):
    modules = modules_after(f"from adversary._cli.main import main; main([{word!r}])")
    assert "argparse" in modules
    assert {name.split(".")[2] for name in parts_of_features(modules)} == features


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu.max": "1000 100000\n"}, 1),
        ({"cpu.max": "6400000 100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "200000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 2),
    ],
)
def test_the_cores_heed_affinity_and_a_containers_quota(tmp_path, monkeypatch, files, cores):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: set(range(8)), raising=False)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores
