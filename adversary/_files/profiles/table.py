"""A profile in CSV: one agent a row, however the table was saved."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from adversary._errors import InputError, brief, unknown
from adversary._files.notes import note
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.agents import Agent
from adversary._files.profiles.brackets import is_open
from adversary._files.profiles.cells import is_number
from adversary._files.profiles.columns import Row, read_rows
from adversary._files.profiles.elements import is_element
from adversary._limits import MAX_AGENTS, MAX_TABLE_LINES

_DELIMITERS = ";\t,| "  # Among equals the first wins, so a lone column may have decimal commas.
_TITLE_LINES = 200  # above the header
_LONGEST_TUPLE = 1_000  # characters, unless it is in quotes
_COMMENT = re.compile(r"#+(\s.*)?|[-=:+]{3,}")  # or a rule. A spreadsheet's #REF! is neither.
_LOCATION = re.compile(r"0|1|0?[.,]\d+|1[.,]0+|\d+/\d+|[\d.,]+%")
_SETTING = re.compile(r"(α|alpha)\w*[\s=:]*[.,]?\d", re.IGNORECASE)
_MAY_BE_NO_AGENT = re.compile(r"#[^!?/]*|((grand )?total|sum|mean|average|median):?", re.IGNORECASE)  # not #REF!


class _Header(NamedTuple):
    line: int
    delimiter: str
    headings: tuple[str, ...]


def read_agents(text: str, file: object, fields: AgentFields) -> list[Agent]:
    if text.count("\n") > MAX_TABLE_LINES:
        raise InputError(f"{file} has more than {MAX_TABLE_LINES:,} lines. Give at most {MAX_AGENTS:,} agents.")
    top = [line[:10_000].strip("\n") for line in islice(io.StringIO(text), _TITLE_LINES)]
    header = _find_header(top, fields)
    wanted = ",".join(["location", "group", "alpha", *fields.attributes])
    if header is None:
        raise InputError(f"{file}, line 1: There is no header. Put {wanted} above the first agent.")
    where = f"{file}, line {header.line}"
    if "location" not in fields.choose_columns(header.headings):
        for heading in map(fields.heading, header.headings):
            if not heading.field and not heading.is_remark:
                raise InputError(f"{where}: {unknown('column', heading.text, ['location'])}")
        raise InputError(f"{where}: There is no location column. The header should be {wanted}.")
    _check_title(top[: header.line - 1], header, file, fields)
    for title in header.headings:
        if "%" in title and fields.heading(title).field:
            note(f"{where}: The % in {brief(title)} is not read. Only a cell that ends in % is a percentage.")
    return read_rows(_noting_odd_rows(_agent_rows(text, header, file, fields), file), file, where, fields)


def _split(line: str, delimiter: str) -> tuple[str, ...]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)


def _find_header(lines: list[str], fields: AgentFields) -> _Header | None:
    """The first row that names the most fields, with the delimiter that makes it so."""
    best = None
    best_score = (0, False, 0)
    for number, line in enumerate(lines, 1):
        if not re.match(r"#\s*(of )?agents\s*[;\t,|]", line, re.IGNORECASE):  # There, # means "number".
            line = line.lstrip("# ")
        delimiters = "," if line.startswith(",") else _DELIMITERS  # pandas gives its first column no heading.
        for delimiter in delimiters:
            if delimiter == " " and not _has_spaces_between_cells(line, lines[number:], fields):
                continue
            cells = _split(line, delimiter)
            headings = list(map(fields.heading, cells))
            named = {heading.field for heading in headings if heading.field}
            plain = {heading.field for heading in headings if heading.is_plain}
            score = (len(named), "location" in named, len(plain))
            if score > best_score:
                best = _Header(number, delimiter, cells)
                best_score = score
    return best


def _has_spaces_between_cells(line: str, below: list[str], fields: AgentFields) -> bool:
    """False for a line with another delimiter, a sentence, and one heading of several words above a lone column."""
    if any(delimiter in line.strip() for delimiter in _DELIMITERS if delimiter != " "):
        return False
    if not all(heading.field or heading.starts_as_remark for heading in map(fields.heading, _split(line, " "))):
        return False
    next_row = next((row for row in below if row.strip() and not _COMMENT.fullmatch(row)), "")
    return not fields.heading(line).field or len(_rejoined(next_row.split(), " ")) > 1


def _check_title(lines: list[str], header: _Header, file: object, fields: AgentFields) -> None:
    """Refuse an agent above the header, and note any other line there that gives a number or a location."""
    column = fields.choose_columns(header.headings)["location"]
    for number, line in enumerate(lines, 1):
        cells = _split(line, header.delimiter)
        is_as_wide = len(cells) == len(header.headings)
        if (is_as_wide and _LOCATION.fullmatch(cells[column])) or (cells and _LOCATION.fullmatch(cells[0])):
            raise InputError(
                f"{file}, line {number}: This row looks like an agent, but the header is at line {header.line}. "
                "Keep one table in the file, with its header above all agents."
            )
        has_data = any(is_number(cell) or is_element(cell, fields.space) for cell in cells)
        if _SETTING.search(line) or (has_data and not line.startswith("#")):
            note(f"{file}, line {number}: {brief(line)} is above the header, so it is not read.")


def _noting_odd_rows(rows: Iterable[Row], file: object) -> Iterator[Row]:
    """The rows, with a note on the first that may be a spreadsheet's total, or an agent that is commented out."""
    odd = None
    has_plain_row = False  # Where every row starts with #, that is how the agents are named.
    for row in rows:
        if _MAY_BE_NO_AGENT.fullmatch(str(row.cells[0])):
            odd = odd or row
        else:
            has_plain_row = True
        yield row
    if odd and has_plain_row:
        note(f"{file}, {odd.where}: The row {brief(odd.cells[0])} is read as an agent. If it is none, delete it.")


