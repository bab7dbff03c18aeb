"""Builds docs/api.md from the text that `help()` shows: `python -m tests.api_page`."""

import inspect
from pathlib import Path

import adversary
from adversary._commands.keyword_help import keyword_names, shared_help, split_docstring

PAGE = Path(__file__).parents[1] / "docs/api.md"
VERBS = [
    "evaluate",
    "worst_case",
    "find_misreport",
    "sweep",
    "prove",
    "lower_bound",
    "design",
    "check",
    "verify",
    "load",
]
METHODS = [adversary.Proof.to_dict, adversary.Proof.save, adversary.Proof.plot, adversary.Proof.require]

OPENING = """\
<!-- Built from the docstrings by `python -m tests.api_page`. Edit those. -->
# Python

The main commands are functions, and their options keywords; `--with` is `with_`. `help()` shows this page's
text. `Model` and the domains are in [models](models.md), `Claim` is in [claims](claims.md), and the package
`mechanisms` has the built-in mechanisms. Errors derive from `AdversaryError`.

```python
import adversary


def mix(profile, t=0.5):
    return (1 - t) * min(profile.locations) + t * max(profile.locations)


result = adversary.evaluate(mix, [0, "1/2", 1], with_={"t": "1/3"}, model="classic")
result.save("result.json")
assert str(adversary.load("result.json").ratio) == "7/6"
```
"""


def page():
    parts = [OPENING, *(section(getattr(adversary, name)) for name in VERBS)]
    shared = {name: text for verb in VERBS for name, text in entries(getattr(adversary, verb), shared=True).items()}
    parts += ["## Shared keywords\n", table(shared)]
    parts += [
        "## Results\n",
        "Their attributes are those of their JSON, with `Fraction`s and `math.inf`, and `str()` is their text.\n"
        "A `Misreport` is true if a lie was found, a `Proof` if proved, and a `Check` or `Verification` if `ok`.\n",
    ]
    parts.append(table({call(method): " ".join(inspect.getdoc(method).split()) for method in METHODS}, "Method"))
    return "\n".join(parts)


def section(verb):
    prose, _ = split_docstring(verb)
    shared = ", ".join(f"`{name}`" for name in entries(verb, shared=True))
    returns = inspect.signature(verb).return_annotation.__name__
    parts = [f"## `{call(verb)} -> {returns}`\n", f"{prose}\n", table(entries(verb, shared=False))]
    return "\n".join(filter(None, [*parts, shared and f"[Shared](#shared-keywords): {shared}.\n"]))


def call(function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    names = [p.name for p in parameters if p.kind == p.POSITIONAL_OR_KEYWORD]
    return f"{function.__name__}({', '.join(names if len(names) == len(parameters) else [*names, '...'])})"


def entries(verb, shared):
    _, texts = split_docstring(verb)
    return {name: texts[name] for name in keyword_names(verb) if (texts[name] == shared_help(name)) == shared}


def table(rows, heading="Keyword"):
    lines = [f"| `{name}` | {text.replace('|', '&#124;')} |\n" for name, text in rows.items()]
    return "".join([f"| {heading} | Meaning |\n|---|---|\n", *lines]) if rows else ""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
