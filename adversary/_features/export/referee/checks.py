"""Loads the author's code, and replays a ratio, a lie or a lemma with it."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from random import Random
from types import ModuleType, SimpleNamespace
from typing import Any

from adversary._domains.lottery import Lottery
from adversary._features.export.referee.domains import (
    Choice,
    Cycle,
    Graph,
    Interval,
    Line,
    PerAgent,
    Plane,
    is_alike,
    read_in,
)
from adversary._features.export.referee.numbers import Real, meant


@dataclass(frozen=True)
class Profile:
    locations: Sequence[Any]
    groups: Sequence[int] | None = None
    alphas: Sequence[Real] | None = None
    parameters: Mapping[str, Real] | None = field(default=None, hash=False)
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict, hash=False)
    space: object = field(default=None, hash=False)

    def __post_init__(self) -> None:
        locations = tuple(self.locations)
        groups = tuple(self.groups or [0] * len(locations))
        alphas = tuple(self.alphas or [0] * (max(groups) + 1))
        vars(self).update(locations=locations, groups=groups, alphas=alphas, parameters=dict(self.parameters or {}))
        attributes = {name: tuple(values) for name, values in (self.attributes or {}).items()}
        vars(self).update(attributes=attributes, space=self.space or Interval())


def Model(cost: object = None, utility: object = None, valid: object = None, **rest: object) -> SimpleNamespace:
    """The parts of a model that a replay needs. `each` gives an agent's cost or utility, whichever it has."""
    model = SimpleNamespace(each=cost or utility, cost=cost, utility=utility, valid=valid or (lambda profile: True))
    vars(model).update({name: rest.get(name) for name in ("outcome", "feasible", "candidates")})
    vars(model).update(space=rest.get("space") or Interval(), attributes=rest.get("attributes", {}))
    return model


def stand_in(sources: dict[str, str]) -> None:
    """Lets the author's files import from `adversary` and `mechanisms`, which need not be installed."""
    package = sys.modules["adversary"] = ModuleType("adversary")
    names = {"Lottery": Lottery, "Model": Model, "Profile": Profile}
    vars(package).update(names, __all__=list(names), __file__=__file__, __path__=[])
    vars(package)["__getattr__"] = lambda name: None  # The verbs may be imported, but a replay calls none.
    domains = sys.modules["adversary.domains"] = vars(package)["domains"] = ModuleType("adversary.domains")
    vars(domains).update({kind.__name__: kind for kind in (Choice, Cycle, Graph, Interval, Line, PerAgent, Plane)})
    for name, source in sources.items():
        sys.modules[name] = ModuleType(name)
        exec(source, vars(sys.modules[name]))


def load(reference: str) -> object:
    """Loads `file.py:name` or `module:name`. The file may also be beside this script, or in the current folder."""
    where, _, name = reference.rpartition(":")
    here = Path(__file__).parent
    if where.lower().endswith(".py"):
        paths = [path for path in (here / where, here / Path(where).name, Path(Path(where).name)) if path.is_file()]
        if not paths:
            sys.exit(f"Put {Path(where).name} beside this script.")
        sys.path.append(str(paths[0].parent))
        found = sys.modules["authors_file"] = ModuleType("authors_file")
        found.__file__ = str(paths[0])
        exec(compile(paths[0].read_bytes(), paths[0], "exec"), vars(found))
    else:
        sys.path.append(".")
        found = import_module(where)
    for part in name.split("."):
        found = getattr(found, part)
    return found


def in_brackets(element: object) -> str:
    """In ASCII, which every terminal can show."""
    if isinstance(element, tuple):
        return "(" + ", ".join(map(in_brackets, element)) + ")"
    return ascii(element) if isinstance(element, str) else str(element)


