"""The folders that users' files add to `sys.path`.

What they import from there is no neighbour, so Python keeps one module of each name. Two files that mean different
ones cannot both be run.
"""

import os
import sys
from collections.abc import Collection, Sequence
from importlib.machinery import PathFinder

from adversary import _guard
from adversary._errors import InputError

_added: dict[str, list[str]] = {}  # by the folder of the files that added them, in the order of loading


def refuse_clashes(folder: str, path_before: Sequence[str], imported: Collection[str]) -> None:
    """Call it after loading a file of this folder, with `sys.path` as it was before and the names that it imports."""
    own = _added.setdefault(folder, [])
    own += [entry for entry in sys.path if entry not in path_before]
    earlier_folders = list(_added)[: list(_added).index(folder)]
    earlier = [entry for other in earlier_folders for entry in _added[other] if entry in sys.path]
    if not (own and earlier):
        return
    for name in sorted(name for name in imported if "." not in name):
        meant = _location(name, own)
        taken = _location(name, earlier)
        if meant and taken and meant != taken:
            sys.path[:] = path_before
            raise InputError(
                f"Two of your files add to sys.path, and import {name} from {_guard.shown(taken)} and from "
                f"{_guard.shown(meant)}. Python keeps only one. Rename one, or use the files in separate runs."
            )


def _location(name: str, entries: list[str]) -> str | None:
    """The file or the folder from which Python would import the name, if it looked only in these entries."""
    spec = PathFinder.find_spec(name, entries)
    if spec is None:
        return None
    return os.path.realpath(spec.origin or next(iter(spec.submodule_search_locations or ())))