def _agent_rows(text: str, header: _Header, file: object, fields: AgentFields) -> Iterator[Row]:
    """The rows below the header, without comments and repeats of the header."""
    has_repeated = False
    for where, cells in _rows(text, header, file):
        if tuple(cells) == header.headings:
            if not has_repeated:
                note(f"{file}, {where}: The header is repeated. The rows above and below it are read as one profile.")
            has_repeated = True
        elif _is_comment(cells, fields):
            continue
        elif _has_extra_cells(cells, header.headings):
            raise InputError(
                f"{file}, {where}: This row has more cells than the header. "
                "With decimal commas, put ; between the cells."
            )
        else:
            yield Row(where, header.headings, cells)


def _is_comment(cells: list[str], fields: AgentFields) -> bool:
    """A row that holds a number or a location is none, even if its id is `# 1` or `---`."""
    if not _COMMENT.fullmatch(cells[0] or "".join(cells)):
        return False
    return not any(is_number(cell) or is_element(cell, fields.space) for cell in cells)


def _has_extra_cells(cells: list[str], headings: tuple[str, ...]) -> bool:
    """A number under an empty heading counts as one, except in the first column, where it numbers the rows."""
    unheaded = (cell for cell, heading in zip(cells[1:], headings[1:]) if not heading)
    return any(cells[len(headings) :]) or any(map(is_number, unheaded))


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """The cells, where a tuple such as `(0, 1)` that was typed without quotes is one again."""
    joined: list[str] = []
    for cell in cells:
        if joined and len(joined[-1]) < _LONGEST_TUPLE and is_open(joined[-1]):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return cells if joined and is_open(joined[-1]) else joined


def _rows(text: str, header: _Header, file: object) -> Iterator[tuple[str, list[str]]]:
    """The rows that are not empty, each with its line. An open quote is refused, as it would swallow later agents."""
    lines = islice(io.StringIO(text), header.line, None)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    where = f"line {header.line + 1}"
    try:
        for row in reader:
            if len(row) > len(header.headings):
                row = _rejoined(row, header.delimiter)
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield where, cells
            where = f"line {header.line + reader.line_num + 1}"
    except csv.Error as error:
        raise InputError(f"{file}, {where}: This row cannot be read ({error}). Check its quotes.") from None
