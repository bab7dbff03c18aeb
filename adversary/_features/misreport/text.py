"""The result of a search for a lie, in a terminal."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._domains.spaces.element import element_text
from adversary._errors import InputError
from adversary._features.misreport.result import GivenProfile, Lie, Misreport, Response, check_form, lie_to_show
from adversary._features.misreport.story import report_of, story
from adversary._questions.records import Values
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, GridCell, bold
from adversary._results import captions
from adversary._results.tried import could_be_complete, groups_unread, own_start, untried

_LONGEST_LIST = 100  # characters


def show(result: Misreport) -> Iterator[Block]:
    setting = result.question.setting
    where = result.question.where
    scope = f"the profile {where.profile}" if isinstance(where, GivenProfile) else captions.scope(where, setting)
    yield f"{captions.name(result.mechanism)}: {captions.setting(setting)}; {scope}"
    yield f"Rules: {captions.rules(result.question.lies)}."
    yield from own_start(result.effort)
    if result.found:
        yield from _lies(lie_to_show(result), result.largest, setting.values)
    else:
        yield bold(f"No lie found in {terminal_text.count(result.evaluations, 'trial')}.")
        if not result.complete:
            yield "That is no proof of strategyproofness."
    if isinstance(where, GivenProfile):
        yield from _responses(result.responses or (), where.profile, setting.values)
    else:
        yield from untried(result.tried, where)
        if not result.complete and result.effort is not None:
            yield from could_be_complete(result.cases, result.effort.budget, where)
    if result.complete:
        verdict = "none gains more" if result.found else "no lie gains"
        yield f"Complete: every lie in this scope was tried exactly, and {verdict}."
        if not isinstance(where, GivenProfile):
            tried = sum(size.evaluations for size in result.tried)  # without the best responses in a start
            yield from groups_unread(result.cases, tried or result.evaluations)
    elif result.exhaustive:
        yield "Every lie in this scope was tried, but not each was decided exactly."


def _lies(lie: Lie, largest: Lie | None, values: Values) -> Iterator[Block]:
    yield bold(f"A lie gains {terminal_text.number(lie.gain)}.")
    yield from story(lie, values)
    if largest is not None:
        yield ""
        yield bold(f"The most profitable lie found is less simple, and gains {terminal_text.number(largest.gain)}.")
        yield from story(largest, values)
    if key := terminal_text.notation_key([lie.witness, largest.witness if largest else None]):
        yield from ["", *key]


def _responses(responses: Sequence[Response], profile: Profile[Fraction], values: Values) -> Iterator[Block]:
    if not len(responses) == len(profile.locations) == len(profile.groups):
        raise InputError("The result is damaged: it needs one response an agent. Restore it, or run its command again.")
    rows: list[list[GridCell]] = []
    left_out = []
    for agent, (response, report) in enumerate(zip(responses, terminal_text.reports(profile))):
        if response.searched:
            rows.append(
                [str(agent), *map(element_text, report), terminal_text.short(response.cost), *_cells(response.lie)]
            )
        else:
            left_out.append(agent)
    if rows:
        header = ["agent", "location", "group", *profile.attributes, values, "best report", "gain", "outcome"]
        yield ""
        yield Grid(header, rows).without(*terminal_text.idle_columns(profile))
    if left_out:
        listed = terminal_text.agents(left_out)
        if len(listed) > _LONGEST_LIST:
            listed = f"{len(left_out):,} agents, who are not in the table"
        yield ""
        yield f"Not searched: {listed}. Raise --time or --budget to reach them."


def _cells(lie: Lie | None) -> list[GridCell]:
    """An agent's best report, its gain and its outcome."""
    if lie is None:
        return ["no lie found", "", ""]
    check_form(lie)
    report = report_of(lie.after, lie.agents[0])
    gain = terminal_text.short(lie.gain) if lie.limit is None else f"{terminal_text.short(lie.limit)} (limit)"
    return [report, gain, terminal_text.outcome_cell(lie.outcome_after)]
