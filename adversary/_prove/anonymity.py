"""Which arrangements a proof may skip, because the code has been seen not to tell them apart.

The code is traced under a blindfold. If it goes through every cell of one arrangement without asking for a hidden
detail, then it takes the same steps in the arrangements that differ only in that detail.
"""

from collections.abc import Hashable, Iterator

from adversary._prove.goals import Goal
from adversary._prove.layouts import Arrangement, Symmetry
from adversary._prove.variables import LayoutVariables
from adversary._usercode.blindfold import Blindfold, Detail

_EVERYTHING = Detail.ORDER | Detail.LABELS | Detail.GROUPS
_OF_MODEL = ("cost", "utility", "model's valid")  # the roles of the functions that a model's traits speak of


class Anonymity:
    """The blindfolds for one layout: that of the mechanism with the checks of its outcome, and that of the costs."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        setting = goal.question.setting
        anonymous = _OF_MODEL if setting.traits.anonymous else ()
        hidden = _EVERYTHING & ~Detail.ORDER if setting.is_per_agent else _EVERYTHING  # Such an outcome has an order.
        self.of_mechanism = Blindfold(hidden, anonymous)
        self.of_costs = Blindfold(hidden & ~_read_unseen(goal), anonymous)

    def _ignores(self, detail: Detail) -> bool:
        return detail in self.of_mechanism.hidden & self.of_costs.hidden

    def ignores_groups(self) -> bool:
        return self._ignores(Detail.GROUPS)

    def symmetry(self, declared: Symmetry) -> Symmetry:
        """What makes no difference, by the user's word or as far as we have seen."""
        return Symmetry(declared.agents or self._ignores(Detail.ORDER), declared.groups or self._ignores(Detail.LABELS))

    def distinct(self, variables: LayoutVariables, declared: Symmetry) -> Iterator[Arrangement]:
        """The arrangements that have to be gone through."""
        seen = set()
        for arrangement in variables.arrangements(self.symmetry(declared)):
            if self._ignores(Detail.LABELS):  # Then the number of groups matters only if the bound has it.
                key = self._goal.variant(len(arrangement.labels)), arrangement.indices
                if key in seen:
                    continue
                seen.add(key)
            yield arrangement

    def key_for_costs(self, arrangement: Arrangement) -> Hashable:
        """A key that is equal for the arrangements in which the same outcomes raise the same question."""
        hidden = self.of_costs.hidden
        indices = None if Detail.ORDER in hidden else arrangement.indices
        labels = None if Detail.LABELS in hidden else arrangement.labels
        return self._goal.variant(len(arrangement.labels)), indices, labels


def _read_unseen(goal: Goal) -> Detail:
    """What may be read by the built-in formulas, which are called in ways that no blindfold covers."""
    setting = goal.question.setting
    read = Detail(0)
    if setting.traits.all_costs or setting.traits.all_costs_at_place:
        read |= Detail.GROUPS if setting.traits.anonymous else _EVERYTHING
    if goal.has_comparison and setting.functions["objective"].is_builtin:
        traits = setting.objective.traits
        if not traits.anonymous:
            read |= _EVERYTHING
        elif not (traits.aggregate or traits.sums_squares):
            read |= Detail.GROUPS
    return read
