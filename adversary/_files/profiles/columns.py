"""Which columns give the agents' fields, and what becomes of the others. No column of data is left out in silence."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from adversary._errors import InputError, brief, unknown
from adversary._files.notes import note
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.agents import Agent, agent_of
from adversary._files.profiles.cells import is_blank, is_number
from adversary._files.profiles.headings import Heading
from adversary._files.text import located
from adversary._limits import MAX_AGENTS


class Row(NamedTuple):
    where: str  # in the file, such as "line 4"
    headings: tuple[str, ...]
    cells: Sequence[object]


@dataclass
class UnreadColumn:
    heading: Heading
    cells: list[object] = field(default_factory=list)
    rival: Heading | None = None  # the column that is read, if this one gives the same field
    rival_cells: list[object] = field(default_factory=list)


def read_rows(rows: Iterable[Row], file: object, header: object, fields: AgentFields) -> list[Agent]:
    """An agent for each row. A fault of a whole column is reported at `header`."""
    agents = []
    given: set[str] = set()
    unread: dict[tuple[str, int], UnreadColumn] = {}
    for where, headings, cells in islice(rows, MAX_AGENTS + 1):  # One too many is enough for a refusal.
        chosen = fields.choose_columns(headings)
        given.update(chosen)
        values = {name: cells[index] if index < len(cells) else "" for name, index in chosen.items()}
        agents.append(agent_of(where, values, fields))
        if len(chosen) == len(headings):
            continue
        for index, (text, cell) in enumerate(zip(headings, cells)):
            if index in chosen.values() or is_blank(cell):
                continue
            heading = fields.heading(text)
            key = (text, 0 if text else index)  # Columns without a heading are told apart by their position.
            column = unread.setdefault(key, UnreadColumn(heading))
            column.cells.append(cell)
            if heading.field:
                column.rival = fields.heading(headings[chosen[heading.field]])
                column.rival_cells.append(values[heading.field])
    for column in unread.values():
        with located(header):
            is_data = check_unread(column, given, "column", fields)
        if is_data:
            note_unread(column.heading.text, file, "column", fields)
    return agents


def check_unread(column: UnreadColumn, given: Collection[str], what: str, fields: AgentFields) -> bool:
    """Refuse a column that is likely to change the profile. Return whether it holds data, which calls for a note."""
    heading = column.heading
    has_numbers = any(is_number(cell) or isinstance(cell, list | dict) for cell in column.cells)
    if column.rival:
        if _repeats_rival(column):
            return False
        if has_numbers or heading.is_plain or not column.rival.is_plain:
            both = f"{brief(column.rival.text)} and {brief(heading.text)}"
            raise InputError(f"The {what}s {both} both give the {heading.field}. Keep one.")
        return True
    if heading.is_remark:
        return _check_remarks(column, given, what)
    if has_numbers:
        raise InputError(f"{unknown(what, heading.text, fields.names)} If it is only a note, call it note.")
    missing = [name for name in ("location", "group", "alpha", *fields.attributes) if name not in given]
    if missing and not heading.starts_as_remark:  # It may be a missing one under another name.
        raise InputError(f"{unknown(what, heading.text, missing)} If it is only a note, call it note.")
    return True


def note_unread(heading: str, file: object, what: str, fields: AgentFields) -> None:
    called = f"The {what} {brief(heading)}" if heading else f"A {what} without a name"
    *others, last = fields.names
    note(f"{file}: {called} is not read. Only {', '.join(others)} and {last} are.")


def _repeats_rival(column: UnreadColumn) -> bool:
    """Whether it adds nothing to the column that is read. Groups may have other names in it."""
    ours = list(map(brief, column.cells))
    theirs = list(map(brief, column.rival_cells))
    if column.heading.field == "group" and len(ours) == len(theirs):
        return len(set(zip(ours, theirs))) == len(set(ours)) == len(set(theirs))
    return column.cells == column.rival_cells


def _check_remarks(column: UnreadColumn, given: Collection[str], what: str) -> bool:
    """Ids, names and notes are no data, unless they look like counts, groups or measurements."""
    texts = list(map(brief, column.cells))
    has_repeats = len(set(texts)) < len(texts)
    if not all(map(is_number, column.cells)):
        return has_repeats and "group" not in given
    matches = (re.fullmatch(r"'?([0-9]+)(\.0)?'?", text) for text in texts)
    wholes = [int(match[1]) for match in matches if match]
    first = min(wholes, default=0)
    row_numbers = list(range(first, first + len(texts)))
    if wholes and sorted(wholes) == row_numbers:
        plainly_ids = first <= 1 and wholes == row_numbers
        return column.heading.may_count and not plainly_ids
    if column.heading.may_count and "count" not in given:
        raise InputError(f"The {what} {brief(column.heading.text)} may hold counts or ids. Call it count, or id.")
    return has_repeats or len(wholes) < len(texts) or not column.heading.text
