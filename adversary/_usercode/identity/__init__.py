"""A function's identity, for journals and saved results: the code that it reaches, and the values bound to it.

A hash has up to three parts, joined by "+":

sha256:code:...   the code and its values. Only this part says whether a function has changed.
state:...         what the code itself writes to, such as a cache, if that was not empty to begin with.
unidentified      it holds something whose contents cannot be told, such as an open file.
"""

from collections.abc import Callable

from adversary._usercode import origins
from adversary._usercode.identity.fingerprint import Fingerprinter, digest
from adversary._usercode.identity.released import released_hash
from adversary._usercode.identity.syntax import Writes
from adversary._usercode.naming import definition_of

_CODE = "sha256:code:"

# What this process has learnt about the hashes that it gave out.
_released_hashes: dict[str, list[str | None]] = {}  # Equal functions in other files had other ones.
_unidentified: dict[str, str] = {}


def source_hash(function: Callable[..., object], whole: object = None) -> str:
    """The hash of a function, or of the `whole` model of which it is the cost or utility."""
    fingerprinter = fingerprinter_for(function, whole)
    text = _CODE + fingerprinter.of(function if whole is None else whole)
    if fingerprinter.state:
        text += "+state:" + digest(*sorted(fingerprinter.state))[:16]
    if fingerprinter.unidentified:
        text += "+unidentified"
        _unidentified[text] = min(fingerprinter.unidentified)
    _released_hashes.setdefault(text, []).append(released_hash(function))
    return text


def fingerprinter_for(function: Callable[..., object], whole: object = None) -> Fingerprinter:
    """One that knows what the code writes to, which takes a first pass over all of it."""
    own_package = origins.package_of(definition_of(function).__module__ or "")
    first_pass = Fingerprinter(own_package, Writes())
    first_pass.of(function if whole is None else whole)
    return Fingerprinter(own_package, first_pass.writes())


def is_same_code(recorded: str | None, current: str) -> bool:
    """Whether a recorded hash fits the function that has just been given the current one.

    A hash of the released kind is compared by its own rule.
    """
    if is_released_kind(recorded):
        return recorded == _released_hashes.get(current, [current])[-1]
    return str(recorded).partition("+")[0] == current.partition("+")[0]


def fits_any(recorded: str | None, current: str) -> bool:
    """Like `is_same_code`, for any function that has been given the current hash. A run may have several."""
    return is_same_code(recorded, current) or recorded in _released_hashes.get(current, ())


def is_released_kind(recorded: str | None) -> bool:
    """Whether the hash is one of a whole file, as release 0.1.0 made them."""
    return recorded is None or not recorded.startswith(_CODE)


def unidentified_part(current: str) -> str | None:
    """What could not be identified in the function that has this hash, in words for a message."""
    return _unidentified.get(current)
