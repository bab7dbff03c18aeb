"""A judge of lower bounds that shares no code with the product, and a mechanism that caps two of them."""

from fractions import Fraction
from itertools import combinations, pairwise, permutations

import z3


def _values(model, profile, y, exact):
    xs, groups = [exact(x) for x in profile["locations"]], profile["groups"]
    far = [z3.If(y > x, y - x, x - y) if z3.is_expr(y) else abs(y - x) for x in xs]
    if model == "utility":
        return [1 - d for d in far]
    beta = profile.get("parameters", {}).get("beta", "0")
    weights = [[profile["alphas"][own] if group == own else beta for group in groups] for own in groups]
    return [
        d + sum(exact(weights[i][k]) * (1 - other) for k, other in enumerate(far) if k != i) for i, d in enumerate(far)
    ]


def _optimum(question, profile):
    """At an agent, at an end, or where two agents' values cross."""
    model, knots = question["model"], sorted({Fraction(x) for x in ("0", "1", *profile["locations"])})
    places = list(knots)
    for a, b in pairwise(knots):
        lines = zip(_values(model, profile, a, Fraction), _values(model, profile, b, Fraction))
        for (u, v), (s, t) in combinations(lines, 2):
            if (u - s) * (v - t) < 0:
                places.append(a + (b - a) * (u - s) / (u - s - v + t))
    combine = {"social": sum, "max": max, "min": min}[question["objective"]]
    return (min if question["values"] == "cost" else max)(combine(_values(model, profile, y, Fraction)) for y in places)


def can_beat(question, profiles, ratio, or_equal=False, first_at=None):
    """Whether places exist at which no lie between these profiles gains, and every ratio is below this one."""
    solver, model, is_cost = z3.Solver(), question["model"], question["values"] == "cost"
    ys = z3.RealVector("y", len(profiles))
    if first_at is not None:
        solver.add(ys[0] == z3.RealVal(first_at))
    for profile, y in zip(profiles, ys):
        assert profile["alphas"] == profiles[0]["alphas"]
        assert all(Fraction(a) * (profile["groups"].count(j) - 1) <= 1 for j, a in enumerate(profile["alphas"]))
        solver.add(y >= 0, y <= 1)
        if question["at_agent"]:
            solver.add(z3.Or([y == z3.RealVal(x) for x in profile["locations"]]))
        values, best = _values(model, profile, y, z3.RealVal), _optimum(question, profile)
        limit = z3.RealVal(best * ratio if is_cost else best / ratio)
        values = [sum(values)] if question["objective"] == "social" else values
        good = [
            (v <= limit if is_cost else v >= limit) if or_equal or not best else (v < limit if is_cost else v > limit)
            for v in values
        ]
        solver.add(z3.Or(good) if question["objective"] == ("min" if is_cost else "max") else z3.And(good))
    for (truth, y), (lie, other) in permutations(zip(profiles, ys), 2):
        moved, regrouped = (
            {i for i, (a, b) in enumerate(zip(truth[key], lie[key], strict=True)) if a != b}
            for key in ("locations", "groups")
        )
        public = {"location": regrouped, "group": moved, "both": set()}[question["private"]]
        if len(moved | regrouped) == 1 and not public:
            (liar,) = moved | regrouped
            honest, lying = (_values(model, truth, at, z3.RealVal)[liar] for at in (y, other))
            solver.add(honest <= lying if is_cost else honest >= lying)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def confirm(result):
    """The bound of a saved result holds, is the best on its profiles, and needs each of them."""
    question, profiles, bound = result["question"], result["profiles"], Fraction(result["bound"])
    assert not can_beat(question, profiles, bound)
    assert can_beat(question, profiles, bound, or_equal=True)
    for k in range(len(profiles)) if 1 < len(profiles) <= 6 else ():
        assert can_beat(question, profiles[:k] + profiles[k + 1 :], bound)


def profiles_for(adaptive, t):
    """The first profile of a saved adaptive argument, and those of the case that covers t, if there is one."""
    profiles = [adaptive["profile"]]
    for step in adaptive["steps"]:
        low, high = Fraction(step["case"]["low"]), Fraction(step["case"]["high"])
        if (
            low < t < high
            or (t == low and step["case"]["low_included"])
            or (t == high and step["case"]["high_included"])
        ):
            locations = [str(Fraction(x["slope"]) * t + Fraction(x["constant"])) for x in step["locations"]]
            profiles.append({**step["example"], "locations": locations})
    return profiles


def confirm_adaptive(result):
    """The adaptive bound of a saved result holds at some values of t, with the ends of its cases among them."""
    adaptive = result["adaptive"]
    ends = {Fraction(step["case"][end]) for step in adaptive["steps"] for end in ("low", "high")}
    for t in ends | {Fraction(k, 7) for k in range(8)}:
        assert not can_beat(result["question"], profiles_for(adaptive, t), Fraction(adaptive["bound"]), first_at=t)
