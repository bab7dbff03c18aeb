"""A profile with each agent's cost at the mechanism's outcome and at the optimum."""

from adversary._features.evaluate.result import Evaluation
from adversary._features.evaluate.text import name_of_best
from adversary._render import tabular
from adversary._render.outcome_parts import Shown
from adversary._render.tabular import Table


def tables(result: Evaluation) -> list[Table]:
    profile = result.profile
    rows = []
    for agent, (x, group) in enumerate(zip(profile.locations, profile.groups)):
        attributes = [values[agent] for values in profile.attributes.values()]
        who: list[Shown] = [agent + 1, x, group + 1, profile.alphas[group], *attributes]
        costs = (result.costs[agent], result.optimal_costs[agent])
        rows.append([*map(tabular.element, who), *map(tabular.exact, costs)])
    values = result.question.values
    cost_columns = [f"{values} at mechanism", f"{values} at {name_of_best(result)}"]
    header = ["agent", "location", "group", "alpha", *profile.attributes, *cost_columns]
    return [Table(header, rows, data_only=() if any(profile.alphas) else ["alpha"])]
