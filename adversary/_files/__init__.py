"""Users' code, profiles, claims and results, read and written."""

from adversary import _guard as guard

__all__ = ["guard"]
