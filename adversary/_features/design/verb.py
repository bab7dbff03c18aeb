"""The public function `design`."""

from pathlib import Path
from typing import Unpack

from adversary._commands.keyword_help import explains_keywords
from adversary._design.built_in import families_for
from adversary._design.contest import Contest, DesignProblem
from adversary._design.keywords import VaryLike
from adversary._errors import InputError, brief
from adversary._features.design import emitting
from adversary._features.design.designing import DEFAULT_ROUNDS, best_design
from adversary._features.design.result import (
    Design,
    DesignOptions,
)
from adversary._features.design.winner import users_family
from adversary._features.search.result import SearchOptions
from adversary._features.search.verb import default_budget
from adversary._limits import MAX_AGENTS
from adversary._numbers.reading import read_whole
from adversary._questions.arguments import WithLike, read_arguments
from adversary._questions.groups import groups_in, lies_in
from adversary._questions.lies import Lies, read_lies, read_private
from adversary._questions.ratio import read_measure
from adversary._questions.scope import SizesLike, SpanLike, read_scope
from adversary._questions.subject import (
    MechanismLike,
    ModelLike,
    ObjectiveLike,
    SpaceLike,
    load_mechanism,
    read_setting,
)
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running

_MOST_ROUNDS = 10_000


@explains_keywords
def design(
    mechanism: MechanismLike | None = None,
    *,
    vary: VaryLike | None = None,
    with_: WithLike | None = None,
    strategyproof: str | None = None,
    private: str | None = None,
    randomized: bool = False,
    emit: str | Path | None = None,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    space: SpaceLike | None = None,
    facilities: int = 1,
    lottery: str = "ex-post",
    measure: str = "ratio",
    others: str = "truthful",
    coalition: int = 1,
    overfill: bool = False,
    agents: SpanLike | None = None,
    groups: SpanLike | None = None,
    sizes: SizesLike | None = None,
    alpha: SpanLike | None = None,
    seed: int = 0,
    budget: int | None = None,
    rounds: int | None = None,
    prove: int = 4,
    **run: Unpack[RunOptions],
) -> Design:
    """Search for the member of a family whose worst ratio is least: of your own, or of the built-in strategyproof ones.

    mechanism:      a function with keywords. Without it, the built-in families are searched.
    vary:           the keywords to search: {"q": (0, 1)}, {"w": [(0, 1), (0, 2)]}, or text such as "p[3]=chances".
    strategyproof:  what no lie may gain by. By default that is nothing for your own family, and else "both".
    private:        another name for `strategyproof`.
    randomized:     whether to search lotteries too, and to compare with the lower bound for those.
    emit:           a .py file to write the design to, as a plain function named `mechanism`.
    budget:         evaluations, of which each attack gets a share. The winner gets all, and at least the default.
    rounds:         the most members to attack. By default 40, or as many as `time` allows.
    prove:          the most agents in a proof that goes size by size. With 0 there is no proof and no lower bound.
    """
    setting, record = read_setting(objective, model, facilities, lottery, space=space)
    scope = read_scope(agents, groups_in(record, groups, sizes), sizes, alpha)
    search = SearchOptions(setting=record, measure=read_measure(measure), scope=scope)
    if not isinstance(randomized, bool):
        raise InputError(f"randomized must be true or false, not {brief(randomized)}.")
    attributes = setting.model.attributes
    hidden = {read_private("--private", name, attributes) for name in (strategyproof, private) if name is not None}
    if len(hidden) > 1:
        raise InputError("--strategyproof and --private mean the same here. Give one of them.")
    rules = read_lies(min(hidden, default="both"), others, coalition, overfill, attributes=attributes)
    lies = lies_in(record, rules) if hidden or mechanism is None else None
    if lies is None and rules != Lies():
        raise InputError("--others, --coalition and --overfill are about lies. Drop them, or add --strategyproof.")
    if mechanism is None and with_ is not None:
        raise InputError("--with sets keywords of your own function. Name one, or drop --with.")
    fixed = {} if mechanism is None or with_ is None else read_arguments(with_, load_mechanism(mechanism))
    if mechanism is not None:
        family, named = users_family(mechanism, vary, fixed)
        families = [family]
    elif vary is not None:
        raise InputError("--vary needs your own function, before it: adversary design file.py:rule --vary q=0..1.")
    else:
        families = families_for(setting, search.scope, rules, randomized)
    question = DesignOptions(
        search=search,
        mechanism=None if mechanism is None else family.name,
        vary=() if mechanism is None else tuple(map(str, family.keywords)),
        arguments=fixed or None,
        lies=lies,
        randomized=randomized,
    )
    seed = read_whole("--seed", seed, 0, 2**64)
    uses_all_time = run.get("time") is not None and budget is None and rounds is None
    budget = default_budget(setting) if budget is None else read_whole("--budget", budget, 1, 10**15)
    if rounds is None:
        rounds = DEFAULT_ROUNDS if run.get("time") is None else _MOST_ROUNDS
    rounds = read_whole("--rounds", rounds, 1, _MOST_ROUNDS)
    most_agents = read_whole("--prove", 4 if prove is True else 0 if prove is False else prove, 0, MAX_AGENTS)
    if emit is not None:
        emitting.reserve(emit, families[0])
    identity = encode_fields({} if mechanism is None else named, {"question": question, "seed": seed, "budget": budget})
    with running(identity, run) as runner:
        problem = DesignProblem(setting, search.scope, search.measure, lies)
        contest = Contest(problem, families, seed, budget, max(budget, default_budget(setting)), runner)
        result = best_design(question, contest, rounds, most_agents, uses_all_time)
    if emit is not None and result.source is not None:
        emitting.write(emit, result.source, contest)
    return result
