"""For code without a source, whose `/` cannot be rewritten: integers whose quotients are fractions.

Its integer constants and its lengths are of this kind, which covers `1 / count` and `k / (n - 1)`.
"""

from collections.abc import Callable, Sized
from typing import Any

from adversary._usercode.reals import divide


def _staying_whole(operation: Callable[[int, int], object]) -> Callable[[int, int], object]:
    def method(self: int, other: int) -> object:
        answer = operation(self, other)
        return Whole(answer) if type(answer) is int else answer

    return method


class Whole(int):
    __slots__ = ()

    def __truediv__(self, other: Any) -> Any:
        return divide(int(self), other)

    def __rtruediv__(self, other: Any) -> Any:
        return divide(other, int(self))


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "floordiv", "rfloordiv"):
    setattr(Whole, f"__{_name}__", _staying_whole(getattr(int, f"__{_name}__")))


def length(items: Sized) -> int:
    """In place of `len`."""
    return Whole(len(items))
