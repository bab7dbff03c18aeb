"""A saved comparison of optimizers: the witness at the end of each run."""

from adversary._features.search.replay import check_limit, check_score
from adversary._results.audit import Audit
from adversary._runs.runner import Data


def replay(saved: Data, audit: Audit) -> None:
    subject, question = audit.subject(saved), saved["question"]
    for index, run in enumerate(saved["runs"]):
        with audit.at(f"runs[{index}]"):
            witness = audit.profile(run["witness"], subject.setting)
            audit.inside(subject, question, witness)
            check_score(run, subject, witness, question["measure"], audit)
            check_limit(run, "score", audit)
    audit.note("How soon a run found its witness is not replayed. Run it again with the same seed.")
