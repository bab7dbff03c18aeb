"""Text that is safe to show: a name stays on one line, and every character fits the terminal's encoding."""

import re
import unicodedata

# Control characters, line separators, marks that reverse the text, and the stray bytes of a file's name.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_SYMBOLS = {
    "α": "alpha", "×": "x", "≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "√": "sqrt", "∞": "inf", "∅": "empty",
    "−": "-", "–": "-", "—": "--", "─": "-", "…": "...", "·": "*", "²": "^2", "³": "^3", "→": "->", "✗": "x",
    "‘": "'", "’": "'", "“": '"', "”": '"',
}  # fmt: skip


def one_line(text: str) -> str:
    r"""With a newline written as \n, ESC as \x1b, and so on."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def safe_lines(text: str) -> str:
    """Like `one_line`, for a text of several lines such as a traceback."""
    return "\n".join(map(one_line, text.split("\n")))


def spelled(text: str, encoding: str | None) -> str:
    """For a stream of this encoding. Unless it is Unicode, `0 ×5 with α` becomes `0 x5 with alpha`."""
    if text.isascii() or encoding is None or encoding.lower().startswith("utf"):
        return text
    return "".join(_spelling(character, encoding) for character in text)


def _spelling(character: str, encoding: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character.encode(encoding, "ignore"):
        return character
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        name = greek[2].replace("LAMDA", "LAMBDA")
        return name.lower() if greek[1] == "SMALL" else name.title()
    base = unicodedata.normalize("NFD", character)[0]  # without its accents
    return base if base.isascii() else ascii(character)[1:-1]
