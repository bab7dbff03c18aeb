"""No lie gains, or some lie does."""

import dataclasses
from collections.abc import Iterator, Sequence

from adversary._features.check.result import IncentiveOptions, StatedIncentives
from adversary._features.check.statements.statement import Conclusion, ScoredWitness, SearchPart, Statement
from adversary._features.check.stored_witness import StoredWitness
from adversary._features.misreport.lie import describe_lie, misreport_question
from adversary._features.misreport.starts import search_lies
from adversary._features.misreport.verb import DEFAULT_BUDGET
from adversary._features.prove.every_n import widest
from adversary._features.prove.goals import truthful
from adversary._features.prove.result import Proof
from adversary._features.prove.verb import decide
from adversary._numbers.types import ONE
from adversary._questions.lies import Lies, in_words
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import nothing_valid
from adversary._search.known import to_candidate
from adversary._search.presenting.witnesses import present, simplify, small_finding

_PLAIN_GAIN = ONE / 20  # Any lie settles the claim, so stop at one that is easy to see.


class IncentiveStatement(Statement):
    question: MisreportQuestion
    default_budget = DEFAULT_BUDGET

    def __init__(self, subject: Subject, lies: Lies, is_strategyproof: bool, scope: Scope) -> None:
        """States that the mechanism is strategyproof, or else that it is manipulable."""
        self._subject = subject
        self._lies = lies
        self._is_strategyproof = is_strategyproof
        self.question = misreport_question(subject, scope, lies)
        options = IncentiveOptions(
            setting=subject.setting_record,
            strategyproof=lies.private if is_strategyproof else None,
            manipulable=None if is_strategyproof else lies.private,
            lies=lies,
            scope=scope,
        )
        self.stated = StatedIncentives(question=options, mechanism=subject.mechanism_record)
        adjective = "strategyproof" if is_strategyproof else "manipulable"
        about = in_words(lies.private)
        self.text = f"{adjective} in {about}"

    def search(self, effort: Effort, runner: Runner, known: Sequence[StoredWitness]) -> Iterator[SearchPart]:
        effort = dataclasses.replace(effort, target=min(effort.target, _PLAIN_GAIN))
        state = search_lies(self.question, effort, runner)
        witness = None
        if simplify(self.question, state, state.shrink_by):
            small = small_finding(self.question, state, effort.target, state.shrink_by)
            witness = StoredWitness(present(self.question, small, effort.target).case)
        elif self.question.setting.model.valid and not (state.saw_valid or state.ended_early):
            raise nothing_valid(state)
        yield SearchPart(witness, state.evaluations, state.is_fair)

    def prove(self, runner: Runner) -> Proof:
        goal = truthful(self._subject, self.question.space.scope, self._lies)
        return decide(self._subject, goal, runner, searched=True)

    def replay(self, witness: StoredWitness) -> ScoredWitness | None:
        if to_candidate(widest(self.question.space), witness.case) is None:
            return None
        effect = self.question.effect(witness.case)
        if effect is None or effect.gain <= 0:
            return None
        return ScoredWitness(witness, effect.gain, is_decisive=True)

    def conclude(self, best: Sequence[ScoredWitness]) -> Conclusion:
        if not best:
            return Conclusion("not_refuted" if self._is_strategyproof else "not_reached")
        lie = describe_lie(self.question, best[0].witness.case)
        if self._is_strategyproof:
            return Conclusion("refuted", lie.witness, lie)
        return Conclusion("proved" if lie.evidence == "exact" else "not_refuted", lie.witness, lie)
