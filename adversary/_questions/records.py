"""How a result names the mechanism and the setting that it is about, so that they can be loaded again."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from adversary._files.fields import OPTIONAL, saved_as

Values: TypeAlias = Literal["cost", "utility"]
LotteryScoring: TypeAlias = Literal["ex-post", "ex-ante"]
Argument: TypeAlias = bool | int | str | dict[str, str] | None  # a dict is {"number": "1/3"} or {"repr": "..."}


@dataclass(frozen=True, kw_only=True)
class MechanismRecord:
    name: str = field(metadata=saved_as("mechanism"))  # a built-in name, or file.py:function
    source_hash: str | None
    arguments: Mapping[str, Argument] | None = field(default=None, hash=False, metadata=OPTIONAL)  # of a partial
    title: str | None = field(default=None, metadata=OPTIONAL)  # a name that the user chose for a figure


@dataclass(frozen=True, kw_only=True)
class ModelRecord:
    """All of the setting that bears on a lie."""

    model: str
    model_hash: str | None = field(default=None, metadata=OPTIONAL)
    values: Values
    facilities: int


@dataclass(frozen=True, kw_only=True)
class ObjectiveRecord(ModelRecord):
    """All of the setting that bears on a sure outcome."""

    objective: str
    objective_hash: str | None = field(default=None, metadata=OPTIONAL)

    def without_objective(self) -> ModelRecord:
        return ModelRecord(model=self.model, model_hash=self.model_hash, values=self.values, facilities=self.facilities)


@dataclass(frozen=True, kw_only=True)
class SettingRecord(ObjectiveRecord):
    """The whole setting."""

    lottery: LotteryScoring

    def without_lottery(self) -> ObjectiveRecord:
        return ObjectiveRecord(
            **vars(self.without_objective()), objective=self.objective, objective_hash=self.objective_hash
        )
