"""A real Dask cluster, on the loopback interface, whose workers have other files than the user's."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from adversary import InputError, worst_case
from adversary._runs import cluster as cluster_module
from tests.processes import answer, descendants, started, until, wait_until_gone

pytest.importorskip("distributed")

MINE = """
import os
import time
import helper

def rule(profile):
    return helper.blend(min(profile.locations), max(profile.locations))

def exits(profile):
    os._exit(7)

def sleeps(profile):
    open(MARK, "w").close()
    time.sleep(600)
"""
SEARCH = ("search", "mine.py:rule", "--objective=max", "--optimizer=de", "--json")


@pytest.fixture(autouse=True)
def files(folder):
    (folder / "mine.py").write_text(MINE.replace("MARK", repr(str(folder / "asleep"))))
    (folder / "helper.py").write_text("def blend(a, b):\n    return (2 * a + b) / 3\n")


@contextmanager
def dask(folder, *words):
    """A scheduler or a worker. Its own stale helper.py must not be used."""
    (folder / "helper.py").write_text("raise ImportError('stale')")
    local = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0", "--scheduler-file=address.json")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with started(*words, *local, module="dask", cwd=folder, **quiet) as process:
        yield process


def address_in(folder):
    path = folder / "address.json"
    return json.loads(until(lambda: path.exists() and path.read_text().endswith("}") and path.read_text()))["address"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The address, a worker with two threads, and a way to add another."""
    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def add_worker(threads):
            words = ("worker", f"--nthreads={threads}", "--no-nanny", f"--local-directory={folder}")
            return stack.enter_context(dask(folder, *words))

        stack.enter_context(dask(folder, "scheduler", "--port=0"))
        address = address_in(folder)
        yield address, add_worker(2), add_worker


def test_a_cluster_gives_the_answer_of_one_job_even_if_a_worker_is_killed(cli, folder, cluster):
    address, survivor, add_worker = cluster
    victim, words = add_worker(1), (*SEARCH, "--budget=12000")
    expected = cli(*words, "--jobs=1").json
    with started(*words, "--scheduler", address) as process:
        busy = until(lambda: descendants(victim.pid))
        victim.kill()
        out, err = process.communicate(timeout=200)
    assert process.returncode == 0, err
    assert answer(out) == expected
    wait_until_gone(busy + descendants(survivor.pid))


def test_a_crash_is_reported_and_spares_the_dask_worker(cli, cluster):
    address, worker, _ = cluster
    done = cli("search", "mine.py:exits", "--scheduler", address, exit=3)
    assert "The mechanism ended the process with exit code 7 on the profile" in done.stderr
    assert worker.poll() is None


def test_an_interrupt_leaves_the_cluster_idle(cluster):
    address, worker, _ = cluster
    with started(*SEARCH, "--budget", 10**9, "--scheduler", address) as process:
        busy = until(lambda: len(found := descendants(worker.pid)) == 2 and found)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    assert process.returncode == 130
    assert json.loads(out)["interrupted"]
    wait_until_gone(busy)


def test_an_address_without_a_scheduler_is_refused(monkeypatch):
    monkeypatch.setattr(cluster_module, "_PATIENCE", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, but not listening
        with pytest.raises(InputError, match="Cannot reach a Dask scheduler"):
            worst_case("lof", scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


@pytest.mark.parametrize("address", ["foo://", "tcp://127.0.0.1:port"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InputError, match="give the address it prints"):
        worst_case("lof", scheduler=address)


def test_without_dask_the_message_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"facility-adversary\[cluster\]"):
        worst_case("lof", scheduler="never used")


@pytest.mark.parametrize("mechanism", ["rule", "sleeps"])
def test_a_killed_command_leaves_no_process_on_the_cluster(cluster, folder, mechanism):
    address, worker, _ = cluster
    words = ("search", f"mine.py:{mechanism}", "--budget", 10**9, "--call-timeout=600", "--scheduler", address)
    with started(*words) as process:
        until(lambda: descendants(worker.pid) and (mechanism == "rule" or (folder / "asleep").exists()))
        process.kill()
        process.wait()
    until(lambda: not descendants(worker.pid))
    assert worker.poll() is None


def test_a_lost_scheduler_is_reported_in_one_line(tmp_path_factory):
    home = tmp_path_factory.mktemp("lost")
    words = ("worker", "--nthreads=1", "--no-nanny", f"--local-directory={home}")
    with (
        dask(home, "scheduler", "--port=0") as scheduler,
        dask(home, *words) as worker,
        started(*SEARCH, "--budget", 10**9, "--scheduler", address_in(home)) as process,
    ):
        busy = until(lambda: descendants(worker.pid))
        scheduler.kill()
        _, err = process.communicate(timeout=120)
        wait_until_gone(busy)
    assert process.returncode == 2
    assert "Cannot reach a Dask scheduler" in err.splitlines()[-1]
    assert all(line.startswith("adversary: ") for line in err.splitlines()), err
