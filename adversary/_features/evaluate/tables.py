"""A profile with each agent's cost at the mechanism's outcome and at the optimum."""

from adversary._features.evaluate.result import Evaluation
from adversary._features.evaluate.text import name_of_best
from adversary._render import tabular
from adversary._render.tabular import Table


def tables(result: Evaluation) -> list[Table]:
    profile = result.profile
    rows = []
    for agent, (x, group) in enumerate(zip(profile.locations, profile.groups)):
        numbers = (agent + 1, x, group + 1, profile.alphas[group], result.costs[agent], result.optimal_costs[agent])
        rows.append([tabular.exact(number) for number in numbers])
    values = result.question.values
    header = ["agent", "location", "group", "alpha", f"{values} at mechanism", f"{values} at {name_of_best(result)}"]
    return [Table(header, rows)]
