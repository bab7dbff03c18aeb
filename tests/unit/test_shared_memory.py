"""Checks that run at once on one memory of witnesses."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from adversary import Profile
from adversary._features.check.memory import Memory
from adversary._features.check.stored_witness import StoredWitness


def test_writers_at_once_keep_every_witness_and_leave_no_other_file(folder):
    """Each thread opens the file for itself, so its lock works as that of a process does."""
    names = [f"claim {k}" for k in range(80)]
    example = StoredWitness.of_profile(Profile([0, 1]))

    def remember(share):
        memory = Memory(Path("m.json"), names)
        for name in share:
            memory.keep(name, [example])

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(remember, [names[k::4] for k in range(4)]))
    memory = Memory(Path("m.json"), names)
    assert [memory.recall(name) for name in names] == [[example]] * 80
    assert os.listdir() == ["m.json"]
