"""The rows of an adaptive argument's figure: the first profile, and then each case's moves at one value of t."""

from collections.abc import Iterator, Sequence

from adversary._domains.spaces.element import element_text
from adversary._features.lower_bound.adaptive import sentences
from adversary._features.lower_bound.adaptive_steps import Adaptive, AdaptiveStep, by_case
from adversary._features.lower_bound.rows import Row, attributes_text
from adversary._render import terminal_text


def rows_of(argument: Adaptive) -> list[Row]:
    note = "; ".join(filter(None, ["the facility is at t", attributes_text(argument.profile)]))
    first = Row("start", argument.profile, argument.allowed, (), note)
    return [first, *(row for steps in by_case(argument) for row in _case_rows(steps))]


def _case_rows(steps: Sequence[AdaptiveStep]) -> Iterator[Row]:
    case = steps[0].case
    t = steps[0].t
    heading = f"Case {sentences.condition(case, '≤')}"
    if case.low < case.high:
        heading += f", drawn at t = {t}"
    for number, run in enumerate(sentences.moves(steps), 1):
        last = run[-1]
        name = f"{number} ✗" if last is steps[-1] else str(number)
        left = tuple(part.at(t) for part in last.left)
        yield Row(name, last.example, (), left, _note(run), heading if number == 1 else "")


def _note(run: Sequence[AdaptiveStep]) -> str:
    """As in `agents 3, 4 to t`. Agents and groups count from 1."""
    last = run[-1]
    who = terminal_text.agents([step.agent + 1 for step in run])
    if last.changes == "location":
        return f"{who} to {sentences.formula(last.locations[last.agent])}"
    if last.changes == "group":
        return f"{who} to group {last.example.groups[last.agent] + 1}"
    return f"{who} to {last.changes} = {element_text(last.example.attributes[last.changes][last.agent])}"
