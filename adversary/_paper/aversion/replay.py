"""The saved curves of Figure 1, computed again."""

from adversary._paper.aversion.result import Aversion
from adversary._paper.aversion.verb import aversion
from adversary._results.audit import Audit


def replay(saved: Aversion, audit: Audit) -> None:
    audit.same_fields(saved, aversion())
