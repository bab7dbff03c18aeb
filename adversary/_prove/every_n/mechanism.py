"""A mechanism as a function of a few landmarks: its classes of sizes, and its cells in each."""

import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle, pairwise
from random import Random
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from adversary._domains.alpha import alpha_cap
from adversary._domains.outcome import Outcome, map_outcome, merged
from adversary._domains.profile import Profile
from adversary._limits import MAX_AGENTS
from adversary._numbers.exact import Exact, lift
from adversary._numbers.rationals import rational
from adversary._numbers.traced import Traced
from adversary._numbers.types import ZERO, Converter, N, Rational
from adversary._prove.cells import Program, TracedCell, UndecidedPart, Untraceable, cells
from adversary._prove.conditions import Assignment, Conjunction
from adversary._prove.every_n.copying import CrowdFunction
from adversary._prove.every_n.counts import Split
from adversary._prove.every_n.crowd import NewLandmark, Survey, crowd_profile
from adversary._prove.every_n.landmarks import Landmark, Landmarks, location_of
from adversary._prove.every_n.opaque import Unanswerable
from adversary._prove.every_n.sizes import Sizes
from adversary._prove.every_n.variables import Solvers, Variable, Variables
from adversary._prove.inside import points_inside
from adversary._prove.solver import RegionSolver, Undecided
from adversary._questions.question import Question
from adversary._usercode.calls import user_frames
from adversary._usercode.errors import FunctionError
from adversary._usercode.mechanism import checked_outcome

T = TypeVar("T")

_MOST_SPLITS = 40
_MOST_LANDMARKS = 8
_POINTS = 3  # further ones in each cell, near which the unchanged code is asked
_SIZES = 30  # It is asked at the smallest sizes of a class, and at one among this many.


class SizeClass(NamedTuple):
    """Sizes at which the mechanism is one function of the landmarks and the model's parameters."""

    landmarks: Landmarks
    line: str  # of the code that set these sizes apart, if any did
    variables: Variables
    region: Conjunction  # what is known of them
    cells: list[TracedCell[Outcome[Traced]]]


def all_cells(
    program: Program[T], region: Conjunction, start: Assignment, solver: RegionSolver
) -> Iterator[TracedCell[T]]:
    """Cells that cover the region. Raises Undecided if z3 cannot show that they do."""
    for found in cells(program, region, start, solver, functions=()):
        if isinstance(found, UndecidedPart):
            raise Undecided(found.reason)
        yield found


