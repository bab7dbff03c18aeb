"""An element of a domain, as people type it and spreadsheets save it."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from adversary._characters import spelled
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain, NotAnElement, parts_of
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.product import Product
from adversary._errors import InputError, brief
from adversary._files.profiles.brackets import inside, parse_tuple, parse_value
from adversary._files.profiles.cells import is_blank, typed_number
from adversary._numbers.types import Rational

_SEPARATORS = (",", "[;|]", r",\s", r"\s+")  # within a tuple. The later ones leave decimal commas alone.
_GROUPED_DIGITS = re.compile(r"\s*[-+−]?[1-9]\d{0,2},\d{3}\s*")


def typed_element(raw: object, domain: Domain, what: str) -> Element[Rational]:
    """The element that a cell or a value in a file stands for. `what` names it at the start of a sentence."""
    if isinstance(raw, str) and _GROUPED_DIGITS.fullmatch(raw) and _fits(raw.replace(",", ""), domain):
        whole, decimal = (raw.strip().replace(",", mark) for mark in ("", "."))
        raise InputError(f"{what} is {brief(raw)}, which has two readings. Write {whole} or {decimal}.")
    try:
        return _typed_number(raw, domain, what) if domain.is_number else _first_that_fits(raw, domain)
    except NotAnElement as problem:
        if is_blank(raw):
            raise InputError(f"{what} is missing. Fill it in, or remove this agent.") from None
        raise InputError(f"{what} does not fit the model: {problem}.") from None


def is_element(raw: object, domain: Domain) -> bool:
    """Whether a cell that is not blank stands for an element."""
    with suppress(InputError):
        typed_element(raw, domain, "A cell")
        return not is_blank(raw)
    return False


def _typed_number(raw: object, domain: Domain, what: str) -> Element[Rational]:
    if is_blank(raw):
        raise NotAnElement
    return domain.parse(typed_number(raw, what))


def _fits(raw: object, domain: Domain) -> bool:
    with suppress(NotAnElement):
        domain.parse(raw)
        return True
    return False


def _first_that_fits(raw: object, domain: Domain) -> Element[Rational]:
    """A value as it is spelt goes before any that is only spelt alike."""
    problems = []
    for is_loose in (False, True):
        for reading in _readings(raw):
            try:
                return domain.read(_respelt(reading, domain) if is_loose else reading, _number)
            except NotAnElement as problem:
                has_parts = len(parts_of(reading) or ()) > 1 and not isinstance(domain, Choice)
                problems.append((not has_parts, problem))  # What is wrong within a point says the most.
    raise min(problems, key=lambda pair: pair[0])[1]


def _readings(raw: object) -> Iterator[object]:
    """What the value may stand for, the most literal first. A tuple needs no brackets, even if it has one entry."""
    yield raw
    if not isinstance(raw, str):
        if raw is not None and parts_of(raw) is None:
            yield (raw,)
    elif is_blank(raw):
        yield None
    else:
        text = raw.strip()
        yield parse_value(text)
        if text.startswith("'"):  # A spreadsheet marks text so.
            text = text[1:] if parse_value(text) == text else text
            yield parse_value(text)
        within = inside(text)
        for separator in _SEPARATORS:
            yield parse_tuple(text if within is None else within, separator)


def _number(raw: object) -> Rational:
    try:
        return typed_number(raw, "a value")
    except InputError:
        raise NotAnElement(f"{brief(raw)} is not a number") from None


def _respelt(raw: object, domain: Domain) -> object:
    """The value with the domain's own spelling of each label, and with its point for the name of a graph's vertex."""
    parts = parts_of(raw)
    if parts is None:
        alike = labels_of(domain).get(folded(str(raw)), {})
        if str(raw) in alike or len(alike) != 1:
            return alike.get(str(raw), raw)
        return next(iter(alike.values()))
    if isinstance(domain, Graph):  # Within a point, a number is no vertex.
        return raw
    domains = domain.parts if isinstance(domain, Product) else (domain,) * len(parts)
    return tuple(map(_respelt, parts, domains)) if len(parts) == len(domains) else raw


@lru_cache(maxsize=32)
def labels_of(domain: Domain) -> dict[str, dict[str, object]]:
    """What each of the domain's labels stands for. Those that are spelt alike are kept together."""
    meanings: dict[str, object] = {}
    if isinstance(domain, Graph):
        meanings = {str(vertex): point for vertex, point in domain.vertices.items()}
    elif isinstance(domain, Choice):
        meanings = {label: label for label in _words_in(domain.values)}
    labels: dict[str, dict[str, object]] = {}
    for label, meaning in meanings.items():
        labels.setdefault(folded(label), {})[label] = meaning
    return labels


def _words_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    for part in parts_of(value) or ():
        yield from _words_in(part)


def folded(name: str) -> str:
    """The name without what a spreadsheet or a plain terminal may change: case, spaces, accents and Greek letters."""
    return " ".join(spelled(unicodedata.normalize("NFKC", name), "ascii").casefold().split())
