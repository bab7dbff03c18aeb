"""A saved lower bound: z3 decides its profiles again, and each step of its argument is taken again."""

from adversary._api.audit import Audit, Unusable
from adversary._api.lower_bound import read_problem, reasoning
from adversary._errors import InputError
from adversary._lower.narrowing import Step
from adversary._lower.problem import Link, Problem
from adversary._lower.solver import Solver
from adversary._numbers.rationals import format_exact, parse_exact
from adversary._prove.solver import load_z3
from adversary._runs.runner import Data

_OPTIONS = ("private", "at_agent", "agents", "groups", "sizes", "alpha", "max_profiles")


def replay(saved: Data, audit: Audit) -> None:
    problem, bound = _problem(saved["question"], audit), parse_exact(saved["bound"])
    if not audit.require(1 <= len(saved["profiles"]) <= problem.max_profiles, "profiles", "are too few or too many"):
        return
    profiles = [audit.profile(data, problem.setting) for data in saved["profiles"]]
    shared = {(len(profile.groups), profile.alphas, profile.parameters) for profile in profiles}
    if not audit.require(len(shared) == 1, "profiles", "differ in their number of agents, alphas or parameters"):
        return
    scope, first = problem.scope, profiles[0]
    inside = len(first.groups) in scope.agents and len(first.alphas) in scope.groups
    audit.require(inside and all(map(problem.admits, profiles)), "profiles", "lie outside the recorded scope")
    solver = Solver(problem, profiles)
    answer = solver.rules_out(bound)
    verdict = "could not be decided by z3" if answer is None else "is beaten on these profiles without any lie gaining"
    if not audit.require(answer, "bound", verdict):
        return
    if saved["sharp"]:
        largest = solver.largest(bound)[0]
        audit.require(largest == bound, "bound", f"is saved as sharp, but these profiles give {format_exact(largest)}")
    if saved["minimal"] and len(profiles) > 1:
        everyone = set(range(len(profiles)))
        audit.require(not any(solver.rules_out(bound, everyone - {p}) for p in everyone), "profiles", "are not minimal")
    steps = saved["steps"] and [_step(data) for data in saved["steps"]]
    links = set(solver.graph.links)
    lies = all(Link(min(p, q), max(p, q), agent) in links for p, q, agent, _ in steps or ())
    if audit.require(lies, "steps", "use a lie that does not link their profiles"):
        replayed = reasoning(solver.curves, steps, bound)
        audit.same(saved, replayed)
        if steps is not None:
            ends = not replayed["steps"][-1].left if steps else () in (replayed["allowed"] or ())
            audit.require(ends and replayed["allowed"], "steps", "do not end in a contradiction")


def _problem(question: Data, audit: Audit) -> Problem:
    objective, model = (audit.load(role, question[role]) for role in ("objective", "model"))
    try:
        load_z3()
        problem, now = read_problem(objective, model, question["facilities"], **{k: question[k] for k in _OPTIONS})
    except InputError as error:
        raise Unusable(str(error)) from None
    for role in ("objective", "model"):
        audit.source(question[role], question.get(f"{role}_hash"), now.get(f"{role}_hash"))
    audit.same(question, {"values": now["values"]})
    return problem


def _step(data: Data) -> Step:
    is_truth = data["narrows"] == data["truth"]
    profile, other = (data["truth"], data["lie"]) if is_truth else (data["lie"], data["truth"])
    return Step(profile, other, data["agent"], is_truth)
