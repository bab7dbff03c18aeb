"""A saved bound for lotteries, checked in rationals with no solver.

Only the profiles, the lies and the weights are taken from the certificate. The costs are traced again, and so are
their kinks, at which the sums are then worked out and compared with the saved ones.
"""

from adversary._features.lower_bound.certificate import Certificate
from adversary._features.lower_bound.lotteries import records
from adversary._features.lower_bound.result import LowerBound
from adversary._lower.lotteries.certificate import Weights, bound_of, may_ignore_order
from adversary._lower.lotteries.constraints import Constraint, System, lies_between
from adversary._lower.lotteries.family import Family, shared_by
from adversary._lower.problem import BoundProblem
from adversary._numbers.rationals import rational, to_fraction
from adversary._results.audit import Audit


def replay_certificate(saved: LowerBound, problem: BoundProblem, audit: Audit) -> None:
    certificate = saved.certificate
    if not audit.require(certificate, "certificate", "is missing") or certificate is None:
        return
    system = _system(saved, certificate, problem, audit)
    weights = None if system is None else _weights(certificate, system, audit)
    if system is None or weights is None:
        return
    is_sound = not certificate.anonymous or may_ignore_order(system)
    audit.require(is_sound, "certificate", "ignores the order of the agents, which the model is not known to do")
    bound = bound_of(system, weights)
    audit.same("bound", saved.bound, to_fraction(bound))
    audit.same("optima", saved.optima, records.optima_of(system))
    audit.same("certificate", certificate, records.certificate_of(system, weights))
    whole = System(system.family, system.profiles)
    if saved.lotteries is not None:
        are_best = records.are_best(whole, saved.lotteries, bound)
        audit.require(are_best, "lotteries", "are not strategyproof lotteries that attain the bound")
    audit.same("sharp", saved.sharp, records.is_sharp(whole, saved.lotteries, bound))
    audit.same("minimal", saved.minimal, False)
    audit.same("steps", (saved.allowed, saved.steps), (None, None))


def _system(saved: LowerBound, certificate: Certificate, problem: BoundProblem, audit: Audit) -> System | None:
    """The saved profiles and lies, or None if they cannot make an argument."""
    if not audit.require(1 <= len(saved.profiles) <= problem.max_profiles, "profiles", "are too few or too many"):
        return None
    given = [audit.profile(profile, problem.setting) for profile in saved.profiles]
    shared, *others = set(map(shared_by, given))
    if not audit.require(not others, "profiles", "differ in their number of agents, alphas or parameters"):
        return None
    family = Family(problem, shared, certificate.anonymous, is_checked=True)
    profiles = list(map(family.reports, given))
    has_size = shared.agents in problem.scope.agents and len(shared.alphas) in problem.scope.groups
    is_inside = has_size and None not in map(family.costs, profiles)
    if not audit.require(is_inside, "profiles", "lie outside the recorded scope"):
        return None
    lies = [Constraint(lie.truth, lie.agent, lie.lie) for lie in certificate.lies]
    are_links = set(lies) <= set(lies_between(family, profiles)) and len(set(lies)) == len(lies)
    if not audit.require(are_links, "certificate", "uses a lie twice, or one that does not link its profiles"):
        return None
    system = System(family, profiles, lies)
    return system if audit.require(system.has_every_lie, "certificate", "uses a lie with an infinite cost") else None


def _weights(certificate: Certificate, system: System, audit: Audit) -> Weights | None:
    counts = [len(term.weights) for term in certificate.terms]
    if not audit.require(counts == [len(c.goals) for c in system.costs], "certificate", "lacks a weight, or has extra"):
        return None
    given = [*(x for term in certificate.terms for x in term.weights), *(lie.weight for lie in certificate.lies)]
    if not audit.require(min(given) >= 0, "certificate", "has a negative weight"):
        return None
    return dict(zip(system.constraints, map(rational, given), strict=True))
