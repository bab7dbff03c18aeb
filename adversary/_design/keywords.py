"""The keywords that a design may vary, as the user gives them: `q=0..1`, `k=0..4:1`, `w[3]=0..1` or `p[3]=chances`."""

import re
from collections.abc import Callable, Mapping, Sequence, Sized
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from adversary._errors import InputError, brief, unknown
from adversary._numbers.rationals import format_exact
from adversary._numbers.reading import read_number, read_whole
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.arguments import is_vector, keywords_of

VaryLike: TypeAlias = str | Sequence[str] | Mapping[str, object]
Form: TypeAlias = Literal["number", "vector", "rising", "chances"]
X = TypeVar("X", float, Rational)

MAX_NUMBERS = 30
_LARGEST_END = 10**9
_NAME = re.compile(r"\s*(\w+)\s*(?:\[(.*)\])?\s*")
_FORMS = "Write q=0..1, k=0..4:1 with a step, w[3]=0..1, w[3]=0..1:rising, w=0..1,2..3 or p[3]=chances."


class Range(NamedTuple):
    low: Rational
    high: Rational
    step: Rational | None = None

    def __str__(self) -> str:
        ends = f"{format_exact(self.low)}..{format_exact(self.high)}"
        return ends if self.step is None else f"{ends}:{format_exact(self.step)}"

    def nearest(self, x: Rational) -> Rational:
        """The value of the range that is nearest to x."""
        x = min(max(x, self.low), self.high)
        if self.step is None:
            return x
        return self.low + self.step * min(int((x - self.low) / self.step + ONE / 2), self._steps)

    def at(self, share: float) -> float:
        """The value this far through the range. Each step gets an equal part of it."""
        share = min(max(share, 0.0), 1.0)
        if self.step is None:
            return float(self.low) + share * float(self.high - self.low)
        return float(self.low + self.step * min(int(share * (self._steps + 1)), self._steps))

    def share_of(self, x: Rational) -> float:
        """The inverse of `at`."""
        return float((x - self.low) / (self.high - self.low)) if self.low < self.high else 0.0

    @property
    def _steps(self) -> int:
        return 0 if self.step is None else int((self.high - self.low) / self.step)


class Keyword(NamedTuple):
    """k chances are searched as k - 1 rising cuts of [0, 1], so that they always sum to 1."""

    name: str
    form: Form
    ranges: tuple[Range, ...]  # of each number that is searched

    def __str__(self) -> str:
        """As the user may type it."""
        if self.form == "number":
            return f"{self.name}={self.ranges[0]}"
        if self.form == "chances":
            return f"{self.name}[{len(self.ranges) + 1}]=chances"
        if len(set(self.ranges)) > 1:
            return f"{self.name}={','.join(map(str, self.ranges))}"
        return f"{self.name}[{len(self.ranges)}]={self.ranges[0]}" + (":rising" if self.form == "rising" else "")

    def in_order(self, numbers: Sequence[X]) -> list[X]:
        return sorted(numbers) if self.form in ("rising", "chances") else list(numbers)

    def value(self, numbers: Sequence[X]) -> X | tuple[X, ...]:
        """What the function is given for these numbers."""
        ordered: list[X] = self.in_order(numbers)
        if self.form == "chances":
            return _between(ordered)
        return ordered[0] if self.form == "number" else tuple(ordered)


def _between(cuts: list[X]) -> tuple[X, ...]:
    """The lengths of the pieces into which these cut [0, 1]."""
    lengths: list[X] = [cuts[0]]
    for k in range(1, len(cuts)):
        lengths.append(cuts[k] - cuts[k - 1])
    lengths.append(1 - cuts[-1])
    return tuple(lengths)


