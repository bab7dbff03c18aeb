"""Users' code: loading it, naming it in results, and telling whether it has changed."""

from adversary._usercode.identity import is_same_code, source_hash
from adversary._usercode.loading import is_reference, load
from adversary._usercode.naming import name_of, name_of_model

__all__ = ["is_reference", "is_same_code", "load", "name_of", "name_of_model", "source_hash"]
