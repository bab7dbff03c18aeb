"""An argument's numbers as a point, which can be nudged and rounded while its moves stay what they are."""

import dataclasses
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from adversary._domains.profile import group_sizes
from adversary._lower.adaptive.plans import Argument, Move, profiles_along
from adversary._lower.families import NEAR_THE_CAP
from adversary._lower.graphs.tuning import attribute_numbers, with_numbers
from adversary._lower.problem import BoundProblem
from adversary._lower.regions import line_through
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational

_GRIDS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 50, 100, 200, 1_000)
_ALMOST = ONE * 49 / 50
_RARELY = 0.1  # how often a step may change settled numbers


class Coordinate(NamedTuple):
    value: Rational
    low: Rational
    high: Rational
    is_settled: bool  # whether the value is one that is seldom worth leaving


def _in_range(value: Rational, low: Rational, high: Rational) -> Coordinate:
    return Coordinate(value, low, high, value in (low, high))


class ArgumentCoordinates:
    """The root's distinct numbers, and where each move goes if t is at either end of the space."""

    def __init__(self, problem: BoundProblem, argument: Argument) -> None:
        self._problem = problem
        self._argument = argument
        root, plans = argument
        low, high = problem.span
        profiles = [root, *(profile for plan in plans for profile in profiles_along(root, plan, ZERO))]
        self.all: list[Coordinate] = []
        for alpha, sizes in zip(root.alphas, zip(*map(group_sizes, profiles))):
            least, most = problem.alpha_range(min(sizes), max(sizes))
            self.all.append(_in_range(alpha, least, most) if max(sizes) > 1 else _in_range(alpha, alpha, alpha))
        self.alphas = range(len(self.all))  # their indices
        self.all += [_in_range(x, *problem.parameter_ranges[name]) for name, x in root.parameters.items()]
        self._locations = sorted(set(root.locations))
        self.all += [_in_range(x, low, high) for x in self._locations]
        self._numbers = attribute_numbers(problem, [root])
        self.all += [_in_range(x, *ends) for (_, x), ends in self._numbers.items()]
        self.of_root = range(len(self.alphas), len(self.all))
        self.of_plans: list[range] = []
        for plan in plans:
            lines = [move.location for move in plan if move.location is not None]
            self.of_plans.append(range(len(self.all), len(self.all) + 2 * len(lines)))
            for slope, constant in lines:
                is_settled = (slope, constant) in ((ONE, ZERO), (ZERO, low), (ZERO, high))
                # A plan need only work for some t, so a move may leave the space at others.
                reach = 2 * low - high, 2 * high - low
                self.all += [Coordinate(slope * t + constant, *reach, is_settled) for t in (low, high)]
        self.point = [coordinate.value for coordinate in self.all]

    def argument_at(self, point: Sequence[Rational]) -> Argument:
        numbers = iter(point)
        old = self._argument.root
        low, high = self._problem.span
        alphas = tuple(next(numbers) for _ in old.alphas)
        parameters = {name: next(numbers) for name in old.parameters}
        moved = {x: next(numbers) for x in self._locations}
        attributes = with_numbers(old, {key: next(numbers) for key in self._numbers})
        locations = tuple(moved[x] for x in old.locations)
        root = dataclasses.replace(
            old, locations=locations, alphas=alphas, parameters=parameters, attributes=attributes
        )

        def renewed(move: Move) -> Move:
            if move.location is None:
                return move
            return move._replace(location=line_through(low, next(numbers), high, next(numbers)))

        return Argument(root, tuple(tuple(map(renewed, plan)) for plan in self._argument.plans))

    def random_step(self, rng: Random, movable: Sequence[int]) -> list[Rational]:
        """A small change to some of the numbers with these indices."""
        low, high = self._problem.span
        widest = max(high - low, ONE)
        size = 2 ** -rng.uniform(2.5, 8)
        eagerness = rng.choice([0.4, 0.7, 1])
        unsettles = rng.random() < _RARELY
        steps = [ZERO] * len(self.all)
        for k in movable:
            _, least, most, is_settled = self.all[k]
            if (unsettles or not is_settled) and rng.random() < eagerness:
                steps[k] = Rational(rng.gauss(0, size)) * min(most - least, widest)
        return steps

    def after(self, steps: Sequence[Rational]) -> Argument:
        """The argument after about these steps."""
        moved = (snap(x + step, abs(step) / 8) if step else x for x, step in zip(self.point, steps))
        return self.argument_at([self._kept_in_range(k, x) for k, x in enumerate(moved)])

    def _kept_in_range(self, k: int, x: Rational) -> Rational:
        """An α that comes near its cap stops just short of it, since at the cap agents are indifferent."""
        value, low, high, _ = self.all[k]
        if x != value and k in self.alphas and x > low + _ALMOST * (high - low):
            return low + NEAR_THE_CAP * (high - low)
        return max(low, min(high, x))

    def parts(self) -> list[Sequence[int]]:
        """The indices of the numbers that are rounded together: all of them, those of each move, and each other one."""
        moves = [range(k, k + 2) for plan in self.of_plans for k in plan[::2]]
        return [range(len(self.all)), *moves, *([k] for k in (*self.alphas, *self.of_root))]

    def rounded(self, part: Sequence[int]) -> Iterator[Argument]:
        """The argument with these numbers on finer and finer grids."""
        for steps in _GRIDS:
            on_grid = {k: self._kept_in_range(k, round(self.point[k] * steps) / Rational(steps)) for k in part}
            yield self.argument_at([on_grid.get(k, x) for k, x in enumerate(self.point)])

    def nearer_to_the_caps(self) -> Iterator[Argument]:
        """The argument with each α that is near its cap moved nearer and nearer to it."""
        near = [k for k in self.alphas if self.all[k].high * NEAR_THE_CAP <= self.point[k] < self.all[k].high]
        for digits in range(4, 13) if near else ():
            share = 1 - ONE / 10**digits
            yield self.argument_at([high * share if k in near else x for k, (x, _, high, _) in enumerate(self.all)])
