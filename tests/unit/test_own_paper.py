"""A paper in a model of one's own: its texts need no editing, and its files can be written again."""

import json
import shutil
from pathlib import Path

import pytest

import adversary
from adversary import Claim, InputError, Model
from adversary._cli.main import main
from adversary._results import formats

SAMPLES = Path(__file__).parents[1] / "samples"
PIPE = "pipe.py:pipe"
LEFTMOST = "pipe.py:leftmost"


@pytest.fixture(autouse=True)
def _in_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copy(SAMPLES / "no-groups-1/pipe.py", tmp_path)
    monkeypatch.chdir(tmp_path)


def words(path: str) -> str:
    return " ".join(Path(path).read_text().split())


@pytest.mark.parametrize(
    "command",
    [
        f"search {LEFTMOST} --objective max --agents 2 --budget 50",
        f"sweep {LEFTMOST} --objective max --values 2 --budget 50",
        f"misreport {LEFTMOST} --agents 2 --budget 50",
        f"misreport {LEFTMOST} --profile 0,1 --budget 50",
        f"prove {LEFTMOST} --strategyproof both --agents 2",
        "lower-bound --objective max --agents 2 --budget 100",
    ],
)
def test_a_model_without_groups_has_none_in_its_texts(command: str, capsys: pytest.CaptureFixture[str]) -> None:
    assert main([*command.split(), "--model", PIPE, "--jobs", "1", "--out", "result.json"]) == 0
    assert "group" not in capsys.readouterr().out
    adversary.load("result.json").save("result.tex")
    assert "group" not in words("result.tex") and PIPE not in words("result.tex")
    assert adversary.verify("result.json").ok


@pytest.mark.parametrize(
    "command", ["search --groups 1..2", "search --sizes 1,1", "sweep --over groups", "misreport --private group"]
)
def test_a_question_about_groups_is_refused_there(command: str, capsys: pytest.CaptureFixture[str]) -> None:
    verb, *options = command.split()
    assert main([verb, LEFTMOST, *options, "--model", PIPE]) == 2
    assert "This model has no groups" in capsys.readouterr().err


def test_a_stored_check_without_groups_opens_whole() -> None:
    path = SAMPLES / "no-groups-1/check.json"
    assert adversary.load(path).to_dict() == json.loads(path.read_text(encoding="utf-8"))
    assert adversary.verify(path).ok


def test_alphas_need_groups() -> None:
    with pytest.raises(InputError, match="cannot have groups=False"):
        Model(cost=lambda p, i, y: 0, alphas=True, groups=False)


def test_a_design_gives_its_rule_its_lower_bound_and_their_figures() -> None:
    command = f"design pipe.py:clamp --vary point=0..1:1 --strategyproof location --model {PIPE} --objective max"
    assert main([*command.split(), "--agents", "2", "--budget", "100", "--jobs", "1", "--out", "design.json"]) == 0
    for _ in range(2):
        assert main(["figure", "witness", "design.json", "--name", "Left", "--out", "design.tex"]) == 0
    text = words("design.tex")
    assert "Left of the family clamp with point${}= 0$. Its rule reads: ``The point, moved between the agents." in text
    assert "has a ratio below $4/3$ for the maximum cost, with $n = 2$ agents. Suppose that one has" in text
    assert text.endswith("Hence Left is optimal among those, over the profiles with $n = 2$ agents.")
    assert main(["figure", "instance", "design.json", "--name", "Left", "--out", "worst.tex"]) == 0
    assert "Left" in words("worst.tex")
    assert main(["figure", "lower-bound", "design.json", "--out", "bound.svg"]) == 0


def test_a_lower_bound_says_for_which_space_and_size_it_holds() -> None:
    bound = adversary.lower_bound(
        model="classic", space="cycle", objective="max", private="location", agents="2..3", groups=1, budget=100, jobs=1
    )
    agents = len((bound.adaptive.profile if bound.adaptive else bound.profiles[0]).locations)
    assert f"That is proved for {agents} agents." in str(bound)
    bound.save("bound.tex")
    theorem = words("bound.tex").partition(". ")[0]
    assert theorem.startswith("In the classic model on the cycle") and theorem.endswith(f"with $n = {agents}$ agents")


def test_a_lower_bound_in_n_is_checked_for_each_n() -> None:
    def check(bound: str, quick: bool = False) -> list[tuple[str, str]]:
        claim = Claim(name="T", lower_bound=bound, model=PIPE, objective="max", agents="2..3", budget=100)
        result = adversary.check(claim, quick=quick, memory="memory.json", jobs=1)
        assert adversary.verify(result).ok
        return [(verdict.name, verdict.verdict) for verdict in result.claims]

    assert check("2n/(n+1)") == [("T, n = 2", "proved"), ("T, n = 3", "proved")]
    assert [verdict == "proved" for _, verdict in check("n - 2/3", quick=True)] == [True, False]
    with pytest.raises(InputError, match="has m in it, so give one number for `groups`"):
        adversary.check(Claim(lower_bound="m"))


@pytest.mark.parametrize("kind", ["design", "lower-bound", "misreport", "prove", "report", "search", "sweep"])
def test_each_text_replaces_its_earlier_self(kind: str) -> None:
    result = adversary.load(SAMPLES / f"{kind}-1.json")
    for suffix in formats.text_suffixes(kind):
        result.save(f"out{suffix}")
        first = Path(f"out{suffix}").stat().st_ino
        result.save(f"out{suffix}")
        assert Path(f"out{suffix}").stat().st_ino != first


def test_a_long_name_wraps_in_a_sweeps_table() -> None:
    adversary.load(SAMPLES / "sweep-1.json").save("table.tex", name="x" * 40)
    assert rf"\parbox[t]{{12em}}{{\raggedright {'x' * 16}\allowbreak{{}}" in words("table.tex")
    assert "$n$ & $3$ & $4$" in words("table.tex")  # The columns stay side by side.
