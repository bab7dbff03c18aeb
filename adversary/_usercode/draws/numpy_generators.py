"""The stand-in for `numpy.random`, a `RandomState` and a `Generator` alike."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from adversary._usercode.draws.python_generators import Draws
from adversary._usercode.library import arrays
from adversary._usercode.reals import Scalar

Size = int | tuple[int, ...] | None


class NumpyRandom(Draws):
    def _shaped(self, size: Size, draw: Callable[[], object]) -> object:
        if size is None:
            return draw()
        shape = size if isinstance(size, tuple) else (size,)
        values = np.array([draw() for _ in range(math.prod(shape))])
        return self._array(values.reshape(shape + values.shape[1:]))

    def _array(self, values: np.ndarray) -> np.ndarray:
        return arrays.adopted_array(values) if self._exact else values

    def _population(self, a: object) -> np.ndarray:
        return self._array(np.arange(a) if isinstance(a, int | np.integer) else np.asarray(a))

    def random(self, size: Size = None) -> object:
        return self._shaped(size, lambda: self._uniform(0, 1))

    random_sample = sample = ranf = random

    def rand(self, *shape: int) -> object:
        return self.random(shape or None)

    def uniform(self, low: Scalar | int = 0, high: Scalar | int = 1, size: Size = None) -> object:
        return self._shaped(size, lambda: self._uniform(low, high))

    def integers(self, low: int, high: int | None = None, size: Size = None, *, endpoint: bool = False) -> object:
        start, stop = (0, low) if high is None else (low, high)
        values = range(start, stop + 1 if endpoint else stop)
        return self._shaped(size, lambda: values[self._index(len(values))])

    randint = integers

    def choice(self, a: object, size: Size = None, replace: bool = True, p: Iterable[Scalar] | None = None) -> object:
        items = self._population(a)
        weights = [self._one] * len(items) if p is None else list(p)
        if len(weights) != len(items):
            raise ValueError("a and p must have the same size")
        if p is not None and abs(sum(weights, self._one * 0) - 1) > 1e-6:
            raise ValueError("probabilities do not sum to 1")

        def draw() -> object:
            index = self._weighted(weights)
            if not replace:
                weights[index] = self._one * 0
            return items[index]

        return self._shaped(size, draw)

    def binomial(self, n: int, p: Scalar, size: Size = None) -> object:
        weights = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
        return self._shaped(size, lambda: self._weighted(weights))

    def multinomial(self, n: int, pvals: Iterable[Scalar]) -> np.ndarray:
        weights = list(pvals)
        weights[-1] = max(self._one - sum(weights[:-1], self._one * 0), self._one * 0)  # as numpy has it
        return self._array(np.bincount([self._weighted(weights) for _ in range(n)], minlength=len(weights)))

    def permutation(self, x: object) -> np.ndarray:
        items = self._population(x)
        return items[self._sample(range(len(items)), len(items))]

    def shuffle(self, x: list[object] | np.ndarray) -> None:
        order = self._sample(range(len(x)), len(x))
        x[:] = x[order] if isinstance(x, np.ndarray) else [x[index] for index in order]
