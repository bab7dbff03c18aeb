"""The values that a function finds in users' modules and classes, for a worker.

A worker imports the modules again. Without these it would miss a `config.K = 3` of the user's program, and answer
another question.
"""

import importlib
import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from types import FunctionType, ModuleType
from typing import NamedTuple

from adversary._errors import InputError
from adversary._usercode.identity import fingerprinter_for, values
from adversary._usercode.identity.fingerprint import Fingerprinter
from adversary._usercode.identity.reach import Variable
from adversary._usercode.identity.syntax import Writes

_MOST_BYTES = 2**20  # A value travels with every task.


class Address(NamedTuple):
    """Where another process finds a variable."""

    module: str
    holder: str | None  # the class or function of which it is an attribute, if it is no global
    name: str


class Digest(NamedTuple):
    value: str
    state: list[str]  # of tables that began empty, which a cache may have filled, or the program by hand


class Binding(NamedTuple):
    address: Address
    digest: Digest
    pickled: bytes | None  # None if it is too large


class Bindings(NamedTuple):
    """Those of one function, with what another process needs to compute the same digests."""

    own_package: str
    writes: Writes
    items: list[Binding]

    def digest_of(self, value: object) -> Digest:
        fingerprinter = Fingerprinter(self.own_package, self.writes)
        digest = fingerprinter.of_variable(Variable(None, "", value), written=False)
        return Digest(digest, sorted(fingerprinter.state))

    def restore(self) -> None:
        """In a worker: give each variable its value, unless importing its module has done so."""
        for address, digest, pickled in self.items:
            module = importlib.import_module(address.module)
            owner = module if address.holder is None else getattr(module, address.holder)
            here = self.digest_of(vars(owner).get(address.name, ...))
            if pickled is not None and here != digest:
                setattr(owner, address.name, pickle.loads(pickled))
            elif here.value != digest.value:
                raise InputError(
                    f"{address.name} has another value here than in your program, and is too large to send. "
                    "Set it in its own file, or run without workers."
                )


def bindings_of(function: Callable[..., object]) -> Bindings:
    """The variables that the function reads and does not write to, as they are now."""
    import cloudpickle

    fingerprinter = fingerprinter_for(function)
    fingerprinter.of(function)
    found = {address: value for owner, _, value in fingerprinter.read_only for address in _addresses(owner, value)}
    bindings = Bindings(fingerprinter.own_package, fingerprinter.writes(), [])
    for address, value in found.items():
        with suppress(Exception):  # What cannot be pickled, such as an open file, is left to the import.
            pickled = cloudpickle.dumps(value)
            digest = bindings.digest_of(value)
            bindings.items.append(Binding(address, digest, pickled if len(pickled) <= _MOST_BYTES else None))
    return bindings


def _addresses(owner: object, value: object) -> Iterable[Address]:
    """Where the owner holds the value. Nowhere if the owner is pickled with its contents, or defines the value."""
    holder = None
    if isinstance(owner, type | FunctionType):
        module = owner.__module__
        holder = owner.__qualname__
        namespace = dict(vars(owner))
        is_importable = getattr(sys.modules.get(module), holder, None) is owner
    elif isinstance(owner, dict | ModuleType):
        namespace = owner if isinstance(owner, dict) else vars(owner)
        module = str(namespace.get("__name__"))
        is_importable = getattr(sys.modules.get(module), "__dict__", None) is namespace
    else:
        return []
    if not is_importable or module == "__main__" or isinstance(value, ModuleType):
        return []
    names = [name for name, held in values.public_entries(namespace).items() if held is value]
    if isinstance(value, type | FunctionType) and value.__module__ == module:
        names = [name for name in names if name != value.__name__]
    return [Address(module, holder, name) for name in names]
