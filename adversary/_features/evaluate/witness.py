"""The witness of an evaluation or a search, for `export`."""

from adversary._features.evaluate.result import Instance, InstanceResult, instance_of
from adversary._questions.records import MechanismRecord
from adversary._results.witness import ExportableWitness, ShowsShortfall


def witness(result: InstanceResult) -> ExportableWitness:
    return shortfall_witness(result.mechanism, instance_of(result))


def shortfall_witness(mechanism: MechanismRecord, instance: Instance) -> ExportableWitness:
    """The instance's profile, as one on which the mechanism falls short of the optimum."""
    shortfall = ShowsShortfall(
        mechanism=mechanism,
        better_outcome=instance.assessment.optimal_outcome,
        measure=instance.measure,
        score=instance.score,
    )
    return ExportableWitness(
        profile=instance.profile, setting=instance.setting, evidence=instance.assessment.evidence, shows=shortfall
    )
