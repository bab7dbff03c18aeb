"""The package `mechanisms`, found by name: the engine does not depend on it."""

import importlib
from collections.abc import Callable
from types import ModuleType

from adversary._errors import InputError, unknown


def published() -> ModuleType:
    """The published claims, with their sources."""
    try:
        return importlib.import_module("mechanisms._published")
    except ImportError:
        found = getattr(importlib.import_module("mechanisms"), "__file__", "A folder named mechanisms")
        raise InputError(f"{found} hides the built-in package `mechanisms`. Rename it.") from None


def functions() -> dict[str, Callable[..., object]]:
    """The built-in mechanisms, by their short names."""
    published()
    package = importlib.import_module("mechanisms")
    return {name: getattr(package, name) for name in package.__all__}


def title(name: str) -> str:
    """The name as its paper prints it."""
    titles: dict[str, str] = published().TITLES
    return titles.get(name, name)


def find(name: str) -> Callable[..., object]:
    """The built-in mechanism with this short name or title, in any letter case."""
    known = functions()
    data = published()
    spellings = {short: short for short in known} | data.ALIASES | {text: short for short, text in data.TITLES.items()}
    for spelling, short in spellings.items():
        if spelling.lower().replace("-", "_") == name.strip().lower().replace("-", "_"):
            return known[short]
    raise InputError(f"{unknown('mechanism', name, known)} For your own, write file.py:function.")
