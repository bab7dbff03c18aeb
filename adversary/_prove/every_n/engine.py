"""Proves a goal for every number of agents, or says what stands in the way. It never refutes one."""

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._numbers.polynomial import TooLarge
from adversary._numbers.surds import compare
from adversary._numbers.tape import TOO_LARGE
from adversary._numbers.types import ONE
from adversary._prove import smtlib
from adversary._prove.cells import Untraceable
from adversary._prove.engine import ProofSettings, ProofState
from adversary._prove.every_n.bounds import Blocks, relaxation_for
from adversary._prove.every_n.lies import OneLiar
from adversary._prove.every_n.mechanism import CrowdMechanism, SizeClass
from adversary._prove.every_n.opaque import EndOfRun
from adversary._prove.every_n.queries import BoundInCell, Satisfiable, prove_no_gain
from adversary._prove.every_n.sizes import Sizes
from adversary._prove.every_n.variables import Solvers
from adversary._prove.goals import AtMost, Goal
from adversary._prove.solver import Undecided
from adversary._runs.deadline import Deadline

_ANSWERS = "A crowd of unknown size answers only min, max, len, ranks in sorted order, and the ends of each group."


def prove_for_every_n(goal: Goal, settings: ProofSettings, deadline: Deadline, so_far: ProofState) -> Sizes | None:
    """Tries to prove the claim, and sets `so_far.obstacle` if that fails.

    Returns the sizes at which the relaxation does not bear the claim out, if that is the obstacle.
    """
    unsupported = _unsupported(goal)
    if unsupported:
        so_far.obstacle = f"A proof for every n does not take {unsupported}. Give a range of --agents."
        return None
    solvers = Solvers(settings.limits, deadline)
    try:
        with _cutoff.until(deadline.passed):
            return _prove(goal, solvers, so_far)
    except (Untraceable, TooLarge) as why:
        so_far.obstacle = f"The code cannot be followed for every n: {str(why) or TOO_LARGE}. {_ANSWERS}"
    except EndOfRun as ended:
        so_far.obstacle = f"The code takes different steps when it is called again ({ended.line})."
    except Undecided as why:
        so_far.obstacle = f"The relaxation for every n stays open: {why}. Raise --effort, or give a range of --agents."
    except OutOfTime:
        so_far.obstacle = "The run was stopped."
    finally:
        for solver in solvers.made.values():
            so_far.queries += len(solver.log)
            so_far.has_open_query |= any(purpose == "open" for purpose, _ in solver.log)
            if settings.export is not None:
                for purpose, region in solver.log:
                    settings.export(purpose, smtlib.script(purpose, region, solver.names))
    return None


def _unsupported(goal: Goal) -> str | None:
    """The part of the goal for which no relaxation is justified, if there is one."""
    setting = goal.question.setting
    lies = goal.question.space.lies
    if "space" in setting.model.extensions:
        return "a space other than [0, 1]"
    if setting.model.extensions:
        return f"a model with its own `{setting.model.extensions[0]}`"
    if setting.traits.formula is None:
        return "a model other than the built-in classic, congested, obnoxious, prediction and utility"
    if not isinstance(goal, AtMost):
        return "a coalition" if lies is not None and lies.coalition > 1 else None
    relaxation = relaxation_for(setting)
    if relaxation is None:
        return "this objective in this model" + (", with several facilities" if setting.facilities > 1 else "")
    if goal.bound.variables:
        return "a bound with n or m in it"
    if goal.question.measure != "ratio":
        return "the gap of a sum, which grows with n" if relaxation is Blocks else None
    return "a bound below 1" if compare(ONE, goal.bound.value()) > 0 else None


def _prove(goal: Goal, solvers: Solvers, so_far: ProofState) -> Sizes | None:
    mechanism = CrowdMechanism(goal.question, solvers)
    classes = sorted(mechanism.size_classes(), key=lambda sized: sized.landmarks.sizes.first)
    for sized in classes:
        mechanism.check(sized)
    so_far.any_valid = True
    for sized in classes:
        so_far.cells += len(sized.cells)
        try:
            _prove_at(sized, goal, mechanism, solvers)
        except Satisfiable:
            where = f" at n = {sized.landmarks.sizes} ({sized.line})" if sized.line else ""
            so_far.obstacle = (
                f"The relaxation does not bear the claim out{where}, and no real profile was found that refutes it. "
                "Give a range of --agents."
            )
            return sized.landmarks.sizes
    _cutoff.check()
    return None


def _prove_at(sized: SizeClass, goal: Goal, mechanism: CrowdMechanism, solvers: Solvers) -> None:
    setting = goal.question.setting
    space = goal.question.space
    if isinstance(goal, AtMost):
        kind = relaxation_for(setting)
        assert kind is not None
        for cell in sized.cells:
            BoundInCell(kind(setting, space.scope, sized.landmarks), sized, cell, solvers).prove(goal)
    else:
        assert space.lies is not None
        prove_no_gain(OneLiar(setting, space.scope, sized.landmarks, space.lies), mechanism, solvers)
