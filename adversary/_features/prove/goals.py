"""What a proof's question means: the goal that the prover gets for it, and the question that states a goal."""

from adversary._domains.spaces.plane import Plane
from adversary._errors import InputError
from adversary._features.misreport.lie import misreport_question
from adversary._features.prove.result import BoundClaim, ProofOptions, StrategyproofClaim, Symmetric
from adversary._numbers.expression import Expression
from adversary._prove.goals import AtMost, Goal, Strategyproof
from adversary._prove.layouts import Symmetry
from adversary._questions.lies import Lies
from adversary._questions.question import model_space
from adversary._questions.ratio import Measure, RatioQuestion
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject

SYMMETRIES: dict[Symmetric | None, Symmetry] = {
    None: Symmetry(),
    "agents": Symmetry(agents=True),
    "groups": Symmetry(groups=True),
    "both": Symmetry(agents=True, groups=True),
}


def require_provable(subject: Subject) -> None:
    """Refuses a space whose distances cannot be traced."""
    space = subject.setting.model.space
    if space == Plane(norm=2):
        raise InputError(
            f"A proof does not support {space}, whose distances are square roots. "
            "Search instead, or use Plane(norm=1) or Plane(norm=math.inf)."
        )


def bounded(subject: Subject, scope: Scope, measure: Measure, bound: Expression) -> AtMost:
    """The goal that the ratio, or the gap, is at most this bound."""
    require_provable(subject)
    space = model_space(subject.setting.model, scope)
    return AtMost(RatioQuestion(subject.mechanism, subject.setting.deferring(), space, measure), bound)


def truthful(subject: Subject, scope: Scope, lies: Lies) -> Strategyproof:
    """The goal that none of these lies gains."""
    require_provable(subject)
    return Strategyproof(misreport_question(subject, scope, lies))


def goal_of(subject: Subject, question: ProofOptions) -> Goal:
    """The goal that a question states. A proof is both made and replayed from this."""
    claim = question.claim
    if isinstance(claim, BoundClaim):
        return bounded(subject, question.scope, claim.measure, Expression(claim.at_most))
    return truthful(subject, question.scope, claim.lies)


def question_of(subject: Subject, goal: Goal, symmetry: Symmetry) -> ProofOptions:
    """The inverse of `goal_of`."""
    space = goal.question.space
    claim: BoundClaim | StrategyproofClaim
    if isinstance(goal, AtMost):
        claim = BoundClaim(at_most=goal.bound.text, measure=goal.question.measure, setting=subject.setting_record)
    else:
        assert space.lies is not None
        claim = strategyproof_claim(subject, space.lies)
    names = {declared: name for name, declared in SYMMETRIES.items()}
    return ProofOptions(claim=claim, scope=space.scope, symmetric=names[symmetry])


def strategyproof_claim(subject: Subject, lies: Lies) -> StrategyproofClaim:
    setting = subject.setting_record.without_objective()
    return StrategyproofClaim(strategyproof=lies.private, lies=lies, setting=setting)
