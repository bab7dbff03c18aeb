"""Text and numbers in LaTeX that plain pdflatex compiles, with no package and in any font encoding."""

import ast
import math
import re
import unicodedata
from functools import partial

from adversary._numbers.expression import Expression
from adversary._numbers.rationals import format_exact
from adversary._numbers.surds import Surd, approximate
from adversary._numbers.types import Value
from adversary._render import mathematics, terminal_text

_LONGEST_FRACTION = 45  # characters; a longer one would run off the line
_LONGEST_STRETCH = 16  # characters of a long word without a place to break
_SUM, _QUOTIENT, _PRODUCT, _POWER, _ATOM = range(5)  # how tightly the parts of a formula bind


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
    return mathematics.rewritten(text, _plain)


def _plain(text: str) -> str:
    words_and_spaces = re.split(r"(\S{25,})", unicodedata.normalize("NFC", text))
    return "".join(_word(word, breakable=k % 2 == 1) for k, word in enumerate(words_and_spaces))


def _word(text: str, breakable: bool) -> str:
    """With `breakable`, a long path may break over lines: after its punctuation, or else after a stretch."""
    pieces = []
    unbroken = 0
    for char, following in zip(text, text[1:] + " "):
        pieces.append(_character(char))
        if char == following and char in "-',":  # Doubled, these would join into a ligature.
            pieces.append("{}")
        unbroken += 1
        if breakable and (char in "/:._" or unbroken == _LONGEST_STRETCH):
            pieces.append(r"\allowbreak{}")
            unbroken = 0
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


def with_decimal(x: Value) -> str:
    """For math mode: the fraction, and its decimal too if it cannot be read at a glance."""
    if terminal_text.is_short(x) or len(format_exact(x)) > _LONGEST_FRACTION:
        return rounded(x)
    return rf"{number(x)} \approx {decimal(x, 12)}"


def expression(text: str, stacked: bool = True) -> str:
    """A bound such as `(29+20*sqrt(10))/54`, for math mode. If `stacked`, a sum with a root stands over its divisor."""
    whole = Expression(text)
    match whole.tree:
        case None:
            return r"\infty"
        case ast.BinOp(op=ast.Div(), left=ast.BinOp(op=ast.Add() | ast.Sub()) as top, right=ast.Constant() as bottom):
            if stacked and "sqrt" in whole.segment(top):
                return rf"\frac{{{_part(whole, top)}}}{{{_part(whole, bottom)}}}"
    return _part(whole, whole.tree)


def bound(text: str) -> str:
    """Like `expression`. A fraction that cannot be read at a glance gets its decimal."""
    written, is_long, digits = terminal_text.bound(text).partition(" ≈ ")
    return rf"{expression(written)} \approx {expression(digits)}" if is_long else expression(text)


def closed_form(text: str, stacked: bool = True) -> str:
    """One of our guesses `a + b*sqrt(c)`, over a common denominator."""
    value = Expression(text).value()
    if not isinstance(value, Surd):
        return expression(text)
    a, b, radicand = map(approximate, (value.a, value.b, value.radicand))
    divisor = math.lcm(int(a.denominator), int(b.denominator))
    root = f"sqrt({radicand})" if abs(b * divisor) == 1 else f"{abs(b * divisor)}*sqrt({radicand})"
    if b > 0 >= a:
        top = f"{root}-{-a * divisor}" if a else root
    else:
        top = f"{a * divisor or ''}{'+' if b > 0 else '-'}{root}"
    return expression(top if divisor == 1 else f"({top})/{divisor}", stacked)


def _part(whole: Expression, node: ast.expr, needs: int = _SUM) -> str:
    """One part of the bound, in brackets unless it binds as tightly as its place needs."""
    code, binds = _unbracketed(whole, node)
    return code if binds >= needs else f"({code})"


def _unbracketed(whole: Expression, node: ast.expr) -> tuple[str, int]:
    """The code of one part, and how tightly it binds."""
    part = partial(_part, whole)
    match node:
        case ast.Call(func=ast.Name(id="sqrt"), args=[inner]):
            return rf"\sqrt{{{part(inner)}}}", _ATOM
        case ast.Call(func=ast.Name(id=name), args=[inner]):
            return rf"\l{name} {part(inner)}\r{name}{{}}", _ATOM
        case ast.UnaryOp(op=sign, operand=inner):
            return f"{'-' if isinstance(sign, ast.USub) else '+'}{part(inner, _QUOTIENT)}", _SUM
        case ast.BinOp(op=ast.Add() | ast.Sub() as sign, left=left, right=right):
            return f"{part(left)}{'-' if isinstance(sign, ast.Sub) else '+'}{part(right, _QUOTIENT)}", _SUM
        case ast.BinOp(op=ast.Div(), left=left, right=right):
            return f"{part(left, _PRODUCT)}/{part(right, _POWER)}", _QUOTIENT
        case ast.BinOp(op=ast.Mult(), left=left, right=right):
            factor = part(right, _PRODUCT)
            dot = r"\cdot " if factor[0] in "0123456789." else ""  # A product needs its sign only before a number.
            return f"{part(left, _PRODUCT)}{dot}{factor}", _PRODUCT
        case ast.BinOp(left=left, right=right):
            return f"{part(left, _ATOM)}^{{{part(right)}}}", _POWER
    digits, has_exponent, exponent = whole.segment(node).partition("e")
    return (rf"{digits}\cdot 10^{{{int(exponent)}}}", _PRODUCT) if has_exponent else (digits, _ATOM)
