"""Closed forms for the numbers of a witness whose score seems irrational.

Near a smooth maximum a number is known to only half as many digits as the score, which is too few to trust a guess.
So each guess is put into the witness, and kept only if the score then matches its own closed form to 30 digits.
"""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice, product

from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile, convert, numbers_of
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import format_exact, snap
from adversary._numbers.surds import Surd, approximate
from adversary._numbers.types import ONE, Rational, Score, is_finite
from adversary._questions.candidate import Case
from adversary._questions.question import Question
from adversary._search.known import to_candidate
from adversary._search.presenting.closed_form import guesses_with_root
from adversary._search.presenting.limit_path import limit_along

DIGITS = 30
_PRECISION = ONE / 10 ** (DIGITS + 10)  # of the fraction that stands for a root
_SIMPLE_DENOMINATOR = 100  # A fraction this simple stands for itself.
_MOST_TRIES = 64


def guess_numbers(
    question: Question, witness: Profile[Rational], base: Profile[Rational] | None, score: str
) -> dict[str, str] | None:
    """From the text of each long fraction to its closed form. `base` is the profile that the witness tends to."""
    root = Expression(score).value()
    assert isinstance(root, Surd)
    radicand = int(approximate(root.radicand))
    long = [x for x in dict.fromkeys(numbers_of(base or witness)) if x.denominator > _SIMPLE_DENOMINATOR]
    texts = list(map(format_exact, long))
    options = [[*guesses_with_root(x, radicand), text] for x, text in zip(long, texts)]
    with suppress(OutOfTime):
        for chosen in islice(product(*options), _MOST_TRIES):
            forms = {text: form for text, form in zip(texts, chosen) if form != text}
            if forms and bear_out(question, witness, base, forms, score):
                return forms
    return None


def bear_out(
    question: Question, witness: Profile[Rational], base: Profile[Rational] | None, forms: Mapping[str, str], score: str
) -> bool:
    """Whether the witness, with these closed forms in place of its fractions, has this score to 30 digits."""
    values = {text: _value(form) for text, form in forms.items()}

    def replaced(x: Rational) -> Rational:
        return values.get(format_exact(x), x)

    if base is None:
        reached = _score(question, convert(witness, replaced))
    else:  # The witness moves along, so that it comes from the same side.
        moved = {x: x + replaced(end) - end for x, end in zip(numbers_of(witness), numbers_of(base))}
        reached = limit_along(question, convert(witness, lambda x: moved.get(x, x)), convert(base, replaced))
    return reached is not None and is_finite(reached) and abs(reached - _value(score)) < ONE / 10**DIGITS


def _score(question: Question, profile: Profile[Rational]) -> Score | None:
    case = Case.without_lies(profile)
    if to_candidate(question.space, case) is None:
        return None
    replay = question.replay(case, thorough=True)
    return None if replay is None or replay.inexact else replay.score


def _value(form: str) -> Rational:
    value = approximate(Expression(form).value())
    return snap(value, _PRECISION) if is_finite(value) else ONE / _PRECISION
