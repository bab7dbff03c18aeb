"""A note about an input is one plain line on stderr."""

import os


def test_a_rounded_alpha_is_noted_even_if_warnings_are_off(cli, folder):
    (folder / "p.csv").write_text("location,group,alpha\n0,a,0.166666666666667\n" + "0,a,\n" * 5 + "1,a,\n")
    done = cli("evaluate", "lof", "p.csv", "--json", env=os.environ | {"PYTHONWARNINGS": "ignore"})
    assert done.json["profile"]["alphas"] == ["1/6"]
    (line,) = done.stderr.splitlines()
    assert line.startswith("adversary: p.csv, line 2: ")
    assert line.endswith("It is read as the cap, 1/6.")
