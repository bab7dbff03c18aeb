"""A user's function, with the copies of it that exact and traced runs use."""

import functools
import inspect
import itertools
from collections.abc import Callable
from typing import NamedTuple, SupportsFloat

from adversary._domains.profile import Profile, number_of
from adversary._numbers.exact import Exact
from adversary._numbers.traced import Traced
from adversary._numbers.types import Rational
from adversary._numbers.watch import SeparateWatch, leak, watch
from adversary._usercode import origins
from adversary._usercode.blindfold import blindfolded
from adversary._usercode.bound_fractions import with_floats_if_needed
from adversary._usercode.calls import call
from adversary._usercode.copying import source
from adversary._usercode.copying.base import Uncopyable
from adversary._usercode.copying.copier import Copier
from adversary._usercode.draws.enumeration import lottery_of
from adversary._usercode.draws.generators import SOURCES_OF_CHANCE
from adversary._usercode.identity.bindings import Bindings, bindings_of
from adversary._usercode.observed import STATE, doubt, observed
from adversary._usercode.precision import Precision

Function = Callable[..., object]

_REPEATED_ON_FLOATS = 20  # calls of a mechanism that draws. After those, the search goes at full speed.


class FunctionCopy(NamedTuple):
    function: Function
    copier: Copier


class UserFunction:
    """A mechanism, a lemma, an objective or a function of a model. Making one copies code, so avoid it in a loop.

    `role` names the function in messages. A mechanism may draw random numbers, and the others may not.
    `fixed` are the numbers in the model's finite domains. The code may look them up, so no check moves them.
    """

    def __init__(self, role: str, original: Function, fixed: frozenset[Rational] = frozenset()) -> None:
        self.role = role
        self.fixed = fixed
        self.original = original
        # Our own functions compute over the reals as they are. A user's wrapper of one may not.
        self.is_builtin = inspect.isfunction(original) and _package_of(original) == origins.OUR_PACKAGE
        self.on_floats = with_floats_if_needed(original)  # the unchanged code; if it may draw, with our generators
        self.may_draw = False
        self.precision = Precision()
        self.has_drawn = False
        self.confirmations = 0  # how often the unchanged code has agreed with the copy
        self.has_disagreed = False
        self.has_kept_state = False  # whether an exact run has left anything behind, if only in a cache
        self._package = _package_of(_innermost(original))
        self._why_uncopied: str | None = None
        self._exact = self._traced = FunctionCopy(original, Copier(self._package, exact=True))
        if not self.is_builtin:
            self._make_copies()

    def _make_copies(self) -> None:
        """Copy at once, before a run on floats can leave anything in the user's objects."""
        try:
            function, copier = self._copy(exact=True)
            self._exact = FunctionCopy(self._enumerating(function, copier), copier)
            function, copier = self._copy(exact=True, hash_alike=self._has_source)
            copier.allow_scratch()
            self._traced = FunctionCopy(self._enumerating(_stateless(function, copier), copier), copier)
            self.precision.read_names(self._exact.copier.mentions)
            self._replace_generators()
        except Uncopyable as reason:
            self._why_uncopied = str(reason)
        except Exception as error:  # A user's object may do anything when it is taken apart.
            self._why_uncopied = f"it refers to an object that cannot be copied ({type(error).__name__}: {error})"

    def _copy(self, exact: bool, hash_alike: bool = False) -> FunctionCopy:
        copier = Copier(self._package, exact)
        with SeparateWatch(hash_alike):
            return FunctionCopy(copier.copy(self.original), copier)

    def _replace_generators(self) -> None:
        """If the code may draw, let floats go to a copy in which only the sources of random numbers are ours."""
        if not self.may_draw and SOURCES_OF_CHANCE & self._exact.copier.mentions:
            function, copier = self._copy(exact=False)
            self.on_floats = with_floats_if_needed(function, functools.partial(self._enumerating, copier=copier))
            self.may_draw = True

    def _enumerating(self, function: Function, copier: Copier) -> Function:
        """For a mechanism, the function that returns the lottery over all its draws."""
        if self.role != "mechanism":
            return function

        calls = itertools.count()

        def every_branch(profile: object) -> object:
            repeat = copier.exact or next(calls) < _REPEATED_ON_FLOATS
            answer, has_drawn = lottery_of(functools.partial(function, profile), copier.restore, repeat)
            self.has_drawn |= has_drawn
            return answer

        return every_branch

    @property
    def _has_source(self) -> bool:
        """Without it, the quotient of two integers stays a float, which no tracing number would find in a set."""
        return not self._exact.copier.functions.lacks_source

    @property
    def uses_numpy(self) -> bool:
        return "numpy" in self._exact.copier.mentions

    def version(self, like: object) -> Function:
        """The function to run on numbers of this one's type. On tracing numbers, use `call` instead."""
        if (type(like) is not Exact and type(like) is not Traced) or observed.is_unchanged:
            return self.on_floats
        if self._why_uncopied:
            leak(self._why_uncopied)
        return self._exact.function if type(like) is Exact else self._traced.function

    def call(self, profile: Profile[SupportsFloat], *arguments: object, through: Function | None = None) -> object:
        """`function(profile, *arguments)`, or else `through(profile, function, *arguments)`.

        On tracing numbers, whatever would make a proof unsound is noted on their tape.
        """
        like = number_of(profile)
        observed.profile = profile
        function = self.original if self.is_builtin else self.version(like)
        if type(like) is Traced:
            function = blindfolded(self.role, function)
        elif observed.watching is not None:
            function = observed.watching(function)
        if through is not None:
            arguments = (function, *arguments)
            function = through
        if self.is_builtin or type(like) is not Traced:
            return call(self.role, function, profile, *arguments)
        outer_doubt = observed.doubt  # Calls nest: a lemma calls the model.
        observed.doubt = None
        with SeparateWatch(hash_alike=self._has_source):
            try:
                return call(self.role, function, profile, *arguments)
            finally:
                reasons = self._why_uncopied, watch.leak, observed.doubt, *self._traced.copier.doubts[:1]
                for reason in filter(None, reasons):
                    like.tape.escape(reason)
                observed.doubt = outer_doubt

    def finish_exact_run(self) -> None:
        """Undo what the run left behind, and take note of what it imported."""
        if not self.is_builtin and not self._why_uncopied:
            self.has_kept_state |= self._exact.copier.restore()
            self._replace_generators()

    @functools.cached_property
    def _bindings(self) -> Bindings | None:
        return None if self.is_builtin else bindings_of(self.original)

    def __reduce__(self) -> tuple[object, ...]:
        """Another process makes its own copies. It gets the sources, since it may be unable to read them."""
        return _unpickled, (self.role, self.original, self._exact.copier.functions.texts, self._bindings, self.fixed)


def _unpickled(
    role: str, original: Function, texts: dict[str, str], bindings: Bindings | None, fixed: frozenset[Rational]
) -> UserFunction:
    source.known_texts.update(texts)
    if bindings is not None:
        bindings.restore()
    return UserFunction(role, original, fixed)


def _stateless(function: Function, copier: Copier) -> Function:
    """The function, after each call of which its state is put back. A change of state rules out a proof."""

    def checked(*arguments: object, **keywords: object) -> object:
        try:
            return function(*arguments, **keywords)
        finally:
            if copier.restore():
                doubt(STATE)

    return checked


def _innermost(function: Function) -> object:
    """The function inside any partials, decorators and bound methods."""
    while isinstance(function, functools.partial):
        function = function.func
    function = inspect.unwrap(function)
    return getattr(function, "__func__", function)


def _package_of(function: object) -> str:
    return origins.package_of(str(origins.scope_of(function).get("__name__")))
