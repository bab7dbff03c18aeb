"""No lie gains, or some lie does."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any

from adversary._errors import InputError, read_choice
from adversary._features.check.claims import Claim
from adversary._features.check.memory import Example
from adversary._features.check.statements.statement import Evidence, Found, Statement
from adversary._features.misreport.verb import DEFAULT_BUDGET, describe_lie
from adversary._features.prove.verb import Proof, decide, truthful
from adversary._numbers.types import ONE
from adversary._questions.lies import read_lies
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import model_space
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import nothing_valid, search
from adversary._search.known import to_candidate
from adversary._search.witnesses import for_whiteboard, present, simplify

_PLAIN_GAIN = ONE / 20  # Any lie settles the claim, so stop at one that is easy to see.


class Incentives(Statement):
    question: MisreportQuestion
    default_budget = DEFAULT_BUDGET

    def __init__(self, claim: Claim, subject: Subject, scope: Scope) -> None:
        [(key, said)] = claim._given("strategyproof", "manipulable").items()
        private = claim.private or "both"
        if not isinstance(said, bool):
            private = read_choice(f"--{key}", said, ("location", "group", "both"))
            if claim.private is not None and read_lies(claim.private).private != private:
                raise InputError(f"--private and --{key} disagree. Remove the first.")
        self._truthful = (key == "strategyproof") == (said is not False)
        if claim.prove and not self._truthful:
            raise InputError("--prove is for strategyproofness. A lie is its own proof, so remove it.")
        self._subject, self._lies = subject, read_lies(private, **claim._given("others", "coalition", "overfill"))
        space = model_space(subject.setting.model, scope, self._lies)
        self.question = MisreportQuestion(subject.mechanism, subject.setting, space)
        key, private = "strategyproof" if self._truthful else "manipulable", self._lies.private
        self.record = subject.record(**{key: private}, **dataclasses.asdict(self._lies), **scope.to_dict())
        self.text = f"{key} in {'location and group' if private == 'both' else private}"

    def search(self, effort: Effort, runner: Runner, known: Sequence[Example]) -> Iterator[Found]:
        effort = dataclasses.replace(effort, target=min(effort.target, _PLAIN_GAIN))
        harvest = search(self.question, effort, runner)
        example = None
        if simplify(self.question, harvest, harvest.shrink_by):
            small = for_whiteboard(self.question, harvest, effort.target, harvest.shrink_by)
            example = Example(present(self.question, small, effort.target).case)
        elif self.question.setting.model.valid and not (harvest.saw_valid or harvest.ended_early):
            raise nothing_valid(harvest)
        yield Found(example, harvest.evaluations, harvest.is_fair)

    def prove(self, runner: Runner) -> Proof:
        return decide(
            self._subject, truthful(self._subject, self.question.space.scope, self._lies), runner, searched=True
        )

    def weigh(self, example: Example) -> Evidence | None:
        effect = to_candidate(self.question.space, example.case) and self.question.effect(example.case)
        return Evidence(example, effect.gain, True) if effect and effect.gain > 0 else None

    def conclude(self, best: Sequence[Evidence]) -> dict[str, Any]:
        if not best:
            return {"verdict": "not_refuted" if self._truthful else "not_reached", "witness": None}
        lie = describe_lie(self.question, best[0].example.case)
        shown = "proved" if lie.evidence == "exact" else "not_refuted"
        return {"verdict": "refuted" if self._truthful else shown, **vars(lie)}
