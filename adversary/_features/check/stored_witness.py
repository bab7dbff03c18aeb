"""A witness as the memory and a saved verdict hold it. What it shows is never stored: it is replayed."""

import json
from fractions import Fraction
from typing import NamedTuple, NotRequired, Self, TypedDict, cast

from adversary._domains.checks import exact_profile, read_value
from adversary._domains.outcome import Place, as_place
from adversary._domains.profile import Profile
from adversary._domains.spaces.element import ElementData, element_data
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.written import ProfileData
from adversary._errors import InputError
from adversary._features.misreport.result import Lie
from adversary._files.profiles.agent_fields import AgentFields
from adversary._files.profiles.notation import parse_notation
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case


class WitnessData(TypedDict):
    """The JSON form of a `StoredWitness`. A profile is written in the inline notation, if it can be."""

    witness: str | ProfileData
    space: NotRequired[str]  # in words. It marks a witness that takes the model's domains to read.
    approaches: NotRequired[str | ProfileData]
    comparison: NotRequired[list[ElementData]]
    before: NotRequired[str | ProfileData]  # left out if it is the true profile
    after: NotRequired[str | ProfileData]
    agents: NotRequired[list[int]]  # the liars
    lower_bound: NotRequired[dict[str, object]]  # a saved result


class StoredWitness(NamedTuple):
    """A profile, or a lie in one."""

    case: Case[Rational]
    approaches: Profile[Rational] | None = None  # what the profile tends to, if it stands for a limit
    # An outcome against which it refutes a bound, if there was no time to search for the optimum.
    comparison: Place[Rational] | None = None
    lower_bound: str | None = None  # the JSON of a result that proves a claimed lower bound, starting from this profile

    @classmethod
    def of_profile(cls, profile: Profile[Fraction], approaches: Profile[Fraction] | None = None) -> Self:
        case = Case.without_lies(exact_profile(profile))
        return cls(case, None if approaches is None else exact_profile(approaches))

    @classmethod
    def of_lie(cls, lie: Lie) -> Self:
        truth, before, after = (exact_profile(p, overfill=True) for p in (lie.witness, lie.before, lie.after))
        return cls(Case(truth, before, after, lie.agents))

    @classmethod
    def from_data(cls, data: WitnessData, fields: AgentFields) -> Self:
        """The data may be of any form, so call this under `well_formed`."""
        truth = _read_profile(data["witness"], fields)
        if "agents" in data:
            before = _read_profile(data["before"], fields) if "before" in data else truth
            after = _read_profile(data["after"], fields)
            if not truth.alphas == before.alphas == after.alphas:
                raise InputError("A lie cannot change the groups' α. Give its profiles the same ones.")
            return cls(Case(exact_profile(truth), before, after, tuple(map(int, data["agents"]))))
        approaches = exact_profile(_read_profile(data["approaches"], fields)) if "approaches" in data else None
        parts = [read_value(part, "comparison") for part in data.get("comparison", ())]
        comparison = cast(Place[Rational], as_place(parts)) if parts else None
        lower_bound = json.dumps(data["lower_bound"]) if "lower_bound" in data else None
        return cls(Case.without_lies(exact_profile(truth)), approaches, comparison, lower_bound)

    def to_data(self) -> WitnessData:
        truth, before, after, liars = self.case
        data = WitnessData(witness=_write_profile(truth))
        if truth.attributes or truth.space != UNIT_INTERVAL:
            data["space"] = str(truth.space)
        if self.approaches is not None:
            data["approaches"] = _write_profile(self.approaches)
        if self.comparison is not None:
            place = element_data(self.comparison)
            data["comparison"] = place if isinstance(place, list) and len(place) > 1 else [place]
        if self.lower_bound is not None:
            data["lower_bound"] = json.loads(self.lower_bound)
        if liars:
            if before != truth:
                data["before"] = _write_profile(before)
            data["after"] = _write_profile(after)
            data["agents"] = list(liars)
        return data


def _write_profile(profile: Profile[Rational]) -> str | ProfileData:
    """On one line, unless a parameter's name would not survive that."""
    return str(profile) if all(map(str.isidentifier, profile.parameters)) else profile.to_dict()


def _read_profile(written: str | ProfileData, fields: AgentFields) -> Profile[Rational]:
    if isinstance(written, str):
        profile = parse_notation(written)
    else:
        lists = written["locations"], written.get("groups"), written.get("alphas")
        profile = Profile(*lists, written.get("parameters"), written.get("attributes"))
    return exact_profile(fields.read(profile), overfill=True)
