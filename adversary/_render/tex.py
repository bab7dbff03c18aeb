"""Text and numbers in LaTeX that plain pdflatex compiles, with no package and in any font encoding."""

import ast
import math
import re
import unicodedata

from adversary._numbers.rationals import format_exact
from adversary._numbers.types import Value
from adversary._render import terminal_text


def _pairs(characters: str, codes: str) -> dict[str, str]:
    return dict(zip(characters, codes.split(), strict=True))


# In text mode the default fonts lack most of these, or have them only as bitmaps.
_MATH = _pairs(
    "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ$\\{}<>|−×≈≤≥≠∞√→±·²³",
    r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi \pi \rho \sigma \tau "
    r"\upsilon \varphi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega "
    r"\$ \backslash \{ \} < > | - \times \approx \le \ge \ne \infty \surd \to \pm \cdot ^2 ^3",
)
_TEXT = (
    {char: rf"\ensuremath{{{code}}}" for char, code in _MATH.items()}
    | {char: rf"\texttt{{\char{ord(char)}}}" for char in '"~^'}
    | _pairs("#%&_`[]*–—…‘’“”", r"\# \% \& \_ \`{} {[} {]} {*} {--} {---} \dots{} {`} {'} {``} {''}")
    | _pairs("ßøØæÆłŁ", r"\ss{} \o{} \O{} \ae{} \AE{} \l{} \L{}")
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc"))


def escape(text: str) -> str:
    """Text that prints as typed. A character that pdflatex has no glyph for prints as its code, U+4E2D."""
    words_and_spaces = re.split(r"(\S{25,})", unicodedata.normalize("NFC", text))
    return "".join(_word(word, breakable=k % 2 == 1) for k, word in enumerate(words_and_spaces))


def _word(text: str, breakable: bool) -> str:
    """With `breakable`, a long path may break over lines."""
    pieces = []
    for char, following in zip(text, text[1:] + " "):
        pieces.append(_character(char))
        if char == following and char in "-',":  # Doubled, these would join into a ligature.
            pieces.append("{}")
        if breakable and char in "/:._":
            pieces.append(r"\allowbreak{}")
    return "".join(pieces)


def _character(char: str) -> str:
    if char in _TEXT or " " <= char <= "~":
        return _TEXT.get(char, char)
    letter = unicodedata.normalize("NFD", char)
    if letter[0].isascii() and letter[0].isalpha() and letter[1:] in _ACCENTS:
        return f"\\{_ACCENTS[letter[1:]]}{{{letter[0]}}}"
    return " " if char.isspace() else f"{{[}}U+{ord(char):04X}{{]}}"


def number(x: Value) -> str:
    """A number for math mode. It is never rounded."""
    return r"\infty" if x == math.inf else format_exact(x)


def decimal(x: Value, digits: int) -> str:
    """A decimal for math mode."""
    if x == math.inf:
        return number(x)
    return re.sub(r"e\+?(-?)0*(\d+)", r"\\cdot 10^{\1\2}", terminal_text.decimal(x, digits))


def rounded(x: Value, digits: int = 12) -> str:
    """For math mode: the fraction if it can be read at a glance, and else a decimal that is marked as rounded."""
    return number(x) if terminal_text.is_short(x) else rf"{{\approx}}\,{decimal(x, digits)}"


def expression(text: str) -> str:
    """A bound such as `(29+20*sqrt(10))/54`, for math mode."""
    code = ast.unparse(ast.parse(text.replace("^", "**"), mode="eval")).replace(" ", "")
    while root := re.search(r"sqrt\(([^()]*(?:\([^()]*\)[^()]*)*)\)", code):
        code = f"{code[: root.start()]}\\sqrt{{{root[1]}}}{code[root.end() :]}"
    code = re.sub(r"\*\*(\([^()]*\)|-?[\w.]+)", r"^{\1}", code)  # powers
    code = re.sub(r"^\(([^()]*sqrt[^()]*)\)/(\d+)$", r"\\frac{\1}{\2}", code)  # a sum with a root, over a number
    code = re.sub(r"\*(?=[-\d.])", r"\\cdot ", code)  # A product needs its sign only before a number.
    return code.replace("*", "").replace("inf", r"\infty ").strip()
