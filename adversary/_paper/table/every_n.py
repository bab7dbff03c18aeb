"""Whether a cell's upper bound is proved for every number of agents."""

from adversary._features.prove.every_n import is_proved
from adversary._features.prove.goals import bounded, truthful
from adversary._numbers.expression import Expression
from adversary._prove.solver import SolverLimits
from adversary._questions.lies import Lies, Private
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner


def holds_for_every_n(subject: Subject, upper: str, private: Private, runner: Runner) -> bool | None:
    """That takes two proofs: of the ratio, and that no lie gains. None if z3 gave up."""
    scope = Scope(any_agents=True, any_groups=True)
    is_bounded = is_proved(bounded(subject, scope, "ratio", Expression(upper)), SolverLimits(), runner)
    return is_bounded and is_proved(truthful(subject, scope, Lies(private)), SolverLimits(), runner)
