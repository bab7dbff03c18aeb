"""LaTeX, Markdown and CSV: that they say what is true, compile, and keep users' text as text."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import adversary
from adversary._paper.figure_set import verb
from adversary._render import tabular, tex
from adversary._render.tabular import Table
from adversary._results import formats
from adversary._results.loading import load_result
from adversary._results.result import renamed
from tests.cases.drawings import CASES, LONG, NAME, ROOT, SYMBOLS, case
from tests.figure_checks import compile_latex, needs_latex


def sentence(result):
    return " ".join(formats.as_text(result, ".tex").split())


def test_a_witness_reads_as_mathematics():
    assert sentence(adversary.evaluate("lof", "0 | 1/7, 1 with α = 1/4", objective="max")) == (
        r"Consider $n = 3$ agents at $x_1 = 0$, $x_2 = 1/7$ and $x_3 = 1$, in the groups $G_1 = \{1\}$ and "
        r"$G_2 = \{2, 3\}$, with $\alpha_1 = 0$ and $\alpha_2 = 1/4$. LoF-M places the facility at $0$, where the "
        r"agents' costs are $c_1 = 0$, $c_2 = 1/7$ and $c_3 = 17/14$, and the maximum cost is $17/14$. An optimal "
        r"solution places the facility at $4/7$, where the agents' costs are $c_1 = c_2 = c_3 = 4/7$, and the maximum "
        r"cost is $4/7$. Hence the ratio of LoF-M on this instance is $(17/14) \big/ (4/7) = 17/8$."
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("infinite", "on this instance is infinite."),
        ("utility", "is $3 \\big/ 1 = 3$."),
        ("lottery", "$1/2$ (with probability $1/2$)"),
        ("two facilities", r"$x_2 = \cdots = x_5 = 1/2$"),
        ("no lie", "no proof"),
        ("lie of a coalition", "is not group-strategyproof"),
    ],
)
def test_a_paragraph_fits_its_case(name, words):
    assert words in sentence(case(name))


def test_a_paragraph_claims_no_more_than_is_known():
    searched = adversary.evaluate("mid", "0, 1/3, 1", objective=lambda profile, costs: sum(c**3 for c in costs))
    assert "optimal" not in sentence(searched)
    assert "at least" in sentence(searched)
    assert "floating point" in sentence(adversary.evaluate(lambda p: p.locations[0] ** 0.5, "1/2, 1"))


@needs_latex
def test_every_hard_case_compiles(tmp_path):
    results = [renamed(case(name), [NAME, SYMBOLS, LONG][k % 3]) for k, name in enumerate(CASES)]
    pieces = [formats.as_tikz(result) for result in results]
    pieces += [formats.as_text(result, ".tex") for result in results]
    pieces += [formats.as_table(case(name), ".tex") for name in ("lottery", "all but coinciding")]
    # The default encoding draws an underscore as a rule, which has no text.
    assert "left m #2 & 50% $x" in compile_latex("\n\n".join(pieces), tmp_path).replace("_", " ")


@needs_latex
def test_the_latex_in_the_figures_folder_is_current_and_compiles(tmp_path):
    written = list(verb._draw_all(verb._saved_results(ROOT / "figures"), tmp_path, [], "one-column"))
    assert {path.name: path.read_text() for path in written} == {
        path.name: path.read_text() for path in ROOT.glob("figures/*.tex")
    }
    assert "17/8" in compile_latex("\n\n".join(rf"\noindent\input{{{path.name}}}" for path in written), tmp_path)


@needs_latex
def test_any_character_compiles_and_ascii_prints_as_typed(tmp_path):
    typed = [f"a{chr(code) * 2}b" for code in range(33, 127) if chr(code) not in "_`'"] + ["!`", "[x]", "*"]
    other = "".join(map(chr, [*range(33), *range(127, 0x250), *range(0x370, 0x400), 0x2014, 0x4E2D, 0x1F600]))
    rows = tabular.booktabs(Table(["name"], [[text] for text in typed[-2:]]))
    printed = compile_latex(" ".join(map(tex.escape, [*typed, " ".join(other)])) + "\n\n" + rows, tmp_path)
    assert [text for text in typed[:-3] + typed[-2:] if text not in "".join(printed.split())] == []
    assert "[U+4E2D]" in printed


@pytest.mark.parametrize(
    ("bound", "code"),
    [
        ("(29+20*sqrt(10))/54", r"\frac{29+20\sqrt{10}}{54}"),
        ("2*(1+2*sqrt(2))/7", r"2(1+2\sqrt{2})/7"),
        ("2*3^(n-1)", r"2\cdot 3^{n-1}"),
        ("2n/⌈n/2⌉ - 1e-3", r"2n/\lceil n/2\rceil{}-1\cdot 10^{-3}"),
        ("1/2*n - (m - 1)/(2*n)", "(1/2)n-(m-1)/(2n)"),
        ("(-2)^2^n", "(-2)^{2^{n}}"),
        ("inf", r"\infty"),
    ],
)
def test_a_bound_is_set_as_mathematics(bound, code):
    assert tex.expression(bound) == code


NAMES = st.text(st.sampled_from(r"ab1 _*#&%$|\<>[]()!`~=+-@,\"';"), min_size=1).map(str.strip).filter(bool)


@given(NAMES)
def test_markdown_keeps_a_name_as_text(name):
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(tabular.markdown(Table(["x"], [[name]])))
    (cell,) = [token.children for token in tokens if token.type == "inline"][1:]
    assert [(part.type, part.content) for part in cell] == [("text", " ".join(name.split()))]


@given(NAMES)
def test_csv_keeps_a_name_as_text_and_never_as_a_formula(name):
    (row,) = csv.DictReader(io.StringIO(tabular.csv(Table(["x", "y"], [[name, tabular.exact(Fraction(-1, 2))]]))))
    assert row == {"x": "'" * (name[0] in "=+-@") + name, "y": "-1/2"}


def test_the_reports_tables_agree_with_it():
    report = load_result(ROOT / "figures/results/bounds.json")
    rows = list(csv.DictReader(io.StringIO(formats.as_table(report, ".csv"))))
    assert [row["reached"] for row in rows] == [row["ratio"] for row in report.to_dict()["rows"]]
    for row in rows:
        assert (
            str(adversary.evaluate(row["mechanism"], row["witness"], objective=row["objective"]).ratio)
            == row["reached"]
        )
    assert "| Med-M | no lie found | no lie found | no lie found |" in formats.as_table(report, ".md")


PROOFS = {
    r"is at most $2n/\lceil n/2\rceil{}$ on every valid profile with $2 \le n \le 3$ agents in one group. The proof": {
        "at_most": "2n/ceil(n/2)"
    },
    "on every valid profile with any number of agents in one group. The proof": {"at_most": 2, "agents": "any"},
    r"That is more than $2\lfloor n/2\rfloor{}-2$ at $n = 2$.": {"at_most": "2*floor(n/2)-2", "agents": 2},
    "expected cost. Only reports that form a valid profile are considered.": {"strategyproof": "both", "agents": 2},
    "Left-M is strategyproof, when locations are private and the others are truthful": {"strategyproof": "location"},
}


@needs_latex
def test_a_proof_states_its_verdict_and_its_scope(tmp_path):
    few = {"model": "classic", "objective": "max", "groups": 1}
    proofs = {words: adversary.prove("left", **few, **claim) for words, claim in PROOFS.items()}
    proofs["it is false that Mid-M is strategyproof"] = adversary.prove("mid", **few, strategyproof="location")
    proofs["neither proved nor refuted"] = adversary.prove("left", **few, at_most="n", agents="any")
    for words, proof in proofs.items():
        assert words in sentence(proof)
        assert ("The proof is by machine" in sentence(proof)) == bool(proof)
    compile_latex("\n\n".join(sentence(renamed(proof, SYMBOLS)) for proof in proofs.values()), tmp_path)
