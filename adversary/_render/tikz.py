"""Profiles as short TikZ that needs no library. The x coordinates are the locations, and heights are in points."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._numbers.types import Value
from adversary._render import figure_text, stacking, tex

Triangle: TypeAlias = Literal["chosen", "other"]  # the marker of an outcome: small and black, or large and white

_LENGTH = 190  # of the line; with its labels it fits a column
_SHAPES = ("circle, minimum size=5.5pt", "rectangle, minimum size=5pt", "rectangle, rotate=45, minimum size=4.5pt")
_FILLS = ("black", "white", "black!35", "black!65")
_MOST_NAMED_GROUPS = 12
_MOST_NAMED_SITES = 4
_TRIANGLE = "pics/{0}/.style={{code={{\\draw[fill={1}] (0pt,0pt) -- (-{2}pt,-{3}pt) -- ({2}pt,-{3}pt) -- cycle;}}}}"
_STYLES = [
    "key/.style={text width=, anchor=center}",
    r"tick/.style={below=7pt, font=\footnotesize}",
    r"count/.style={font=\scriptsize, inner sep=4pt}",
    r"note/.style={below right, inner xsep=0pt, align=flush left, text width=" + f"{_LENGTH + 10}pt}}",
    _TRIANGLE.format("chosen", "black", 2.5, 5),
    _TRIANGLE.format("other", "white", 4, 8),
]


def picture(groups: Collection[int], body: Sequence[str], liars: bool = False) -> str:
    """A whole tikzpicture, with the styles that these groups need."""
    styles = [rf"x={_LENGTH}pt, y=1pt, font=\small", *map(_group_style, sorted(groups))]
    if liars:
        styles.append("liar/.style={draw, circle, inner sep=0pt, minimum size=10pt}")
    options = ",\n".join(f"    {style}" for style in [*styles, *_STYLES])
    lines = [r"% Needs \usepackage{tikz}.", r"\begin{tikzpicture}[", f"{options}]", *(f"  {line}" for line in body)]
    return "\n".join([*lines, r"\end{tikzpicture}", ""])


def _group_style(group: int) -> str:
    shape = _SHAPES[group % 3]
    fill = _FILLS[(group + group // 3) % 4]
    return f"g{group + 1}/.style={{draw, inner sep=0pt, {shape}, fill={fill}}}"


def at(x: Fraction) -> str:
    """A location as a coordinate: the fraction if TeX can divide it, whose arithmetic stops at 16,383."""
    text = str(x)
    is_small = len(text) <= 7 and all(len(part) < 5 for part in text.split("/"))
    return text if is_small else f"{float(x):.4f}"


def math(x: Value) -> str:
    return f"${tex.rounded(x, 4)}$"


def line(
    profile: Profile[Fraction],
    top: int,
    outcomes: Sequence[tuple[PublicOutcome, Triangle]],
    liars: Collection[int] = (),
) -> tuple[list[str], int]:
    """The commands that draw a profile and some outcomes, from `top` downwards, and the height of their line."""
    marks = stacking.stack(profile, _LENGTH, liars)
    pitch = 10 if liars or any(mark.label for mark in marks) else 7
    base = top - pitch * (max(mark.level for mark in marks) + 1) - 3
    lines = [rf"\draw (0,{base}) -- (1,{base});", *_agents(marks, base, pitch)]
    named = [profile.locations[agent] for agent in list(liars)[:_MOST_NAMED_SITES]]
    for outcome, look in outcomes:
        sites = list(dict.fromkeys(y for _, y in figure_text.sites(outcome)))
        lines += [rf"\pic at ({y},{base}) {{{look}}};" for y in dict.fromkeys(map(at, sites))]
        if len(sites) <= _MOST_NAMED_SITES:
            named = sites + named
    return [*lines, *_ticks(stacking.worth_naming(profile, named), base)], base


def _agents(marks: list[stacking.Mark], base: int, pitch: int) -> Iterator[str]:
    def spot(mark: stacking.Mark) -> str:
        return f"({at(mark.location)},{base + 6 + pitch * mark.level})"

    for group in sorted({mark.group for mark in marks}):
        spots = ", ".join(spot(mark) for mark in marks if mark.group == group)
        yield rf"\foreach \p in {{{spots}}} \path \p node[g{group + 1}] {{}};"
    for mark in marks:
        if mark.lying:
            yield rf"\node[liar] at {spot(mark)} {{}};"
        if mark.label:
            side = "left" if mark.leftwards else "right"
            yield rf"\node[count, {side}] at {spot(mark)} {{${{\times}}{mark.label[1:]}$}};"


def _ticks(locations: list[Fraction], base: float) -> Iterator[str]:
    labels = [(float(x) * _LENGTH, stacking.DIGIT * min(len(str(x)), 13) + 4) for x in locations]
    for x in sorted(locations[k] for k in stacking.spaced(labels)):
        yield rf"\draw ({at(x)},{base + 1.5}) -- ++(0,-1.5) node[tick] {{{math(x)}}};"


def note(height: float, lines: Sequence[str]) -> str:
    """A block of text under the left end of the line."""
    return rf"\node[note] at (0,{height}) {{" + " \\\\\n    ".join(lines) + "};"


def triangle(look: Triangle) -> str:
    """An outcome's marker, for use inside a note."""
    return _inline(rf"\pic {{{look}}};")


def _inline(code: str) -> str:
    # The style `key` stops a picture inside a node from inheriting the node's width and anchor.
    return rf"\tikz[key]{{{code}}}~"


def group_key(profile: Profile[Fraction], groups: Collection[int]) -> str:
    """The legend for these groups, for use inside a note."""
    with_alphas = any(profile.alphas[j] for j in groups)
    entries = []
    for j in sorted(groups)[:_MOST_NAMED_GROUPS]:
        marker = _inline(rf"\node[g{j + 1}] {{}};")
        alpha = rf" ($\alpha = {tex.rounded(profile.alphas[j], 4)}$)" if with_alphas else ""
        entries.append(rf"\mbox{{{marker}$G_{{{j + 1}}}${alpha}}}")
    return " \\quad\n    ".join(entries)
