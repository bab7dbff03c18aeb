"""The public function `evaluate`."""

from adversary._commands.keyword_help import explains_keywords
from adversary._domains.profile import convert
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import Evaluation
from adversary._numbers.rationals import to_fraction
from adversary._questions.arguments import WithLike
from adversary._questions.profiles import ProfileLike, read_model_profile
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, SpaceLike, read_subject


@explains_keywords
def evaluate(
    mechanism: MechanismLike,
    profile: ProfileLike,
    *,
    with_: WithLike | None = None,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    space: SpaceLike | None = None,
    facilities: int = 1,
    lottery: str = "ex-post",
) -> Evaluation:
    """The outcome, each agent's cost, the optimum and the ratio on one profile.

    profile: a list of locations, a `Profile`, its JSON form, a file's path, or text such as "0 | 1/7, 1".
    """
    subject = read_subject(mechanism, objective, model, facilities, lottery, space=space, with_=with_)
    exact = read_model_profile(profile, subject.setting)
    subject.mechanism.check_repeatable(exact, 8)
    return Evaluation(
        mechanism=subject.mechanism_record,
        question=subject.setting_record,
        _subject=subject,
        profile=convert(exact, to_fraction),
        **vars(assess(subject, exact)),
    )
