"""From a claim to its statement."""

from pathlib import Path
from typing import TypeVar

from adversary._errors import InputError
from adversary._features.check.claims import Claim, given_values
from adversary._features.check.statements.bound import BoundStatement
from adversary._features.check.statements.incentives import IncentiveStatement
from adversary._features.check.statements.lemma import LemmaStatement
from adversary._features.check.statements.statement import Statement
from adversary._features.prove.verb import DEFAULT_AGENTS
from adversary._models.model import require_supported
from adversary._numbers.expression import Expression
from adversary._questions.lies import read_lies, read_private
from adversary._questions.ratio import read_measure
from adversary._questions.scope import Scope, read_scope, read_scope_of_proof
from adversary._questions.subject import Subject, read_setting, read_subject

T = TypeVar("T")


def read_statement(claim: Claim, folder: Path) -> Statement:
    """For a claim that has passed `check_keys`. This imports the files that it names, relative to `folder`."""
    agents = claim.agents
    if claim.prove and claim.agents is None and claim.sizes is None:
        agents = DEFAULT_AGENTS
    read = read_scope_of_proof if claim.prove else read_scope
    scope = read(agents, claim.groups, claim.sizes, claim.alpha)
    objective = or_default(claim.objective, "social")
    model = or_default(claim.model, "congested")
    facilities = or_default(claim.facilities, 1)
    lottery = or_default(claim.lottery, "ex-post")
    if claim.mechanism is None:
        setting, record = read_setting(objective, model, facilities, lottery, folder)
        return LemmaStatement(claim.lemma, setting, record, scope, folder)
    subject = read_subject(claim.mechanism, objective, model, facilities, lottery, folder)
    if claim.at_most is None:
        return _read_incentives(claim, subject, scope)
    bound = Expression(claim.at_most)
    return BoundStatement(subject, bound, read_measure(claim.measure or "ratio"), bool(claim.tight), scope)


def _read_incentives(claim: Claim, subject: Subject, scope: Scope) -> IncentiveStatement:
    """The statement's value is what agents may lie about; or true or false, and then `private` says that."""
    require_supported(subject.setting.model, "A check of incentives")
    attributes = subject.setting.model.attributes
    [(key, value)] = given_values(claim, "strategyproof", "manipulable").items()
    private = claim.private or "both"
    if not isinstance(value, bool):
        private = read_private(f"--{key}", value, attributes)
        if claim.private is not None and read_private("--private", claim.private, attributes) != private:
            raise InputError(f"--private and --{key} disagree. Remove the first.")
    is_strategyproof = key == "strategyproof"
    if value is False:
        is_strategyproof = not is_strategyproof
    if claim.prove and not is_strategyproof:
        raise InputError("--prove is for strategyproofness. A lie is its own proof, so remove it.")
    lies = read_lies(private, attributes=attributes, **given_values(claim, "others", "coalition", "overfill"))
    return IncentiveStatement(subject, lies, is_strategyproof, scope)


def or_default(value: T | None, default: T) -> T:
    """Unlike `or`, this keeps a 0 or an empty text, which is then refused as the mistake that it is."""
    return default if value is None else value
