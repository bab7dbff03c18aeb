"""Random mechanisms and cost models, each in several spellings, and what they mean in fractions."""

import functools
import itertools
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction as F
from random import Random

import numpy as np

import adversary
from adversary import Model, Profile

# The rule: the weighted median of the distinct sites (agents and phantoms) or of all, moved towards the rightmost
# agent by `pull`, and perhaps rounded down to a grid.


def rule_in_fractions(xs, phantoms, weights, distinct, pull, grid):
    pairs = list(zip([*xs, *phantoms], weights))
    if distinct:
        pairs = [(x, F(1)) for x in {x for x, _ in pairs}]
    total = sum(w for _, w in pairs)
    y = min(x for x, _ in pairs if 2 * sum(w for other, w in pairs if other <= x) >= total)
    y += pull * (max(xs) - y)
    return F((y * grid).__floor__(), grid) if grid else y


def plain_rule(profile, phantoms, weights, distinct, pull, grid):
    pairs = sorted(zip([*profile.locations, *phantoms], weights))
    if distinct:
        pairs = [(x, 1) for k, (x, _) in enumerate(pairs) if k == 0 or x != pairs[k - 1][0]]
    half = sum(w for _, w in pairs) / 2
    totals = itertools.accumulate(w for _, w in pairs)
    y = next(x for (x, _), total in zip(pairs, totals) if total >= half)
    y = float(y + pull * (max(profile.locations) - y))
    return int(y * grid) / grid if grid else y


def numpy_rule(profile, phantoms, weights, distinct, pull, grid):
    xs = np.concatenate([np.array(profile.locations, dtype=float), phantoms])
    shares = np.array(weights[: len(xs)])
    if distinct:
        xs = np.unique(xs)
        shares = np.ones_like(xs)
    order = np.argsort(xs)
    totals = np.cumsum(shares[order] / shares.sum())
    y = xs[order][np.searchsorted(totals, 0.5)]
    y = y + pull * (np.max(profile.locations) - y)
    return np.floor(y * grid) / grid if grid else y.item()


def hashed_rule(profile, phantoms, weights, distinct, pull, grid):
    mass = Counter()
    for x, w in zip([*profile.locations, *phantoms], weights):
        mass[x] += w
    if distinct:
        mass = dict.fromkeys(set(profile.locations) | set(phantoms), 1)
    share = {x: sum(w for other, w in mass.items() if other <= x) / sum(mass.values()) for x in mass}
    y = min(x for x in share if share[x] >= 1 / 2)
    y += pull * (max(set(profile.locations)) - y)
    return max({k / grid for k in range(grid + 1) if k / grid <= y}) if grid else y


# The cost: the distance times the agent's weight, with a surcharge beyond a radius, and at most a cap.


def cost_in_fractions(x, agent, y, scales, radius, surcharge, cap):
    distance = abs(x - y)
    return min(cap, scales[agent] * distance * (1 + surcharge if distance > radius else 1))


def plain_cost(profile, agent, y, scales, radius, surcharge, cap):
    distance = abs(y - profile.locations[agent])
    return min(scales[agent] * distance * (1 + surcharge * (not distance <= radius)), cap)


def numpy_cost(profile, agent, y, scales, radius, surcharge, cap):
    distance = np.abs(np.asarray(profile.locations) - y)[agent]
    return np.minimum(np.array(scales)[agent] * distance * (1 + surcharge * ~(distance <= radius)), cap)


def hashed_cost(profile, agent, y, scales, radius, surcharge, cap):
    distance = max({y - profile.locations[agent], profile.locations[agent] - y})
    factor = {True: 1 + surcharge, False: 1}[distance > radius]
    return min({dict(enumerate(scales))[agent] * distance * factor, cap})


@dataclass
class Spelled:
    function: object
    constants: dict

    def __call__(self, profile, *arguments):
        self.given = (profile, *arguments)
        return self.function(*self.given, **self.constants)


def closure(function, constants):
    return lambda *arguments: function(*arguments, **constants)


def spellings(functions, constants):
    """By name. The constants are floats, as a user would have them."""
    plain, with_numpy, hashed = functions
    typed = {name: as_typed(value) for name, value in constants.items()}
    return {
        "plain": closure(plain, typed),
        "numpy": closure(with_numpy, typed),
        "sets and dicts": closure(hashed, typed),
        "class": Spelled(plain, typed),
        "partial": functools.partial(plain, **typed),
    }


def as_typed(value):
    if isinstance(value, list):
        return [as_typed(x) for x in value]
    return float(value) if isinstance(value, F) else value


GRID = [F(k, 6) for k in range(7)] + [F(1, 10), F(1, 4), F(7, 10)]


