"""The copy of a mechanism that can run on a crowd."""

import builtins
import dis
from collections.abc import Callable, Iterator
from itertools import pairwise
from types import CodeType, FunctionType, ModuleType

from adversary._numbers.watch import SeparateWatch
from adversary._prove.every_n import idioms, stand_ins
from adversary._usercode.copying import libraries
from adversary._usercode.copying.copier import Copier
from adversary._usercode.copying.functions import Functions
from adversary._usercode.function import FunctionCopy, UserFunction
from adversary._usercode.introspection import nested_code

# A crowd refuses what it is asked. These would tell it from a real profile without asking it, so they are not allowed.
_UNSEEN_STEPS = {
    "PUSH_EXC_INFO": "it handles exceptions, or has a `with`",
    "MATCH_SEQUENCE": "it matches a pattern",
    "MATCH_MAPPING": "it matches a pattern",
    "MATCH_CLASS": "it matches a pattern",
}
_UNSEEN_NAMES = {"is_", "is_not", "builtins", "singledispatch", "attrgetter", "methodcaller"}
_HARMLESS_DUNDERS = {"__init__", "__name__", "__call__", "__post_init__"}
_BUILTINS_BY_ID = {id(getattr(builtins, name)): ours for name, ours in stand_ins.BUILTINS.items()}


def _unseen_steps(code: CodeType) -> Iterator[str]:
    """What the code does, and where, that a crowd would not notice."""
    for part in nested_code(code):
        line = part.co_firstlineno
        for before, step in pairwise(dis.get_instructions(part)):
            line = (step.positions and step.positions.lineno) or line
            name = step.argval if step.opcode in dis.hasname and step.opname.startswith(("LOAD", "IMPORT")) else ""
            is_with_constant = before.opname == "LOAD_CONST" and type(before.argval) in (bool, type(None))
            if step.opname in _UNSEEN_STEPS:
                what = _UNSEEN_STEPS[step.opname]
            elif step.opname == "IS_OP" and (step.is_jump_target or not is_with_constant):
                what = "it uses `is`"
            elif name in _UNSEEN_NAMES or (
                name.startswith("__") and name.endswith("__") and name not in _HARMLESS_DUNDERS
            ):
                what = f"it uses `{name}`"
            else:
                continue
            yield f"{what} (line {line}, in {part.co_name})"


class _CrowdLibrary(libraries.Library):
    def __getattr__(self, name: str) -> object:
        usual = super().__getattr__(name)
        ours = stand_ins.stand_in(self.__name__, name, usual)
        if ours is not usual:
            vars(self)[name] = ours
        return ours


class _CrowdFunctions(Functions):
    def __init__(self, copier: Copier) -> None:
        super().__init__(copier, idioms.rewrite_for_crowds)
        self._builtins |= stand_ins.BUILTINS | idioms.HELPERS

    def _code(self, original: FunctionType) -> CodeType:
        if not original.__code__.co_qualname.startswith("__create_fn__"):  # `dataclass` has written that.
            self._copier.doubts += _unseen_steps(original.__code__)
        code = super()._code(original)
        self._builtins["len"] = stand_ins.BUILTINS["len"]  # For code without source, `super` has put in its own.
        return code

    def module(self, original: ModuleType) -> ModuleType:
        copy = super().module(original)
        return _CrowdLibrary(original, exact=True) if isinstance(copy, libraries.Library) else copy


class _CrowdCopier(Copier):
    def __init__(self, own_package: str) -> None:
        super().__init__(own_package, exact=True)
        self.functions = _CrowdFunctions(self)

    def _of_library(self, value: object) -> object:
        if id(value) in _BUILTINS_BY_ID:
            return _BUILTINS_BY_ID[id(value)]
        name = str(getattr(value, "__name__", ""))
        if name in _UNSEEN_NAMES:
            self.doubts.append(f"it uses `{name}`")
        return stand_ins.stand_in(libraries.library_of(value), name, super()._of_library(value))


class CrowdFunction(UserFunction):
    """A mechanism whose exact and traced runs take a profile of unknown size."""

    def __init__(self, original: Callable[..., object]) -> None:
        super().__init__("mechanism", original)

    def _copy(self, exact: bool, hash_alike: bool = False) -> FunctionCopy:
        if not exact:
            return super()._copy(exact)
        copier = _CrowdCopier(self._package)
        with SeparateWatch(hash_alike):
            return FunctionCopy(copier.copy(self.original), copier)
