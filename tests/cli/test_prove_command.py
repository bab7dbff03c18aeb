"""prove, as a user runs it. The examples in docs/proofs.md show a proof and a refutation."""

import adversary

OUTSIDE = "def rule(profile):\n    return 2 if 7 * profile.locations[1] == 3 else profile.locations[0]\n"


def test_a_failure_in_one_cell_exits_with_3_and_the_profile(cli, folder):
    (folder / "mine.py").write_text(OUTSIDE)
    done = cli("prove", "mine.py:rule", "--at-most", "inf", exit=3)
    assert "outside [0, 1]" in done.stderr and "3/7" in done.stderr


def test_a_saved_proof_has_its_scope_and_replays(cli):
    proof = cli("prove", "med", "--at-most", 2, "--agents", 2, "--json", "--out", "proof.json").json
    assert (proof["kind"], proof["verdict"], proof["witness"], proof["proved_agents"]) == ("prove", "proved", None, [2])
    assert {"agents": "2", "groups": "1..3", "at_most": "2"}.items() <= proof["question"].items()
    assert adversary.verify("proof.json").ok