@dataclass
class Problem:
    n: int
    rule: dict
    cost: dict

    @classmethod
    def draw(cls, seed):
        rng = Random(seed)
        n = rng.choice([1, 1, 1, 2])
        features = rng.sample(["phantoms", "distinct", "pull", "grid", "surcharge", "cap"], 3 if n == 1 else 1)

        def choice(feature, plain, *others):
            return rng.choice(others) if feature in features else plain

        sites = [F(0), F(1, 10), F(1, 4), F(1, 3), F(1, 2), F(7, 10), F(1)]
        rule = {
            "phantoms": rng.sample(sites, choice("phantoms", 2 - n, 3 - n)),
            "weights": [F(rng.choice([1, 1, 2, 3, 6]), 10) for _ in range(8)],
            "distinct": choice("distinct", False, True),
            "pull": choice("pull", F(0), F(3, 10), F(1, 3)),
            "grid": choice("grid", 0, 2, 3),
        }
        cost = {
            "scales": [rng.choice([F(1), F(7, 10), F(1, 3)]) for _ in range(n)],
            "radius": choice("surcharge", F(1), F(1, 4), F(3, 10)),
            "surcharge": choice("surcharge", F(0), F(9, 20), F(-1, 2)),
            "cap": choice("cap", F(2), F(2, 5)),
        }
        return cls(n, rule, cost)

    def outcome(self, xs):
        return rule_in_fractions(xs, **self.rule)

    def costs(self, xs, y):
        return [cost_in_fractions(x, agent, y, **self.cost) for agent, x in enumerate(xs)]

    def gain(self, truth, report, agent):
        return self.costs(truth, self.outcome(truth))[agent] - self.costs(truth, self.outcome(report))[agent]

    def has_lie_on_grid(self):
        outcomes = {xs: self.outcome(xs) for xs in itertools.product(GRID, repeat=self.n)}
        cost = functools.cache(functools.partial(cost_in_fractions, **self.cost))
        return any(
            cost(xs[i], i, outcomes[(*xs[:i], lie, *xs[i + 1 :])]) < cost(xs[i], i, y)
            for xs, y in outcomes.items()
            for i in range(self.n)
            for lie in GRID
        )

    def worst_gap_on_grid(self):
        cost = functools.cache(functools.partial(cost_in_fractions, **self.cost))
        totals = (
            [sum(cost(x, i, y) for i, x in enumerate(xs)) for y in (self.outcome(xs), *GRID)]
            for xs in itertools.product(GRID, repeat=self.n)
        )
        return max(own - min(others) for own, *others in totals)


def compare(seed):
    """Asserts that all spellings of one problem get the verdict of the brute force. Returns that verdict.

    It asks for strategyproofness, or for a bound near the worst case on the grid. Three spellings go to the prover,
    and all are evaluated on a profile of up to five agents.
    Turn off the search that improves a counterexample, or it takes most of the time.
    """
    problem, rng = Problem.draw(seed), Random(seed)
    rules = spellings((plain_rule, numpy_rule, hashed_rule), problem.rule)
    costs = spellings((plain_cost, numpy_cost, hashed_cost), problem.cost)
    if seed % 2 and problem.n == 1:
        bound = max(problem.worst_gap_on_grid() + rng.choice([F(0), F(1, 10), F(-1, 1000)]), 0)
        claim, fails_on_grid = {"at_most": str(bound), "measure": "gap"}, problem.worst_gap_on_grid() > bound
    else:
        claim, fails_on_grid = {"strategyproof": "location"}, problem.has_lie_on_grid()
    verdicts = {}
    for name in rng.sample(sorted(rules), 3):
        proof = adversary.prove(rules[name], model=Model(cost=costs[name]), agents=problem.n, groups=1, **claim)
        verdicts[name] = proof.verdict
        if proof.verdict == "refuted":
            _check_witness(problem, proof, claim)
    xs = [rng.choice(GRID) for _ in range(rng.randint(2, 5))]
    for name, rule in rules.items():
        result = adversary.evaluate(rule, Profile(xs), model="utility")
        assert (result.outcome, result.evidence) == (problem.outcome(xs), "exact"), (seed, name, xs)
    assert set(verdicts.values()) in ([{"refuted"}] if fails_on_grid else [{"refuted"}, {"proved"}]), (seed, verdicts)
    return verdicts.popitem()[1]


def _check_witness(problem, proof, claim):
    xs = proof.witness.locations
    assert proof.evidence == "exact", proof.evidence_reason
    if "strategyproof" in claim:
        assert proof.gain == problem.gain(xs, proof.after.locations, proof.agents[0]) > 0
    else:
        own, best = (sum(problem.costs(xs, y)) for y in (problem.outcome(xs), proof.evaluation.optimal_outcome))
        assert own - best == proof.evaluation.gap > F(claim["at_most"])
