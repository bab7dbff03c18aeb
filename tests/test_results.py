"""docs/results.md says what the catalogue claims, and no more than the saved run of `report --lower-bounds` shows."""

import json
import re
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

import adversary
from adversary._features.lower_bound.result import best_bound
from adversary._paper.table import rows
from adversary._paper.table.contenders import best_claim, published_entry
from adversary._paper.table.result import proof_of_upper_bound
from mechanisms import random_squares, squares
from mechanisms._published import CELLS

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/results.md").read_text(encoding="utf-8")
SHOWN = [[text.strip(" `") for text in line.split("|")[1:-1]] for line in PAGE.splitlines() if line.startswith("| ")]
ENTRIES = [row for row in SHOWN if row[0].startswith(("social,", "max,"))]
COMMANDS = re.findall(r"^adversary (.+)", PAGE.replace('"', ""), re.MULTILINE)


@cache
def saved_report():
    return adversary.load(ROOT / "figures/results/whole-table.json")


def as_typed(bound):
    return re.sub(r"√(\d+)", r"sqrt(\1)", bound)


@pytest.mark.parametrize("index", range(len(CELLS)))
def test_each_row_agrees_with_the_catalogue_and_the_saved_run(index):
    table = saved_report().whole_table
    cell, entry = CELLS[index], (*table.cells, *table.randomized_cells)[index]
    name, *paper, lower, upper, mechanism, proved_for, beyond = ENTRIES[index]
    claim = best_claim(cell)
    assert name == f"{cell.objective}, {rows.private(entry)}"
    assert (mechanism, as_typed(upper)) == (claim.mechanism, claim.expression)
    assert (entry.search.mechanism.name, entry.upper) == (claim.mechanism, claim.expression)
    assert 0 <= best_bound(entry.lower) - Fraction(lower) < Fraction(1, 1000)
    assert proved_for == rows.proved_for(entry)
    assert beyond.startswith("written") == entry.written_upper
    assert (as_typed(beyond) == f"written: exactly {entry.upper}") == (cell.written_lower is not None)
    assert cell.written_lower in (None, claim.expression)
    if not cell.randomized:
        published = published_entry(cell)
        too_high = " (too high)" * bool(published.contradicted_by)
        bounds = f"{rows.short(published.published_lower)}{too_high}, {rows.short(published.published_upper)}"
        assert paper == [bounds.replace("≈", "")]


@pytest.mark.parametrize(("cell", "row"), list(zip(CELLS, ENTRIES, strict=True)))
def test_each_row_has_its_commands(cell, row):
    *_, lower, upper, mechanism, proved_for, _ = row
    objective = " --objective max" * (cell.objective == "max")
    private = f" --private {cell.private}" * (cell.private != "both")
    sizes = " --agents any" * (proved_for == "every n")
    assert f"prove {mechanism}{objective} --at-most {as_typed(upper)}{sizes}" in COMMANDS
    assert f"prove {mechanism} --strategyproof {cell.private}{sizes}" in COMMANDS
    options = f"{' --randomized' * cell.randomized}{objective}{private} --agents {cell.agents}"
    assert lower == "1" or f"lower-bound{options}{' --at-agent' * cell.at_agent}" in COMMANDS


def test_the_reports_tables_fit_80_columns():
    lines = str(saved_report()).splitlines()
    widths = [len(line) for line in lines if line.startswith("─")]
    assert len(widths) == 5 and max(widths) <= 80


def test_the_witnesses_of_the_open_directions_replay():
    shown = [ratio for row in SHOWN if row[0].startswith(("congested", "cross", "multi")) for ratio in row[1:]]
    _, *witnesses = (ROOT / "tests/cases/open_directions.txt").read_text(encoding="utf-8").splitlines()
    for ratio, line in zip(shown, witnesses, strict=True):
        model, objective, mechanism, profile = line.split(maxsplit=3)
        excess = Fraction(ratio) - adversary.evaluate(mechanism, profile, objective=objective, model=model).ratio
        assert abs(excess) <= 5e-5 if "." in ratio else 0 <= excess <= 1e-9


@pytest.mark.parametrize("mechanism", [squares, random_squares])
@pytest.mark.parametrize(("left", "right"), [(2, 2), (2, 5), (7, 3), (20, 21)])
def test_the_written_ratio_of_one_gap_is_attained(mechanism, left, right):
    profile = f"0 ×{left} | 1 ×{right} with α = 1/{right - 1}"
    p = Fraction(left, left + right)
    assert adversary.evaluate(mechanism, profile).ratio == 1 + p * (1 - p) / (p**2 + (1 - p) ** 2)


def test_a_stored_table_replays_but_for_what_is_doctored():
    sample = ROOT / "tests/samples/report-whole-table-1.json"
    saved = json.loads(sample.read_text(encoding="utf-8"))["whole_table"]
    saved["cells"][1]["lower"] = saved["cells"][4]["lower"]
    saved["cells"][0] |= {"for_every_n": True, "written_upper": True, "written_lower": "2"}
    saved["randomized_cells"][4]["lower"] = saved["cells"][5]["lower"]
    faulty = {problem.split()[0] for problem in adversary.verify(saved).problems}
    assert faulty == {
        "cells[1].lower.objective",
        "cells[1].lower.private",
        "cells[0].for_every_n",
        "cells[0].written_upper",
        "cells[0].written_lower",
        "randomized_cells[4].lower.randomized",
    }


def test_the_ratio_proof_is_about_the_ratio_reached_and_the_upper_proof_about_the_bound():
    sample = adversary.load(ROOT / "tests/samples/report-upper-proof-1.json")
    for table in (sample.whole_table, saved_report().whole_table):
        for entry in (*table.cells, *table.randomized_cells):
            assert Fraction(entry.ratio_proof.question.claim.at_most) == (entry.search.limit or entry.search.ratio)
            assert proof_of_upper_bound(entry).question.claim.at_most == entry.upper


def test_a_lie_that_the_search_missed_is_not_held_against_the_paper():
    report = adversary.load(ROOT / "tests/samples/report-whole-table-1.json")  # a short search, with one group
    assert "It missed 5 published lies, which refutes nothing." in str(report)
    assert "It missed" not in str(saved_report())
