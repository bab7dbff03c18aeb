"""A saved lie, computed again."""

import dataclasses
from fractions import Fraction

from adversary._domains.profile import Profile, group_sizes
from adversary._features.misreport.lie import case_of, describe_lie, misreport_question
from adversary._features.misreport.responses import most_profitable
from adversary._features.misreport.result import GivenProfile, Lie, LieFields, Misreport, lie_of
from adversary._numbers.rationals import to_fraction
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.scope import read_scope
from adversary._questions.subject import Subject
from adversary._results.audit import Audit
from adversary._results.limits import check_limit
from adversary._search.known import to_candidate


def replay(saved: Misreport, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question.setting)
    where = saved.question.where
    if isinstance(where, GivenProfile):
        question = _replay_given_profile(saved, where.profile, subject, audit)
    else:
        question = misreport_question(subject, where, saved.question.lies)
    if not saved.found:
        audit.same_fields(saved, LieFields())
        audit.same("largest", saved.largest, None)
        audit.note("That a search found no lie cannot be replayed. Run it again.")
        return
    lie = lie_of(saved)
    audit.require(lie, "found", "is true, but no lie is saved")
    if lie is not None:
        _replay_lie(lie, question, audit)
    if saved.largest is not None:
        with audit.at("largest"):
            _replay_lie(saved.largest, question, audit)


def _replay_lie(saved: Lie, question: MisreportQuestion, audit: Audit) -> None:
    case = case_of(saved)
    candidate = to_candidate(question.space, case)
    if not audit.require(candidate, "witness", "lies outside the recorded scope, or breaks the rules"):
        return
    effect = question.effect(case)
    audit.require(effect, "witness", "is not valid in the model, or gains no more than rounding could")
    if effect is None:
        return
    audit.require(effect.gain > 0, "after", "gains nothing for a liar")
    audit.same_fields(saved, dataclasses.replace(describe_lie(question, case), limit=saved.limit))
    check_limit(audit, saved.gain, saved.limit)


def _replay_given_profile(
    saved: Misreport, given: Profile[Fraction], subject: Subject, audit: Audit
) -> MisreportQuestion:
    """Replays every agent's response. Returns the question about lies in profiles of the given one's group sizes."""
    truth = audit.profile(given, subject.setting)
    question = misreport_question(subject, read_scope(sizes=group_sizes(truth)), saved.question.lies)
    outcome, _ = subject.mechanism.replay(truth)
    costs, _ = subject.setting.exact_values(truth, outcome)
    responses = saved.responses or ()
    audit.require(len(responses) == len(costs), "responses", "does not have one entry an agent")
    for agent, (response, cost) in enumerate(zip(responses, costs)):
        with audit.at(f"responses[{agent}]"):
            audit.same("agent", response.agent, agent)
            audit.same("cost", response.cost, to_fraction(cost))
            if response.lie is None:
                continue
            audit.require(response.searched, "searched", "is false, but a lie is saved")
            with audit.at("lie"):
                audit.same("witness", response.lie.witness, given)
                audit.same("agents", response.lie.agents, [agent])
                _replay_lie(response.lie, question, audit)
    best = most_profitable(responses)
    audit.same("found", saved.found, best is not None)
    if best is not None:
        audit.same_fields(saved, best)
    return question
