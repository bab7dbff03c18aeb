"""What `help()` says of a verb's keywords: its docstring explains its own, and the command line's help the rest."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import TypeVar

from adversary._commands.options import help_of
from adversary._runs.options import RunOptions

Documented = TypeVar("Documented", bound=Callable[..., object])

# Where Python takes more than the command line does, or has another default. {} stands for the option's help.
_IN_PYTHON = {
    "mechanism": 'a function of a profile, a built-in name, "file.py:function" or "package.module:function"',
    "with_": 'values for the mechanism\'s keywords, such as {"t": "1/2", "w": (0.25, 0.75)}; they are kept exact',
    "objective": "{}; or a function of (profile, values)",
    "model": "{}; or a Model",
    "space": "{}; or a domain",
    "agents": 'a number, or a range written "2..8" (the default), (2, 8) or range(2, 9)',
    "start": "your own start: a profile, a file of them, a result, or a list of those",
    "coalition": "the most liars, who must all gain (default 1)",
    "time": "seconds of wall time for the whole call; without `budget`, a search uses all of it",
    "jobs": "processes (default 1)",
    "call_timeout": "the seconds that one call of your function may take; if given, all tasks run in workers",
    "progress": "a function that is called now and then, with an object that has label, done, best and seconds_left",
}
_ENTRY = re.compile(r"^(\w+): +(.*(?:\n +\S.*)*)", re.MULTILINE)
_WIDTH = 110


def keyword_names(verb: Callable[..., object]) -> list[str]:
    """Its parameters, with the options for a run in place of `**run`."""
    names: list[str] = []
    for name, parameter in inspect.signature(verb).parameters.items():
        names += RunOptions.__annotations__ if parameter.kind == parameter.VAR_KEYWORD else [name]
    return names


def shared_help(name: str) -> str | None:
    """The help on a keyword that several verbs have, in which options are spelt as keywords."""
    text = _IN_PYTHON.get(name, "{}").replace("{}", help_of(name) or "")
    text = re.sub(r"--([a-z-]+)", lambda option: f"`{option[1].replace('-', '_')}`", text)
    return f"{text}." if text else None


def split_docstring(verb: Callable[..., object]) -> tuple[str, dict[str, str]]:
    """Its prose, and the text of each line `keyword: text`."""
    text = inspect.getdoc(verb) or ""
    entries = {name: " ".join(entry.split()) for name, entry in _ENTRY.findall(text)}
    return re.sub(r"\n{3,}", "\n\n", _ENTRY.sub("", text)).strip(), entries


def explains_keywords(verb: Documented) -> Documented:
    """Rewrites the docstring to list every keyword, in the order of the signature."""
    prose, own = split_docstring(verb)
    explained = {name: own.get(name) or shared_help(name) for name in keyword_names(verb)}
    indent = max(map(len, explained)) + 3
    lines = [
        textwrap.fill(f"{name}:".ljust(indent) + text, _WIDTH, subsequent_indent=" " * indent, break_on_hyphens=False)
        for name, text in explained.items()
        if text is not None
    ]
    verb.__doc__ = "\n".join([prose, "", *lines])
    _hide_types(verb.__init__ if isinstance(verb, type) else verb)  # type: ignore[misc]
    return verb


def _hide_types(function: Callable[..., object]) -> None:
    """`help()` spells out each alias of a type, and the signature would fill a screen. `__annotations__` keeps them."""
    signature = inspect.signature(function)
    plain = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
    vars(function)["__signature__"] = signature.replace(parameters=plain)
