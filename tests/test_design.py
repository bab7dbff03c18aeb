"""docs/design.md is the way into the code, so what it says has to stay true."""

import json
import re
import shutil
import subprocess
import sys

from tests.test_docs import BLOCK, ROOT

PAGE = (ROOT / "docs/design.md").read_text(encoding="utf-8")


def test_the_files_that_it_names_exist():
    paths = re.findall(r"`(\w+/[\w/.]*)`", PAGE)
    assert len(paths) > 20
    assert [path for path in paths if not (ROOT / path).exists() and not (ROOT / "adversary" / path).exists()] == []


def test_it_names_every_layer():
    layers = [path.name for path in (ROOT / "adversary").glob("_[a-z]*") if path.name != "_version.py"]
    assert [name for name in layers if f"`{name}`" not in PAGE] == []


def test_a_command_takes_one_folder_and_one_line(folder):
    shutil.copytree(ROOT / "adversary", folder / "adversary")
    (folder / "adversary/_features/spread").mkdir()
    for _, title, body in BLOCK.findall(PAGE):
        (folder / title).write_text(body, encoding="utf-8")
    with (folder / "adversary/_registry.py").open("a") as registry:
        registry.write("import adversary._features.spread\n")

    command = [sys.executable, "-m", "adversary", "spread", "1/4, 1/3, 1", "--out", "spread.json"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert "The outermost agents are 3/4 apart." in done.stdout, done.stderr
    assert json.loads((folder / "spread.json").read_text())["distance"] == "3/4"

    verify = [sys.executable, "-m", "adversary", "verify", "spread.json"]
    assert subprocess.run(verify, cwd=folder, check=False).returncode == 0
    (folder / "spread.json").write_text((folder / "spread.json").read_text().replace('"3/4"', '"1/2"'))
    assert subprocess.run(verify, cwd=folder, check=False).returncode == 1
