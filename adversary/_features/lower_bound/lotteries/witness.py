"""A bound for lotteries, as `export` takes it."""

from adversary._features.lower_bound.result import LowerBound
from adversary._questions.records import SettingRecord
from adversary._results.witness import ExportableWitness, ShowsLotteryBound


def witness(result: LowerBound) -> ExportableWitness | None:
    """None unless the result has a certificate that shows something."""
    certificate = result.certificate
    if certificate is None or result.bound <= 1:
        return None
    question = result.question
    shows = ShowsLotteryBound(
        profiles=result.profiles,
        weights=tuple(term.weights for term in certificate.terms),
        lies=tuple((lie.truth, lie.agent, lie.lie, lie.becomes, lie.weight) for lie in certificate.lies),
        private=question.private,
        anonymous=certificate.anonymous,
        at_agent=question.at_agent,
        bound=result.bound,
    )
    setting = SettingRecord(**vars(question.setting), lottery=question.lottery)
    return ExportableWitness(profile=result.profiles[0], setting=setting, evidence="exact", shows=shows)
