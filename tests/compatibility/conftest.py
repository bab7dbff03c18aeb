import shutil
import sys

import pytest

from tests.compatibility.cases import PROJECT


@pytest.fixture
def project(folder, monkeypatch):
    """The current folder, holding a user's files and all that the release stored for them."""
    shutil.copytree(PROJECT, folder, dirs_exist_ok=True)
    monkeypatch.setattr(sys, "path", list(sys.path))  # Loading a user's file may add its folder.
    yield folder
    sys.modules.pop("their_helpers", None)
