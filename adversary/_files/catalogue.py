"""The package `mechanisms`, found by name: the engine does not depend on it."""

import importlib.util
from collections.abc import Callable
from types import ModuleType

from adversary._errors import InputError, unknown
from adversary._usercode import origins
from adversary._usercode.importing import neighbours
from adversary._usercode.importing.neighbours import PRIVATE_CATALOGUE, FolderContents, UserFolder
from adversary._usercode.importing.sources import Source, read_source

FAMILY_PACKAGE = "mechanisms.families"


def published() -> ModuleType:
    """The published claims, with their sources."""
    return importlib.import_module(f"{_package_name()}._published")


def functions() -> dict[str, Callable[..., object]]:
    """The built-in mechanisms, by their short names."""
    package = importlib.import_module(_package_name())
    return {name: getattr(package, name) for name in package.__all__}


def _package_name() -> str:
    """Beside a user's script, `import mechanisms` may mean a file of theirs. Ours is then imported privately."""
    spec = importlib.util.find_spec("mechanisms")
    if spec is not None and origins.is_in_catalogue(str(spec.origin)):
        return "mechanisms"
    if PRIVATE_CATALOGUE not in neighbours.folders:
        modules: dict[str, Source | None] = {}
        for path in origins.CATALOGUE_FOLDER.glob("*.py"):
            modules[f"mechanisms.{path.stem}".removesuffix(".__init__")] = read_source(path)
        UserFolder(FolderContents(PRIVATE_CATALOGUE, (), modules, {}, set()))
    return f"{PRIVATE_CATALOGUE}.mechanisms"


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
