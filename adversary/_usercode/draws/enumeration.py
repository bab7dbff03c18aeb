"""The lottery of a function that draws, found by running each of its branches in turn."""

import math
import pickle
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from random import Random
from typing import Any

from adversary import _cutoff
from adversary._domains.lottery import Lottery
from adversary._numbers.exact import Exact
from adversary._numbers.watch import leak
from adversary._usercode.draws.branches import (
    MAX_BRANCHES,
    REMEDY,
    Branch,
    TooManyBranches,
    continuous,
    current,
    running,
)
from adversary._usercode.draws.uniform import USED_AS_NUMBER, Uniform
from adversary._usercode.errors import DrawRefused

_ESTIMATE_AFTER = 32  # branches, after which it is worth asking whether the rest are too many
_SAMPLES = 32
_NUMBERS = float, Exact
_MUCH_LATER = 100_003.7  # seconds, so that a seed from the clock changes even if it is rounded
_KEEPS_DRAWS = "it keeps state between calls, such as what it drew. Draw again in each call."


def lottery_of(run: Callable[[], object], restore: Callable[[], object], repeat: bool) -> tuple[object, bool]:
    """The Lottery of all the answers of `run`, or its one answer; and whether it drew.

    An algorithm such as quickselect has too many branches, but one answer. That is returned, and counts as inexact.
    `restore` undoes what a run has left behind, such as a list that it shuffled.
    """
    outer = running.branch
    run = partial(_from_the_same_state, run, restore, repeat)
    found: list[tuple[Branch, object]] = []
    try:
        _enumerate(run, found)
    except TooManyBranches:
        sampler = Random(0)
        answers = [answer for _, answer in found]
        answers += [_run_branch(run, Branch([], sampler)) for _ in range(_SAMPLES)]
        if not all(_is_same(answers[0], other) for other in answers):
            raise
        leak("its draws have too many branches to go through, though all that were tried give one answer")
        return answers[0], True
    finally:
        running.branch = outer
    first_branch, first_answer = found[0]
    if not first_branch.widths:
        return first_answer, False
    draws: list[tuple[object, object]] = []
    for branch, answer in found:
        parts = answer if isinstance(answer, Lottery) else [(1, answer)]
        draws += [(branch.chance * chance, place) for chance, place in parts]
    return Lottery(draws), True


def _from_the_same_state(run: Callable[[], object], restore: Callable[[], object], repeat: bool) -> object:
    """The answer on the current branch, after which the next branch finds all as this one found it.

    With `repeat`, the first branch is run twice: it must depend neither on what it left nor on a changing seed.
    """
    branch = current()
    answer = run()
    if not branch.widths and not branch.seeds:
        return answer
    if repeat and not any(branch.choices):
        again = Branch(list(branch.choices), clock_shift=_MUCH_LATER)
        other = _run_branch(run, again)
        if again.widths != branch.widths or (branch.widths and not _is_same(answer, other)):
            raise DrawRefused(_KEEPS_DRAWS)
        if pickle.dumps(again.seeds) != pickle.dumps(branch.seeds):
            raise DrawRefused("its seed changes from call to call, as the clock does. Leave the seed out.")
    if branch.widths:
        restore()
    return answer


def _enumerate(run: Callable[[], object], found: list[tuple[Branch, object]]) -> None:
    """Add each branch to `found` with its answer, depth first."""
    choices: list[int] = []
    while len(found) < MAX_BRANCHES:
        branch = Branch(choices)
        found.append((branch, _run_branch(run, branch)))
        if len(branch.widths) != len(choices):
            raise DrawRefused(_KEEPS_DRAWS)
        while choices and choices[-1] + 1 == branch.widths[len(choices) - 1]:
            choices.pop()
        if not choices:
            return
        choices[-1] += 1
        _cutoff.check()
        if len(found) == _ESTIMATE_AFTER and _has_far_too_many_branches(run):
            break
    raise TooManyBranches(
        f"its draws can fall in over {MAX_BRANCHES:,} ways. Use fewer agents or fewer draws. {REMEDY}"
    )


def _has_far_too_many_branches(run: Callable[[], object]) -> bool:
    """By Knuth's estimate of a tree's size: the product of the widths along a random path, on average."""
    sampler = Random(0)
    branches = [Branch([], sampler) for _ in range(_SAMPLES)]
    for branch in branches:
        _run_branch(run, branch)
    estimate = sum(math.prod(branch.widths) for branch in branches) // len(branches)
    return estimate > 2 * MAX_BRANCHES


def _run_branch(run: Callable[[], object], branch: Branch) -> object:
    """The answer on this branch. It must not hold a uniform number."""
    running.branch = branch
    answer = run()
    if type(answer) not in _NUMBERS and any(isinstance(part, Uniform) for part in _parts(answer)):
        raise continuous(USED_AS_NUMBER)
    return answer


def _parts(answer: object) -> Iterator[Any]:
    """The locations and probabilities in what a mechanism has returned."""
    if isinstance(answer, Lottery | tuple | list) or getattr(answer, "ndim", 0) > 0:
        assert isinstance(answer, Iterable)
        for part in answer:
            yield from _parts(part)
    else:
        yield answer


def _is_same(first: object, second: object) -> bool:
    """Whether two answers are equal. Floats may differ by rounding, as sums in another order do."""
    ones = list(_parts(first))
    others = list(_parts(second))
    if len(ones) != len(others):
        return False
    return all(map(_is_same_part, ones, others))


def _is_same_part(a: Any, b: Any) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return a == b or abs(a - b) < 1e-12 or (math.isnan(a) and math.isnan(b))
    return bool(a == b)
