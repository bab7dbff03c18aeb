"""A saved adaptive argument: each case is followed again for all its values of t, in fractions and with no solver."""

from adversary._features.lower_bound.adaptive.spelling import engine_case, spelt_out
from adversary._features.lower_bound.adaptive_steps import Adaptive, by_case
from adversary._lower.adaptive.cases import holds
from adversary._lower.adaptive.checking import Checker, is_permitted
from adversary._lower.adaptive.plans import Argument
from adversary._lower.problem import BoundProblem
from adversary._lower.regions import union
from adversary._numbers.rationals import to_score
from adversary._results.audit import Audit


def replay_adaptive(saved: Adaptive, problem: BoundProblem, audit: Audit) -> None:
    if not audit.require(0 < len(saved.steps) < problem.max_profiles, "steps", "are too few or too many"):
        return
    root = audit.profile(saved.profile, problem.setting)
    try:
        cases = list(map(engine_case, by_case(saved)))
    except LookupError:
        audit.require(False, "steps", "name an agent or an attribute that the profile lacks")
        return
    argument = Argument(root, tuple(tuple(step.move for step in case.steps) for case in cases))
    if not audit.require(
        is_permitted(problem, argument), "steps", "leave the recorded scope, or change what is public"
    ):
        return
    checker = Checker(problem, asks_the_code=True)
    bound = to_score(saved.bound)
    split = [case.when for case in cases]
    is_whole = all(low <= high for low, high in split) and union(split) == checker.open_outcomes(root, bound)
    if not audit.require(is_whole, "steps", "do not have cases for just the outcomes whose ratio is below the bound"):
        return
    for number, case in enumerate(cases, 1):
        if not audit.require(holds(checker, root, case, bound), "steps", f"do not follow in case {number}"):
            return
    audit.same_fields(saved, spelt_out(checker, root, cases, bound))
