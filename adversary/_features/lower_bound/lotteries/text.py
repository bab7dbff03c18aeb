"""A bound for lotteries in a terminal: its certificate as two tables, and the best lotteries as a third."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

from adversary._domains.outcome import Place
from adversary._domains.spaces.element import element_text
from adversary._features.lower_bound.lotteries import sentences
from adversary._features.lower_bound.result import LowerBound
from adversary._features.lower_bound.text import heading, shared_numbers, which_size
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._render.terminal_text import short

_NOTATION = sentences.Notation(short, element_text, first=0)


def show(result: LowerBound) -> Iterator[Block]:
    yield heading(result.question)
    effort = f"{terminal_text.count(result.evaluations, 'evaluation')} with seed {result.effort.seed}"
    if result.bound <= 1:
        yield bold(f"No lower bound above 1 was found for lotteries in {effort}.")
        yield "That does not show that an optimal lottery is strategyproof in expectation."
        yield "A larger --budget may find a bound."
        return
    yield bold(f"No {sentences.claim(result, terminal_text.number)}.")
    yield from which_size(result)
    yield ""
    opening = ["Suppose that one has the ratio r on each of these profiles.", sentences.about_order(result)]
    yield " ".join(filter(None, [*opening, shared_numbers(result.profiles[0])]))
    yield ""
    yield _profiles(result)
    yield ""
    yield "None of these lies gains in expectation:"
    yield ""
    yield _lies(result)
    yield ""
    yield _sum(result)
    if result.lotteries is not None:
        yield ""
        yield "As a hint for design, these lotteries are the best on those profiles, where no lie between them gains:"
        yield ""
        rows = [[f"P{number}", sentences.lottery(draws, _NOTATION)] for number, draws in enumerate(result.lotteries)]
        yield Grid(["profile", "outcome"], rows)
    yield ""
    caveat = "" if result.bound == math.inf else "; other profiles may give a higher one"
    yield f"The sum is checked in fractions. The bound was found in {effort}{caveat}."


def _listed(values: Iterable[Place[Fraction]]) -> str:
    return ", ".join(map(element_text, values))


def _profiles(result: LowerBound) -> Grid:
    sense = sentences.sense(result)
    names = list(result.profiles[0].attributes)
    rows = []
    for number, (profile, term) in enumerate(zip(result.profiles, sentences.certificate_in(result).terms)):
        reports = [_listed(profile.locations), ", ".join(map(str, profile.groups))]
        reports += [_listed(profile.attributes[name]) for name in names]
        numbers = [short(result.optima[number]), ", ".join(map(short, term.weights)), short(term.floor * sense)]
        rows.append([f"P{number}", *reports, *numbers])
    header = ["profile", "locations", "groups", *names, "optimum", "weight", _floor(result)]
    return Grid(header, rows).without(*terminal_text.idle_columns(*result.profiles))


def _floor(result: LowerBound) -> str:
    return "floor" if sentences.sense(result) > 0 else "ceiling"


def _lies(result: LowerBound) -> Grid:
    rows = []
    for lie in sentences.certificate_in(result).lies:
        report = sentences.false_report(result, lie, _NOTATION)
        rows.append([f"P{lie.truth}", str(lie.agent), report, f"P{lie.lie}", short(lie.weight)])
    return Grid(["in", "agent", "reports", "which gives", "weight"], rows)


def _sum(result: LowerBound) -> str:
    floors, optima = map(short, sentences.totals(result))
    if sentences.sense(result) > 0:
        relation, inequality = "least", f"{floors} ≤ {optima} · r"
    else:
        relation, inequality = "most", f"{floors} ≥ ({optima}) / r"
    ending = "which no r satisfies" if result.bound == math.inf else f"so r ≥ {short(result.bound)}"
    return (
        "Add up the inequalities of the ratios and of the lies, each times its weight. Wherever a profile's lottery "
        f"goes, it adds at {relation} its {_floor(result)}. That gives {inequality}, {ending}."
    )
