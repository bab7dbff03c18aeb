"""Profiles as short TikZ that needs no library. The x coordinates are the locations themselves."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from adversary._numbers.rationals import parse_exact, to_float
from adversary._render import phrases, stacking, tex
from adversary._render.words import Data

_LENGTH = 190  # of the line, in points; with its labels it fits a column
_SHAPES = ("circle, minimum size=5.5pt", "rectangle, minimum size=5pt", "rectangle, rotate=45, minimum size=4.5pt")
_FILLS = ("black", "white", "black!35", "black!65")
_NAMED_GROUPS, _NAMED_SITES = 12, 4
_STYLES = [
    "key/.style={text width=, anchor=center}",
    r"tick/.style={below=7pt, font=\footnotesize}",
    r"count/.style={font=\scriptsize, inner sep=4pt}",
    r"note/.style={below right, inner xsep=0pt, align=flush left, text width=" + f"{_LENGTH + 10}pt}}",
]
_TRIANGLE = "pics/{0}/.style={{code={{\\draw[fill={1}] (0pt,0pt) -- (-{2}pt,-{3}pt) -- ({2}pt,-{3}pt) -- cycle;}}}}"
_STYLES += [_TRIANGLE.format("chosen", "black", 2.5, 5), _TRIANGLE.format("other", "white", 4, 8)]


def picture(groups: Collection[int], body: Sequence[str], liars: bool = False) -> str:
    styles = [
        f"g{j + 1}/.style={{draw, inner sep=0pt, {_SHAPES[j % 3]}, fill={_FILLS[(j + j // 3) % 4]}}}"
        for j in sorted(groups)
    ]
    styles += ["liar/.style={draw, circle, inner sep=0pt, minimum size=10pt}"] * liars
    options = ",\n".join(f"    {line}" for line in [rf"x={_LENGTH}pt, y=1pt, font=\small", *styles, *_STYLES])
    lines = [r"% Needs \usepackage{tikz}.", r"\begin{tikzpicture}[", f"{options}]", *(f"  {line}" for line in body)]
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def at(exact: str) -> str:
    """TeX's arithmetic stops at 16,383."""
    return (
        exact
        if len(exact) <= 7 and all(len(part) < 5 for part in exact.split("/"))
        else f"{to_float(parse_exact(exact)):.4f}"
    )


def math(exact: str) -> str:
    return f"${tex.rounded(exact, 4)}$"


def line(
    profile: Data, top: int, outcomes: Sequence[tuple[Any, str]], liars: Collection[int] = ()
) -> tuple[list[str], int]:
    """A profile and some (outcome, kind of triangle), from `top` downwards. Also returns the height of the line."""
    marks = stacking.stack(profile, _LENGTH, liars)
    pitch = 10 if liars or any(mark.label for mark in marks) else 7
    base = top - pitch * (max(mark.level for mark in marks) + 1) - 3
    lines = [rf"\draw (0,{base}) -- (1,{base});"]
    for group in sorted({mark.group for mark in marks}):
        spots = [f"({at(mark.location)},{base + 6 + pitch * mark.level})" for mark in marks if mark.group == group]
        lines.append(rf"\foreach \p in {{{', '.join(spots)}}} \path \p node[g{group + 1}] {{}};")
    for mark in marks:
        spot = f"({at(mark.location)},{base + 6 + pitch * mark.level})"
        lines += [rf"\node[liar] at {spot} {{}};"] * mark.lying
        if mark.label:
            lines.append(
                rf"\node[count, {'left' if mark.leftwards else 'right'}] at {spot} {{${{\times}}{mark.label[1:]}$}};"
            )
    named = [profile["locations"][agent] for agent in list(liars)[:_NAMED_SITES]]
    for outcome, look in outcomes:
        sites = list(dict.fromkeys(y for _, y in phrases.sites(outcome)))
        lines += [rf"\pic at ({y},{base}) {{{look}}};" for y in dict.fromkeys(map(at, sites))]
        named = sites * (len(sites) <= _NAMED_SITES) + named
    return [*lines, *_ticks(stacking.worth_naming(profile, named), base)], base


def _ticks(names: list[str], base: float) -> Iterator[str]:
    sizes = [(to_float(parse_exact(x)) * _LENGTH, stacking.DIGIT * min(len(x), 13) + 4) for x in names]
    for x in sorted((names[k] for k in stacking.spaced(sizes)), key=parse_exact):
        yield rf"\draw ({at(x)},{base + 1.5}) -- ++(0,-1.5) node[tick] {{{math(x)}}};"


def note(height: float, lines: Sequence[str]) -> str:
    return rf"\node[note] at (0,{height}) {{" + " \\\\\n    ".join(lines) + "};"


def triangle(look: str) -> str:
    """For use inside a note."""
    return _inline(rf"\pic {{{look}}};")


def _inline(code: str) -> str:
    """A picture inside a node would inherit the node's width and anchor."""
    return rf"\tikz[key]{{{code}}}~"


def group_key(profile: Data, groups: Collection[int]) -> str:
    with_alphas = any(profile["alphas"][j] != "0" for j in groups)
    entries = []
    for j in sorted(groups)[:_NAMED_GROUPS]:
        alpha = rf" ($\alpha = {math(profile['alphas'][j])[1:]})" * with_alphas
        entries.append(r"\mbox{" + _inline(rf"\node[g{j + 1}] {{}};") + f"$G_{{{j + 1}}}${alpha}}}")
    return " \\quad\n    ".join(entries)
