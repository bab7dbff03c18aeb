"""What a result is about, in words: its mechanism, setting and scope, and the rules for lies."""

from collections.abc import Mapping

from adversary._files import catalogue
from adversary._questions.lies import Lies, in_words
from adversary._questions.records import Argument, MechanismRecord, ModelRecord, ObjectiveRecord
from adversary._questions.scope import Scope, format_span

_OBJECTIVES = {  # {} is "cost" or "utility"
    "social": "social {}",
    "max": "maximum {}",
    "min": "minimum {}",
    "sum-of-squares": "sum of squares",
    "max-group-total": "largest group total",
    "max-group-average": "largest group average",
}


def title(mechanism: MechanismRecord) -> str:
    """The mechanism's name for a figure: one that the user chose, or as its paper prints it, or as it was typed."""
    if mechanism.title is not None:
        return mechanism.title
    return with_values(catalogue.title(mechanism.name).removeprefix("__main__:"), mechanism.arguments)


def name(mechanism: MechanismRecord) -> str:
    """The mechanism as it was typed, with the values of its keywords."""
    return with_values(mechanism.name, mechanism.arguments)


def with_values(function: str, arguments: Mapping[str, Argument] | None) -> str:
    """`mine.py:rule (t = 1/2)`."""
    values = [f"{key} = {argument_text(value)}" for key, value in (arguments or {}).items()]
    return f"{function} ({', '.join(values)})" if values else function


def argument_text(argument: Argument) -> str:
    if isinstance(argument, tuple):
        return f"({', '.join(map(argument_text, argument))})"
    return next(iter(argument.values())) if isinstance(argument, dict) else str(argument)


def objective(record: ObjectiveRecord) -> str:
    """The objective as a paper would name it: `maximum cost`."""
    if record.objective == "social" and record.values == "utility":
        return "social welfare"
    if record.objective in _OBJECTIVES:
        return _OBJECTIVES[record.objective].format(record.values)
    return without_file(record.objective)


def without_file(name: str) -> str:
    """What a paper calls `mine.py:town`, since its reader has no such file."""
    return name.rpartition(":")[2]


def model(record: ModelRecord) -> str:
    """The model as a paper would name it: `the classic model on the cycle with 2 facilities`."""
    text = f"the {without_file(record.model)} model" + (f" on {record.space}" if record.space else "")
    return f"{text} with {record.facilities} facilities" if record.facilities > 1 else text


def setting(record: ModelRecord) -> str:
    """`classic model, objective max, 2 facilities`."""
    parts = [f"{record.model} model" + (f" on {record.space}" if record.space else "")]
    if isinstance(record, ObjectiveRecord):
        parts.append(f"objective {record.objective}")
    if record.facilities > 1:
        parts.append(f"{record.facilities} facilities")
    return ", ".join(parts)


def scope(record: Scope, within: ModelRecord | None, agents: str | None = None, groups: str | None = None) -> str:
    """`agents 2..8, groups 1..3`. `agents` and `groups` are other words for those two ranges.

    Groups are not mentioned `within` a model that has none.
    """
    if within is not None and not within.has_groups and record.groups[-1] == 1:
        if record.any_agents and not agents:
            return "any number of agents"
        return f"agents {agents or format_span(record.agents[0], record.agents[-1])}"
    if record.sizes:
        text = f"group sizes {', '.join(map(str, record.sizes))}"
    elif record.any_agents and not agents:
        groups = " and groups" if record.any_groups else f", groups {record.to_dict()['groups']}"
        text = f"any number of agents{groups}"
    else:
        agents = agents or format_span(record.agents[0], record.agents[-1])
        groups = groups or format_span(record.groups[0], record.groups[-1])
        text = f"agents {agents}, groups {groups}"
    if record.alpha != Scope().alpha:
        text += f", α at {format_span(*record.alpha)} of its cap"
    return text


def rules(lies: Lies) -> str:
    """Who may lie about what."""
    about = in_words(lies.private)
    liars = "one liar" if lies.coalition == 1 else f"up to {lies.coalition} liars who all gain"
    others = "the others truthful" if lies.others == "truthful" else "the others reporting anything"
    validity = "reports may overfill a group" if lies.overfill else "every reported profile valid"
    return f"lies about {about}; {liars}; {others}; {validity}"
