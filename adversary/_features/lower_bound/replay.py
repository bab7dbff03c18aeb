"""A saved lower bound: z3 decides its profiles again, and each step of its argument is taken again."""

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._features.lower_bound.adaptive.replay import replay_adaptive
from adversary._features.lower_bound.lotteries.replay import replay_certificate
from adversary._features.lower_bound.reasoning import engine_step, reasoning
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions
from adversary._features.lower_bound.verb import problem_of
from adversary._lower.graphs.solver import GraphSolver
from adversary._lower.problem import BoundProblem, Link, shared_numbers
from adversary._models.setting import Setting
from adversary._numbers.rationals import format_exact, to_score
from adversary._numbers.types import Rational
from adversary._prove.solver import load_z3
from adversary._questions.records import SettingRecord
from adversary._results.audit import Audit
from adversary._results.reloading import CannotReplay


def replay(saved: LowerBound, audit: Audit) -> None:
    replay_in(saved, _problem(saved, audit), audit)


def replay_in(saved: LowerBound, problem: BoundProblem, audit: Audit) -> None:
    """The replay itself, for the problem that the saved question stands for."""
    if saved.question.randomized:
        audit.same("adaptive", saved.adaptive, None)
        replay_certificate(saved, problem, audit)
        return
    audit.same("certificate", (saved.certificate, saved.lotteries), (None, None))
    if saved.adaptive is not None:
        with audit.at("adaptive"):
            replay_adaptive(saved.adaptive, problem, audit)
    profiles = _profiles(saved, problem, audit)
    if profiles is None:
        return
    solver = GraphSolver(problem, profiles)
    if _replay_bound(saved, solver, audit):
        _replay_steps(saved, solver, audit)


def setting_of(question: LowerBoundOptions, audit: Audit) -> Setting:
    return audit.setting(SettingRecord(**vars(question.setting), lottery=question.lottery))


def _problem(saved: LowerBound, audit: Audit) -> BoundProblem:
    question = saved.question
    setting = setting_of(question, audit)
    try:
        if not question.randomized:
            load_z3()
        return problem_of(question, setting)
    except InputError as error:
        raise CannotReplay(str(error)) from None


def _profiles(saved: LowerBound, problem: BoundProblem, audit: Audit) -> list[Profile[Rational]] | None:
    """The saved profiles in rationals, or None if they cannot make an argument."""
    if not audit.require(1 <= len(saved.profiles) <= problem.max_profiles, "profiles", "are too few or too many"):
        return None
    profiles = [audit.profile(profile, problem.setting) for profile in saved.profiles]
    shared = set(map(shared_numbers, profiles))
    if not audit.require(len(shared) == 1, "profiles", "differ in their number of agents, alphas or parameters"):
        return None
    has_size = len(profiles[0].groups) in problem.scope.agents and len(profiles[0].alphas) in problem.scope.groups
    audit.require(has_size and all(map(problem.admits, profiles)), "profiles", "lie outside the recorded scope")
    return profiles


def _replay_bound(saved: LowerBound, solver: GraphSolver, audit: Audit) -> bool:
    """Whether the profiles give the bound. Also checks that it is sharp and they are minimal, if that is claimed."""
    bound = to_score(saved.bound)
    problem = "is beaten on these profiles without any lie gaining"
    if not audit.require_answer(solver.rules_out(bound), "bound", problem):
        return False
    if saved.sharp:
        largest, _ = solver.largest(bound)
        is_sharp = None if largest < bound else largest == bound  # The bound holds, so less means that z3 gave up.
        audit.require_answer(is_sharp, "bound", f"is saved as sharp, but these profiles give {format_exact(largest)}")
    if saved.minimal and len(saved.profiles) > 1:
        everyone = set(range(len(saved.profiles)))
        one_is_spare = any(solver.rules_out(bound, everyone - {number}) for number in everyone)
        audit.require(not one_is_spare, "profiles", "are not minimal")
    return True


def _replay_steps(saved: LowerBound, solver: GraphSolver, audit: Audit) -> None:
    used = {Link(min(step.truth, step.lie), max(step.truth, step.lie), step.agent) for step in saved.steps or ()}
    if not audit.require(used <= set(solver.graph.links), "steps", "use a lie that does not link their profiles"):
        return
    steps = None if saved.steps is None else list(map(engine_step, saved.steps))
    replayed = reasoning(solver.curves, steps, to_score(saved.bound))
    audit.same_fields(saved, replayed)
    if replayed.steps is not None:
        allowed = replayed.allowed or ()
        last_regions = [replayed.steps[-1].left] if replayed.steps else allowed
        no_place_is_left = () in last_regions
        audit.require(no_place_is_left and allowed, "steps", "do not end in a contradiction")
