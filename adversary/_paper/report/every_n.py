"""Settles a row for every number of agents: no profile of any size is worse than what its search reached."""

from adversary._errors import InputError
from adversary._features.prove.every_n import is_proved
from adversary._features.prove.goals import bounded
from adversary._features.search.result import WorstCase
from adversary._numbers.expression import Expression
from adversary._paper.table.result import reached
from adversary._prove.solver import SolverLimits, load_z3
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner


def worst_for_every_n(subject: Subject, found: WorstCase, runner: Runner) -> str | None:
    """The ratio that the search attained or approached, if it is proved to be the worst. Without z3, none is."""
    try:
        load_z3()
    except InputError:
        return None
    return reached(found) if is_worst_for_every_n(subject, found, runner) else None


def is_worst_for_every_n(subject: Subject, found: WorstCase, runner: Runner) -> bool | None:
    """None if z3 gave up."""
    goal = bounded(subject, Scope(any_agents=True, any_groups=True), "ratio", Expression(reached(found)))
    return found.evidence == "exact" and is_proved(goal, SolverLimits(), runner)
