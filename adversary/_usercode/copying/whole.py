"""For code without a source, whose `/` cannot be rewritten: integers whose quotients are fractions.

Its integer constants and its lengths are of this kind, which covers `1 / count` and `k / (n - 1)`.
"""

from collections.abc import Callable, Sized

from adversary._usercode.reals import divide


def _staying_whole(operation: Callable[[int, int], object]) -> Callable[[int, int], object]:
    def method(self: int, other: int) -> object:
        answer = operation(self, other)
        return Whole(answer) if type(answer) is int else answer

    return method


class Whole(int):
    __slots__ = ()


_METHODS: dict[str, Callable[[int, int], object]] = {
    "__truediv__": lambda self, other: divide(int(self), other),
    "__rtruediv__": lambda self, other: divide(other, int(self)),
}
for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "floordiv", "rfloordiv"):
    _METHODS[f"__{_name}__"] = _staying_whole(getattr(int, f"__{_name}__"))
for _name, _method in _METHODS.items():
    setattr(Whole, _name, _method)


def length(items: Sized) -> int:
    """In place of `len`."""
    return Whole(len(items))
