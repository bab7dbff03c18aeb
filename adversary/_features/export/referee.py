"""The parts of an exported script. Their source is copied into it, so they use only the standard library.

Annotations are dropped from the copy. `Any` stands for what the author's code is given or returns.
"""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any, TypeAlias

from adversary._domains.lottery import Lottery

Real: TypeAlias = Fraction | float


def meant(x: Real) -> Real:
    """A float constant, such as 0.1 or 1/3, as the fraction that its author meant."""
    if not isinstance(x, float) or x - x != 0:  # It is exact already, or not finite.
        return x
    as_typed = Fraction(repr(float(x)))
    if float(f"{x:.13g}") == x:
        return as_typed
    simple = Fraction(x).limit_denominator(10**6)
    return simple if abs(simple - Fraction(x)) <= 5e-16 * max(1, abs(x)) else as_typed


def keeping_exact(cls: type[Fraction]) -> type[Fraction]:
    """Makes the class's arithmetic read float constants as they were meant, and return that same class."""

    def wrapped(method: Callable[..., object]) -> Callable[..., object]:
        def operation(self: Fraction, *others: Real) -> object:
            operands = [Fraction(x) if type(x) is cls else meant(x) for x in others]
            answer = method(Fraction(self), *operands)
            return cls(answer) if isinstance(answer, Fraction) else answer

        return operation

    binary = ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow"]
    reflected = ["r" + name for name in binary]
    for name in [*binary, *reflected, "neg", "pos", "abs", "round", "lt", "le", "gt", "ge", "eq"]:
        setattr(cls, f"__{name}__", wrapped(getattr(Fraction, f"__{name}__")))
    return cls


@keeping_exact
class Exact(Fraction):
    """A fraction that stays exact when it meets a float constant."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(float(self))  # It equals the float that it was meant by.


@dataclass(frozen=True)
class Profile:
    locations: Sequence[Real]
    groups: Sequence[int] | None = None
    alphas: Sequence[Real] | None = None
    parameters: Mapping[str, Real] | None = field(default=None, hash=False)

    def __post_init__(self) -> None:
        locations = tuple(self.locations)
        groups = tuple(self.groups or [0] * len(locations))
        alphas = tuple(self.alphas or [0] * (max(groups) + 1))
        vars(self).update(locations=locations, groups=groups, alphas=alphas, parameters=dict(self.parameters or {}))


def Model(cost: object = None, utility: object = None, valid: object = None, **rest: object) -> SimpleNamespace:
    """The parts of a model that a replay needs. `each` gives an agent's cost or utility, whichever it has."""
    limits = {name: rest.get(name) for name in ("feasible", "candidates")}
    return SimpleNamespace(each=cost or utility, cost=cost, utility=utility, valid=valid or (lambda _: True), **limits)


def stand_in(sources: dict[str, str]) -> None:
    """Lets the author's files import from `adversary` and `mechanisms`, which need not be installed."""
    package = sys.modules["adversary"] = ModuleType("adversary")
    names = {"Lottery": Lottery, "Model": Model, "Profile": Profile}
    vars(package).update(names, __all__=list(names), __file__=__file__, __path__=[])
    vars(package)["__getattr__"] = lambda name: None  # The verbs may be imported, but a replay calls none.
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


@dataclass
class Replay:
    """The definitions. `number` is Exact, or float for code that cannot run on fractions."""

    model: SimpleNamespace
    objective: Callable[[Profile, list[Real]], Real]
    number: Callable[[Fraction], Real]
    ex_ante: bool = False

    def numbers(self, x: Any) -> Any:
        """A number, or a tuple of them, in the type of this replay."""
        if isinstance(x, (str, Fraction)):
            return self.number(Fraction(x))
        if hasattr(x, "__len__"):
            return tuple(map(self.numbers, x))
        return self.number(Fraction(meant(float(x))))

    def profile(
        self,
        locations: list[str],
        groups: list[int],
        alphas: list[str],
        parameters: Mapping[str, str] | None = None,
        valid: bool = True,
    ) -> Profile:
        """The profile with these numbers. If it should be `valid` and is not, the script fails."""
        named = {name: self.numbers(x) for name, x in (parameters or {}).items()}
        profile = Profile(self.numbers(locations), groups, self.numbers(alphas), named)
        within_caps = all(Fraction(alpha) * (groups.count(j) - 1) <= 1 for j, alpha in enumerate(alphas))
        if valid and not (within_caps and self.model.valid(profile)):
            sys.exit("FAILED: the profile is not valid.")
        return profile

    def draws(self, outcome: object) -> list[tuple[Real, object]]:
        """The outcome as (probability, location) pairs. A location is a tuple if there are several facilities."""
        given = outcome if isinstance(outcome, Lottery) else [(1, outcome)]
        draws = []
        for probability, location in map(self.numbers, given):
            if isinstance(location, tuple) and len(location) == 1:
                location = location[0]
            if probability:
                draws.append((probability, location))
        return draws

    def cost(self, profile: Profile, agent: int, outcome: object) -> Real:
        """An agent's expected cost, or utility."""
        return sum(p * self.model.each(profile, agent, y) for p, y in self.draws(outcome))

    def value(self, profile: Profile, outcome: object) -> Real:
        """The objective: in expectation, or if `ex_ante` of the agents' expectations."""
        agents = range(len(profile.locations))
        cases = [(self.numbers(1), outcome)] if self.ex_ante else self.draws(outcome)
        return sum(p * self.objective(profile, [self.cost(profile, i, y) for i in agents]) for p, y in cases)

    def in_words(self, outcome: object) -> str:
        parts = []
        for probability, location in self.draws(outcome):
            text = ", ".join(map(str, location)) if isinstance(location, tuple) else str(location)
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
        print(f"Confirmed{how}: the {what} is {found}.")


def compare_outcomes(
    replay: Replay, mechanism: Callable[[Profile], object], profile: Profile, rival: object, measure: str, saved: str
) -> None:
    """The optimum is no worse than `rival`, so the mechanism falls at least this far short of it."""
    outcome = mechanism(profile)
    own_value = replay.value(profile, outcome)
    rival_value = replay.value(profile, rival)
    print(f"The mechanism chooses {replay.in_words(outcome)}, where the objective is {own_value}.")
    print(f"At {replay.in_words(rival)} it is {rival_value}.")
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
    before, after = map(mechanism, reports)
    print(f"Without the lie the outcome is {replay.in_words(before)}. With it, it is {replay.in_words(after)}.")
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
