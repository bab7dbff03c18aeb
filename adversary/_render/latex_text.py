"""Profiles and outcomes as LaTeX sentences."""

import textwrap
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from adversary._domains.outcome import PublicOutcome, draws_of
from adversary._domains.profile import Profile
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import UNIT_INTERVAL, Interval
from adversary._domains.spaces.product import Product
from adversary._models.builtin import MODELS
from adversary._numbers.types import Value
from adversary._questions.records import ModelRecord
from adversary._render import figure_text, terminal_text, tex
from adversary._render.outcome_parts import OutcomeParts, Shown
from adversary._render.terminal_text import Notation

_SHORTEST_ELISION = 4  # A run of this many agents is written with dots.


def paragraph(sentences: Iterable[str]) -> str:
    """The sentences that are not empty, wrapped into lines."""
    text = " ".join(filter(None, sentences))
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False) + "\n"


def math(x: Value) -> str:
    return f"${tex.number(x)}$"


def amount(x: Value) -> str:
    """A cost, a score or a gain. It never stands as a long fraction alone."""
    return f"${tex.with_decimal(x)}$"


def rounded(x: Value) -> str:
    """A number that follows from others, and so need not be given whole if it is long."""
    return f"${tex.rounded(x)}$"


NOTATION = Notation(math, tex.escape)


def decision(drawn: PublicOutcome, setting: ModelRecord, number: Callable[[Fraction], str] = amount) -> str:
    """`places the facility at $1/2$`, or `chooses the outcome …`, with every draw of a lottery."""
    parts = OutcomeParts.of(setting)
    text = figure_text.any_outcome(drawn, parts, Notation(number, tex.escape), longest=len(draws_of(drawn)))
    text = text.replace("(w.p. $", "(with probability $")
    if not parts.has_only_facilities:
        return f"chooses the outcome {text}"
    return f"places {'the facility' if len(parts.facilities) == 1 else 'the facilities'} at {text}"


def indexed(symbol: str, values: Sequence[Value], may_round: bool = False) -> str:
    """`$x_1 = x_2 = 0$ and $x_3 = 1$`."""
    equations = []
    for run, value in terminal_text.alike(values):
        is_rounded = may_round and not terminal_text.is_short(value)
        right = rf"\approx {tex.decimal(value, 12)}" if is_rounded else f"= {tex.number(value)}"
        equations.append(f"${_equated(symbol, run)} {right}$")
    return figure_text.listed(equations)


def _equated(symbol: str, run: Sequence[int]) -> str:
    names = [_subscript(symbol, index) for index in run]
    if len(run) >= _SHORTEST_ELISION:
        names = [names[0], r"\cdots", names[-1]]
    return " = ".join(names)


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
    return [f"{tex.escape(name)}${{}}= {x}$" for name, x in profile.parameters.items()]


def _space(space: Domain) -> str:
    if isinstance(space, Graph):
        edges = [f"{NOTATION.element(u)}--{NOTATION.element(v)} of length ${length}$" for u, v, length in space.edges]
        return f"the graph with the {'edge' if len(edges) == 1 else 'edges'} {figure_text.listed(edges)}"
    if isinstance(space, Choice):
        return rf"$\{{${', '.join(map(NOTATION.element, space.values))}$\}}$"
    if isinstance(space, Product):
        return r" $\times$ ".join(map(_space, space.parts))
    return f"${space}$" if isinstance(space, Interval) else tex.escape(str(space))


def _locations(profile: Profile[Fraction]) -> str:
    """`at $x_1 = 0$ and $x_2 = 1$`, after the space unless that is [0, 1]."""
    where = "" if profile.space == UNIT_INTERVAL else f"on {_space(profile.space)}, "
    if profile.space.is_number:
        return f"{where}at {indexed('x', profile.locations)}"
    points = [f"at {figure_text.point(profile.space, x, NOTATION)}" for x in profile.locations]
    clauses = [f"{_agents(run)} {point}" for run, point in terminal_text.alike(points)]
    return f"{where}with {figure_text.listed(clauses)}"


def _agents(which: Sequence[int]) -> str:
    return tex.escape(figure_text.agents(which))


def _attribute(name: str, values: Sequence[Shown]) -> str:
    clauses = [f"{NOTATION.element(value)} for {_agents(run)}" for run, value in terminal_text.alike(values)]
    return f"The value of {tex.escape(name)} is {'; '.join(clauses)}."


def _has_alphas(profile: Profile[Fraction], setting: ModelRecord) -> bool:
    """A user's model is not loaded for this, so its alphas are mentioned only if one is not 0."""
    return any(profile.alphas) or (setting.model in MODELS and MODELS[setting.model].alphas)


def introduce(profile: Profile[Fraction], setting: ModelRecord) -> str:
    """The sentences that set up a profile: `Consider $n = 3$ agents at ...`."""
    n = len(profile.groups)
    noun = "agent" if n == 1 else "agents"
    text = f"Consider $n = {n}$ {noun} {_locations(profile)}"
    members = ([agent for agent, group in enumerate(profile.groups) if group == j] for j in range(len(profile.alphas)))
    groups = [f"${_equated('G', run)} = {_members(agents)}$" for run, agents in terminal_text.alike(members)]
    if len(groups) > 1:
        text += f", in the groups {figure_text.listed(groups)}"
    elif n > 1 and setting.has_groups:
        text += ", in one group"
    factors = parameters(profile)
    if _has_alphas(profile, setting):
        factors.insert(0, indexed(r"\alpha", profile.alphas))
    if factors:
        text += f", with {', and '.join(factors)}"
    return " ".join([f"{text}.", *(_attribute(name, values) for name, values in profile.attributes.items())])
