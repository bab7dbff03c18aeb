"""Users' modules that Python imported in the usual way, and that are not installed, so another machine lacks them."""

import sys
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder

from adversary._usercode import origins
from adversary._usercode.importing import neighbours
from adversary._usercode.importing.sources import UNREADABLE, Source, imported_names, read_source

_EVERYWHERE = {"adversary", "__main__", "__mp_main__", *sys.builtin_module_names}


def find() -> dict[str, Source]:
    """By name: those imported so far, and those that users' code may import later, inside a function."""
    found: dict[str, Source] = {}
    names = set(sys.modules)
    for folder in neighbours.folders.values():
        names |= folder.absent
    while names:
        name = names.pop()
        source = None if name in found else source_of(name)
        if source is not None:
            found[name] = source
            package = name if source.is_package else name.rpartition(".")[0]
            names.update(imported_names(source.text, package))
    return dict(sorted(found.items()))


def loaded() -> dict[str, Source]:
    """The other modules of the user's: those that we loaded. Of two with one name, the later."""
    folders = neighbours.folders.values()
    return {name: source for folder in folders for name, source in folder.contents.modules.items() if source}


def source_of(name: str) -> Source | None:
    """The text of the module, if it is one of these."""
    if origins.package_of(name) in _EVERYWHERE:
        return None
    spec = _spec(name)
    if spec is None or spec.name.startswith(neighbours.PRIVATE_PREFIX):
        return None
    if isinstance(spec.origin, str) and spec.origin.endswith(".py") and origins.is_users_file(name, spec.origin):
        with suppress(*UNREADABLE):
            return read_source(spec.origin)
    return None


def _spec(name: str) -> ModuleSpec | None:
    """Found without importing anything."""
    if name in sys.modules:
        spec = getattr(sys.modules[name], "__dict__", {}).get("__spec__")
        return spec if isinstance(spec, ModuleSpec) else None
    parent, _, last = name.rpartition(".")
    folders = getattr(_spec(parent), "submodule_search_locations", None) if parent else sys.path
    return PathFinder.find_spec(last, list(folders)) if folders else None
