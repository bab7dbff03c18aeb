"""Numbers, outcomes and lies in plain words. Everything here takes the JSON form of a result."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, TypeAlias

from adversary._domains.written import describe
from adversary._numbers.rationals import parse_exact, to_float

Data: TypeAlias = dict[str, Any]

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_LONGEST_LIST = 100  # characters, for a list of numbers within a sentence


def one_line(text: str) -> str:
    """A user's text with its line breaks and control characters spelt out, so that it cannot pass for ours."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def decimal(exact: str, digits: int = 6) -> str:
    value = to_float(parse_exact(exact))
    return "inf" if value == math.inf else f"{value:.{digits}g}"


def short(exact: str) -> str:
    """The fraction if it can be read at a glance, else a decimal."""
    return exact if len(exact) <= 13 else f"≈ {decimal(exact, 12)}"


def number(exact: str) -> str:
    """The fraction and its decimal: `17/8 = 2.125`."""
    if "/" not in exact or len(exact) > 13:
        return short(exact)
    text = decimal(exact)
    return f"{exact} {'=' if parse_exact(text) == parse_exact(exact) else '≈'} {text}"


def outcome(data: Any) -> str:
    if isinstance(data, dict):
        return "{" + ", ".join(f"{outcome(place)} with chance {short(p)}" for p, place in data["lottery"]) + "}"
    return f"({', '.join(map(short, data))})" if isinstance(data, list) else short(data)


def count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def numbered(agents: Sequence[int]) -> str:
    """`0, 2–5`."""
    runs = [[agent for _, agent in run] for _, run in groupby(enumerate(agents), key=lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)


def agents(which: Sequence[int]) -> str:
    return f"agent{'' if len(which) == 1 else 's'} {numbered(which)}"


def alike(*columns: Sequence[Any]) -> Iterator[tuple[list[int], tuple[Any, ...]]]:
    """Runs of agents who agree in every column, so that a repeated agent is shown once."""
    for values, run in groupby(enumerate(zip(*columns)), key=lambda pair: pair[1]):
        yield [agent for agent, _ in run], values


def setting(question: Data) -> str:
    parts = [f"{question['model']} model"]
    if "objective" in question:
        parts.append(f"objective {question['objective']}")
    if question["facilities"] > 1:
        parts.append(f"{question['facilities']} facilities")
    return ", ".join(parts)


def scope(question: Data) -> str:
    text = f"agents {question['agents']}, groups {question['groups']}"
    if question["sizes"]:
        text = f"group sizes {', '.join(map(str, question['sizes']))}"
    return text + (f", α at {question['alpha']} of its cap" if question["alpha"] != "0..1" else "")


def untried(result: Data) -> list[str]:
    """A sentence on the numbers of agents in scope that a search did not try, if there are any and it says which."""
    tried = {size["agents"] for size in result.get("tried") or ()}
    if not tried or result["question"]["sizes"]:
        return []
    low, _, high = str(result["question"]["agents"]).partition("..")
    in_scope = range(int(low), int(high or low) + 1)
    missing = [n for n in in_scope if n not in tried]
    if not missing:
        return []
    if len(listed := numbered(missing)) <= _LONGEST_LIST:
        return [f"Not tried: n = {listed}."]
    sample = f"Only {len(tried):,} of the {len(in_scope):,} numbers of agents were tried"
    if len(listed := numbered(sorted(tried))) <= _LONGEST_LIST:
        return [f"{sample}: n = {listed}."]
    return [f"{sample}, from {min(tried)} to {max(tried)}. The first that was not is {missing[0]}."]


def rules(question: Data) -> str:
    about = {"both": "location and group"}.get(question["private"], question["private"])
    liars = "one liar" if question["coalition"] == 1 else f"up to {question['coalition']} liars who all gain"
    others = "the others truthful" if question["others"] == "truthful" else "the others reporting anything"
    validity = "reports may overfill a group" if question["overfill"] else "every reported profile valid"
    return f"lies about {about}; {liars}; {others}; {validity}"


def approach(witness: Data, base: Data) -> str:
    """Which way the witness must move for its score to tend to the limit."""
    moving = [(f"agent {numbered(run)}", *pair) for run, pair in alike(witness["locations"], base["locations"])]
    moving += [(f"α of group {j}", *pair) for j, pair in enumerate(zip(witness["alphas"], base["alphas"]))]
    moving += [(name, x, base["parameters"][name]) for name, x in witness.get("parameters", {}).items()]
    return " and ".join(
        f"{what} {'rises' if parse_exact(now) < parse_exact(end) else 'falls'} to {end}"
        for what, now, end in moving
        if now != end
    )


def _claims(truth: Data, reported: Data, among: Sequence[int]) -> Iterator[str]:
    chosen = set(among)
    columns = truth["locations"], truth["groups"], reported["locations"], reported["groups"]
    for run, (x, group, said_x, said_group, included) in alike(*columns, [i in chosen for i in range(len(columns[0]))]):
        said = [f"location {said_x}"] * (said_x != x) + [f"group {said_group}"] * (said_group != group)
        if included:
            verb = "reports" if len(run) == 1 else "report"
            yield f"{agents(run)}, at {x} in group {group}, {verb} {' and '.join(said) or 'the truth'}"


def told(lie: Data) -> str:
    """Who reports what."""
    return "; ".join(_claims(lie["witness"], lie["after"], lie["agents"]))


def story(lie: Data, values: str) -> list[str]:
    """A lie, sentence by sentence. `values` is "cost" or "utility"."""
    truth, before = lie["witness"], lie["before"]
    reports = zip(zip(truth["locations"], truth["groups"]), zip(before["locations"], before["groups"]))
    bluffers = [agent for agent, (true, said) in enumerate(reports) if true != said]
    lines = [f"The true profile is {describe(truth)}."]
    if bluffers:
        lines.append(f"Either way, {'; '.join(_claims(truth, before, bluffers))}.")
    lines.append(f"Without the lie the outcome is {outcome(lie['outcome_before'])}.")
    lines.append(f"If {told(lie)}, it moves to {outcome(lie['outcome_after'])}.")
    expected = "expected " if dict in (type(lie["outcome_before"]), type(lie["outcome_after"])) else ""
    for run, (was, now) in alike(lie["costs_before"], lie["costs_after"]):
        who, change = agents([lie["agents"][k] for k in run]), "falls" if values == "cost" else "rises"
        lines.append(f"The true {expected}{values} of {who} {change} from {short(was)} to {short(now)}.")
    if lie["limit"]:
        lines.append(f"Lies like this approach a gain of {number(lie['limit'])}.")
    return lines + float_warning(lie)


def float_warning(result: Data) -> list[str]:
    return [f"Float evidence, not exact: {result['evidence_reason']}."] if result["evidence"] == "float" else []
