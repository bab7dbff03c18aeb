"""What becomes of a question's groups in a model that has none."""

from dataclasses import replace

from adversary._errors import InputError
from adversary._questions.lies import Lies, read_private
from adversary._questions.records import ModelRecord
from adversary._questions.scope import read_scope


def groups_in(setting: ModelRecord, groups: object = None, sizes: object = None) -> object:
    """The option --groups, for `read_scope`. In a model without groups, all agents are in one."""
    if setting.has_groups:
        return groups
    is_given = groups is not None or sizes is not None
    if is_given and read_scope(groups=groups, sizes=sizes).groups[-1] > 1:
        raise InputError("This model has no groups. Drop --groups and --sizes, or groups=False from the model.")
    return 1


def lies_in(setting: ModelRecord, lies: Lies) -> Lies:
    """In a model without groups, `both` and `all` leave the group out."""
    if setting.has_groups:
        return lies
    hidden = [name for name in lies.hidden if name != "group"]
    if not hidden:
        raise InputError("This model has no groups to lie about. Ask about the location, or about an attribute.")
    return replace(lies, private=read_private("--private", hidden, lies.hidden_attributes))
