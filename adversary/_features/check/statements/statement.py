"""What `check` and `verify` need from a statement."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from adversary._domains.checks import exact_profile, profile_from_dict
from adversary._domains.profile import convert
from adversary._features.check.memory import Example
from adversary._features.misreport.verb import Lie
from adversary._features.prove.verb import Proof
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import Rational
from adversary._questions.question import Question
from adversary._questions.space import Case
from adversary._runs.runner import Data, Runner
from adversary._search.effort import Effort


class Evidence(NamedTuple):
    """What an example shows today."""

    example: Example
    reach: Rational  # its score, or what that tends to
    decisive: bool  # It settles the claim, so no search is needed.
    slot: Hashable = None  # Evidence competes only within a slot: the sizes at which a bound has one value.

    @property
    def rank(self) -> tuple[bool, Rational, bool]:
        return self.decisive, self.reach, self.example.approaches is None


class Found(NamedTuple):
    example: Example | None
    evaluations: int
    is_fair: bool  # whether the search was long enough to vouch for its part of the scope


NOT_SEARCHED = Found(None, 0, False)


class Statement(ABC):
    question: Question  # over the claim's whole scope
    record: dict[str, Any]  # what it takes to state it again
    text: str  # in words
    default_budget: int

    @abstractmethod
    def weigh(self, example: Example) -> Evidence | None:
        """Replay an example exactly. None if it is outside the scope or shows nothing."""

    @abstractmethod
    def search(self, effort: Effort, runner: Runner, known: Sequence[Example]) -> Iterator[Found]:
        """The best of each search that it takes, or NOT_SEARCHED. The caller stops at the first decisive one."""

    @abstractmethod
    def conclude(self, best: Sequence[Evidence]) -> dict[str, Any]:
        """From the strongest evidence of each slot: the `verdict`, and the `witness` with the facts about it."""

    def prove(self, runner: Runner) -> Proof:
        """Decide the statement over its whole scope. Only some kinds take `prove`."""
        raise NotImplementedError

    def findings(self, best: Sequence[Evidence], proof: Data | None, cut_short: bool) -> dict[str, Any]:
        """The conclusion, with the examples and the proof from which a replay can draw it again.

        `cut_short` says that the search ended before a fair try, so that what it did not find means nothing.
        """
        for evidence in best:
            self.question.check_repeatable(evidence.example.case, 8)
        facts, said = self.conclude(best), proof and proof["verdict"]
        if proof and said == "refuted" and facts["verdict"] != "refuted":  # by an outcome that only the solver finds
            facts = {"verdict": "refuted", "witness": convert(profile_from_dict(proof["witness"]), to_fraction)}
        elif said == "proved" and facts["verdict"] == "not_refuted":
            facts["verdict"] = "proved"
        elif cut_short and facts["verdict"] in ("not_refuted", "not_reached"):
            facts["verdict"] = "not_searched"
        failure = None
        if facts["verdict"] in ("refuted", "not_reached"):
            failure = "claim"
        elif facts["verdict"] == "not_searched" or said == "unknown":
            failure = "undecided"
        return facts | {
            "failure": failure,
            "examples": [evidence.example.to_data() for evidence in best],
            "proof": proof,
        }

    def weigh_all(self, examples: Iterable[Example | None]) -> list[Evidence]:
        return [evidence for example in examples if example and (evidence := self.weigh(example))]


def strongest(held: Iterable[Evidence]) -> list[Evidence]:
    """Of each slot. Among equals the first stays, so a search that finds nothing better leaves the memory as it is."""
    best: dict[Hashable, Evidence] = {}
    for evidence in held:
        if evidence.slot not in best or evidence.rank > best[evidence.slot].rank:
            best[evidence.slot] = evidence
    return list(best.values())


def example_of(found: Lie) -> Example | None:
    """The witness of a result: a lie, or else a plain profile."""
    if not (found.witness and found.before and found.after and found.agents):
        return Example.of(found.witness) if found.witness else None
    truth, before, after = (exact_profile(p, overfill=True) for p in (found.witness, found.before, found.after))
    return Example(Case(truth, before, after, found.agents))
