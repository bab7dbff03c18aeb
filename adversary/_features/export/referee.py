"""The parts of an exported script. Their source is copied into it, so they use only the standard library."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

from adversary._domains.lottery import Lottery


def meant(x: Any) -> Any:
    """A float constant, such as 0.1 or 1/3, as the fraction that its author meant."""
    if not isinstance(x, float) or x - x != 0:
        return x
    typed, simple = Fraction(repr(float(x))), Fraction(x).limit_denominator(10**6)
    if float(f"{x:.13g}") == x:
        return typed
    return simple if abs(simple - Fraction(x)) <= 5e-16 * max(1, abs(x)) else typed


def keeping_exact(cls: Any) -> Any:
    """Make arithmetic read float constants as they were meant, and return the same class."""

    def wrapped(method: Callable[..., Any]) -> Callable[..., Any]:
        def operation(self: Any, *others: Any) -> Any:
            answer = method(Fraction(self), *[Fraction(x) if type(x) is cls else meant(x) for x in others])
            return cls(answer) if isinstance(answer, Fraction) else answer

        return operation

    both_ways = [
        side + name for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow") for side in ("", "r")
    ]
    for name in [*both_ways, "neg", "pos", "abs", "round", "lt", "le", "gt", "ge", "eq"]:
        setattr(cls, f"__{name}__", wrapped(getattr(Fraction, f"__{name}__")))
    return cls


@keeping_exact
class Exact(Fraction):
    def __hash__(self) -> int:  # type: ignore[override]
        return hash(float(self))


@dataclass(frozen=True)
class Profile:
    locations: Any
    groups: Any = None
    alphas: Any = None
    parameters: Any = field(default=None, hash=False)

    def __post_init__(self) -> None:
        locations = tuple(self.locations)
        groups = tuple(self.groups or [0] * len(locations))
        alphas = tuple(self.alphas or [0] * (max(groups) + 1))
        vars(self).update(locations=locations, groups=groups, alphas=alphas, parameters=dict(self.parameters or {}))


def Model(cost: Any = None, utility: Any = None, valid: Any = None, **_: Any) -> Any:
    return SimpleNamespace(each=cost or utility, cost=cost, utility=utility, valid=valid or (lambda profile: True))


def stand_in(sources: dict[str, str]) -> None:
    """Let the author's files import from `adversary` and `mechanisms`, which need not be installed."""
    package = sys.modules["adversary"] = ModuleType("adversary")
    names = {"Lottery": Lottery, "Model": Model, "Profile": Profile}
    vars(package).update(names, __all__=list(names), __file__=__file__, __path__=[])
    vars(package)["__getattr__"] = lambda name: None  # The verbs may be imported, but a replay calls none.
    for name, source in sources.items():
        sys.modules[name] = ModuleType(name)
        exec(source, vars(sys.modules[name]))


