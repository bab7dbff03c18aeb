import shutil
import sys

import pytest

from adversary._search import plan
from tests.compatibility.cases import PROJECT


@pytest.fixture
def project(folder, monkeypatch):
    """The current folder, holding a user's files and all that the release stored for them."""
    shutil.copytree(PROJECT, folder, dirs_exist_ok=True)
    monkeypatch.setattr(sys, "path", list(sys.path))  # Loading a user's file may add its folder.
    yield folder
    sys.modules.pop("their_helpers", None)


@pytest.fixture
def idle_plan(monkeypatch):
    """A search makes one evaluation, so that whatever else it knows has come from its journal."""
    monkeypatch.setattr(plan, "rounds", lambda agents, *_: iter([[plan.Slot("probe", agents[0], 1)]]))
