"""The worst case of a design, for `export`."""

import dataclasses

from adversary._features.design.result import Design
from adversary._features.evaluate.result import instance_of
from adversary._features.evaluate.witness import shortfall_witness
from adversary._files.catalogue import FAMILY_PACKAGE
from adversary._questions.arguments import as_argument
from adversary._results.witness import ExportableWitness


def witness(result: Design) -> ExportableWitness:
    """Its mechanism is the family's function, with the design's values."""
    saved = result.search.mechanism
    file_name = result.family.partition(" ")[0]  # A title may go on with an attribute's name.
    name = result.question.mechanism or f"{FAMILY_PACKAGE}.{file_name}:mechanism"
    values = {keyword: as_argument(value) for keyword, value in result.parameters.items()}
    member = dataclasses.replace(saved, name=name, arguments={**(saved.arguments or {}), **values})
    return shortfall_witness(member, instance_of(result.search))
