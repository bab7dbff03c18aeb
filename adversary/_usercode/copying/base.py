"""What a deep copy keeps track of, whatever kinds of object it meets."""

from abc import ABC, abstractmethod
from typing import TypeVar, cast

from adversary._usercode import origins
from adversary._usercode.copying.state import State
from adversary._usercode.reals import is_ours

T = TypeVar("T")

_MOST_ITEMS = 200_000  # Beyond that, a copy would cost more than it gives.

# Each dict that a run was seen to fill, with the items that it had before. It is a cache, and what runs on floats have
# put into it since is no part of the code.
_caches: dict[int, tuple[object, list[tuple[object, object]]]] = {}


class Uncopyable(Exception):
    """The message says why."""


class BaseCopier(ABC):
    """With `exact`, numbers and libraries become ours. Without it, only the sources of random numbers do."""

    def __init__(self, own_package: str, exact: bool) -> None:
        self.own_package = own_package
        self.exact = exact
        self.state = State()
        self.doubts: list[str] = []  # why the code may depend on more than its arguments
        self.mentions: set[str] = set()  # the names and words in the code, and the libraries that it reaches
        self._copies: dict[int, tuple[object, object]] = {}  # The original is kept, so that its id stays its own.
        self._dicts: dict[int, tuple[object, list[tuple[object, object]]]] = {}  # by the id of the copy
        self._items = 0
        self.instances: list[object] = []  # the copies of the instances of users' classes

    def copy(self, value: T) -> T:
        """The one copy of this value."""
        if value is None or type(value) in (int, bool, str, bytes, range, object) or is_ours(value):
            return value
        if id(value) not in self._copies:
            self.count(1)
            self.remember(value, self._made(value))
        return cast(T, self._copies[id(value)][1])

    def remember(self, original: object, copy: T) -> T:
        """Call it before copying the parts of something that may contain itself."""
        self._copies[id(original)] = original, copy
        return copy

    def count(self, items: int) -> None:
        """Count more copied values, and give up if they are too many."""
        self._items += items
        if self._items > _MOST_ITEMS:
            raise Uncopyable(f"it refers to over {_MOST_ITEMS:,} values")

    def is_users(self, value: object) -> bool:
        return origins.is_defined_by_users(value, self.own_package)

    def restore(self) -> bool:
        """Undo what a run left behind. Returns whether there was anything."""
        changed = self.state.restore()
        for copy in changed:
            if id(copy) in self._dicts:
                original, items = self._dicts[id(copy)]
                _caches.setdefault(id(original), (original, items))
        return bool(changed)

    def items(self, original: object, copy: object) -> list[tuple[object, object]]:
        """The items for the copy of a dict."""
        assert isinstance(original, dict)
        self._dicts[id(copy)] = _caches.get(id(original)) or (original, list(original.items()))
        return [(self.copy(key), self.copy(part)) for key, part in self._dicts[id(copy)][1]]

    @abstractmethod
    def _made(self, value: object) -> object:
        """A new copy of the value, or the value itself if it needs none."""
