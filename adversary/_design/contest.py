"""Proposals are attacked, and whatever beats one joins the pool, until the best of them has stood a full attack.

A minimiser seeks out the blind spots of its attacker. So every attack has a fresh seed and starts from the pool's
worst cases, every member answers for every witness, whenever that was found, and a leader is attacked ever harder.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from random import Random

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._design.family import Family
from adversary._design.minimising import BETTER
from adversary._design.moving import fitted_to, miniatures
from adversary._design.pool import NO_GAIN, Entry, Pool, as_loss
from adversary._design.proposal import ProposalTask, propose, read_member, written
from adversary._design.rounding import complexity
from adversary._design.trial import Attack, Trial, longer, standing_first
from adversary._models.setting import Setting
from adversary._numbers.rationals import rational, to_float
from adversary._numbers.types import INFINITY, ONE, Rational, Score
from adversary._questions.candidate import Case
from adversary._questions.lies import Lies
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import Question, model_space
from adversary._questions.ratio import Measure, RatioQuestion
from adversary._questions.scope import Scope
from adversary._runs.journal import digest
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import nothing_valid, search
from adversary._search.known import from_cases
from adversary._search.presenting.witnesses import present
from adversary._usercode.errors import FunctionError
from adversary._usercode.mechanism import Mechanism

_SHARES = (1 / 50, 1 / 8, 1)  # of the budget: for a new member, for a new leader, and for the winner
_FULL = len(_SHARES)
_LIE_SHARE = 3 / 4  # of an attack's budget, which a search for lies gets on top
_LIE_SHARE_TO_CHECK = 1 / 16  # the same where the construction rules lies out
_LEAST_BUDGET = 400
_SAMPLES = 40
_STARTS = 3  # cases of the pool that an attack builds on
_CASES_TO_FIT = 16  # the latest of the pool
_AS_GOOD = 1e-7  # Losses this close differ only in how near their attacks came to an irrational worst case.
_CLEAR_GAIN = ONE / 100
_PATIENCE = 2  # proposals that come to nothing, before a family is set aside
_USUAL_ROUNDS = 20  # The progress bar expects no more than this many to be left.
_MOST_FAILURES = 12  # of users' code, while no member has come through an attack


@dataclass(frozen=True)
class DesignProblem:
    setting: Setting
    scope: Scope
    measure: Measure
    lies: Lies | None  # those that must not gain


@dataclass
class Contest:
    problem: DesignProblem
    families: Sequence[Family]
    seed: int
    budget: int  # of which the attacks on the way get their shares
    full_budget: int  # of the attack on the winner
    runner: Runner
    trials: list[Trial] = field(default_factory=list)
    evaluations: int = 0
    is_settled: bool = False  # whether the proposals ended because none promised to beat the leader

    def __post_init__(self) -> None:
        self.pool = Pool(self.problem.setting, self.problem.measure)
        self._rng = Random(self.seed)
        self._has_samples = False
        self._in_vain: dict[str, list[float]] = {}  # by family, the losses that its last proposals could not beat

    @property
    def leader(self) -> Trial | None:
        """The best member. Of equally good ones, the simplest of the earliest family."""
        standing = [trial for trial in self.trials if trial.is_standing]
        if not standing:
            return None
        least = min(as_loss(trial.score) for trial in standing)
        best = [trial for trial in standing if as_loss(trial.score) < least + _AS_GOOD]
        confirmed = list(filter(self.is_confirmed, best))
        return min(confirmed or best, key=lambda trial: (self.families.index(trial.family), complexity(trial.member)))

    def run(self, rounds: int) -> None:
        """Propose members until there have been this many in all, or none promises to be better, or the time is up."""
        self.is_settled = False
        while len(self.trials) < rounds:
            hopeful = [family for family in self.families if self._has_hope(family)]
            if not hopeful:
                self.is_settled = True
                return
            for family in hopeful[: rounds - len(self.trials)]:
                if self.runner.deadline.passed():
                    self.runner.cut_short = True
                    return
                progress = 1 / min(rounds - len(self.trials), _USUAL_ROUNDS)
                with suppress(OutOfTime), self.runner.part("designing", progress=progress):
                    self._try_next(family)
                    if family is hopeful[-1]:
                        self._attack_leaders(_FULL - 1)
                self._require_working_code()

    def confirm(self) -> None:
        """Attack the leader at full effort, and each that takes its place, as far as the time allows."""
        with suppress(OutOfTime):
            self._attack_leaders(_FULL)

    def recheck(self, winner: Trial) -> bool:
        """Attack the winner's score on one more seed, since no proof bounds it. Says whether it did as before."""
        winner.is_rechecked = True
        loss = self.to_beat()
        # These settings have a smaller default budget, which can miss a bump on a plateau.
        share = 2 if self.problem.setting.searches_optimum else 1
        try:
            with suppress(OutOfTime):
                winner.for_score = longer(winner.for_score, self._search(winner, False, share))
        except FunctionError as error:
            winner.failure = error
        return self.leader is winner and self.to_beat() < loss + _AS_GOOD

    def reopen(self) -> None:
        """Give every family new tries, and the leader another full attack."""
        self._in_vain.clear()
        for trial in self.trials:
            trial.attacks = min(trial.attacks, _FULL - 1)

    def is_confirmed(self, trial: Trial) -> bool:
        return trial.attacks == _FULL

    def object_to(self, trial: Trial, case: Case[Rational]) -> bool:
        """Take in a counterexample from elsewhere, and say whether it is news. The next attack starts there."""
        question = self._question(trial, lies=bool(case.liars))
        replay = question.replay(case, thorough=True)
        if case.liars:
            trial.lie = case
        elif replay is None or to_float(replay.score) <= trial.score:
            return False
        else:
            trial.score = to_float(replay.score)
        self._learn(question, case)
        trial.attacks = _FULL - 1
        return True

    def worst_cases(self, trial: Trial, lies: bool) -> list[Case[Rational]]:
        """The few witnesses of the pool, or the few lies, on which the member does worst."""
        entries = sorted(self._entries(lies), key=partial(self.pool.score, trial.mechanism.run), reverse=True)
        return [entry.case for entry in entries[:_STARTS]]

    def to_beat(self) -> float:
        """The leader's loss."""
        leader = self.leader
        return math.inf if leader is None else as_loss(leader.score)

    def _level_for(self, family: Family) -> float:
        """The loss that this family's next member must beat. One of a simpler family need only equal the leader."""
        leader = self.leader
        is_simpler = leader is not None and self.families.index(family) < self.families.index(leader.family)
        return self.to_beat() + (BETTER + _AS_GOOD / 2 if is_simpler else 0)

    def _has_hope(self, family: Family) -> bool:
        """A family that was set aside comes back if the leader turns out to be worse than it seemed."""
        to_beat = self._level_for(family)
        return sum(to_beat <= loss + BETTER for loss in self._in_vain.get(family.name, ())) < _PATIENCE

    def _try_next(self, family: Family) -> None:
        own = sorted((trial for trial in self.trials if trial.family is family), key=standing_first)
        to_beat = self._level_for(family)
        task: ProposalTask = {
            "id": str(self._rng.getrandbits(60)),
            "to_beat": None if to_beat == math.inf else to_beat,
            "tried": [written(trial.member) for trial in own],
        }
        with self.runner.part("designing", about=digest([family.name, str([e.case for e in self.pool.entries])])):
            [proposal] = self.runner.map(partial(propose, family, self.pool), [task])
        if proposal["cut_short"]:
            raise OutOfTime
        if proposal["member"] is None:
            self._in_vain.setdefault(family.name, []).append(to_beat)
            return
        self._in_vain.pop(family.name, None)
        member = read_member(proposal["member"])
        function = family.with_parameters(family.parameters(member))
        trial = Trial(family, member, Mechanism(function, self.problem.setting.allowed))
        self.trials.append(trial)
        self._attack(trial)

    def _attack_leaders(self, attacks: int) -> None:
        while (leader := self.leader) is not None and leader.attacks < attacks and not self.runner.deadline.passed():
            self._attack(leader)

    def _attack(self, trial: Trial) -> None:
        """The member's next attack: on its score, and with lies."""
        share = _SHARES[trial.attacks]
        trial.attacks += 1
        is_full = self.is_confirmed(trial)
        try:
            if self.problem.lies is not None and (is_full or not trial.family.by_construction):
                lie_share = _LIE_SHARE_TO_CHECK if trial.family.by_construction else _LIE_SHARE
                trial.for_lies = longer(trial.for_lies, self._search(trial, True, share * lie_share))
            if trial.lie is None or trial.for_score is None:
                trial.for_score = longer(trial.for_score, self._search(trial, False, share))
            if not self._has_samples:
                self._add_samples(trial)
        except FunctionError as error:
            trial.failure = error

    def _search(self, trial: Trial, lies: bool, share: float) -> Attack:
        question = self._question(trial, lies)
        known = self.worst_cases(trial, lies)
        starts = from_cases(question, known)
        if not lies and trial.for_score is None:
            trial.promised = max((to_float(finding.reach) for finding in starts), default=-math.inf)
        latest = [entry.case for entry in self._entries(lies)[-_CASES_TO_FIT:]]
        fitted = fitted_to(trial.member, question, latest, _STARTS)
        starts += from_cases(question, fitted)
        whole = self.full_budget if self.is_confirmed(trial) else self.budget
        budget = max(round(whole * share), min(_LEAST_BUDGET, whole))
        effort = Effort(seed=self._rng.getrandbits(40), budget=budget)
        target = INFINITY if trial.attacks == 1 else _CLEAR_GAIN if lies else self._losing_score(trial)
        about = digest([trial.family.name, written(trial.member), lies, budget, str(target), str(known + fitted)])
        attacked = "the winner" if self.is_confirmed(trial) else f"member {self.trials.index(trial) + 1}"
        label = f"lying to {attacked}" if lies else f"attacking {attacked}"
        with self.runner.part(label, time=1 / 2 if lies else 4 / 5, progress=min(share, 1) / 2, about=about):
            state = search(question, replace(effort, target=target), self.runner, starts)
        self.evaluations += state.evaluations
        if not lies and state.best is None:
            raise OutOfTime if state.out_of_time else nothing_valid(state)
        if state.ended_early and trial.attacks == 1 and self.leader is not None:
            raise OutOfTime  # It would look good only for want of an attack.
        with _cutoff.lifted():
            for finding in sorted(state.by_agents.values(), key=lambda finding: finding.rank)[-_STARTS:]:
                case = present(question, finding).case
                if lies:
                    trial.lie = case
                else:
                    trial.score = max(trial.score, to_float(finding.reach))
                self._learn(question, case)
        if not lies and trial.score >= target and target < INFINITY:
            trial.attacks -= 1  # It ended early, so it has to be made again if the member ever leads.
        return Attack(question, effort, state)

    def _losing_score(self, trial: Trial) -> Score:
        """A score at which the member has clearly lost its lead, so that an attack can end."""
        runner_up = min(
            (other.score for other in self.trials if other.is_standing and other is not trial), default=None
        )
        if runner_up is None or runner_up == math.inf:
            return INFINITY
        return rational(runner_up + 1e-3 * max(abs(runner_up), 1))

    def _add_samples(self, trial: Trial) -> None:
        known = len(self.pool.entries)
        self.pool.add_samples(self._question(trial, lies=False), _SAMPLES, self._rng)
        self._has_samples = True
        self._hold_against_all(self.pool.entries[known:])

    def _learn(self, question: Question, case: Case[Rational]) -> None:
        known = len(self.pool.entries)
        for image in [case] if case.liars else [case, *miniatures(question, case)]:
            self.pool.add(question, image)
        self._hold_against_all(self.pool.entries[known:])

    def _hold_against_all(self, entries: list[Entry]) -> None:
        for trial in self.trials:
            try:
                for entry in entries if trial.lie is None and trial.failure is None else ():
                    self._hold_against(trial, entry)
            except FunctionError as error:
                trial.failure = error

    def _hold_against(self, trial: Trial, entry: Entry) -> None:
        """Floats propose, and an exact replay decides."""
        if self.pool.score(trial.mechanism.run, entry) <= (NO_GAIN if entry.is_lie else trial.score + NO_GAIN):
            return
        replay = self._question(trial, entry.is_lie).replay(entry.case)
        if replay is not None and not entry.is_lie:
            trial.score = max(trial.score, to_float(replay.score))
        elif replay is not None and replay.score > 0:
            trial.lie = entry.case

    def _entries(self, lies: bool) -> list[Entry]:
        return [entry for entry in self.pool.entries if entry.is_lie == lies]

    def _question(self, trial: Trial, lies: bool) -> Question:
        problem = self.problem
        space = model_space(problem.setting.model, problem.scope, problem.lies if lies else None)
        if lies:
            return MisreportQuestion(trial.mechanism, problem.setting, space)
        return RatioQuestion(trial.mechanism, problem.setting, space, problem.measure)

    def _require_working_code(self) -> None:
        """Some members may fail, as when chances pass 1. If all do, the fault is in the code."""
        failures = [trial.failure for trial in self.trials if trial.failure is not None]
        if len(failures) == len(self.trials) >= _MOST_FAILURES:
            raise failures[0]
