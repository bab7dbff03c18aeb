"""Exact worst cases, profitable lies and proofs for facility-location mechanisms. Only these names are public."""

import importlib
from typing import TYPE_CHECKING, Any

from adversary._domains.lottery import Lottery
from adversary._domains.profile import Profile
from adversary._errors import AdversaryError, InputError
from adversary._models.model import Model
from adversary._usercode.errors import FunctionError
from adversary._version import __version__

if TYPE_CHECKING:
    from adversary._api.check import Check, Claim, check
    from adversary._api.evaluate import Evaluation, evaluate
    from adversary._api.lower_bound import LowerBound, lower_bound
    from adversary._api.misreport import Misreport, find_misreport
    from adversary._api.prove import Proof, prove
    from adversary._api.sweep import Sweep, sweep
    from adversary._api.verify import Verification, verify
    from adversary._api.worst_case import WorstCase, worst_case

__all__ = [
    "AdversaryError",
    "Check",
    "Claim",
    "Evaluation",
    "FunctionError",
    "InputError",
    "Lottery",
    "LowerBound",
    "Misreport",
    "Model",
    "Profile",
    "Proof",
    "Sweep",
    "Verification",
    "WorstCase",
    "__version__",
    "check",
    "evaluate",
    "find_misreport",
    "lower_bound",
    "prove",
    "sweep",
    "verify",
    "worst_case",
]

# A verb is loaded when it is first used, so a mechanism that only imports Lottery starts quickly.
_VERBS = {
    "check": ("Check", "Claim", "check"),
    "evaluate": ("Evaluation", "evaluate"),
    "lower_bound": ("LowerBound", "lower_bound"),
    "misreport": ("Misreport", "find_misreport"),
    "prove": ("Proof", "prove"),
    "sweep": ("Sweep", "sweep"),
    "verify": ("Verification", "verify"),
    "worst_case": ("WorstCase", "worst_case"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _VERBS.items():
            if name in names:
                return getattr(importlib.import_module(f"adversary._api.{module}"), name)
        raise AttributeError(f"module 'adversary' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
