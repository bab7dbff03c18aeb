"""The saved curves of Consistency of Aversion, computed again."""

from adversary._paper.aversion.verb import aversion
from adversary._results.audit import Audit
from adversary._runs.runner import Data


def replay(saved: Data, audit: Audit) -> None:
    audit.same(saved, aversion())