@dataclass
class Replay:
    """The definitions. `number` is Exact, or float for code that cannot run on fractions."""

    model: SimpleNamespace
    objective: Callable[[Profile, list[Real]], Real]
    number: Callable[[Fraction], Real]
    ex_ante: bool = False
    facilities: int = 1
    anonymous: bool = False  # whether agents that differ only in their index have the same cost

    def numbers(self, x: Any) -> Any:
        """A number, or a tuple of them, in the type of this replay."""
        if isinstance(x, (str, Fraction)):
            return self.number(Fraction(x))
        if hasattr(x, "__len__"):
            return tuple(map(self.numbers, x))
        if abs(x) == float("inf"):
            return x
        return self.number(Fraction(x if isinstance(x, int) else meant(float(x))))

    def profile(
        self,
        locations: list[object],
        groups: list[int],
        alphas: list[str],
        parameters: Mapping[str, str] | None = None,
        attributes: Mapping[str, list[object]] | None = None,
        valid: bool = True,
    ) -> Profile:
        """The profile with these numbers. If it should be `valid` and is not, the script fails."""
        named = {name: self.numbers(x) for name, x in (parameters or {}).items()}
        agents = len(locations)
        points = PerAgent(self.model.space).read(locations, self.numbers, agents)
        values = {}
        for name, domain in self.model.attributes.items():
            values[name] = PerAgent(domain).read((attributes or {}).get(name), self.numbers, agents)
        profile = Profile(points, groups, self.numbers(alphas), named, values, self.model.space)
        within_caps = all(Fraction(alpha) * (groups.count(j) - 1) <= 1 for j, alpha in enumerate(alphas))
        if valid and not (within_caps and self.model.valid(profile)):
            sys.exit("FAILED: the profile is not valid.")
        return profile

    def place(self, profile: Profile, raw: Any) -> Any:
        """A sure outcome, read in the model's domain. By default that is the space, once for each facility."""
        domain = self.model.outcome or (self.model.space,) * self.facilities
        if self.model.outcome is None and self.facilities == 1:
            domain = self.model.space
            if isinstance(domain, Interval) and hasattr(raw, "__len__") and not isinstance(raw, str) and len(raw) == 1:
                raw = raw[0]
        return read_in(domain, raw, self.numbers, len(profile.locations))

    def draws(self, profile: Profile, outcome: object) -> list[tuple[Real, object]]:
        """The outcome as (probability, place) pairs."""
        given = outcome if isinstance(outcome, Lottery) else [(1, outcome)]
        return [(self.numbers(p), self.place(profile, y)) for p, y in given if p]

    def allowed(self, profile: Profile, outcome: object) -> object:
        """The outcome itself. If the model does not allow it in this profile, the script fails."""
        candidates = self.model.candidates
        listed = None if candidates is None else [self.place(profile, y) for y in candidates(profile)]
        for _, y in self.draws(profile, outcome):
            is_listed = listed is None or any(is_alike(y, other) for other in listed)
            if not (is_listed and self.is_feasible(profile, y)):
                sys.exit(f"FAILED: the model does not allow the outcome {in_brackets(y)}.")
        return outcome

    def is_feasible(self, profile: Profile, y: object) -> bool:
        """Floats may round a place just across the border, so places a hair away from it are tried too."""
        if self.model.feasible is None or self.model.feasible(profile, y):
            return True
        rng = Random(0)

        def moved(x: object) -> object:
            if isinstance(x, tuple):
                return tuple(map(moved, x))
            return x + rng.uniform(-1e-9, 1e-9) * max(1, abs(x)) if isinstance(x, float) else x

        return self.number is float and any(self.model.feasible(profile, moved(y)) for _ in range(256))

    def cost(self, profile: Profile, agent: int, outcome: object) -> Real:
        """An agent's expected cost, or utility."""
        return sum(p * self.model.each(profile, agent, y) for p, y in self.draws(profile, outcome))

    def costs(self, profile: Profile, outcome: object) -> list[Real]:
        """Every agent's. A witness may have thousands of agents, so each cost is computed once for all who share it."""
        described = zip(profile.locations, profile.groups or (), *profile.attributes.values())
        kinds = list(described if self.anonymous else range(len(profile.locations)))
        one_of_each = {kind: agent for agent, kind in enumerate(kinds)}
        by_kind = {kind: self.cost(profile, agent, outcome) for kind, agent in one_of_each.items()}
        return [by_kind[kind] for kind in kinds]

    def value(self, profile: Profile, outcome: object) -> Real:
        """The objective: in expectation, or if `ex_ante` of the agents' expectations."""
        cases = [(self.numbers(1), outcome)] if self.ex_ante else self.draws(profile, outcome)
        return sum(p * self.objective(profile, self.costs(profile, y)) for p, y in cases)

    def in_words(self, profile: Profile, outcome: object) -> str:
        parts = []
        for probability, y in self.draws(profile, outcome):
            is_plain = self.model.outcome is None and self.facilities > 1
            text = in_brackets(y)[1:-1] if is_plain else in_brackets(y)
            parts.append(text if probability == 1 else f"{text} with probability {probability}")
        return "; ".join(parts)

    def confirm(self, what: str, found: Real, saved: str) -> None:
        """Says that the value is as it was saved, or else fails the script."""
        expected = float(saved) if saved == "inf" else Fraction(saved)
        size = max(1, abs(float(found)))
        close = self.number is float and size < float("inf") and abs(float(found - expected)) <= 1e-6 * size
        if expected > 0 >= found:  # A tiny gain must still be a gain.
            close = False
        if not (found == expected or close):
            sys.exit(f"FAILED: the {what} is {found}, not {saved}.")
        how = " on floats" if self.number is float else ""
        about = f", about {float(found):.12g}" if self.number is not float and len(str(found)) > 13 else ""
        print(f"Confirmed{how}: the {what} is {found}{about}.")