def load(reference: str) -> Any:
    """`file.py:name` or `module:name`. The file may also be beside this script, or in the current folder."""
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

    model: Any
    objective: Any
    number: Any
    ex_ante: bool = False

    def numbers(self, x: Any) -> Any:
        """A number, or a tuple of them."""
        if isinstance(x, str) or not hasattr(x, "__len__"):
            return self.number(Fraction(meant(x if isinstance(x, (str, Fraction)) else float(x))))
        return tuple(map(self.numbers, x))

    def profile(self, locations: Any, groups: Any, alphas: Any, parameters: Any = (), valid: bool = True) -> Profile:
        named = {name: self.numbers(x) for name, x in dict(parameters).items()}
        profile = Profile(self.numbers(locations), groups, self.numbers(alphas), named)
        within_caps = all(Fraction(alpha) * (groups.count(j) - 1) <= 1 for j, alpha in enumerate(alphas))
        if valid and not (within_caps and self.model.valid(profile)):
            sys.exit("FAILED: the profile is not valid.")
        return profile

    def draws(self, outcome: Any) -> list[tuple[Any, Any]]:
        """(probability, location) pairs; a location is a tuple if there are several facilities."""
        pairs = [
            (self.numbers(p), self.numbers(y)) for p, y in (outcome if isinstance(outcome, Lottery) else [(1, outcome)])
        ]
        return [(p, y[0] if isinstance(y, tuple) and len(y) == 1 else y) for p, y in pairs if p]

    def cost(self, profile: Profile, agent: int, outcome: Any) -> Any:
        """An agent's expected cost, or utility."""
        return sum(p * self.model.each(profile, agent, y) for p, y in self.draws(outcome))

    def value(self, profile: Profile, outcome: Any) -> Any:
        """The objective: in expectation, or if `ex_ante` of the agents' expectations."""
        agents = range(len(profile.locations))
        cases = [(self.numbers(1), outcome)] if self.ex_ante else self.draws(outcome)
        return sum(p * self.objective(profile, [self.cost(profile, i, y) for i in agents]) for p, y in cases)

    def told(self, outcome: Any) -> str:
        draws = [(p, ", ".join(map(str, y)) if isinstance(y, tuple) else y) for p, y in self.draws(outcome)]
        return "; ".join(f"{y}" if p == 1 else f"{y} with probability {p}" for p, y in draws)

    def confirm(self, what: str, found: Any, saved: str) -> None:
        expected = float(saved) if saved == "inf" else Fraction(saved)
        close = self.number is float and abs(found - expected) <= 1e-6 * max(1, abs(found))
        if not (found == expected or close):
            sys.exit(f"FAILED: the {what} is {found}, not {saved}.")
        how = " on floats" if self.number is float else ""
        print(f"Confirmed{how}: the {what} is {found}.")


def compare_outcomes(replay: Replay, mechanism: Any, profile: Profile, rival: Any, measure: str, saved: str) -> None:
    """The optimum is no worse than `rival`, so the mechanism falls at least this far short of it."""
    outcome = mechanism(profile)
    own, other = replay.value(profile, outcome), replay.value(profile, rival)
    print(f"The mechanism chooses {replay.told(outcome)}, where the objective is {own}.")
    print(f"At {replay.told(rival)} it is {other}.")
    top, bottom = (own, other) if replay.model.cost else (other, own)
    ratio = top / bottom if bottom else float("inf") if top else 1
    replay.confirm(measure, ratio if measure == "ratio" else top - bottom, saved)


def tell_lie(replay: Replay, mechanism: Any, truth: Profile, reports: Any, liars: list[int], saved: str) -> None:
    """The mechanism sees the reports. The liars' costs are those of the true profile."""
    before, after = map(mechanism, reports)
    print(f"Without the lie the outcome is {replay.told(before)}. With it, it is {replay.told(after)}.")
    gains, values = [], "cost" if replay.model.cost else "utility"
    for agent in liars:
        was, now = replay.cost(truth, agent, before), replay.cost(truth, agent, after)
        print(f"Agent {agent}'s true {values} goes from {was} to {now}.")
        gains.append(was - now if replay.model.cost else now - was)
    replay.confirm("gain", min(gains), saved)


def try_lemma(replay: Replay, lemma: Any, profile: Profile, arguments: list[str], saved: str) -> None:
    """A lemma returns (left, right) for left <= right, a slack that must not be negative, or whether it holds."""
    given = {"cost": replay.cost, "value": replay.value, **profile.parameters}
    answer = lemma(profile, **{name: given[name] for name in arguments})
    if isinstance(answer, bool):
        print(f"The lemma returns {answer}.")
        return replay.confirm("number of failures", int(not answer), saved)
    left, right = replay.numbers(answer if isinstance(answer, (tuple, list)) else (0, answer))
    print(f"The lemma says that {left} <= {right}.")
    return replay.confirm("excess", left - right, saved)
