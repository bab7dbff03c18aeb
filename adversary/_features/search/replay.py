"""A saved worst case: each witness is assessed again, and its limit and its proof are computed again."""

import math
from fractions import Fraction
from typing import Protocol

from adversary._domains.checks import exact_profile
from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.replay import BETTER_OUTCOME, assess_again, may_have_found_worse
from adversary._features.evaluate.result import score_of
from adversary._features.prove.replay import replay_attached
from adversary._features.search.prove_worst_case import nothing_is_worse
from adversary._features.search.result import SearchOptions, WorstCase
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import Value
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.subject import Subject
from adversary._results.audit import Audit
from adversary._results.limits import check_limit
from adversary._search.presenting import closed_form, closed_witness
from adversary._search.presenting.limit_path import limit_along


class SavedWitness(Protocol):
    @property
    def witness(self) -> Profile[Fraction]: ...
    @property
    def score(self) -> Value: ...
    @property
    def limit(self) -> Value | None: ...
    @property
    def comparison(self) -> Place[Fraction] | None: ...


def replay(saved: WorstCase, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question.setting)
    _replay_headline(saved, subject, audit)
    if saved.proof is not None:  # It may cover fewer agents than the search, and says so itself.
        expected = nothing_is_worse(saved, saved.proof.question.scope.agents)
        replay_attached(audit, saved.proof, saved.mechanism, expected)
    for index, row in enumerate(saved.by_agents):
        with audit.at(f"by_agents[{index}]"):
            replay_scored(row, subject, saved.question, audit)
            audit.same("agents", row.agents, len(row.witness.groups))
            if row.witness == saved.witness:
                audit.same("limit", row.limit, saved.limit)
                is_lower = row.score < score_of(saved, saved.question.measure) and saved.evidence == "exact"
                audit.require(not is_lower, "score", "is below that of the same witness in the headline")
    audit.note("A witness shows a lower bound. That the search found nothing worse is not replayed.")


def _replay_headline(saved: WorstCase, subject: Subject, audit: Audit) -> None:
    measure = saved.question.measure
    witness = audit.profile(saved.witness, subject.setting)
    subject.mechanism.check_repeatable(witness, 8)
    audit.same_fields(saved, assess_again(saved, subject, witness, audit, searches=not saved.optimum_cut_short))
    supremum = check_limit(audit, score_of(saved, measure), saved.limit)
    space = model_space(subject.setting.model, saved.question.scope)
    question = RatioQuestion(subject.mechanism, subject.setting, space, measure)
    base = None if saved.approaches is None else exact_profile(saved.approaches)
    if audit.require_inside(space, witness) and saved.limit is not None:
        limit = None if base is None else limit_along(question, witness, base)
        audit.same("limit", saved.limit, None if limit is None else to_fraction(limit))
    if saved.closed_form is not None:
        audit.same("closed_form", saved.closed_form, closed_form.guess(supremum, exact=saved.evidence == "exact"))
    if forms := saved.closed_form_numbers:
        fit = saved.closed_form and closed_witness.bear_out(question, witness, base, forms, saved.closed_form)
        audit.require(bool(fit), "closed_form_numbers", "do not give the closed form")


def replay_scored(saved: SavedWitness, subject: Subject, question: SearchOptions, audit: Audit) -> None:
    """Replays a witness and its score: against the optimum, or against its `comparison` if the time ran out."""
    witness = audit.profile(saved.witness, subject.setting)
    audit.require_inside(model_space(subject.setting.model, question.scope), witness)
    comparison = None if saved.comparison is None else audit.place(saved.comparison, subject.setting, witness)
    assessment = assess(subject, witness, comparison)
    score = score_of(assessment, question.measure)
    # A place that was found in floats is saved as a fraction, which may move it by a rounding step.
    is_rounded = comparison is not None and assessment.evidence == "float"
    if comparison is None and score > saved.score and may_have_found_worse(assessment, subject.setting):
        audit.note(BETTER_OUTCOME)
    elif not (is_rounded and math.isclose(saved.score, score, rel_tol=1e-12, abs_tol=1e-12)):
        audit.same("score", saved.score, score)
    check_limit(audit, saved.score, saved.limit)