def read_keywords(given: object, function: Callable[..., object]) -> tuple[Keyword, ...]:
    """The keywords that `--vary` names. The function must have each of them."""
    defaults, takes_any = keywords_of(function)
    keywords: dict[str, Keyword] = {}
    for left, right in _pairs(given):
        match = _NAME.fullmatch(left)
        if match is None or not match[1].isidentifier():
            raise InputError(f"--vary cannot read the keyword {brief(left)}. {_FORMS}")
        name = match[1]
        if name not in defaults and not takes_any:
            hint = unknown("keyword", name, defaults) if defaults else f"Add one: def rule(profile, {name}=1/2)."
            raise InputError(f"--vary names {name}, but the mechanism has no such keyword. {hint}")
        if name in keywords:
            raise InputError(f"--vary names {name} twice. Give it one range.")
        default = defaults.get(name)
        length = (len(default) or None) if isinstance(default, Sized) and is_vector(default) else None
        if match[2] is not None:
            length = read_whole(f"The length of {name}", match[2], 1, MAX_NUMBERS)
        keywords[name] = _read_keyword(name, length, right)
    if not keywords:
        raise InputError(f"Say which keywords of the mechanism to search, with --vary. {_FORMS}")
    if sum(len(keyword.ranges) for keyword in keywords.values()) > MAX_NUMBERS:
        raise InputError(f"--vary takes at most {MAX_NUMBERS} numbers in all. Fix some of them.")
    return tuple(keywords.values())


def _pairs(given: object) -> list[tuple[str, str]]:
    """The two sides of each `name=range`."""
    if isinstance(given, Mapping):
        return [(str(name), _as_text(span)) for name, span in given.items()]
    pairs = []
    for item in given if isinstance(given, list | tuple) else [] if given is None else [given]:
        left, equals, right = str(item).partition("=")
        if not equals:
            raise InputError(f"--vary needs a keyword and its range, not {brief(item)}. {_FORMS}")
        pairs.append((left, right))
    return pairs


def _as_text(span: object) -> str:
    """A range that is given in Python: (0, 1), range(5), or a list of those for a vector."""
    if isinstance(span, range):
        return f"{span.start}..{span.stop - 1}:{span.step}"
    if not isinstance(span, list | tuple):
        return str(span)
    if span and all(isinstance(part, list | tuple | range) or ".." in str(part) for part in span):
        return ",".join(map(_as_text, span)) + ","
    return "..".join(format_exact(read_number(end, "An end of a range")) for end in span)


def _read_keyword(name: str, length: int | None, text: str) -> Keyword:
    text = text.strip()
    if text == "chances":
        if length is None or length < 2:
            raise InputError(f"Say how many chances {name} has, at least two: {name}[3]=chances.")
        return Keyword(name, "chances", (Range(ZERO, ONE),) * (length - 1))
    if "," in text:
        ranges = tuple(_read_range(name, part) for part in text.removesuffix(",").split(","))
        if length not in (None, len(ranges)):
            raise InputError(f"{name} has {length} numbers, but {len(ranges)} ranges. Write {name}[{len(ranges)}]=...")
        return Keyword(name, "vector", ranges)
    span = _read_range(name, text.removesuffix(":rising"))
    if length is None:
        if text.endswith(":rising"):
            raise InputError(f"Only a vector can be rising. Give its length: {name}[3]={text}.")
        return Keyword(name, "number", (span,))
    return Keyword(name, "rising" if text.endswith(":rising") else "vector", (span,) * length)


def _read_range(name: str, text: str) -> Range:
    span, colon, step_text = text.partition(":")
    ends = re.split(r"\.\.\.?|…", span)
    if len(ends) > 2 or not span.strip():
        raise InputError(f"--vary cannot read the range {brief(text)} of {name}. {_FORMS}")
    low, high = (read_number(end, f"The range of {name}") for end in (ends[0], ends[-1]))
    if low > high:
        raise InputError(f"The range {brief(span)} of {name} is empty. Put the lower end first.")
    if max(-low, high) > _LARGEST_END:
        raise InputError(f"The range of {name} goes beyond ±{_LARGEST_END:,}. Scale it inside your function.")
    step = read_number(step_text, f"The step of {name}") if colon else None
    if step is not None and step <= 0:
        raise InputError(f"The step of {name} must be positive, not {brief(step_text)}.")
    return Range(low, high, step)
