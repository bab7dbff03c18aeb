"""What a reader would notice in a figure or in LaTeX, found by machine."""

import shutil
import subprocess
from itertools import combinations

import pytest
from matplotlib.text import Annotation, Text

from adversary._render.plots import canvas, style
from adversary._results.feature import feature_of

needs_latex = pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex")


def drawn_texts(page):
    """Each text that reaches the page, with its box and size. Figures hold unused tick labels too, so listen in."""
    seen, draw = {}, Text.draw

    def listen(self, renderer):
        draw(self, renderer)
        if self.get_visible() and self.get_text().strip():
            box = Text.get_window_extent(self, renderer) if isinstance(self, Annotation) else self.get_window_extent()
            seen[id(self)] = self.get_text(), box.frozen(), self.get_fontsize()

    with pytest.MonkeyPatch.context() as patch, style.applied():
        patch.setattr(Text, "draw", listen)
        page.draw_without_rendering()
    return list(seen.values())


def faults_of(page):
    texts = drawn_texts(page)
    assert texts
    edge = page.bbox.padded(0.5)
    found = [
        f"{text!r} is cut off" for text, box, _ in texts if not (edge.contains(*box.min) and edge.contains(*box.max))
    ]
    found += [f"{text!r} is too small" for text, _, size in texts if size < 8]
    pairs = combinations([(text, box.padded(-0.5)) for text, box, _ in texts], 2)
    return found + [f"{a!r} overlaps {b!r}" for (a, one), (b, other) in pairs if one.overlaps(other)]


def axes_of(result, width=3.3):
    """The result, drawn as `--plot` draws it."""
    return canvas.figure(feature_of(result.kind).plot(), result, width)


def faults(result, width=3.3):
    """The labels that overlap, are cut off or are too small."""
    return faults_of(axes_of(result, width).figure)


def compile_latex(body, folder, preamble=""):
    """The text of the compiled page. Only booktabs and tikz are loaded."""
    head = r"\documentclass{article}\usepackage{booktabs,tikz}\pagestyle{empty}" + preamble
    (folder / "page.tex").write_text(f"{head}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Missing character" not in (folder / "page.log").read_text(errors="replace")
    return subprocess.run(["pdftotext", "page.pdf", "-"], cwd=folder, capture_output=True, text=True, check=True).stdout
