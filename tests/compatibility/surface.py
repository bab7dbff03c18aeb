"""What a program can rely on, as a set of facts about each function, class, command and kind of result.

The release's facts are recorded. Today's must include them, so an addition passes and a removal fails.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import adversary
import mechanisms
from adversary._cli.main import main  # the entry point of the installed command
from tests.compatibility import cases

PROTOCOLS = {"__bool__", "__iter__", "__len__", "__getitem__", "_repr_html_", "_repr_pretty_"}


def run(command):
    """The exit code and the output of a command line, run in this process."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            code = main(command.split())
        except SystemExit as stop:
            code = stop.code
    return code, output.getvalue()


def public_objects():
    return {f"{p.__name__}.{name}": getattr(p, name) for p in (adversary, mechanisms) for name in p.__all__}


def public_callables():
    """Functions, constructors and methods. A constructor that needs a private argument is not for users."""
    found = {}
    for name, value in public_objects().items():
        if inspect.isclass(value):
            methods = inspect.getmembers(value, inspect.isfunction)
            found |= {f"{name}.{key}": method for key, method in methods if not key.startswith("_")}
            if inspect.isfunction(value.__init__) and not hasattr(value, "save"):
                found[name] = value
        elif callable(value):
            found[name] = value
    return found


def names():
    """`name` is a public name, and `is:Base` a class that an `except` or an `isinstance` may name."""
    facts = {package.__name__: set(package.__all__) for package in (adversary, mechanisms)}
    for name, value in public_objects().items():
        if inspect.isclass(value):
            bases = [base for base in value.__mro__ if base.__module__ == "builtins" or is_public(base)]
            facts[name] = {f"is:{base.__name__}" for base in bases} | public_attributes(value)
            if dataclasses.is_dataclass(value):
                facts[name] |= {f"field:{f.name}" for f in dataclasses.fields(value) if not f.name.startswith("_")}
    return facts


def parameters():
    """`x` may be passed by name, `0:x` may be passed first, and `x=1` has that default."""
    facts = defaultdict(set)
    for name, function in public_callables().items():
        for position, parameter in enumerate(inspect.signature(function).parameters.values()):
            if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
                facts[name].add(parameter.name)
            if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.POSITIONAL_ONLY):
                facts[name].add(f"{position}:{parameter.name}")
            if parameter.default is not parameter.empty:
                facts[name].add(f"{parameter.name}={json.dumps(parameter.default, default=repr)}")
    return facts


def attributes():
    """The attributes of objects, and of the objects inside them. Only public classes are known by name."""
    facts = defaultdict(set)

    def visit(value, owner):
        if type(value).__module__.startswith("adversary") and not isinstance(value, str):
            owner = type(value).__name__ if is_public(type(value)) else owner
            for name in public_attributes(value):
                facts[owner].add(name)
                visit(getattr(value, name), f"{owner}.{name}")
        elif isinstance(value, tuple | list):
            for item in value:
                visit(item, f"{owner}[]")
        elif isinstance(value, Mapping):
            for key, item in value.items():
                facts[owner].add(f"[{key}]")
                visit(item, f"{owner}[{key}]")

    for value in cases.python_objects():
        visit(value, "")
    return facts


def is_public(kind):
    return kind.__name__ in adversary.__all__


def public_attributes(value):
    inherited = dir(BaseException)
    return {name for name in dir(value) if name in PROTOCOLS or not (name.startswith("_") or name in inherited)}


def flags():
    """`--x` may stand alone, and `--x=` takes a value."""
    facts = defaultdict(set)
    for command in cases.COMMANDS:
        _, text = run(f"{command} --help")
        for options in re.findall(r"^  (-\S+(?: \S+)*)", text, re.MULTILINE):
            for flag, value in re.findall(r"(?:^|, )(-[\w-]+)( \[?[A-Z{])?", options):
                forms = facts[f"adversary {command}".strip()]
                if value:
                    forms.add(f"{flag}=")
                if not value or "[" in value:
                    forms.add(flag)
    return facts


def fields():
    """Each command's exit code, and each JSON field's path and type. It runs the commands in the current folder."""
    facts = defaultdict(set)

    def visit(value, owner, path):
        if isinstance(value, dict) and "kind" in value and "format" in value and path:
            facts[owner].add(f"{path}:{value['kind']}")  # a whole result inside another
            visit(value, value["kind"], "")
        elif isinstance(value, dict):
            for key, item in value.items():
                facts[owner].add(f"{path}.{key}")
                visit(item, owner, f"{path}.{key}")
        elif isinstance(value, list):
            for item in value:
                visit(item, owner, f"{path}[]")
        elif value is not None:
            facts[owner].add(f"{path}:{'number' if type(value) in (int, float) else type(value).__name__}")

    results = []
    for command in cases.WITH_JSON:
        code, text = run(f"{command} --json")
        facts[command].add(f"exit:{code}")
        results.append(json.loads(text))
    results += [json.loads(path.read_text(encoding="utf-8")) for path in Path("data").glob("*.json")]
    for result in results:
        visit(result, result["kind"], "")
    return facts


PARTS = [names, parameters, attributes, flags, fields]
