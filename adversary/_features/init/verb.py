"""The files that `adversary init` writes."""

from pathlib import Path

from adversary._errors import InputError
from adversary._features.init.result import StarterFiles
from adversary._files.saving import write_atomically

_MECHANISM = '''\
"""A mechanism and a lemma to start from. claims.toml says what is claimed of them."""


def rule(profile):
    """Put the facility at the left median.

    profile.locations and profile.groups are tuples in agent order, and profile.alphas has one entry a group.
    Write ordinary arithmetic: it is run on floats to search, and on exact fractions to decide.
    """
    xs = sorted(profile.locations)
    return xs[(len(xs) - 1) // 2]


def half_the_span(profile, value, y):
    """Wherever the facility y is, someone pays at least half the distance between the outermost agents.

    A lemma returns (left, right) to claim left <= right. `value` is the objective, and y is searched too.
    """
    return (max(profile.locations) - min(profile.locations)) / 2, value(profile, y)
'''

_CLAIMS = """\
# Check these with: adversary check claims.toml
# Commit claims.witnesses.json, which that writes. It holds the worst cases and counterexamples found so far.

agents = "2..5"  # a key up here applies to every claim

[[claim]]
name = "My rule is a 2-approximation for the social cost"
mechanism = "mine.py:rule"
objective = "social"
at_most = "2"  # numbers, + - * / ^, sqrt, n and m
tight = true   # the search must also reach the bound

[[claim]]
name = "My rule is strategyproof"
mechanism = "mine.py:rule"
strategyproof = "both"  # or "location", or "group"

[[claim]]
name = "The maximum cost is at least half the span"
lemma = "mine.py:half_the_span"
objective = "max"
"""


def write_starter(folder: str | Path) -> StarterFiles:
    """Writes mine.py and claims.toml, or nothing if either is there already."""
    mechanism_file = Path(folder, "mine.py")
    claims_file = Path(folder, "claims.toml")
    for path in (mechanism_file, claims_file):
        if path.exists() or path.is_symlink():
            raise InputError(f"{path} exists already. Move it, or name another folder: adversary init FOLDER.")
    write_atomically(mechanism_file, _MECHANISM)
    write_atomically(claims_file, _CLAIMS)
    return StarterFiles(mechanism_file=str(mechanism_file), claims_file=str(claims_file))
