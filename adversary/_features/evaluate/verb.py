"""The public function `evaluate`."""

from adversary._domains.profile import convert
from adversary._features.evaluate.assessment import assess
from adversary._features.evaluate.result import Evaluation
from adversary._numbers.rationals import to_fraction
from adversary._questions.arguments import WithLike
from adversary._questions.profiles import ProfileLike, read_model_profile
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, SpaceLike, read_subject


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

    mechanism:   a function of a profile, a built-in name, or "file.py:function".
    profile:     a `Profile`, its JSON form, a file's path, or the inline notation, as in "0 | 1/7, 1".
    objective:   a built-in name, a function of (profile, values), or "file.py:function".
    model:       a built-in name, a `Model`, or "file.py:name".
    space:       where a built-in model is moved: "cycle", "line", "plane", a domain, or "file.py:name".
    facilities:  how many the mechanism places.
    lottery:     "ex-post" scores a lottery by the expected objective, and "ex-ante" by that of the expected costs.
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
