"""What a researcher writes to describe a setting of their own."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.product import as_domain
from adversary._errors import InputError, brief
from adversary._limits import MAX_ATTRIBUTES
from adversary._models.objectives import Objective
from adversary._models.traits import Traits
from adversary._numbers.rationals import to_fraction
from adversary._numbers.reading import NumberLike, read_number

AgentValue: TypeAlias = Callable[[Profile, int, Any], object]  # The outcome is a number, or a tuple of them.
Extension: TypeAlias = Literal["space", "attributes", "outcome", "feasible", "candidates"]

# The words that `--private`, and the columns of a file of agents, use for something else.
_RESERVED = ("location", "group", "alpha", "count", "both", "all")


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A setting: what each agent pays, or enjoys, at an outcome.

    cost, utility: give one, as `f(profile, agent, outcome)`. The outcome is a tuple if there are several facilities.
    parameters:    public numbers to search too, with their ranges: `{"p": (0, 1)}`. Read `profile.parameters["p"]`.
    valid:         `f(profile)` says whether a profile belongs to the model.
    optimum:       `f(profile, objective)` returns an optimal outcome, or None to have it searched for. The objective
                   equals its name, can be called as `objective(profile, values)`, and has `.facilities`.
    groups:        whether agents belong to groups. If not, all are in one, which no text mentions.
    alphas:        whether each group has an α, searched from 0 to its cap. If not, every α is 0.
    space:         where the agents are: a domain from `adversary.domains`. Read `profile.space.distance(a, b)`.
    attributes:    what else each agent has: `{"weight": Interval(1, 3)}`. Read `profile.attributes["weight"][agent]`.
    outcome:       a domain, or a tuple of them. By default it is the space, once for each facility.
    feasible:      `f(profile, outcome)` says whether an outcome is allowed.
    candidates:    `f(profile)` lists the allowed outcomes, where they are finitely many.
    """

    cost: AgentValue | None = None
    utility: AgentValue | None = None
    parameters: Mapping[str, tuple[NumberLike, NumberLike]] = field(default_factory=dict)
    valid: Callable[[Profile], bool] | None = None
    optimum: Callable[[Profile, Objective], object] | None = None
    groups: bool = True
    alphas: bool = False
    space: Domain = UNIT_INTERVAL
    attributes: Mapping[str, Domain] = field(default_factory=dict)
    outcome: Domain | tuple[Domain, ...] | None = None  # `outcome_domain` has it as one domain
    feasible: Callable[[Profile, Any], object] | None = None
    candidates: Callable[[Profile], Iterable[object]] | None = None
    # No argument, so a copy made with `dataclasses.replace` promises nothing.
    traits: Traits = field(default=Traits(), init=False, repr=False)

    def __post_init__(self) -> None:
        if (self.cost is None) == (self.utility is None):
            raise InputError("A Model needs either cost=f or utility=f, with f(profile, agent, outcome).")
        for name in ("cost", "utility", "valid", "optimum", "feasible", "candidates"):
            function = getattr(self, name)
            if function is not None and not callable(function):
                raise InputError(f"A Model's {name} must be a function, not {brief(function)}.")
        if not isinstance(self.groups, bool):
            raise InputError(f"A Model's groups is True or False, not {brief(self.groups)}. --groups says how many.")
        if self.alphas and not self.groups:
            raise InputError("Each α belongs to a group, so a Model with alphas=True cannot have groups=False.")
        if not isinstance(self.parameters, Mapping):
            raise InputError('A Model\'s parameters map names to ranges, as in {"p": (0, 1)}.')
        ranges = {name: _read_range(name, ends) for name, ends in self.parameters.items()}
        object.__setattr__(self, "parameters", ranges)
        space = UNIT_INTERVAL if self.space is None else _for_one_agent(self.space, "A Model's space")
        object.__setattr__(self, "space", UNIT_INTERVAL if space == UNIT_INTERVAL else space)
        object.__setattr__(self, "attributes", _read_attributes(self.attributes, ranges))
        object.__setattr__(self, "outcome", self.outcome_domain)

    @property
    def outcome_domain(self) -> Domain | None:
        return None if self.outcome is None else as_domain(self.outcome, "A Model's outcome")

    @property
    def extensions(self) -> tuple[Extension, ...]:
        """What the model has beyond agents on [0, 1] and facilities that may be anywhere there."""
        given: dict[Extension, object] = {
            "space": self.space != UNIT_INTERVAL,
            "attributes": self.attributes,
            "outcome": self.outcome is not None,
            "feasible": self.feasible is not None,
            "candidates": self.candidates is not None,
        }
        return tuple(name for name, is_given in given.items() if is_given)


def require_supported(model: Model, engine: str, supported: tuple[Extension, ...] = ()) -> None:
    """Refuses a model that has more than the engine knows of, which would otherwise answer for another problem."""
    for name in model.extensions:
        if name not in supported:
            what = {
                "space": f"its space is {model.space}",
                "attributes": f"its agents have attributes ({', '.join(model.attributes)})",
                "outcome": f"its outcome is {model.outcome}",
            }.get(name, f"it restricts the outcomes with {name}=")
            raise InputError(f"{engine} does not support this model: {what}. Use a model without {name}=.")


def with_traits(model: Model, traits: Traits) -> Model:
    """Give a new built-in model its traits, and return it."""
    object.__setattr__(model, "traits", traits)
    return model


def _for_one_agent(given: object, what: str) -> Domain:
    domain = as_domain(given, what)
    if domain.for_agents(1) != domain:
        raise InputError(f"{what} is for each agent already. PerAgent belongs in the outcome.")
    return domain


def _read_attributes(given: object, parameters: Collection[str]) -> dict[str, Domain]:
    if not isinstance(given, Mapping):
        raise InputError('A Model\'s attributes map names to domains, as in {"weight": Interval(1, 3)}.')
    if len(given) > MAX_ATTRIBUTES:
        raise InputError(f"A Model takes at most {MAX_ATTRIBUTES} attributes, not {len(given):,}. Use fewer.")
    for name in given:
        if not isinstance(name, str) or not name.isidentifier():
            raise InputError(f"An attribute cannot be named {brief(name)}. Use letters, digits and _, as in weight_2.")
        if name.lower() in _RESERVED or name in parameters:
            raise InputError(f"An attribute cannot be named {brief(name)}, which has another meaning. Rename it.")
    return {name: _for_one_agent(domain, f"The attribute {name}") for name, domain in given.items()}


def _read_range(name: object, ends: object) -> tuple[Fraction, Fraction]:
    if not isinstance(name, str) or not isinstance(ends, tuple | list) or len(ends) != 2:
        raise InputError(f'The parameter {brief(name)} needs a name and a range, as in {{"p": (0, 1)}}.')
    low, high = (to_fraction(read_number(end, f"The range of {name}")) for end in ends)
    if low > high:
        raise InputError(f"The range of {name} runs from {low} down to {high}. Put the lower end first.")
    return low, high
