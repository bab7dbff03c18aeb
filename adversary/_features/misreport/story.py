"""A lie told in words. Proofs, checks and reports tell theirs the same way."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from adversary._domains.lottery import Lottery
from adversary._domains.profile import Profile
from adversary._domains.spaces.element import element_text
from adversary._features.misreport.result import Lie, check_form
from adversary._questions.records import Values
from adversary._render import figure_text, terminal_text
from adversary._render.terminal_text import Notation
from adversary._results.evidence import float_warning


def other_misreporters(lie: Lie) -> list[int]:
    """The agents who are no liars, but misreport both with and without the lie."""
    true = terminal_text.reports(lie.witness)
    reported = terminal_text.reports(lie.before)
    return [agent for agent, (truth, report) in enumerate(zip(true, reported)) if truth != report]


def is_random(lie: Lie) -> bool:
    """Whether either outcome is a lottery, so that costs are expectations."""
    return isinstance(lie.outcome_before, Lottery) or isinstance(lie.outcome_after, Lottery)


def false_claims(lie: Lie, agent: int, notation: Notation) -> str:
    """What an agent reports that is false, for a figure or a paper: `location 1 and group 2`."""
    location = partial(figure_text.point, lie.witness.space, notation=notation)
    number, text = notation
    return terminal_text.false_report(lie.witness, lie.after, agent, number, 1, text=text, location=location)


def liars(lie: Lie) -> str:
    """For a figure, which circles them. A number would differ from the terminal's, which counts from 0."""
    return "the liar" if len(lie.agents) == 1 else "the liars"


def first_liar(lie: Lie) -> str:
    """For a figure: the one whose cost it shows."""
    return "the liar" if len(lie.agents) == 1 else "one liar"


def who_reports_what(lie: Lie) -> str:
    """`agent 0, at 1/2 in group 1, reports location 0`."""
    return _reports(lie.witness, lie.after, lie.agents)


def report_of(profile: Profile[Fraction], agent: int) -> str:
    """`1/2`, or `1/2 in group 1 with weight 3` if there are several groups, and attributes."""
    text = element_text(profile.locations[agent])
    if len(profile.alphas) > 1:
        text += f" in group {profile.groups[agent]}"
    attributes = [f"{name} {element_text(values[agent])}" for name, values in profile.attributes.items()]
    return f"{text} with {figure_text.listed(attributes)}" if attributes else text


def _reports(truth: Profile[Fraction], reported: Profile[Fraction], agents: Sequence[int]) -> str:
    chosen = set(agents)
    is_chosen = [agent in chosen for agent in range(len(truth.groups))]
    rows = zip(is_chosen, terminal_text.reports(truth), terminal_text.reports(reported))
    clauses = []
    for run, (included, _, _) in terminal_text.alike(rows):
        if not included:
            continue
        verb = "reports" if len(run) == 1 else "report"
        report = terminal_text.false_report(truth, reported, run[0])
        clauses.append(f"{terminal_text.agents(run)}, at {report_of(truth, run[0])}, {verb} {report}")
    return "; ".join(clauses)


def story(lie: Lie, values: Values) -> Iterator[str]:
    """The lie, sentence by sentence."""
    check_form(lie)
    yield f"The true profile is {lie.witness}."
    others = other_misreporters(lie)
    if others:
        yield f"Either way, {_reports(lie.witness, lie.before, others)}."
    yield f"Without the lie the outcome is {terminal_text.outcome(lie.outcome_before)}."
    yield f"If {who_reports_what(lie)}, it moves to {terminal_text.outcome(lie.outcome_after)}."
    noun = f"expected {values}" if is_random(lie) else values
    change = "falls" if values == "cost" else "rises"
    for run, (was, now) in terminal_text.alike(zip(lie.costs_before, lie.costs_after)):
        who = terminal_text.agents([lie.agents[k] for k in run])
        yield f"The true {noun} of {who} {change} from {terminal_text.short(was)} to {terminal_text.short(now)}."
    if lie.limit is not None:
        yield f"Lies like this approach a gain of {terminal_text.number(lie.limit)}."
    yield from float_warning(lie)
