"""Edits that propose simpler locations and attributes, in a space where those are not the point's own coordinates."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import TypeAlias, cast

from adversary._domains.spaces.domain import Domain, Encoded, NotAnElement
from adversary._domains.spaces.element import Element
from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._questions.space import Entry, Space
from adversary._search import infinitesimal
from adversary._search.drafts import Draft

_Change: TypeAlias = list[tuple[Entry, Encoded]]

_FIRST_CHOICES = 4  # how many of a domain's first choices are tried for several values at once


def simpler_values(space: Space, candidate: Candidate[Rational]) -> Iterator[Candidate[Rational] | None]:
    """For each part in turn, change all its values at once, and then each value alone."""
    frame = space.frame_of(candidate.shape)
    draft = Draft.of(space, candidate)
    all_values = frame.values(candidate.point)
    for part, domain in enumerate(space.domains):
        entries = [entry for entry in frame.entries if entry.part == part]
        values = [value for entry, value in zip(frame.entries, all_values) if entry.part == part]
        for change in _changes(domain, entries, values, candidate.point):
            edited = draft
            for entry, (choices, coordinates) in change:
                edited = edited.with_value(entry, choices, coordinates)
            yield edited.candidate(space)


def _changes(
    domain: Domain, entries: list[Entry], values: list[Element[Rational]], point: tuple[Rational, ...]
) -> Iterator[_Change]:
    yield list(zip(entries, map(domain.encode, values)))  # A value may have several encodings: take the usual one.
    yield from _relabelled(domain, entries, point)
    if domain.is_number:
        for rescaled in _rescaled(cast(list[Rational], values)):
            with suppress(NotAnElement):
                yield [(entry, domain.encode(domain.parse(x))) for entry, x in zip(entries, rescaled)]
    for value in dict.fromkeys(values):
        equal = [entry for entry, other in zip(entries, values) if other == value]
        blocks = [equal, *([entry] for entry in equal)] if len(equal) > 1 else [equal]
        others = [other for other in dict.fromkeys(values) if other != value]
        for simpler in [*domain.simpler(value), *others]:
            for block in blocks:
                yield [(entry, domain.encode(simpler)) for entry in block]


def _relabelled(domain: Domain, entries: list[Entry], point: tuple[Rational, ...]) -> Iterator[_Change]:
    """The same coordinates with earlier choices: one for all, all moved down together, or two swapped throughout."""
    used = sorted({entry.choices for entry in entries})
    first = list(islice(domain.all_choices(), max(_FIRST_CHOICES, len(used))))
    lowest = [min(column) for column in zip(*used)]
    renamings = [dict.fromkeys(used, choices) for choices in first[:_FIRST_CHOICES]]
    renamings.append({old: tuple(a - b for a, b in zip(old, lowest)) for old in used})
    renamings.append(dict(zip(used, first)))
    renamings += [{old: new, new: old} for old in used for new in first[:_FIRST_CHOICES] if new < old]
    for renaming in renamings:
        yield [(entry, (renaming.get(entry.choices, entry.choices), point[entry.span])) for entry in entries]


def _rescaled(values: Sequence[Rational]) -> Iterator[list[Rational]]:
    """The numbers shifted so that one of them is 0, stretched to fill [0, 1], or scaled down."""
    base = infinitesimal.base(values)
    low = min(base)
    high = max(base)
    for origin in sorted(set(base)):
        yield [x - origin for x in values]
        yield [(x - origin) % 1 for x in values]  # a turn of the cycle
    if low < high:
        yield [(x - low) / (high - low) for x in values]
    for divisor in (max(-low, high), 10, 2):
        if divisor > 1:
            yield [x / divisor for x in values]
