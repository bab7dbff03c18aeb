"""A saved worst case."""

import math

from adversary._domains.checks import profile_from_dict
from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._features.evaluate.verb import assess
from adversary._numbers.rationals import parse_exact, rational, to_fraction
from adversary._numbers.types import Rational
from adversary._questions.ratio import RatioQuestion
from adversary._questions.subject import Subject
from adversary._results.audit import Audit, recorded_space
from adversary._runs.runner import Data
from adversary._search import closed_form, infinitesimal
from adversary._search.limit_path import limit_along
from adversary._usercode.returned import Unreadable, read_place


def replay(saved: Data, audit: Audit) -> None:
    subject, question = audit.subject(saved), saved["question"]
    measure = question["measure"]
    witness = audit.profile(saved["witness"], subject.setting)
    subject.mechanism.check_repeatable(witness, 8)
    comparison = read_comparison(subject, saved["optimal_outcome"]) if saved.get("optimum_cut_short") else None
    audit.same(saved, assess(subject, witness, comparison))
    reach = check_limit(saved, measure, audit)
    if audit.inside(subject, question, witness) and saved["limit"] is not None:
        asked = RatioQuestion(subject.mechanism, subject.setting, recorded_space(subject, question), measure)
        limit = limit_along(asked, witness, profile_from_dict(saved["approaches"]))
        audit.same(saved, {"limit": None if limit is None else to_fraction(limit)})
    if saved["closed_form"] is not None:
        audit.same(saved, {"closed_form": closed_form.guess(reach, exact=saved["evidence"] == "exact")})
    if saved.get("proof") is not None:  # It may cover fewer agents than the search, and says so itself.
        ceiling = saved["closed_form"] or saved["limit"] or saved[measure]
        audit.proof(saved, at_most=ceiling, agents=saved["proof"]["question"]["agents"])
    for index, row in enumerate(saved["by_agents"]):
        with audit.at(f"by_agents[{index}]"):
            profile = audit.profile(row["witness"], subject.setting)
            audit.inside(subject, question, profile)
            audit.same(row, {"agents": len(profile.groups)})
            check_score(row, subject, profile, measure, audit)
            check_limit(row, "score", audit)
            if row["witness"] == saved["witness"]:
                audit.same(row, {"limit": saved["limit"]})
    audit.note("A witness shows a lower bound. That the search found nothing worse is not replayed.")


def read_comparison(subject: Subject, saved: str | list[str]) -> Place:
    """A saved outcome. Any that is feasible can only understate a ratio, so it need not be the best."""
    locations = [parse_exact(text) for text in (saved if isinstance(saved, list) else [saved])]
    try:
        return read_place(locations, subject.setting.facilities, rational)
    except Unreadable as problem:
        raise InputError(f"The saved outcome is not feasible: it has {str(problem).rstrip(',')}.") from None


def check_score(saved: Data, subject: Subject, profile: Profile, measure: str, audit: Audit) -> None:
    """A witness's `score`: against the optimum, or against its `comparison` if the time ran out."""
    if saved.get("comparison") is None:
        audit.same(saved, {"score": assess(subject, profile)[measure]})
        return
    facts = assess(subject, profile, read_comparison(subject, saved["comparison"]))
    score = facts[measure]
    # A place that was found in floats is saved as a fraction, which may move it by a rounding step.
    is_rounded = facts["evidence"] == "float" and score is not None
    if not (is_rounded and math.isclose(parse_exact(saved["score"]), score, rel_tol=1e-12, abs_tol=1e-12)):
        audit.same(saved, {"score": score})


def check_limit(saved: Data, field: str, audit: Audit) -> Rational:
    """A limit lies just above its witness's own value. Returns the higher of the two."""
    score = parse_exact(saved[field])
    if saved["limit"] is None:
        return score
    limit = parse_exact(saved["limit"])
    is_near = score >= 1 / infinitesimal.CLOSE if limit == math.inf else 0 < limit - score <= infinitesimal.CLOSE
    audit.require(is_near, "limit", f"is saved as {saved['limit']}, which its witness does not come close to")
    return limit
