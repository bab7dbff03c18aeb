"""A result as the content of a file. The file's suffix chooses the format."""

from pathlib import Path

from adversary._files.saving import json_text, write_atomically
from adversary._render import tabular
from adversary._render.page import IMAGES, TABLES, read_width, suffix_among
from adversary._results.encoding import Document, encode_document
from adversary._results.feature import feature_of


def figure_suffixes(kind: str) -> tuple[str, ...]:
    """The formats in which this kind of result can be drawn."""
    feature = feature_of(kind)
    images = IMAGES if feature.plot else ()
    return (*images, ".tex") if feature.tikz else images


def text_suffixes(kind: str) -> tuple[str, ...]:
    """The formats in which this kind of result can be written as a table or as paragraphs."""
    feature = feature_of(kind)
    if feature.tables:
        return TABLES
    return (".tex",) if feature.latex else ()


def saving_suffix(kind: str, path: str | Path) -> str:
    """The suffix that decides how `save` writes this file. One that we do not know stands for JSON."""
    if Path(path).suffix.lower() not in (*IMAGES, *TABLES):
        return ".json"
    images = IMAGES if feature_of(kind).plot else ()
    return suffix_among(path, (".json", *text_suffixes(kind), *images))


def save(result: Document, path: str | Path, width: object = "one-column") -> None:
    """Writes JSON, a table, LaTeX paragraphs or an image."""
    suffix = saving_suffix(result.kind, path)
    if suffix in IMAGES:
        save_figure(result, path, width)
    elif suffix == ".json":
        write_atomically(path, json_text(encode_document(result)), suffix)
    else:
        write_atomically(path, as_text(result, suffix), suffix)


def save_figure(result: Document, path: str | Path, width: object = "one-column") -> None:
    """Writes an image, or TikZ if the suffix is .tex."""
    suffix = suffix_among(path, figure_suffixes(result.kind))
    inches = read_width(width)
    write_atomically(path, as_tikz(result) if suffix == ".tex" else as_image(result, suffix, inches), suffix)


def as_image(result: Document, suffix: str, width: float) -> bytes:
    """For a kind that has a plot. The width is in inches."""
    from adversary._render.plots import canvas

    load_plot = feature_of(result.kind).plot
    assert load_plot is not None
    return canvas.image(load_plot(), result, suffix, width)


def as_tikz(result: Document) -> str:
    """For a kind that has a TikZ picture."""
    picture = feature_of(result.kind).tikz
    assert picture is not None
    return picture(result)


def as_text(result: Document, suffix: str) -> str:
    """For one of the kind's `text_suffixes`."""
    latex = feature_of(result.kind).latex
    if suffix == ".tex" and latex is not None:
        return latex(result)
    return as_table(result, suffix)


def as_table(result: Document, suffix: str) -> str:
    """For a kind that has tables: as CSV, Markdown or booktabs."""
    make_tables = feature_of(result.kind).tables
    assert make_tables is not None
    tables = make_tables(result)
    if suffix == ".csv":
        return tabular.csv(tables[0])
    write = tabular.markdown if suffix == ".md" else tabular.booktabs
    return "\n".join(map(write, sorted(tables, key=lambda table: table.is_detail)))
