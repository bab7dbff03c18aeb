"""Profiles that lies can link: they share their number of agents, their alphas and their parameters."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias, cast

from adversary._domains.profile import Profile
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain, Encoded
from adversary._lower.lotteries.costs import Costs, costs_of
from adversary._lower.problem import BoundProblem
from adversary._numbers.types import ZERO, Rational
from adversary._questions.lies import names_in

Report: TypeAlias = tuple[Encoded, ...]  # an agent's location, group and attributes, as their domains encode them
Reports: TypeAlias = tuple[Report, ...]  # of every agent: a profile, within its family
Links: TypeAlias = dict[Hashable, list[tuple[int, int]]]  # for what a lie leaves unchanged, the (profile, agent) pairs

LOCATION = 0  # the number of each field of a report; the attributes follow
GROUP = 1
_MAX_REMEMBERED = 1_500  # profiles
_VALIDITY_WORK = 5  # Asking a model whether a profile is valid takes as long as this many costs.


class Shared(NamedTuple):
    """What the profiles of a family have in common."""

    agents: int
    alphas: tuple[Rational, ...]
    parameters: tuple[tuple[str, Rational], ...]


def shared_by(profile: Profile[Rational]) -> Shared:
    return Shared(len(profile.groups), profile.alphas, tuple(sorted(profile.parameters.items())))


class Family:
    """If it is anonymous, profiles that differ only in the order of their agents count as one."""

    def __init__(self, problem: BoundProblem, shared: Shared, anonymous: bool, is_checked: bool = False) -> None:
        model = problem.setting.model
        self.problem = problem
        self.shared = shared
        self.anonymous = anonymous
        self.domains: list[Domain] = [model.space, Choice(*range(len(shared.alphas))), *model.attributes.values()]
        names = ["location", "group", *model.attributes]
        self.hidden = [field for field, name in enumerate(names) if name in names_in(problem.private)]
        self.has_endless_lies = any(self.domains[field].dimension for field in self.hidden)
        self.work = 0  # of all the costs that were set up
        self._public = [field for field in range(len(names)) if field not in self.hidden]
        self._is_checked = is_checked
        self._costs: dict[Reports, Costs | None] = {}

    def reports(self, profile: Profile[Rational]) -> Reports:
        """The agents' reports, in the profile's own order."""
        attributes = [profile.attributes[name] for name in self.problem.setting.model.attributes]
        columns = [profile.locations, profile.groups, *attributes]
        return tuple(zip(*(map(domain.encode, column) for domain, column in zip(self.domains, columns))))

    def profile(self, reports: Reports) -> Profile[Rational]:
        model = self.problem.setting.model
        fields = range(len(self.domains))
        locations, _, *attributes = ([self._decoded(field, report[field]) for report in reports] for field in fields)
        groups = [report[GROUP][0][0] for report in reports]
        named = dict(zip(model.attributes, attributes))
        return Profile(locations, groups, self.shared.alphas, dict(self.shared.parameters), named, model.space)

    def in_order(self, reports: Iterable[Report]) -> Reports:
        """The one form in which the search keeps a profile."""
        return tuple(sorted(reports) if self.anonymous else reports)

    def canonical(self, field: int, value: Encoded) -> Encoded:
        """One name for a value that has several, such as a vertex of a graph."""
        return self.domains[field].encode(self._decoded(field, value))

    def _decoded(self, field: int, value: Encoded) -> Rational:
        """To the type checker, a profile holds only numbers."""
        return cast(Rational, self.domains[field].decode(*value, ZERO))

    def costs(self, reports: Reports) -> Costs | None:
        """A profile's costs. None if it is not valid, lies outside the scope, or has no outcome of finite cost."""
        if reports not in self._costs:
            if len(self._costs) >= _MAX_REMEMBERED:
                self._costs.clear()
            profile = self.profile(reports)
            costs = costs_of(self.problem, profile, self._is_checked) if self.problem.admits(profile) else None
            self.work += _VALIDITY_WORK * (self.problem.setting.model.valid is not None)
            self.work += 1 if costs is None else costs.work
            self._costs[reports] = costs if costs is not None and costs.outcomes else None
        return self._costs[reports]

    def link_key(self, reports: Reports, agent: int) -> Hashable:
        """All of a profile that no lie of this agent changes."""
        others = reports[:agent] + reports[agent + 1 :]
        public = tuple([reports[agent][field] for field in self._public])
        return (tuple(sorted(others)), public) if self.anonymous else (others, public, agent)

    def distinct_agents(self, reports: Reports) -> Iterator[int]:
        """In an anonymous family, the first of the agents with one report stands for them all."""
        for agent, report in enumerate(reports):
            if not self.anonymous or report not in reports[:agent]:
                yield agent

    def links(self, profiles: Sequence[Reports]) -> Links:
        """The profiles under one key are linked: in each, the agent can lie to any other."""
        links: Links = defaultdict(list)
        for number, reports in enumerate(profiles):
            for agent in self.distinct_agents(reports):
                links[self.link_key(reports, agent)].append((number, agent))
        return links
