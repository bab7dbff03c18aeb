"""What a researcher writes to describe a setting of their own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from adversary._domains.profile import Profile
from adversary._errors import InputError, brief
from adversary._models.objectives import Objective
from adversary._models.traits import Traits
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import NumberLike, read_number

AgentValue: TypeAlias = Callable[[Profile, int, Any], object]  # The outcome is a number, or a tuple of them.


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A setting: what each agent pays, or enjoys, at an outcome.

    cost, utility: give one, as `f(profile, agent, outcome)`. The outcome is a tuple if there are several facilities.
    parameters:    public numbers to search too, with their ranges: `{"p": (0, 1)}`. Read `profile.parameters["p"]`.
    valid:         `f(profile)` says whether a profile belongs to the model.
    optimum:       `f(profile, objective)` returns an optimal outcome, or None to have it searched for. The objective
                   equals its name, can be called as `objective(profile, values)`, and has `.facilities`.
    alphas:        whether each group has an α, searched from 0 to its cap. If not, every α is 0.
    """

    cost: AgentValue | None = None
    utility: AgentValue | None = None
    parameters: Mapping[str, tuple[NumberLike, NumberLike]] = field(default_factory=dict)
    valid: Callable[[Profile], bool] | None = None
    optimum: Callable[[Profile, Objective], object] | None = None
    alphas: bool = False
    # No argument, so a copy made with `dataclasses.replace` promises nothing.
    traits: Traits = field(default=Traits(), init=False, repr=False)

    def __post_init__(self) -> None:
        if (self.cost is None) == (self.utility is None):
            raise InputError("A Model needs either cost=f or utility=f, with f(profile, agent, outcome).")
        for name in ("cost", "utility", "valid", "optimum"):
            function = getattr(self, name)
            if function is not None and not callable(function):
                raise InputError(f"A Model's {name} must be a function, not {brief(function)}.")
        if not isinstance(self.parameters, Mapping):
            raise InputError('A Model\'s parameters map names to ranges, as in {"p": (0, 1)}.')
        ranges = {name: _read_range(name, ends) for name, ends in self.parameters.items()}
        object.__setattr__(self, "parameters", ranges)


def with_traits(model: Model, traits: Traits) -> Model:
    """Give a new built-in model its traits, and return it."""
    object.__setattr__(model, "traits", traits)
    return model


def _read_range(name: object, ends: object) -> tuple[Fraction, Fraction]:
    if not isinstance(name, str) or not isinstance(ends, tuple | list) or len(ends) != 2:
        raise InputError(f'The parameter {brief(name)} needs a name and a range, as in {{"p": (0, 1)}}.')
    low, high = (to_fraction(read_number(end, f"The range of {name}")) for end in ends)
    if low > high:
        raise InputError(f"The range of {name} runs from {low} down to {high}. Put the lower end first.")
    return low, high
