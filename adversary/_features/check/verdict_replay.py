"""A saved verdict on one claim: its examples are weighed again, and must lead to it."""

from pathlib import Path

from adversary._features.check.claims import KEYS, Claim
from adversary._features.check.memory import Example
from adversary._features.check.statements.bound import Bound
from adversary._features.check.statements.incentives import Incentives
from adversary._features.check.statements.lemma import Lemma
from adversary._features.check.statements.statement import Statement, strongest
from adversary._questions.scope import read_scope
from adversary._results.audit import Audit
from adversary._runs.runner import Data


def replay(saved: Data, audit: Audit) -> None:
    if saved["verdict"] == "error":
        audit.require(saved["failure"], "failure", "is missing from a claim that could not be checked")
        audit.note("A claim that could not be checked has nothing to replay.")
        return
    statement = _statement(saved, audit)
    audit.proof(saved)
    best = strongest(statement.weigh_all(map(Example.from_data, saved["examples"])))
    cut_short = bool(saved.get("cut_short"))
    is_settled = any(evidence.decisive for evidence in best)
    audit.require(not (cut_short and is_settled), "cut_short", "is saved for a claim that its witness settles")
    facts = statement.findings(best, saved["proof"], cut_short)
    audit.same(saved, facts | {"statement": statement.text})
    if facts["verdict"] in ("not_refuted", "not_reached"):
        audit.note("That a search found nothing more is not replayed.")


def _statement(saved: Data, audit: Audit) -> Statement:
    keys = {key: value for key, value in saved["question"].items() if key in KEYS}
    scope = read_scope(keys["agents"], keys["groups"], keys["sizes"], keys["alpha"])
    if "lemma" not in keys:
        return (Bound if "at_most" in keys else Incentives)(Claim(**keys), audit.subject(saved), scope)
    loaded = {role: audit.load(role, keys[role]) for role in ("lemma", "model", "objective")}
    lemma = Lemma(Claim(**keys | loaded), scope, Path())
    audit.sources(saved, lemma.record)
    return lemma
