"""A lie as a paragraph of mathematics, and as TikZ."""

from collections.abc import Sequence
from fractions import Fraction

from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._features.misreport.picture import picture_of
from adversary._features.misreport.result import Lie, Misreport, lie_to_show
from adversary._features.misreport.story import false_claims, first_liar, is_random, other_misreporters
from adversary._questions.lies import Lies, in_words
from adversary._questions.records import ModelRecord, Values
from adversary._render import figure_text, latex_text, terminal_text, tex, tikz
from adversary._render.scenes.as_tikz import as_tikz
from adversary._render.scenes.compose import needs_scene
from adversary._results import captions
from adversary._results.evidence import float_caveat

_CAPTION = 14  # points for the line of text above a profile
_PRIVATE = {"location": "locations", "group": "groups", "both": "locations and groups"}


def paragraph(result: Misreport) -> str:
    if not result.found:
        return latex_text.paragraph([_none_found(result), _caveat(result)])
    question = result.question
    return latex_text.paragraph(sentences(lie_to_show(result), question.setting, question.lies, _name(result)))


def sentences(lie: Lie, setting: ModelRecord, lies: Lies, name: str) -> list[str]:
    """The profile, the lie and what follows from it. `name` is the mechanism's, in LaTeX."""
    others = other_misreporters(lie)
    is_coalition = len(lie.agents) > 1
    truthful = "everyone is"
    if others:
        truthful = f"{_agents(lie.agents)} {'are' if is_coalition else 'is'}"
    strategyproof = "group-strategyproof" if is_coalition else "strategyproof"
    return [
        latex_text.introduce(lie.witness, setting),
        f"Suppose throughout that {_reports(lie, others)}." if others else "",
        f"If {truthful} truthful, {name} {latex_text.decision(lie.outcome_before, setting)}.",
        f"If instead {_reports(lie, lie.agents)}, it {latex_text.decision(lie.outcome_after, setting)},",
        f"and {_changes(lie, setting.values)}.",
        f"Hence {name} is not {strategyproof} when {rules(lies, others_misreport=bool(others))}.",
        float_caveat(lie),
    ]


def _name(result: Misreport) -> str:
    return tex.escape(captions.title(result.mechanism))


def _none_found(result: Misreport) -> str:
    return f"No profitable lie against {_name(result)} was found in {terminal_text.count(result.evaluations, 'trial')}."


def _caveat(result: Misreport) -> str:
    if result.complete:
        return "These are all the lies in the scope that was searched, and each was tried exactly."
    return "This is no proof that it is strategyproof."


def _agents(which: Sequence[int]) -> str:
    return tex.escape(figure_text.agents(which))


def _reports(lie: Lie, agents: Sequence[int]) -> str:
    """What these agents report in the lie."""
    clauses = []
    for run, claims in terminal_text.alike(false_claims(lie, agent, latex_text.NOTATION) for agent in agents):
        verb = "reports" if len(run) == 1 else "report"
        clauses.append(f"{_agents([agents[k] for k in run])} {verb} {claims}")
    return "; ".join(clauses)


def _changes(lie: Lie, values: Values) -> str:
    """How the liars' true costs or utilities change."""
    noun = f"expected {values}" if is_random(lie) else values
    verb = "falls" if values == "cost" else "rises"
    clauses = []
    for run, (was, now) in terminal_text.alike(zip(lie.costs_before, lie.costs_after)):
        who = _agents([lie.agents[k] for k in run])
        clauses.append(f"the true {noun} of {who} {verb} from {latex_text.amount(was)} to {latex_text.amount(now)}")
    return figure_text.listed(clauses)


def rules(lies: Lies, others_misreport: bool) -> str:
    """What may be lied about, as a clause."""
    hidden = _PRIVATE.get(lies.private) or f"the agents' reports of {tex.escape(in_words(lies.private))}"
    clauses = [f"{hidden} are private"]
    if others_misreport:
        clauses.append("the others may report anything")
    if lies.overfill:
        clauses.append("a report may take a group past its cap")
    return figure_text.listed(clauses)


def picture(result: Misreport) -> str:
    if not result.found:
        return tikz.picture((), [tikz.note(0, [_none_found(result)])])
    lie = lie_to_show(result)
    setting = result.question.setting
    if needs_scene(setting):
        was, now = figure_text.number(lie.costs_before[0]), figure_text.number(lie.costs_after[0])
        costs = f"true {setting.values} of {first_liar(lie)}: {was}, then {now}"
        return as_tikz(picture_of(result, [f"{captions.title(result.mechanism)}; {costs}."]))
    before: tuple[PublicOutcome, tikz.Triangle] = (lie.outcome_before, "other")
    after: tuple[PublicOutcome, tikz.Triangle] = (lie.outcome_after, "chosen")
    rows: list[tuple[str, Profile[Fraction], list[tuple[PublicOutcome, tikz.Triangle]]]]
    if other_misreporters(lie):
        rows = [("True profile", lie.witness, []), ("Reported without the lie", lie.before, [before])]
    else:
        rows = [("True profile", lie.witness, [before])]
    rows.append(("Reported with the lie", lie.after, [before, after]))

    lines = []
    top = 0
    for caption, profile, outcomes in rows:
        drawn, base = tikz.line(profile, top - _CAPTION, outcomes, lie.agents)
        lines += [tikz.note(top, [caption]), *drawn]
        top = base - 24
    if isinstance(lie.outcome_before, Fraction) and isinstance(lie.outcome_after, Fraction):
        start, end = (f"({tikz.at(y)},{base - 4})" for y in (lie.outcome_before, lie.outcome_after))
        lines.append(rf"\draw[->, thick, shorten <=5pt, shorten >=4pt] {start} -- {end};")

    groups = {*lie.witness.groups, *lie.after.groups}
    places = [f"{tikz.triangle(look)}{figure_text.outcome(outcome, tikz.math)}" for outcome, look in (before, after)]
    costs = f"{tikz.math(lie.costs_before[0])}, then {tikz.math(lie.costs_after[0])}"
    notes = [
        tikz.group_key(lie.witness, groups),
        f"{_name(result)}: {', then '.join(places)}",
        f"True {result.question.setting.values} of {first_liar(lie)} (circled): {costs}",
    ]
    return tikz.picture(groups, [*lines, tikz.note(top, notes)], liars=True)
