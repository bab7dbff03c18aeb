"""The repr of a result and of its parts: one line, with exact numbers and profiles as they are typed."""

import dataclasses
from collections.abc import Mapping
from fractions import Fraction
from typing import ClassVar

from adversary._characters import one_line
from adversary._domains.lottery import Lottery
from adversary._domains.profile import Profile
from adversary._errors import shortened
from adversary._questions.records import MechanismRecord
from adversary._results import captions

_LONGEST_VALUE = 100  # characters
_MOST_LISTED = 3


class ShortRepr:
    """The base of a dataclass whose repr is `<Class name=value, ...>`, without the fields that are None or empty."""

    _in_repr: ClassVar[tuple[str, ...]] = ()  # by default, the fields that a dataclass would show

    def __init_subclass__(cls) -> None:
        cls.__repr__ = ShortRepr.__repr__  # type: ignore[method-assign]  # or `dataclass` would write its own

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in self._repr_names()}
        if values.get("evidence") == "exact":  # Only float evidence is news.
            del values["evidence"]
        shown = [f"{name.lstrip('_')}={_text(value)}" for name, value in values.items() if value not in (None, ())]
        return f"<{' '.join([type(self).__name__, ', '.join(shown)]).strip()}>"

    def _repr_names(self) -> tuple[str, ...]:
        assert dataclasses.is_dataclass(self)
        return self._in_repr or tuple(spec.name for spec in dataclasses.fields(self) if spec.repr)


def _text(value: object) -> str:
    match value:
        case MechanismRecord():
            return _cut(one_line(captions.name(value)))
        case Profile():
            return _cut(repr(str(value)))
        case Lottery():
            return f"Lottery({_text(value.draws)})"
        case Mapping():
            return _cut(f"{{{', '.join(f'{name}: {_text(item)}' for name, item in value.items())}}}")
        case (first, *_) if dataclasses.is_dataclass(first) and not isinstance(first, ShortRepr | Profile):
            return f"({len(value):,} in all)"
        case tuple():
            items = list(map(_text, value[:_MOST_LISTED]))
            if len(value) > _MOST_LISTED or sum(map(len, items)) > 2 * _LONGEST_VALUE:
                return f"({items[0]}, … {len(value):,} in all)"
            return f"({', '.join(items)})"
        case ShortRepr():
            return repr(value)
    return _cut(str(value) if isinstance(value, Fraction) else repr(value))


def _cut(text: str) -> str:
    return shortened(text, _LONGEST_VALUE)
