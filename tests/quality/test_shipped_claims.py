"""The claims file that ships with the catalogue, without any remembered witness."""

import dataclasses
from pathlib import Path

import mechanisms
from adversary import check
from adversary._features.check.claims_file import read_claims

SHIPPED = Path(mechanisms.__file__).with_name("claims.toml")


def test_no_shipped_claim_is_refuted():
    verdicts = check(SHIPPED, memory=False, budget=1_500).claims
    assert {claim.verdict for claim in verdicts} <= {"not_refuted", "not_reached", "proved"}


def test_the_tight_bounds_are_reached_and_the_lies_are_found():
    claims = [entry.claim for entry in read_claims(SHIPPED) if entry.claim.tight or entry.claim.manipulable]
    check([dataclasses.replace(claim, target=claim.at_most) for claim in claims]).require()