def compare_outcomes(
    replay: Replay, mechanism: Callable[[Profile], object], profile: Profile, rival: object, measure: str, saved: str
) -> None:
    """The optimum is no worse than `rival`, so the mechanism falls at least this far short of it."""
    outcome = replay.allowed(profile, mechanism(profile))
    own_value = replay.value(profile, outcome)
    rival_value = replay.value(profile, replay.allowed(profile, rival))
    print(f"The mechanism chooses {replay.in_words(profile, outcome)}, where the objective is {own_value}.")
    print(f"At {replay.in_words(profile, rival)} it is {rival_value}.")
    top, bottom = (own_value, rival_value) if replay.model.cost else (rival_value, own_value)
    if top == bottom:  # also if both are 0, or infinite
        replay.confirm(measure, 0 if measure == "gap" else 1, saved)
    elif measure == "gap":
        replay.confirm(measure, top - bottom, saved)
    elif bottom:
        replay.confirm(measure, top / bottom, saved)
    else:
        replay.confirm(measure, float("inf"), saved)


def tell_lie(
    replay: Replay,
    mechanism: Callable[[Profile], object],
    truth: Profile,
    reports: Iterable[Profile],
    liars: list[int],
    saved: str,
) -> None:
    """The mechanism sees the reports. The liars' costs are those of the true profile."""
    before, after = (replay.allowed(reported, mechanism(reported)) for reported in reports)
    print(f"Without the lie the outcome is {replay.in_words(truth, before)}.", end=" ")
    print(f"With it, it is {replay.in_words(truth, after)}.")
    noun = "cost" if replay.model.cost else "utility"
    gains = []
    for agent in liars:
        was = replay.cost(truth, agent, before)
        now = replay.cost(truth, agent, after)
        print(f"Agent {agent}'s true {noun} goes from {was} to {now}.")
        gain = was - now if replay.model.cost else now - was
        gains.append(0 if was == now else gain)
    replay.confirm("gain", min(gains), saved)


def try_lemma(replay: Replay, lemma: Callable[..., object], profile: Profile, arguments: list[str], saved: str) -> None:
    """A lemma returns (left, right) for left <= right, a slack that must not be negative, or whether it holds."""
    available = {"cost": replay.cost, "value": replay.value, **(profile.parameters or {})}
    answer = lemma(profile, **{name: available[name] for name in arguments})
    if isinstance(answer, bool):
        print(f"The lemma returns {answer}.")
        replay.confirm("number of failures", int(not answer), saved)
    else:
        left, right = replay.numbers(answer if isinstance(answer, (tuple, list)) else (0, answer))
        print(f"The lemma says that {left} <= {right}.")
        replay.confirm("excess", left - right, saved)
