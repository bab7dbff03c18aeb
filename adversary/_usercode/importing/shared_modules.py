"""Neighbours that the user's own program has imported. A loaded file shares them, so that `config.K = 3` reaches it."""

import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec

from adversary._usercode.importing.finding import places_for
from adversary._usercode.importing.sources import Source

# The text that each module's file had when we first met it. A reload gives a module a new spec.
_first_texts: dict[str, tuple[ModuleSpec, str]] = {}


def imported_from(roots: Sequence[str], name: str) -> ModuleSpec | None:
    """The spec of the module that Python has imported under this name, if it came from one of these folders."""
    spec = getattr(sys.modules.get(name), "__dict__", {}).get("__spec__")
    if not isinstance(spec, ModuleSpec) or spec.name != name:
        return None
    found = next(iter(spec.submodule_search_locations or ()), spec.origin or "")
    place = os.path.realpath(found.removesuffix(".py"))
    is_here = place in map(os.path.realpath, places_for(roots, name))
    return spec if is_here else None


def is_outdated(spec: ModuleSpec, source: Source) -> bool:
    """Whether the module's file was edited since we first met it, and the module has not been reloaded."""
    first_spec, first_text = _first_texts.get(source.path, (None, ""))
    if first_spec is spec:
        return first_text != source.text
    _first_texts[source.path] = spec, source.text
    return False
