"""A lie as a paragraph of mathematics, and as TikZ."""

from adversary._render import figure_text, latex_text, terminal_text, tex, tikz
from adversary._render.terminal_text import Data

_CAPTION = 14  # points for the line of text above a profile


def text(result: Data) -> str:
    name, question = latex_text.name(result), result["question"]
    if not result["found"]:
        return latex_text.paragraph([f"{_nothing(result)}. This is no proof that it is strategyproof."])
    liars, values = result["agents"], question["values"]
    others = _reports(result | {"after": result["before"]}, figure_text.bluffers(result))
    random = dict in (type(result["outcome_before"]), type(result["outcome_after"]))
    changes = [
        f"the true {'expected ' * random}{values} of {_agents([liars[k] for k in run])} "
        f"{'falls' if values == 'cost' else 'rises'} from {latex_text.math(was)} to {latex_text.math(now)}"
        for run, (was, now) in terminal_text.alike(result["costs_before"], result["costs_after"])
    ]
    rules = [{"both": "locations and groups"}.get(question["private"], question["private"] + "s") + " are private"]
    rules += ["the others may report anything"] * bool(others)
    rules += ["a report may take a group past its cap"] * question["overfill"]
    return latex_text.paragraph(
        [
            latex_text.introduce(result["witness"], question),
            f"Suppose throughout that {others}." if others else "",
            f"If {_agents(liars) if others else 'everyone'} {'are' if others and len(liars) > 1 else 'is'} truthful,",
            f"{name} places {latex_text.facility(question)} {latex_text.outcome(result['outcome_before'])}.",
            f"If instead {_reports(result, liars)},",
            f"it places {latex_text.facility(question)} {latex_text.outcome(result['outcome_after'])},",
            f"and {figure_text.listed(changes)}.",
            f"Hence {name} is not {'group-' * (len(liars) > 1)}strategyproof when {figure_text.listed(rules)}.",
            latex_text.caveat(result),
        ]
    )


def _nothing(result: Data) -> str:
    return f"No profitable lie against {latex_text.name(result)} was found in {terminal_text.count(result['evaluations'], 'trial')}"


def _agents(which: list[int]) -> str:
    return tex.escape(figure_text.agents(which))


def _reports(lie: Data, agents: list[int]) -> str:
    runs = terminal_text.alike([figure_text.report(lie, agent, latex_text.math) for agent in agents])
    return "; ".join(
        f"{_agents([agents[k] for k in run])} report{'s' * (len(run) == 1)} {said}" for run, (said,) in runs
    )


def picture(result: Data) -> str:
    if not result["found"]:
        return tikz.picture((), [tikz.note(0, [f"{_nothing(result)}."])])
    liars, before, after = result["agents"], result["outcome_before"], result["outcome_after"]
    rows = [("True profile", result["witness"], [(before, "other")])]
    if figure_text.bluffers(result):
        rows = [
            ("True profile", result["witness"], []),
            ("Reported without the lie", result["before"], [(before, "other")]),
        ]
    rows.append(("Reported with the lie", result["after"], [(before, "other"), (after, "chosen")]))
    lines, top = [], 0
    for caption, profile, outcomes in rows:
        drawn, base = tikz.line(profile, top - _CAPTION, outcomes, liars)
        lines += [tikz.note(top, [caption]), *drawn]
        top = base - 24
    if isinstance(before, str) and isinstance(after, str):
        start, end = (f"({tikz.at(y)},{base - 4})" for y in (before, after))
        lines.append(rf"\draw[->, thick, shorten <=5pt, shorten >=4pt] {start} -- {end};")
    groups = {*result["witness"]["groups"], *result["after"]["groups"]}
    was, now = (tikz.math(result[side][0]) for side in ("costs_before", "costs_after"))
    outcomes_told = [f"{tikz.triangle(look)}{figure_text.outcome(y, tikz.math)}" for y, look in rows[-1][2]]
    notes = [
        tikz.group_key(result["witness"], groups),
        f"{latex_text.name(result)}: {', then '.join(outcomes_told)}",
        f"True {result['question']['values']} of agent {liars[0] + 1} (circled): {was}, then {now}",
    ]
    return tikz.picture(groups, [*lines, tikz.note(top, notes)], liars=True)
