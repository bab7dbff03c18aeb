"""Runs the examples of the README and of each page of the manual, in order, in a folder for that page.

```python title="mine.py"   is saved as that file; so is a block of any other language with a title
```python                   is run
```console                  each `$ adversary ...` line is run, and must exit with 0, or N after `# exit N`;
                            the lines below it must appear in its output, in order; `...` stands for anything
```sh, ```text              are not run
"""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_as_shown(page, cli, folder):
    for language, title, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            (folder / title).parent.mkdir(parents=True, exist_ok=True)
            (folder / title).write_text(body, encoding="utf-8")
        elif language == "python":
            done = subprocess.run([sys.executable, "-c", body], capture_output=True, text=True, check=False)
            assert done.returncode == 0, done.stderr
        elif language == "console":
            for example in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                run_example(example, cli)


def run_example(example, cli):
    command, *shown = example.splitlines()
    command, _, code = command.partition("# exit ")
    program, *words = shlex.split(command)
    assert program == "adversary"
    done = cli(*words, exit=int(code or 0))
    pieces = [" ".join(piece.split()) for line in shown for piece in line.split("...")]
    printed, position = " ".join((done.stdout + done.stderr).split()), 0
    for piece in pieces:
        position = printed.find(piece, position)
        assert position >= 0, f"`{command}` does not print {piece!r}:\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', prose(page))
    assert [link for link in links if not leads_somewhere(link, page)] == []


def test_the_pages_that_the_code_names_exist():
    files = [*ROOT.glob("adversary/**/*.py"), *ROOT.glob("mechanisms/**/*.py"), *ROOT.glob("tests/**/*.py")]
    links = {link for file in files for link in re.findall(r"docs/[\w-]+\.md(?:#[\w-]+)?", file.read_text("utf-8"))}
    assert links
    assert [link for link in links if not leads_somewhere(link, ROOT / "README.md")] == []


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def leads_somewhere(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def anchors(page):
    """Those that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
