"""A cell: the region around a finding in which the mechanism and the costs are each one formula."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from random import Random
from typing import NamedTuple, TypeAlias

from adversary._domains.profile import convert
from adversary._numbers import polynomial as poly
from adversary._numbers.tape import Comparison, Tape
from adversary._numbers.traced import THROUGH_FLOAT, Traced, traced, variable
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.candidate import Candidate, Case
from adversary._questions.question import Question
from adversary._questions.space import Frame
from adversary._search import infinitesimal
from adversary._search.cells import linear_programs
from adversary._search.cells.linear_programs import Bounds, CellCondition, CellRelation, Point
from adversary._search.task import Finding
from adversary._usercode.errors import FunctionError

# A comparison's place in the code, the sign of left - right, and how often it has run before if it always had that
# sign (else 0). That count makes each further turn of a loop, such as all(...), a branch of its own.
Branch: TypeAlias = tuple[Hashable, int, int]
Flip: TypeAlias = tuple[Branch, int]  # a branch that a run did not take, and its comparison's index on the tape
_LONGEST_STREAK = 12


class Branches(NamedTuple):
    taken: set[Branch]
    flips: list[Flip]


@dataclass(frozen=True)
class Cell:
    finding: Finding
    frame: Frame
    tape: Tape  # its variables are the candidate's coordinates, then the comparison outcome's
    score: Traced

    @classmethod
    def around(cls, question: Question, finding: Finding | None, rng: Random) -> Cell | None:
        """Trace the run on a finding. None if there is no finding, or the mechanism cannot be traced there."""
        if finding is None or finding.replay.inexact:
            return None
        frame = question.space.frame_of(finding.candidate.shape)
        tape = Tape()
        variables = frame.dimension + question.setting.allowed.domain_for(frame.agents).dimension
        tape.tilt = [rng.randrange(-999, 1000) for _ in range(variables)]
        case = frame.case([variable(tape, x) for x in finding.candidate.point])
        # An α that is not searched is still a rational here, so it is made a tracing number too.
        truth, before, after = (convert(p, partial(traced, tape)) for p in (case.truth, case.before, case.after))
        try:
            score = question.trace(Case(truth, before, after, case.liars), tape, finding.replay)
        except (FunctionError, poly.TooLarge, ZeroDivisionError):
            return None
        return None if THROUGH_FLOAT in tape.escapes else cls(finding, frame, tape, score)

    @cached_property
    def branches(self) -> Branches:
        """The branches that the mechanism took, and those that it did not."""
        taken: set[Branch] = set()
        flips: list[Flip] = []
        signs_at: dict[Hashable, list[int]] = {}
        for index, comparison in enumerate(self.tape.comparisons):
            if comparison.seamless:
                continue
            sign_taken = comparison.sign * comparison.orientation
            earlier = signs_at.setdefault(comparison.site, [])
            for sign in (-1, 0, 1):
                is_streak = sign != 0 and len(earlier) <= _LONGEST_STREAK and earlier.count(sign) == len(earlier)
                branch = (comparison.site, sign, len(earlier) if is_streak else 0)
                if sign == sign_taken:
                    taken.add(branch)
                else:
                    flips.append((branch, index))
            earlier.append(sign_taken)
        return Branches(taken, flips)

    def origin(self) -> Point:
        """The traced point without its infinitesimal part. Steps start there."""
        return tuple(map(infinitesimal.ordinary, infinitesimal.base(self.tape.point)))

    def bounds(self, centre: Point, radius: Rational, move_alphas: bool) -> Bounds:
        """The part of the unit cube within a radius. The model's parameters move only if the α's do."""
        fixed = range(0) if move_alphas else range(self.frame.location_count, self.frame.dimension)
        return {v: (max(x - radius, ZERO), min(x + radius, ONE)) for v, x in enumerate(centre) if v not in fixed}

    def candidate_at(self, point: Point) -> Candidate[Rational]:
        return Candidate(self.frame.shape, point[: self.frame.dimension])

    def flip(self, branch: Branch, index: int) -> Candidate[Rational] | None:
        """The nearest candidate that goes the same way up to a comparison, and takes this branch there."""
        comparison = self.tape.comparisons[index]
        _, wanted_sign, _ = branch
        sign = wanted_sign * comparison.orientation
        flipped = comparison._replace(allowed=frozenset({sign}), sign=sign)
        conditions = cell_conditions([*self.tape.comparisons[:index], flipped])
        origin = self.origin()
        bounds = self.bounds(origin, ONE, move_alphas=True)
        vertex = linear_programs.solve(conditions, origin, bounds, {})
        if vertex is None:
            return None
        if not all(linear_programs.is_linear(polynomial, bounds) for polynomial, _ in conditions):
            # That vertex is right only to first order. With its α's held, the locations can be corrected.
            corrected = linear_programs.solve(conditions, vertex, self.bounds(vertex, ONE, move_alphas=False), {})
            if corrected is not None:
                vertex = corrected
        point = linear_programs.just_inside(conditions, vertex)
        return None if point is None else self.candidate_at(point)


def cell_conditions(comparisons: Iterable[Comparison]) -> list[CellCondition]:
    """The conditions under which a run makes these comparisons with the same answers."""
    conditions = []
    for polynomial, allowed, sign, _, _, seamless in comparisons:
        side = sign if {-1, 1} <= allowed else sum(allowed)  # Of a != b, only the side that this run is on.
        relation: CellRelation
        if side == 0:
            relation = "="
        elif seamless or 0 in allowed:
            relation = ">="
        else:
            relation = ">"
        conditions.append(CellCondition(poly.scale(polynomial, -ONE) if side < 0 else polynomial, relation))
    return conditions
