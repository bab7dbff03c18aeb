"""Stand-ins for values that are not known. Whatever is asked of one ends the run, unless its class answers that."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import TYPE_CHECKING, NoReturn

from adversary._numbers.tape import users_line
from adversary._usercode.observed import doubt

_BINARY = "add sub mul truediv floordiv mod divmod pow matmul lshift rshift and or xor"
_USES = {  # every special method through which Python asks about a value, by what that is called in a message
    "goes through": "iter next reversed",
    "takes the length of": "len",
    "looks into": "getitem setitem delitem contains",
    "compares": "lt le gt ge eq ne bool",
    "hashes": "hash",
    "needs the value of": "index int float complex bytes repr str format dir",
    "computes with": f"{_BINARY} r{_BINARY.replace(' ', ' r')} neg pos abs invert round floor ceil trunc",
}
# Our own arithmetic tests its operands' types, and hands what it does not know to their methods.
_MAY_TEST_TYPES = "adversary._numbers.", "adversary._usercode.reals", __name__.rpartition(".")[0]


class EndOfRun(BaseException):
    """The run cannot go on. It is no Exception, so that a library's handler lets it pass."""

    def __init__(self) -> None:
        self.line = users_line()
        # If a handler swallows this exception after all, the doubt still rules out a proof.
        doubt(f"it goes on after an error ({self.line})")


class Unanswerable(EndOfRun):
    """The code asks what cannot be answered for every n at once."""

    def __init__(self, what: str) -> None:
        super().__init__()
        self.what = what


class Opaque:
    """Its subclasses define the few methods that can be answered."""

    def __init__(self, noun: str) -> None:
        self._noun = noun  # what messages call it

    def refuse(self, use: str) -> NoReturn:
        raise Unanswerable(f"it {use} {self._noun}")

    if not TYPE_CHECKING:  # mypy would take these to mean that any attribute exists.

        def __getattribute__(self, name):
            if name == "__class__":
                if not _may_test_types(sys._getframe(1)):
                    self.refuse("tests the type of")
            elif name.startswith("__"):
                self.refuse(f"uses .{name} of")
            return object.__getattribute__(self, name)

        def __getattr__(self, name):
            self.refuse(f"uses .{name} of")


def _may_test_types(frame: FrameType) -> bool:
    if frame.f_globals.get("__name__") == "abc" and frame.f_back:
        frame = frame.f_back
    module: str = frame.f_globals.get("__name__", "")
    return module.startswith(_MAY_TEST_TYPES)


def _refusing(use: str) -> Callable[..., NoReturn]:
    def method(self: Opaque, *arguments: object) -> NoReturn:
        self.refuse(use)

    return method


for _use, _names in _USES.items():
    for _name in _names.split():
        setattr(Opaque, f"__{_name}__", _refusing(_use))
