"""A saved comparison of optimizers: the witness at the end of each run."""

from adversary._features.convergence.result import Convergence
from adversary._features.search.replay import replay_scored
from adversary._results.audit import Audit


def replay(saved: Convergence, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question.setting)
    for index, run in enumerate(saved.runs):
        with audit.at(f"runs[{index}]"):
            replay_scored(run, subject, saved.question, audit)
    audit.note("How soon a run found its witness is not replayed. Run it again with the same seed.")
