"""The best allowed outcome in one profile: of all of them where they are few, and otherwise of those that we try."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from typing import Generic, cast

from adversary import _cutoff
from adversary._domains.outcome import Place, map_place
from adversary._domains.profile import Profile, convert, number_of, numbers_of
from adversary._domains.spaces import element
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element
from adversary._limits import MANY_AGENTS, MAX_OUTCOMES_COMPARED, MAX_OUTCOMES_COMPARED_QUICKLY
from adversary._models.optimum.minimise import Minimiser
from adversary._models.optimum.slots import Layout
from adversary._models.optimum.trials import Trials
from adversary._models.runs import FEW_AGENTS, Run, runs_alike
from adversary._models.valuation import Losses, Valuation
from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.infinity import is_infinite
from adversary._numbers.rationals import snap, to_float
from adversary._numbers.types import Converter, N
from adversary._numbers.watch import watch
from adversary._usercode.errors import FunctionError
from adversary._usercode.returned import Unreadable

_MOST_COSTS_COMPARED = 400_000  # over all its outcomes and agents
_MOST_DRAWS = 8  # of the mechanism's places, to start from
_ENOUGH_EXACT_TRIALS = 1_000  # With fewer to spend, an exact search along a line lets floats show the way.
_FEWEST_EXACT_TRIALS = 100  # With fewer, it only refines what they found.
_ROUNDINGS = (1e-3, 1e-6, 1e-9, 1e-12, 1e-16)
# A float is this close to a fraction with so small a denominator by chance only once in a thousand times.
_SIMPLE_WITHIN = 1e-10
_SIMPLE_DENOMINATOR = 3_000

_layout = lru_cache(maxsize=64)(Layout)


class OptimumFinder(Generic[N]):
    """`best` holds the best place so far, also after the cutoff has ended a search. N is float or `Exact`."""

    def __init__(self, valuation: Valuation, profile: Profile[N], drawn: Sequence[Place[N]]) -> None:
        self.best: Place[N] | None = None
        self.least: N | None = None  # the loss at `best`, once the search has finished
        self.is_complete = False  # whether `best` was compared with every allowed outcome
        self._valuation = valuation
        self._profile = profile
        self._drawn = drawn
        self._agents = len(profile.groups)
        self._number: Converter[N] = type(number_of(profile))

    @property
    def found(self) -> list[Place[N]]:
        """The best place, if there is one yet. It may be the label None."""
        return [] if self.best is None and self.least is None else [cast("Place[N]", self.best)]

    def run(self, thorough: bool) -> None:
        _cutoff.check_optimum()
        places = self._all_allowed(thorough)
        if places is not None:
            self._compare(places)
            return
        if self._number is Exact and not thorough and self._take_from_floats():
            return
        runs = self._runs_to_share(thorough)
        if not self._search(runs, thorough):
            self.least = None
            self._search(None, thorough)

    def _all_allowed(self, thorough: bool) -> Iterable[Place[N]] | None:
        """Every allowed outcome, if they are few enough to go through."""
        allowed = self._valuation.allowed
        if allowed.candidates is not None:
            return allowed.listed(self._profile, self._number)
        domain = allowed.domain_for(self._agents)
        most = min(MAX_OUTCOMES_COMPARED, _MOST_COSTS_COMPARED // self._agents) if thorough else 0
        if domain.size is None or domain.size > max(most, MAX_OUTCOMES_COMPARED_QUICKLY):
            return None
        on_floats = self._number is float and not thorough
        elements = _float_elements(domain) if on_floats else domain.elements(self._number(0))
        places = cast("Iterable[Place[N]]", elements)
        return filter(partial(allowed.is_feasible, self._profile), places)

    def _compare(self, places: Iterable[Place[N]]) -> None:
        losses = self._valuation.losses_in(self._profile)
        for place in places:
            _cutoff.check_optimum()
            loss = max(losses(place))
            if self.least is None or loss < self.least:
                self.least = loss
                self.best = place
        self.is_complete = self.least is not None

    def _runs_to_share(self, thorough: bool) -> list[Run] | None:
        """The runs of agents who are alike, if it pays to guess that they have the same costs."""
        valuation = self._valuation
        if valuation.traits.all_costs_at_place or valuation.is_per_agent or (thorough and self._agents <= FEW_AGENTS):
            return None
        runs = runs_alike(self._profile)
        return runs if 4 * len(runs) <= 3 * self._agents else None

    def _search(self, runs: list[Run] | None, thorough: bool) -> bool:
        """Search, and say whether the guess about the runs has held."""
        valuation = self._valuation
        profile = self._profile
        minimiser = self._minimiser(valuation.losses_in(profile, runs), self._work(runs))
        trials = minimiser.trials
        layout = trials.layout
        try:
            if not thorough or self._number is float or minimiser.work < MANY_AGENTS:
                minimiser.quickly([layout.row(place) for place in self._drawn[:_MOST_DRAWS]])
            if thorough:  # on top of the quick search, so that it never does worse
                self._search_thoroughly(minimiser)
        finally:
            if trials.best is not None:
                self.best = layout.place(trials.best[1])
        self.least = None if trials.best is None else trials.best[0]
        if runs is None or valuation.traits.anonymous:
            return True
        # At the best place some agents pay nothing, whatever their weight. So the worst place is checked too.
        losses = valuation.losses_in(profile)
        return all(max(losses(layout.place(row))) == loss for loss, row in trials.extremes())

    def estimate(self, losses: Losses[N], work: int, only_starts: bool) -> tuple[N, Place[N]]:
        """The least of these losses that a quick search finds, perhaps with no descent, and its place."""
        minimiser = self._minimiser(losses, work)
        layout = minimiser.trials.layout
        minimiser.quickly([layout.row(place) for place in self._drawn[:_MOST_DRAWS]], only_starts)
        if minimiser.trials.best is None:
            return max(losses(self._drawn[0])), self._drawn[0]
        least, row = minimiser.trials.best
        return least, layout.place(row)

    def _minimiser(self, losses: Losses[N], work: int) -> Minimiser[N]:
        allowed = self._valuation.allowed

        def if_feasible(place: Place[N]) -> Sequence[N] | None:
            return losses(place) if allowed.is_feasible(self._profile, place) else None

        layout = _layout(allowed.domain, self._agents)
        trials = Trials(layout, if_feasible if allowed.is_restricted else losses)
        return Minimiser(trials, self._profile, work, allowed.is_restricted)

    def _work(self, runs: list[Run] | None) -> int:
        """How many costs it takes to compute one loss."""
        if runs is None and self._valuation.traits.anonymous and self._agents > FEW_AGENTS:
            runs = runs_alike(self._profile)
        return self._agents if runs is None else len(runs) + self._agents // 8

    def _search_thoroughly(self, minimiser: Minimiser[N]) -> None:
        layout = minimiser.trials.layout
        drawn = [layout.row(place) for place in self._drawn[: minimiser.thorough_trials // 8]]
        is_exact = self._number is Exact
        if not is_exact or minimiser.thorough_trials >= _FEWEST_EXACT_TRIALS:
            minimiser.thoroughly(drawn)
        if is_exact and not watch.leak and (len(layout.leaves) > 1 or minimiser.thorough_trials < _ENOUGH_EXACT_TRIALS):
            minimiser.refine(
                [layout.row(place) for place in self._unrounded(self._on_floats(True), _ROUNDINGS)] + drawn[:1]
            )

    def _take_from_floats(self) -> bool:
        """In a profile of simple fractions, take the floats' best place if it is simple too and has the same loss."""
        if not all(map(_is_simple, numbers_of(self._profile))):
            return False
        on_floats = self._on_floats(thorough=False)
        for place in self._unrounded(on_floats, [_SIMPLE_WITHIN]):
            if all(map(_is_simple, element.numbers_of(place))) and self._valuation.allowed.allows(self._profile, place):
                loss = max(self._valuation.losses_in(self._profile)(place))
                if on_floats.least is not None and _rounded(loss) <= on_floats.least + _SIMPLE_WITHIN:
                    self.best = place
                    self.least = loss
                    return True
        return False

    def _on_floats(self, thorough: bool) -> "OptimumFinder[float]":
        """The same search, done on floats."""
        drawn = [map_place(place, _rounded) for place in self._drawn]
        on_floats = OptimumFinder(self._valuation, convert(self._profile, _rounded), drawn)
        with suppress(FunctionError):  # Code that refuses floats is no worse for it.
            on_floats.run(thorough)
        return on_floats

    def _unrounded(self, on_floats: "OptimumFinder[float]", tolerances: Iterable[float]) -> Iterator[Place[N]]:
        """Its best place, in the simplest fractions within each tolerance. An agent's number stays as it is."""
        if on_floats.best is None:
            return
        own = dict(zip(numbers_of(on_floats._profile), numbers_of(self._profile)))
        for tolerance in tolerances:
            simple = map_place(on_floats.best, partial(_own_or_simple, own, tolerance))
            with suppress(Unreadable):
                yield self._valuation.allowed.read_place(simple, self._agents, self._number)


@lru_cache(maxsize=16)
def _float_elements(domain: Domain) -> list[Element[float]]:
    return list(domain.elements(0.0))


def _rounded(x: N) -> float:
    """As float(), which in an exact run would count as a leak."""
    return x if is_infinite(x) else to_float(exact_value(x))


def _own_or_simple(own: dict[float, N], tolerance: float, y: float) -> object:
    return own[y] if y in own else snap(y, tolerance)


def _is_simple(x: N) -> bool:
    return exact_value(x).denominator <= _SIMPLE_DENOMINATOR
