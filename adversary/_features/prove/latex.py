"""A proof as a paragraph: the claim with its exact scope, and then how it was proved, or what refutes it."""

from collections.abc import Iterator, Sequence

from adversary._features.evaluate import latex as instance_latex
from adversary._features.misreport import latex as lie_latex
from adversary._features.misreport.result import lie_to_show
from adversary._features.prove.result import BoundClaim, Proof, ProofOptions, StrategyproofClaim, instance_above_bound
from adversary._features.prove.text import ASSUMED
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import format_exact
from adversary._questions.records import ModelRecord
from adversary._questions.scope import Scope
from adversary._render import figure_text, latex_text, terminal_text, tex
from adversary._results import captions


def paragraph(proof: Proof) -> str:
    return latex_text.paragraph(sentences(proof, tex.escape(captions.title(proof.mechanism))))


def sentences(proof: Proof, name: str) -> Iterator[str]:
    """`name` is the mechanism's, in LaTeX."""
    setting = proof.question.claim.setting
    where = tex.escape(captions.model(setting))
    claim = f"{_claim(proof, name)} on every valid profile with {scope_in_words(proof.question.scope, setting)}"
    if proof.verdict == "proved":
        yield f"In {where}, {claim}."
        yield _method(proof)
    elif proof.verdict == "refuted":
        yield f"In {where}, it is false that {claim}."
        yield from _counterexample(proof, name)
    else:
        yield f"In {where}, the solver neither proved nor refuted that {claim}."
    if proof.verdict != "proved" and proof.proved_agents:
        yield f"The claim is proved by machine for {_counts('n', proof.proved_agents)}."
    if proof or proof.proved_agents:
        yield from _conditions(proof.question)


def _conditions(question: ProofOptions) -> Iterator[str]:
    """What a reader must know, so as not to take more for proved than is."""
    claim = question.claim
    if isinstance(claim, StrategyproofClaim):
        yield f"A lie is judged by the liar's expected {claim.setting.values}."
        if not claim.lies.overfill:
            yield "Only reports that form a valid profile are considered."
    if question.symmetric:
        yield f"The proof assumes that changing {ASSUMED[question.symmetric]} makes no difference."


def _claim(proof: Proof, name: str) -> str:
    claim = proof.question.claim
    if isinstance(claim, BoundClaim):
        objective = tex.escape(captions.objective(claim.setting))
        if claim.setting.lottery == "ex-ante":
            objective += ", taken over the agents' expectations,"
        return f"the {claim.measure} of {name} for the {objective} is at most ${tex.bound(claim.at_most)}$"
    lies = claim.lies
    rules = lie_latex.rules(lies, others_misreport=lies.others != "truthful")
    if lies.others == "truthful":
        rules += " and the others are truthful"
    if lies.coalition > 1:
        return f"{name} is strategyproof against coalitions of up to {lies.coalition} who must all gain, when {rules},"
    return f"{name} is strategyproof, when {rules},"


def scope_in_words(scope: Scope, setting: ModelRecord) -> str:
    """`$2 \\le n \\le 3$ agents in $m = 1$ group`."""
    agents = "any number of" if scope.any_agents else _counts("n", scope.agents)
    if not setting.has_groups and scope.groups[-1] == 1:
        return f"{agents} agents"
    if scope.sizes:
        noun = "one group of size" if len(scope.sizes) == 1 else "groups of sizes"
        text = f"{noun} {figure_text.listed(f'${size}$' for size in scope.sizes)}"
    else:
        groups = "any number of" if scope.any_groups else _counts("m", scope.groups)
        text = f"{agents} agents in {'one group' if groups == '$m = 1$' else f'{groups} groups'}"
    if scope.alpha != Scope().alpha:
        low, high = map(format_exact, scope.alpha)
        share = f"${low}$" if low == high else f"between ${low}$ and ${high}$"
        text += rf", where each $\alpha_j$ is {share} times its cap, which is taken as $1$ for a group of one or none"
    return text


def _counts(symbol: str, counts: Sequence[int]) -> str:
    if len(counts) == 1:
        return f"${symbol} = {counts[0]}$"
    if len(counts) == counts[-1] - counts[0] + 1:
        return rf"${counts[0]} \le {symbol} \le {counts[-1]}$"
    return rf"${symbol} \in \{{{', '.join(map(str, counts))}\}}$"


def _method(proof: Proof) -> str:
    cells = terminal_text.count(proof.cells, "cell")
    queries = "1 unsatisfiable query" if proof.queries == 1 else f"{proof.queries:,} unsatisfiable queries"
    solver = f"The SMT solver {tex.escape(proof.solver)}"
    if proof.question.scope.any_agents or proof.for_every_n:
        return (
            f"The proof is by machine. The mechanism reads only a few of the agents, and its comparisons among them "
            f"give {cells}. In each, every profile meets a system of inequalities that does not depend on $n$. "
            f"{solver} showed in exact arithmetic that no solution of these violates the claim ({queries})."
        )
    division = f"The mechanism's comparisons divide these profiles into {cells}."
    finding = "no cell holds a counterexample"
    if proof.cells == 1:
        division = "One formula gives the mechanism's outcome on all these profiles."
        finding = "none of them is a counterexample"
    return (
        f"The proof is by machine. {division} {solver} showed in exact arithmetic that {finding} ({queries}). "
        "Nothing is proved for other sizes."
    )


def _counterexample(proof: Proof, name: str) -> Iterator[str]:
    claim = proof.question.claim
    if not isinstance(claim, BoundClaim):
        yield from lie_latex.sentences(lie_to_show(proof), claim.setting, claim.lies, name)
        return
    instance = instance_above_bound(proof, claim)
    yield from instance_latex.sentences(instance, name)
    sizes = {"n": len(instance.profile.groups), "m": len(instance.profile.alphas)}
    used = [f"${symbol} = {size}$" for symbol, size in sizes.items() if symbol in Expression(claim.at_most).variables]
    at = f" at {figure_text.listed(used)}" if used else ""
    yield f"That is more than ${tex.bound(claim.at_most)}${at}."
