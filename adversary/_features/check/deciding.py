"""From witnesses and a proof to a verdict. `check` and `verify` both draw it here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._features.check.result import ClaimFailure, ClaimVerdict, Grounds
from adversary._features.check.statements.lower_bound import LowerBoundStatement
from adversary._features.check.statements.statement import Conclusion, ScoredWitness, Statement
from adversary._features.lower_bound.result import LowerBound
from adversary._features.prove.result import Proof
from adversary._files.fields import INLINE


@dataclass(frozen=True, kw_only=True)
class ClaimDecision:
    """The fields of a `Verdict` that a replay can draw again."""

    verdict: ClaimVerdict
    failure: ClaimFailure | None
    statement: str
    witness: Profile[Fraction] | None
    grounds: Grounds = field(metadata=INLINE)


def decide_claim(
    statement: Statement, best: Sequence[ScoredWitness], proof: Proof | None, cut_short: bool
) -> ClaimDecision:
    """`cut_short` says that the search ended before a fair try, so that what it did not find means nothing."""
    for scored in best:
        statement.question.check_repeatable(scored.witness.case, 8)
    conclusion = _amended(statement.conclude(best), proof, cut_short)
    return ClaimDecision(
        verdict=conclusion.verdict,
        failure=_failure(conclusion.verdict, proof),
        statement=statement.text,
        witness=conclusion.witness,
        grounds=Grounds(
            not_reached_at=conclusion.not_reached_at,
            facts=conclusion.facts,
            examples=tuple(scored.witness.to_data() for scored in best),
            proof=proof,
        ),
    )


def decide_lower_bound(statement: LowerBoundStatement, found: LowerBound | None, cut_short: bool) -> ClaimDecision:
    """`found` is the best lower bound that a search or the memory gave."""
    verdict: ClaimVerdict = "not_searched" if cut_short else "not_reached"
    if statement.is_proved_by(found):
        verdict = "proved"
    return ClaimDecision(
        verdict=verdict,
        failure=_failure(verdict, None),
        statement=statement.text,
        witness=None,
        grounds=Grounds(examples=(), proof=None, lower_bound=found),
    )


def _amended(conclusion: Conclusion, proof: Proof | None, cut_short: bool) -> Conclusion:
    """The conclusion from the witnesses, in the light of the proof and of how long the search was."""
    if proof is not None and proof.verdict == "refuted" and conclusion.verdict != "refuted":
        return Conclusion("refuted", proof.witness)  # by an outcome that only the solver finds
    if proof is not None and proof.verdict == "proved" and conclusion.verdict == "not_refuted":
        return conclusion._replace(verdict="proved")
    if cut_short and conclusion.verdict in ("not_refuted", "not_reached"):
        return conclusion._replace(verdict="not_searched")
    return conclusion


def _failure(verdict: ClaimVerdict, proof: Proof | None) -> ClaimFailure | None:
    if verdict in ("refuted", "not_reached"):
        return "claim"
    if verdict == "not_searched" or (proof is not None and proof.verdict == "unknown"):
        return "undecided"
    return None