class CrowdMechanism:
    """Runs a copy of a question's mechanism on crowds."""

    def __init__(self, question: Question, solvers: Solvers) -> None:
        self._question = question
        self._solvers = solvers
        self._code = CrowdFunction(question.mechanism.function)
        ranges = question.space.parameters
        self.parameters = Variables(tuple(Variable(f"p{k}", low, high) for k, (_, low, high) in enumerate(ranges)))

    def run(
        self, landmarks: Landmarks, locate: Callable[[Landmark], N], values: Mapping[str, N], number: Converter[N]
    ) -> Outcome[N]:
        """The outcome where the landmarks are so. `values` has the variables of the model's parameters."""
        parameters = {name: values[f"p{k}"] for k, (name, _, _) in enumerate(self._question.space.parameters)}
        crowd = crowd_profile(Survey(landmarks, locate), parameters)
        in_its_place = Profile([number(0)], parameters=parameters)  # where a real profile is needed, as in an error
        try:
            raw = self._code.call(in_its_place, through=lambda _, function: function(crowd))
            return checked_outcome(raw, in_its_place, self._question.mechanism.allowed, number)
        except Unanswerable as refused:
            raise Untraceable(f"{refused.what} ({refused.line})" if refused.line else refused.what) from None
        except FunctionError as failed:
            raise Untraceable(_failure(failed)) from None
        finally:
            self._code.finish_exact_run()

    def size_classes(self) -> Iterator[SizeClass]:
        """Classes that together hold every n from 1 on. Raises Untraceable."""
        waiting = [(Landmarks.outermost(Sizes()), "")]
        splits = 0
        while waiting:
            landmarks, line = waiting.pop(0)
            try:
                yield self._explore(landmarks, line)
            except Split as split:
                splits += 1
                if splits > _MOST_SPLITS:
                    raise Untraceable(f"it tells too many numbers of agents apart ({split.line})") from None
                waiting += [(Landmarks.outermost(part), split.line) for part in split.parts]
            except NewLandmark as new:
                if len(landmarks.all) >= _MOST_LANDMARKS:
                    raise Untraceable(f"it reads over {_MOST_LANDMARKS} of the agents ({new.line})") from None
                waiting.insert(0, (landmarks.including(new.landmark), line))

    def _explore(self, landmarks: Landmarks, line: str) -> SizeClass:
        variables = self.parameters.extended(map(landmarks.name, landmarks.all))

        def gaps(at: Mapping[str, Traced], number: Converter[Traced]) -> list[Traced]:
            return [at[landmarks.name(right)] - at[landmarks.name(left)] for left, right in landmarks.in_order()]

        def run(values: Sequence[N], number: Converter[N]) -> Outcome[N]:
            at = variables.by_name(values)
            return self.run(landmarks, lambda landmark: at[landmarks.name(landmark)], at, number)

        program: Program[Outcome[Traced]] = run
        region = variables.region(gaps)
        found = list(all_cells(program, region, variables.centre(), self._solvers.of(variables)))
        if any(chance.tape.has_hashed for cell in found for chance, _ in cell.result):
            raise Untraceable("it puts locations into a set or a dict, whose order may matter")
        return SizeClass(landmarks, line, variables, region, found)

    def check(self, sized: SizeClass) -> None:
        """Raises Untraceable unless the unchanged code agrees with the copy, on real profiles near each cell."""
        rng = Random(0)
        sizes = [n for n in sized.landmarks.sizes.smallest(_SIZES) if n <= MAX_AGENTS]
        if not sizes:  # No profile that large can be built.
            return
        for cell in sized.cells:
            points = [cell.point, *points_inside(sized.region + cell.conditions, cell.point, _POINTS)]
            for n, point in zip([*sizes[:_POINTS], rng.choice(sizes)], cycle(reversed(points))):
                values = sized.variables.by_name(point)
                self._check_on(self._real_profile(sized.landmarks, values, n, rng), sized.landmarks, values)

    def _real_profile(
        self, landmarks: Landmarks, values: Mapping[str, Rational], n: int, rng: Random
    ) -> Profile[Rational]:
        """One with n agents in a random order and in random groups, and with these values at the ranks."""
        space = self._question.space
        known = {int(rank.at(n)): values[landmarks.name(rank)] for rank in landmarks.ranks}
        locations = list(known.values())
        for (low, left), (high, right) in pairwise(known.items()):
            locations += [left + (right - left) * mpq(rng.randint(0, 16), 16) for _ in range(low + 1, high)]
        rng.shuffle(locations)
        m = rng.choice(space.scope.groups)
        groups = rng.choices(range(m), k=n)
        alphas = [space.scope.alpha[1] * alpha_cap(groups.count(j)) if space.alphas else ZERO for j in range(m)]
        parameters = {name: values[f"p{k}"] for k, (name, _, _) in enumerate(space.parameters)}
        return Profile(locations, groups, alphas, parameters)

    def _check_on(self, profile: Profile[Rational], landmarks: Landmarks, values: Mapping[str, Rational]) -> None:
        expected, why_inexact = self._question.mechanism.replay(profile)
        if why_inexact:
            raise Untraceable(why_inexact)
        exact_values = {name: lift(x) for name, x in values.items()}
        outcome = self.run(landmarks, lambda landmark: lift(location_of(landmark, profile)), exact_values, Exact)
        if merged(map_outcome(outcome, rational)) != expected:
            raise Untraceable(f"it answers otherwise on a real profile of {len(profile.locations)} agents")


def _failure(failed: FunctionError) -> str:
    """What went wrong. It may be at values of the landmarks that no real profile has."""
    cause = failed.__cause__
    if cause is None:
        return "it may return what is no outcome"
    frames = [frame for frame in traceback.extract_tb(cause.__traceback__) if user_frames([frame])]
    where = f" (line {frames[-1].lineno}, in {frames[-1].name})" if frames else ""
    return f"it may raise {type(cause).__name__}{where}"
