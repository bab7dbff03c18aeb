"""How a script gets the functions that it calls: ours are copied into it, and it loads the user's."""

import inspect
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path

from adversary import _guard
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import PerAgent, Product
from adversary._features.export import literals
from adversary._features.export.referee import checks, domains
from adversary._features.export.standalone import Definition
from adversary._files import catalogue
from adversary._files.text import read_text
from adversary._numbers.types import ZERO
from adversary._questions.arguments import values_for
from adversary._questions.records import MechanismRecord, ModelRecord
from adversary._questions.subject import load_mechanism
from adversary._results.reloading import Reloader
from adversary._usercode import loading

_IMPORTS_MECHANISMS = re.compile(r"^\s*(from|import) +mechanisms\b", re.MULTILINE)


class Definitions:
    """Most methods return an expression for the script, and note the definitions which that expression needs."""

    def __init__(self, reloader: Reloader, folder: Path) -> None:
        self._reloader = reloader  # It knows where the user's files are.
        self._folder = folder  # where the script will be saved
        self.copied: list[Definition] = []
        self.user_sources: list[str] = []  # of each file that it loads; for a module, the statement that imports it

    def model(self, setting: ModelRecord) -> str:
        if loading.is_reference(setting.model):
            return self.load(setting.model)
        model = self._reloader.setting(setting).model
        parts = {key: getattr(model, key) for key in ("cost", "utility", "valid", "feasible", "candidates")}
        keywords = [f"{key}={self.copy(function)}" for key, function in parts.items() if function is not None]
        if "space" in model.extensions:
            keywords.append(f"space={self._domain(model.space)}")
        if model.attributes:
            items = ", ".join(f"{name!a}: {self._domain(domain)}" for name, domain in model.attributes.items())
            keywords.append(f"attributes={{{items}}}")
        if model.outcome_domain is not None:
            keywords.append(f"outcome={self._domain(model.outcome_domain)}")
        return self.call(checks.Model, *keywords)

    def _domain(self, domain: Domain) -> str:
        """The call that makes the script's own version of a built-in model's domain."""
        match domain:
            case Product(parts):
                return literals.tuple_of(map(self._domain, parts))
            case PerAgent(inner):
                arguments = [self._domain(inner)]
            case Interval():
                arguments = [literals.json_value(str(domain.low)), literals.json_value(str(domain.high))]
            case Plane(norm):
                arguments = [f"float('{norm}')"]
            case Graph():
                arguments = [literals.json_value(domain.to_dict()["edges"])]
            case Choice():
                arguments = list(map(literals.element, domain.elements(ZERO)))
            case _:
                arguments = []
        return self.call(getattr(domains, type(domain).__name__), *arguments)

    def mechanism(self, mechanism: MechanismRecord) -> str:
        function = self.function(mechanism.name, catalogue.find)
        if not mechanism.arguments:
            return function
        loaded = load_mechanism(self._reloader.load("mechanism", mechanism.name))
        assert callable(loaded)
        given = values_for(loaded, mechanism.arguments)
        items = ", ".join(
            f"{name!a}: {literals.argument(saved, given[name])}" for name, saved in mechanism.arguments.items()
        )
        return f"lambda reported: {function}(reported, **{{{items}}})"

    def function(self, name: str, find_builtin: Callable[[str], Definition]) -> str:
        """A built-in function is copied into the script, and one of the user's is loaded by it."""
        if name.startswith(f"{catalogue.FAMILY_PACKAGE}."):
            family = self._reloader.load("mechanism", name)
            self.user_sources.append(inspect.getsource(family))  # It is written as users write, so it needs a trial.
            return self.copy(family)
        if loading.is_reference(name):
            return self.load(name)
        return self.copy(find_builtin(name.strip().lower().replace("_", "-")))

    def load(self, reference: str) -> str:
        """The call that loads `module:name`, or `file.py:name` by its path from the script."""
        where, _, name = reference.rpartition(":")
        if where.lower().endswith(".py"):
            file = self._reloader.folder_of(reference) / Path(where).expanduser()
            self.user_sources.append(read_text(file))
            where = Path(os.path.relpath(file, _guard.anchored(self._folder))).as_posix()
        else:
            self.user_sources.append(f"import {where}")
        return self.call(checks.load, ascii(f"{where}:{name}"))

    def catalogue_sources(self) -> dict[str, str]:
        """The source of each module of the package `mechanisms`, if the user's code imports from it."""
        if not any(map(_IMPORTS_MECHANISMS.search, self.user_sources)):
            return {}
        modules = [function.__module__ for function in catalogue.functions().values()]
        return {name: inspect.getsource(sys.modules[name]) for name in dict.fromkeys([*modules, "mechanisms"])}

    def copy(self, definition: Definition) -> str:
        """Has the function or class copied into the script, and returns its name."""
        self.copied.append(definition)
        return definition.__name__

    def call(self, definition: Definition, *arguments: str) -> str:
        return f"{self.copy(definition)}({', '.join(arguments)})"
