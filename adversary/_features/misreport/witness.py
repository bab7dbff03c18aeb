"""The witness of a lie, for `export`."""

from adversary._features.misreport.result import Lie, Misreport, lie_of
from adversary._questions.lies import Lies
from adversary._questions.records import MechanismRecord, ModelRecord
from adversary._results.witness import ExportableWitness, ShowsLie


def witness(result: Misreport) -> ExportableWitness | None:
    lie = lie_of(result)
    if lie is None:
        return None
    return lie_witness(result.mechanism, result.question.setting, result.question.lies, lie)


def lie_witness(mechanism: MechanismRecord, setting: ModelRecord, rules: Lies, lie: Lie) -> ExportableWitness:
    """The lie's true profile, as one on which the mechanism can be manipulated."""
    shown = ShowsLie(
        mechanism=mechanism,
        liars=lie.agents,
        before=lie.before,
        after=lie.after,
        overfill=rules.overfill,
        gain=lie.gain,
    )
    return ExportableWitness(profile=lie.witness, setting=setting, evidence=lie.evidence, shows=shown)
