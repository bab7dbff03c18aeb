"""From a claim to its statement."""

import os
from pathlib import Path
from typing import TypeVar

from adversary import _guard
from adversary._errors import InputError
from adversary._features.check.claims import Claim, given_values
from adversary._features.check.statements.bound import BoundStatement
from adversary._features.check.statements.incentives import IncentiveStatement
from adversary._features.check.statements.lemma import LemmaStatement
from adversary._features.check.statements.lower_bound import LowerBoundStatement
from adversary._features.check.statements.statement import Statement
from adversary._features.lower_bound.verb import DEFAULT_PROFILES, read_question
from adversary._features.prove.verb import DEFAULT_AGENTS
from adversary._models.setting import Setting
from adversary._numbers.expression import Expression
from adversary._prove.solver import load_z3
from adversary._questions.groups import groups_in, lies_in
from adversary._questions.lies import read_lies, read_private
from adversary._questions.ratio import read_measure
from adversary._questions.records import SettingRecord
from adversary._questions.scope import Scope, read_scope, read_scope_of_proof
from adversary._questions.starts import StartLike
from adversary._questions.subject import Subject, read_setting, read_subject

T = TypeVar("T")


def read_statement(claim: Claim, folder: Path) -> Statement | LowerBoundStatement:
    """For a claim that has passed `check_keys`. This imports the files that it names, relative to `folder`."""
    objective = or_default(claim.objective, "social")
    model = or_default(claim.model, "congested")
    facilities = or_default(claim.facilities, 1)
    lottery = or_default(claim.lottery, "ex-post")
    if claim.mechanism is None:
        setting, record = read_setting(objective, model, facilities, lottery, folder, claim.space)
        if claim.lower_bound is not None:
            return _read_lower_bound(claim, setting, record, folder)
        return LemmaStatement(claim.lemma, setting, record, _read_scope(claim, record), folder)
    subject = read_subject(claim.mechanism, objective, model, facilities, lottery, folder, claim.space, claim.with_)
    scope = _read_scope(claim, subject.setting_record)
    if claim.at_most is None:
        return _read_incentives(claim, subject, scope)
    bound = Expression(claim.at_most)
    return BoundStatement(subject, bound, read_measure(claim.measure or "ratio"), bool(claim.tight), scope)


def _read_scope(claim: Claim, setting: SettingRecord) -> Scope:
    agents = claim.agents
    if claim.prove and claim.agents is None and claim.sizes is None:
        agents = DEFAULT_AGENTS
    read = read_scope_of_proof if claim.prove else read_scope
    return read(agents, groups_in(setting, claim.groups, claim.sizes), claim.sizes, claim.alpha)


def _read_incentives(claim: Claim, subject: Subject, scope: Scope) -> IncentiveStatement:
    """The statement's value is what agents may lie about; or true or false, and then `private` says that."""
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
    return IncentiveStatement(subject, lies_in(subject.setting_record, lies), is_strategyproof, scope)


def _read_lower_bound(claim: Claim, setting: Setting, record: SettingRecord, folder: Path) -> LowerBoundStatement:
    question = read_question(
        setting,
        record,
        randomized=or_default(claim.randomized, False),
        start=beside_claims(claim.start, folder),
        private=or_default(claim.private, "both"),
        at_agent=or_default(claim.at_agent, False),
        agents=claim.agents,
        groups=claim.groups,
        sizes=claim.sizes,
        alpha=claim.alpha,
        max_profiles=or_default(claim.max_profiles, DEFAULT_PROFILES),
    )
    if not question.randomized:
        load_z3()
    return LowerBoundStatement(Expression(claim.lower_bound), question, setting)


def beside_claims(start: StartLike | None, folder: Path) -> StartLike | None:
    """The start, in which the name of a file is taken from the claims' folder."""

    def located(item: T) -> T | Path:
        is_file = isinstance(item, str) and os.path.isfile(_guard.anchored(folder) / item)
        return folder / str(item) if is_file else item

    return list(map(located, start)) if isinstance(start, list | tuple) else located(start)


def or_default(value: T | None, default: T) -> T:
    """Unlike `or`, this keeps a 0 or an empty text, which is then refused as the mistake that it is."""
    return default if value is None else value
