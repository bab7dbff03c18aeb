"""`adversary figure KIND ...`."""

import argparse
from functools import partial
from pathlib import Path
from typing import Any

from adversary._cli import output, session, streams
from adversary._commands import options
from adversary._errors import read_choice
from adversary._features.figure import verb
from adversary._render import page

_KINDS = {  # name: (what it shows, what it is made from)
    "instance": ("a witness on the line, below its cost curves", "a saved search or evaluation"),
    "lie": ("a lie, and the liar's cost against their report", "a saved misreport"),
    "bounds": ("the ratios reached against the published bounds", "a saved report"),
    "sweep": ("the curves of a sweep", "a saved sweep"),
    "landscape": ("a heat map of the ratio around a witness", "a saved search, evaluation or landscape"),
    "convergence": ("the best ratio against evaluations", "a mechanism to search, or a saved .json file"),
    "aversion": ("the paper's Figure 1, Consistency of Aversion", "its saved data, if not computed anew"),
    "lower-bound": ("the profiles behind a lower bound", "a saved lower bound"),
    "table": ("a result as booktabs, Markdown or CSV", "a saved report, sweep, search or evaluation"),
    "witness": ("a witness as a paragraph of LaTeX", "a saved search, evaluation, misreport or lower bound"),
}
_OWN_OPTIONS = {
    "landscape": {
        "x": "the coordinate across: x1, x2, ... for agents, alpha1, ... for groups, or a parameter of the model",
        "y": "the coordinate upwards (default for both: those in which the witness is inside its range)",
        "radius": "how far to go from the witness (default: the whole range)",
        "steps": "along each side (default 84, or 24 where the optimum is searched for)",
    },
    "convergence": {
        "optimizers": "which to compare (default auto,cma,de,anneal)",
        "seeds": "runs of each optimizer (default 5)",
    },
}


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="what", required=True, metavar="KIND")

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        one = kinds.add_parser(name, help=summary, description=f"Write {summary}.", allow_abbrev=False)
        one.add_argument("--json", action="store_true", help="list the files written as one JSON object")
        one.set_defaults(out=None)  # --out is the figure here, and not that list.
        return one

    _configure_paper(add("paper", "the whole set of figures and tables for Peng and Zhou's paper"))
    for name, (summary, source) in _KINDS.items():
        _configure_one(add(name, summary), name, source)


def _configure_paper(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", dest="target_path", metavar="DIR", required=True, help="where to write")
    parser.add_argument("--format", default="pdf", help="of the figures: pdf (default), svg, png, or a list: pdf,png")
    parser.add_argument("--from", dest="source", metavar="DIR", type=Path, help="draw these saved results; no search")
    output.add_width(parser)
    options.add(parser, "seed", "budget", *options.RUN)


def _configure_one(parser: argparse.ArgumentParser, name: str, source: str) -> None:
    texts = {"table": page.TABLES, "witness": (".tex",)}
    suffixes = texts.get(name) or page.figure_suffixes(verb.SOURCES[name][0]) or page.IMAGES
    parser.add_argument("source", metavar="SOURCE", nargs="?" if name == "aversion" else None, help=source)
    parser.add_argument(
        "--out",
        dest="target_path",
        metavar="FILE",
        default=f"{name}{suffixes[0]}",
        type=output.checked_by(partial(page.suffix_among, allowed=suffixes)),
        help=f"{', '.join(suffixes)} (default %(default)s)",
    )
    parser.add_argument("--name", action="append", help="what to call the mechanism; for a sweep, once for each")
    if name not in texts:
        saved = output.checked_by(partial(page.suffix_among, allowed=(".json",)))
        parser.add_argument("--data", metavar="FILE", type=saved, help="also save all that it shows, as .json")
        output.add_width(parser)
    for option, text in _OWN_OPTIONS.get(name, {}).items():
        parser.add_argument(f"--{option}", default=argparse.SUPPRESS, help=text)
    if name == "landscape":
        options.add(parser, *options.RUN)
    if name == "convergence":
        options.add(parser, *options.SETTING, "measure", *options.SCOPE, "seed", "budget", "target", *options.RUN)


def run(arguments: argparse.Namespace) -> int:
    what, given = arguments.what, vars(arguments)
    if what == "paper":
        names = [suffix[1:] for suffix in page.IMAGES]
        suffixes = ["." + read_choice("--format", name, names) for name in arguments.format.split(",")]
        session.perform(verb.paper, arguments, Path(arguments.target_path), suffixes, arguments.width, arguments.source)
        return 0
    own: dict[str, Any] = {key: given[key] for key in ("data", "width", *_OWN_OPTIONS.get(what, ())) if key in given}
    result = session.perform(
        verb.figure, arguments, what, arguments.source, arguments.target_path, names=arguments.name, **own
    )
    for warning in result["warnings"]:
        streams.say(warning)
    return 0
