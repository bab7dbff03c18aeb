"""How a result names the mechanism and the setting that it is about, so that they can be loaded again."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Literal, TypeAlias

from adversary._domains.spaces.domain import Domain
from adversary._files.fields import OPTIONAL, saved_as

Values: TypeAlias = Literal["cost", "utility"]
LotteryScoring: TypeAlias = Literal["ex-post", "ex-ante"]
# The value of a mechanism's keyword. A dict is {"number": "1/3"} or {"repr": "..."}, and a tuple is a vector.
Argument: TypeAlias = bool | int | str | dict[str, str] | tuple["Argument", ...] | None


@dataclass(frozen=True, kw_only=True)
class MechanismRecord:
    name: str = field(metadata=saved_as("mechanism"))  # a built-in name, or file.py:function
    source_hash: str | None
    arguments: Mapping[str, Argument] | None = field(default=None, hash=False, metadata=OPTIONAL)  # --with
    title: str | None = field(default=None, metadata=OPTIONAL)  # a name that the user chose for a figure


@dataclass(frozen=True, kw_only=True)
class ModelRecord:
    """All of the setting that bears on a lie."""

    model: str
    model_hash: str | None = field(default=None, metadata=OPTIONAL)
    values: Values
    facilities: int
    # The model's domains, where it has its own, so that a result can be shown without loading it.
    space: Domain | None = field(default=None, metadata=OPTIONAL)
    attributes: Mapping[str, Domain] | None = field(default=None, hash=False, metadata=OPTIONAL)
    outcome: Domain | None = field(default=None, metadata=OPTIONAL | saved_as("outcome_domain"))
    has_candidates: bool | None = field(default=None, metadata=OPTIONAL)  # None, and so not saved, if it has none
    has_groups: bool = field(default=True, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class ObjectiveRecord(ModelRecord):
    """All of the setting that bears on a sure outcome."""

    objective: str
    objective_hash: str | None = field(default=None, metadata=OPTIONAL)

    def without_objective(self) -> ModelRecord:
        return ModelRecord(**{spec.name: getattr(self, spec.name) for spec in fields(ModelRecord)})


@dataclass(frozen=True, kw_only=True)
class SettingRecord(ObjectiveRecord):
    """The whole setting."""

    lottery: LotteryScoring

    def without_lottery(self) -> ObjectiveRecord:
        return ObjectiveRecord(
            **vars(self.without_objective()), objective=self.objective, objective_hash=self.objective_hash
        )
