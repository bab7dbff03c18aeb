"""Profiles and outcomes as LaTeX sentences."""

import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction

from adversary._domains.outcome import PublicOutcome, draws_of
from adversary._domains.profile import Profile
from adversary._numbers.types import Value
from adversary._render import figure_text, terminal_text, tex

_SHORTEST_ELISION = 4  # A run of this many agents is written with dots.


def paragraph(sentences: Iterable[str]) -> str:
    """The sentences that are not empty, wrapped into lines."""
    text = " ".join(filter(None, sentences))
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False) + "\n"


def math(x: Value) -> str:
    return f"${tex.number(x)}$"


def outcome(drawn: PublicOutcome) -> str:
    """Where the facilities go, with every draw of a lottery."""
    text = figure_text.outcome(drawn, math, longest=len(draws_of(drawn)))
    return text.replace("(w.p. ", "(with probability ")


def facility(count: int) -> str:
    return "the facility" if count == 1 else "the facilities"


def indexed(symbol: str, values: Sequence[Value]) -> str:
    """`$x_1 = x_2 = 0$ and $x_3 = 1$`."""
    equations = []
    for run, value in terminal_text.alike(values):
        names = [_subscript(symbol, index) for index in run]
        if len(run) >= _SHORTEST_ELISION:
            names = [names[0], r"\cdots", names[-1]]
        equations.append(f"${' = '.join(names)} = {tex.number(value)}$")
    return figure_text.listed(equations)


def _subscript(symbol: str, index: int) -> str:
    return f"{symbol}_{index + 1}" if index < 9 else f"{symbol}_{{{index + 1}}}"


def _members(agents: Sequence[int]) -> str:
    if not agents:
        return r"\emptyset"
    pieces = []
    for run in terminal_text.consecutive(agent + 1 for agent in agents):
        names = list(map(str, run))
        pieces += names if len(run) < _SHORTEST_ELISION else [names[0], r"\ldots", names[-1]]
    separator = r",\allowbreak " if len(pieces) > 6 else ", "
    return rf"\{{{separator.join(pieces)}\}}"


def parameters(profile: Profile[Fraction]) -> list[str]:
    """An equation for each parameter of the model."""
    return [f"{tex.escape(name)} ${{}}= {x}$" for name, x in profile.parameters.items()]


def introduce(profile: Profile[Fraction], model: str) -> str:
    """The sentence that sets up a profile: `Consider $n = 3$ agents at ...`."""
    n = len(profile.groups)
    noun = "agent" if n == 1 else "agents"
    text = f"Consider $n = {n}$ {noun} at {indexed('x', profile.locations)}"
    groups = []
    for j in range(len(profile.alphas)):
        members = [agent for agent, group in enumerate(profile.groups) if group == j]
        groups.append(f"${_subscript('G', j)} = {_members(members)}$")
    if len(groups) > 1:
        text += f", in the groups {figure_text.listed(groups)}"
    elif n > 1:
        text += ", in one group"
    factors = parameters(profile)
    if "congested" in model or any(profile.alphas):
        factors.insert(0, indexed(r"\alpha", profile.alphas))
    if factors:
        text += f", with {', and '.join(factors)}"
    return f"{text}."
