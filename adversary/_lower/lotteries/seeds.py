"""The profiles from which a set is grown: a random one, or the user's own."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from random import Random

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Domain, Encoded
from adversary._lower.families import random_profile
from adversary._lower.lotteries.certificate import MAX_AGENTS_REORDERED, is_known_anonymous, may_ignore_order
from adversary._lower.lotteries.constraints import System
from adversary._lower.lotteries.family import GROUP, LOCATION, Family, Reports, Shared, shared_by
from adversary._lower.lotteries.outcomes import has_too_many_choices
from adversary._lower.lotteries.program import Solution
from adversary._lower.lotteries.task import LotteryTask
from adversary._numbers.types import Rational

_STEPS = 2, 2, 3, 4, 4, 6, 6, 8, 12, 12, 16, 20, 24, 36, 60  # of the grids that values are drawn from
_GRID_SHARE = 0.1  # of the seeds that are a whole grid
_GRID_STEPS = 4, 6, 8, 12


def random_steps(rng: Random) -> int:
    return rng.choice(_STEPS)


def random_value(domain: Domain, steps: int, rng: Random) -> Encoded:
    """A value of the domain, on a grid."""
    choices = tuple(map(rng.randrange, domain.options))
    return choices, tuple(mpq(rng.randint(0, steps), steps) for _ in range(domain.dimension))


def random_seed(task: LotteryTask) -> tuple[Family, list[Reports]]:
    """A family, and one profile of it with a few clusters of agents, or a small grid around that."""
    problem = task.problem
    rng = task.rng
    while True:
        task.spend()
        base = random_profile(problem, rng, small=True)
        if has_too_many_choices(problem.setting, len(base.groups)) or not _is_worth_its_size(task, base):
            continue
        family = Family(problem, shared_by(base), anonymous=False)
        clusters = list(zip(base.locations, base.groups))
        steps = random_steps(rng)
        drawn = {cluster: [random_value(domain, steps, rng) for domain in family.domains] for cluster in clusters}
        for (location, group), report in drawn.items():
            report[GROUP] = (group,), ()
            if "space" not in problem.setting.model.extensions:
                report[LOCATION] = (), (location,)
        reports = tuple(tuple(map(family.canonical, range(len(drawn[c])), drawn[c])) for c in clusters)
        if task.usable(family, [reports]):
            family, profiles = _with_symmetry(task, family, [reports])
            if rng.random() < _GRID_SHARE:
                profiles += task.usable(family, _grid_around(family, reports, rng))
            return family, list(dict.fromkeys(profiles))


def with_another_agent(task: LotteryTask, solution: Solution) -> tuple[Family, list[Reports]]:
    """The needed profiles with one more agent, who is like one of the others, and at times with other alphas."""
    rng = task.rng
    old = solution.system.family
    agents, alphas, _ = old.shared
    if agents + 1 not in task.problem.scope.agents or has_too_many_choices(task.problem.setting, agents + 1):
        return random_seed(task)
    if rng.random() < 0.3:  # The largest group may now have one more member.
        alphas = tuple(alpha / (1 + alpha) for alpha in alphas)
    family = Family(task.problem, old.shared._replace(agents=agents + 1, alphas=alphas), anonymous=False)
    newcomer = rng.choice(rng.choice(solution.needed))
    profiles = task.usable(family, [(*reports, newcomer) for reports in solution.needed])
    return _with_symmetry(task, family, profiles) if profiles else random_seed(task)


def _grid_around(family: Family, reports: Reports, rng: Random) -> list[Reports]:
    """The profiles in which two of the agents take every location of a grid, if locations are private numbers."""
    if LOCATION not in family.hidden or not family.domains[LOCATION].is_number:
        return []
    steps = rng.choice(_GRID_STEPS if family.anonymous else _GRID_STEPS[:2])
    locations = [family.canonical(LOCATION, ((), (mpq(k, steps),))) for k in range(steps + 1)]
    movers = rng.sample(range(len(reports)), min(len(reports), 2))
    if len({reports[agent][GROUP:] for agent in movers}) > 1:  # No two of the profiles would count as one.
        locations = locations[::2]
    options = [[(x, *own[GROUP:]) for x in locations] if k in movers else [own] for k, own in enumerate(reports)]
    return list(map(family.in_order, product(*options)))


def _is_worth_its_size(task: LotteryTask, base: Profile[Rational]) -> bool:
    """Each further group multiplies the profiles, so such seeds are drawn less often."""
    problem = task.problem
    groups = len(base.alphas)
    least = problem.scope.groups[0]
    if problem.hides_group and groups == 1 and 2 in problem.scope.groups:
        return task.rng.random() < 0.2
    enough = max(least, 2) if problem.setting.model.alphas else least
    return task.rng.random() < 0.3 ** (groups - enough)


def own_seeds(task: LotteryTask) -> Iterator[tuple[Family, list[Reports]]]:
    """The user's profiles, by family. The largest comes first."""
    families: dict[Shared, list[Profile[Rational]]] = defaultdict(list)
    for profile in task.problem.starts:
        families[shared_by(profile)].append(profile)
    for shared, profiles in sorted(families.items(), key=lambda item: -len(item[1])):
        family = Family(task.problem, shared, anonymous=False)
        if has_too_many_choices(task.problem.setting, shared.agents):
            continue
        if usable := task.usable(family, map(family.reports, profiles)):
            yield _with_symmetry(task, family, usable)


def _with_symmetry(task: LotteryTask, family: Family, profiles: list[Reports]) -> tuple[Family, list[Reports]]:
    """The profiles in an anonymous family, if the model is anonymous or seems so. A certificate checks it again."""
    if not is_known_anonymous(task.problem.setting):
        if family.shared.agents > MAX_AGENTS_REORDERED:
            return family, profiles
        work = family.work
        seems_anonymous = may_ignore_order(System(family, profiles[:1]))
        task.spend(family.work - work)
        if not seems_anonymous:
            return family, profiles
    anonymous = Family(task.problem, family.shared, anonymous=True)
    return anonymous, task.usable(anonymous, map(anonymous.in_order, profiles))
