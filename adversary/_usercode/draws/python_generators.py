"""The stand-in for `random` and its generators, and what it shares with numpy's."""

from collections.abc import Callable, Iterable, MutableSequence, Sequence
from itertools import pairwise
from typing import NoReturn, TypeVar, cast

from adversary._usercode.draws.branches import MAX_BRANCHES, REMEDY, choose, choose_evenly
from adversary._usercode.draws.uniform import Uniform
from adversary._usercode.errors import DrawRefused
from adversary._usercode.reals import Scalar, real

T = TypeVar("T")


class Draws:
    """What all generators share. Chances are exact numbers, or else floats."""

    def __init__(self, exact: bool) -> None:
        self._exact = exact
        self._one = real(1) if exact else cast(Scalar, 1.0)

    def _index(self, count: int) -> int:
        if count > MAX_BRANCHES:
            raise DrawRefused(f"a draw from {count:,} values has too many to go through. {REMEDY}")
        if count < 1:
            raise IndexError("Cannot choose from an empty sequence")
        return choose_evenly(count, self._one)

    def _weighted(self, weights: Iterable[Scalar]) -> int:
        return choose([self._one * weight for weight in weights])

    def _sample(self, items: Iterable[T], count: int) -> list[T]:
        rest = list(items)
        if not 0 <= count <= len(rest):
            raise ValueError("Sample larger than population or is negative")
        return [rest.pop(self._index(len(rest))) for _ in range(count)]

    def _uniform(self, low: Scalar | int, high: Scalar | int) -> object:
        zero = self._one * 0
        return Uniform([zero, self._one], self._one, zero) * (zero + high - low) + (zero + low)

    def __getattr__(self, name: str) -> Callable[..., NoReturn]:
        if name.startswith("_"):
            raise AttributeError(name)
        return refusing(name)


def refusing(name: str) -> Callable[..., NoReturn]:
    """The stand-in for a draw whose lottery cannot be listed."""

    def refuse(*arguments: object, **keywords: object) -> NoReturn:
        raise DrawRefused(f"the draw `{name}` cannot be enumerated. {REMEDY}")

    return refuse


class PythonRandom(Draws):
    """The methods of `random.Random` that can be enumerated, under their own signatures."""

    def random(self) -> object:
        return self._uniform(0, 1)

    def uniform(self, a: Scalar, b: Scalar) -> object:
        return self._uniform(a, b)

    def choice(self, seq: Sequence[T]) -> T:
        return seq[self._index(len(seq))]

    def choices(
        self,
        population: Sequence[T],
        weights: Iterable[Scalar] | None = None,
        *,
        cum_weights: Iterable[Scalar] | None = None,
        k: int = 1,
    ) -> list[T]:
        if cum_weights is not None:
            weights = [b - a for a, b in pairwise([self._one * 0, *cum_weights])]
        shares = [self._one] * len(population) if weights is None else list(weights)
        if len(shares) != len(population):
            raise ValueError("The number of weights does not match the population")
        return [population[self._weighted(shares)] for _ in range(k)]

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        return self.choice(range(start) if stop is None else range(start, stop, step))

    def randint(self, a: int, b: int) -> int:
        return self.randrange(a, b + 1)

    def getrandbits(self, k: int) -> int:
        return self._index(2**k)

    def sample(self, population: Sequence[T], k: int, *, counts: Iterable[int] | None = None) -> list[T]:
        if counts is not None:
            population = [item for item, count in zip(population, counts, strict=True) for _ in range(count)]
        return self._sample(population, k)

    def shuffle(self, x: MutableSequence[T]) -> None:
        x[:] = self._sample(x, len(x))
