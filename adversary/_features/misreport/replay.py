"""A saved lie."""

import dataclasses

from adversary._domains.checks import profile_from_dict
from adversary._domains.profile import group_sizes
from adversary._features.misreport.verb import Lie, describe_lie
from adversary._features.search.replay import check_limit
from adversary._numbers.rationals import parse_exact, to_fraction
from adversary._questions.lies import Lies, read_lies
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import model_space
from adversary._questions.scope import read_scope
from adversary._questions.space import Case, Space
from adversary._questions.subject import Subject
from adversary._results.audit import Audit, recorded_space
from adversary._runs.runner import Data
from adversary._search.known import to_candidate


def replay(saved: Data, audit: Audit) -> None:
    subject, question = audit.subject(saved), saved["question"]
    lies = read_lies(*(question[field.name] for field in dataclasses.fields(Lies)))
    if "profile" in question:
        space = _replay_responses(saved, subject, lies, audit)
    else:
        space = recorded_space(subject, question, lies)
    if not saved["found"]:
        audit.same(saved, {**vars(Lie()), "largest": None})
        audit.note("That a search found no lie cannot be replayed. Run it again.")
        return
    if audit.require(saved["witness"], "found", "is true, but no lie is saved"):
        _replay_lie(saved, subject, space, audit)
    if saved["largest"] is not None:
        with audit.at("largest"):
            _replay_lie(saved["largest"], subject, space, audit)


def read_case(lie: Data) -> Case:
    """Whether a report may overfill a group is for the space to say."""
    before, after = (profile_from_dict(lie[key], overfill=True) for key in ("before", "after"))
    return Case(profile_from_dict(lie["witness"]), before, after, tuple(lie["agents"]))


def _replay_lie(saved: Data, subject: Subject, space: Space, audit: Audit) -> None:
    case, question = read_case(saved), MisreportQuestion(subject.mechanism, subject.setting, space)
    if not audit.require(to_candidate(space, case), "witness", "lies outside the recorded scope, or breaks the rules"):
        return
    effect = question.effect(case)
    if audit.require(effect, "witness", "is not valid in the model, or gains no more than rounding could"):
        audit.require(effect and effect.gain > 0, "after", "gains nothing for a liar")
        audit.same(saved, {**vars(describe_lie(question, case)), "limit": saved["limit"]})
        check_limit(saved, "gain", audit)


def _replay_responses(saved: Data, subject: Subject, lies: Lies, audit: Audit) -> Space:
    given, setting = saved["question"]["profile"], subject.setting
    truth = audit.profile(given, setting)
    space = model_space(setting.model, read_scope(sizes=group_sizes(truth)), lies)
    costs, _ = setting.exact_values(truth, subject.mechanism.replay(truth)[0])
    audit.require(len(saved["responses"]) == len(costs), "responses", "does not have one entry an agent")
    for agent, (response, cost) in enumerate(zip(saved["responses"], costs)):
        with audit.at(f"responses[{agent}]"):
            audit.same(response, {"agent": agent, "cost": to_fraction(cost)})
            if response["lie"] is not None:
                audit.require(response.get("searched", True), "searched", "is false, but a lie is saved")
                with audit.at("lie"):
                    audit.same(response["lie"], {"witness": given, "agents": [agent]})
                    _replay_lie(response["lie"], subject, space, audit)
    told = [response["lie"] for response in saved["responses"] if response["lie"]]
    audit.same(saved, {"found": bool(told), **max(told, key=lambda lie: parse_exact(lie["gain"]), default={})})
    return space
