"""The stand-in for `numpy.random`, a `RandomState` and a `Generator` alike."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from adversary._usercode.draws.python_generators import Draws
from adversary._usercode.library import arrays
from adversary._usercode.reals import Scalar

Size = int | Sequence[int] | None


class NumpyRandom(Draws):
    def _shaped(self, size: Size, draw: Callable[..., object], *parameters: object) -> object:
        """One draw, or an array of them. Its parameters may be arrays too, with an entry for each draw."""
        if size is None and not any(isinstance(part, Iterable) for part in parameters):
            return draw(*parameters)
        tables = [np.asarray(part, dtype=object) for part in parameters]
        shape = np.broadcast_shapes(*(table.shape for table in tables)) if size is None else np.broadcast_shapes(size)
        tables = [np.broadcast_to(table, shape) for table in tables]
        values = np.array([draw(*(table[index] for table in tables)) for index in np.ndindex(shape)])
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
        return self._shaped(size, self._uniform, low, high)

    def integers(
        self, low: int, high: int | None = None, size: Size = None, dtype: Any = int, endpoint: bool = False
    ) -> object:
        def draw(start: int, stop: int) -> object:
            values = range(int(start), int(stop) + 1 if endpoint else int(stop))
            return np.dtype(dtype).type(values[self._index(len(values))])

        return self._shaped(size, draw, 0, low) if high is None else self._shaped(size, draw, low, high)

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
        def draw(n: int, p: Scalar) -> int:
            return self._weighted([math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)])

        return self._shaped(size, draw, n, p)

    def multinomial(self, n: int, pvals: Iterable[Scalar], size: Size = None) -> object:
        weights = list(pvals)
        weights[-1] = max(self._one - sum(weights[:-1], self._one * 0), self._one * 0)  # as numpy has it

        def draw() -> np.ndarray:
            return self._array(np.bincount([self._weighted(weights) for _ in range(n)], minlength=len(weights)))

        return self._shaped(size, draw)

    def permutation(self, x: object) -> np.ndarray:
        items = self._population(x)
        return items[self._sample(range(len(items)), len(items))]

    def shuffle(self, x: list[object] | np.ndarray) -> None:
        order = self._sample(range(len(x)), len(x))
        x[:] = x[order] if isinstance(x, np.ndarray) else [x[index] for index in order]
