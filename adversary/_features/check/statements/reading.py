"""From a claim to its statement."""

from pathlib import Path

from adversary._features.check.claims import Claim, statement_key
from adversary._features.check.statements.bound import Bound
from adversary._features.check.statements.incentives import Incentives
from adversary._features.check.statements.lemma import Lemma
from adversary._features.check.statements.statement import Statement
from adversary._features.prove.verb import DEFAULT_AGENTS
from adversary._questions.scope import read_scope
from adversary._questions.subject import read_subject


def read_statement(claim: Claim, folder: Path) -> Statement:
    """This imports the files that the claim names, relative to `folder`."""
    agents = DEFAULT_AGENTS if claim.prove and claim.agents is None and claim.sizes is None else claim.agents
    key, scope = statement_key(claim), read_scope(agents, claim.groups, claim.sizes, claim.alpha)
    if key == "lemma":
        return Lemma(claim, scope, folder)
    subject = read_subject(**claim._given("mechanism", "objective", "model", "facilities", "lottery"), folder=folder)
    return (Bound if key == "at_most" else Incentives)(claim, subject, scope)
