"""Exact worst cases, profitable lies and proofs for facility-location mechanisms.

Only these names, and those in `adversary.domains`, are public.
"""

from typing import TYPE_CHECKING

from adversary import _registry  # noqa: F401 (it registers the features)
from adversary._version import __version__

if TYPE_CHECKING:
    from adversary._domains.lottery import Lottery
    from adversary._domains.profile import Profile
    from adversary._errors import AdversaryError, InputError
    from adversary._features.check.claims import Claim
    from adversary._features.check.result import Check
    from adversary._features.check.verb import check
    from adversary._features.design.result import Design
    from adversary._features.design.verb import design
    from adversary._features.evaluate.result import Evaluation
    from adversary._features.evaluate.verb import evaluate
    from adversary._features.lower_bound.result import LowerBound
    from adversary._features.lower_bound.verb import lower_bound
    from adversary._features.misreport.result import Misreport
    from adversary._features.misreport.verb import find_misreport
    from adversary._features.prove.result import Proof
    from adversary._features.prove.verb import prove
    from adversary._features.search.result import WorstCase
    from adversary._features.search.verb import worst_case
    from adversary._features.sweep.result import Sweep
    from adversary._features.sweep.verb import sweep
    from adversary._features.verify.result import Verification
    from adversary._features.verify.verb import verify
    from adversary._models.model import Model
    from adversary._results.loading import load
    from adversary._usercode.errors import FunctionError

__all__ = [
    "AdversaryError",
    "Check",
    "Claim",
    "Design",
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
    "design",
    "evaluate",
    "find_misreport",
    "load",
    "lower_bound",
    "prove",
    "sweep",
    "verify",
    "worst_case",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Loads each public name on first use, so that a command, or a mechanism's file, starts quickly."""
        match name:
            case "AdversaryError" | "InputError":
                import adversary._errors as home
            case "FunctionError":
                import adversary._usercode.errors as home
            case "Lottery":
                import adversary._domains.lottery as home
            case "Profile":
                import adversary._domains.profile as home
            case "Model":
                import adversary._models.model as home
            case "Check" | "Claim" | "check":
                import adversary._features.check.verb as home
            case "Design" | "design":
                import adversary._features.design.verb as home
            case "Evaluation" | "evaluate":
                import adversary._features.evaluate.verb as home
            case "LowerBound" | "lower_bound":
                import adversary._features.lower_bound.verb as home
            case "Misreport" | "find_misreport":
                import adversary._features.misreport.verb as home
            case "Proof" | "prove":
                import adversary._features.prove.verb as home
            case "WorstCase" | "worst_case":
                import adversary._features.search.verb as home
            case "Sweep" | "sweep":
                import adversary._features.sweep.verb as home
            case "Verification" | "verify":
                import adversary._features.verify.verb as home
            case "load":
                import adversary._results.loading as home
            case _:
                raise AttributeError(f"module 'adversary' has no attribute {name!r}")
        globals()[name] = getattr(home, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
