"""Finding a module by Python's rules, without importing it."""

import os
import sys
from collections.abc import Sequence

from adversary._usercode import origins
from adversary._usercode.importing.sources import Source, read_source


def places_for(roots: Sequence[str], name: str) -> list[str]:
    """The path that the module would have in each of these folders, without `.py`."""
    return [os.path.join(root, *name.split(".")) for root in roots]


def read_module(roots: Sequence[str], name: str) -> Source | None:
    """A user's module in these folders, or None for a package without an __init__.py. Else it raises LookupError."""
    if name == "adversary" or name in sys.builtin_module_names:
        raise LookupError(name)
    places = places_for(roots, name)
    for place in places:
        for file in (os.path.join(place, "__init__.py"), f"{place}.py"):
            if _exists_in_this_case(file):
                if not origins.is_users_file(name, file):
                    raise LookupError(name)
                return read_source(file)
    # A bare folder is a package only if no other module has its name: it may just hold data.
    if any(map(os.path.isdir, places)) and ("." in name or not is_importable(name, besides=places)):
        return None
    raise LookupError(name)


def is_importable(name: str, besides: Sequence[str] = ()) -> bool:
    """Whether Python itself would find a top-level module of this name, other than a bare folder among `besides`."""
    spec = getattr(sys.modules.get(name), "__spec__", None)
    if spec is None or spec.name != name:
        finders = (finder for finder in sys.meta_path if not hasattr(finder, "is_last_resort"))
        spec = next(filter(None, (finder.find_spec(name, None) for finder in finders)), None)
    if spec is None:
        return False
    return spec.origin is not None or not set(besides) & set(spec.submodule_search_locations or ())


def _exists_in_this_case(file: str) -> bool:
    """Where names ignore letter case, `from helpers import Rule` must not take rule.py for a module `Rule`."""
    folder, name = os.path.split(file)
    return os.path.isfile(file) and name in os.listdir(folder)
