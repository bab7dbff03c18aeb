"""The families in `mechanisms/families`, and which of them suit a model and what is private in it."""

import runpy
from collections.abc import Iterator, Mapping

from adversary._design.family import Family
from adversary._design.keywords import read_keywords
from adversary._design.source import run_text
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.line import Line
from adversary._errors import InputError
from adversary._models.model import require_supported
from adversary._models.setting import Setting
from adversary._numbers.rationals import is_finite_number
from adversary._questions.arguments import keywords_of
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope
from adversary._usercode import origins

_FOLDER = origins.CATALOGUE_FOLDER / "families"
_MOST_GAPS = 11  # With more agents, neighbouring ranks share a number.
_MOST_LABELS = 4  # of one attribute
_INSTEAD = "write a family of your own: adversary design MECH --vary q=0..1"


def families_for(setting: Setting, scope: Scope, lies: Lies, randomized: bool) -> list[Family]:
    """Every built-in family that may have a strategyproof member."""
    is_on_a_line = isinstance(setting.model.space, Interval | Line)
    try:
        require_supported(setting.model, "design without MECH", ("attributes", "space") if is_on_a_line else ())
    except InputError as error:
        raise InputError(f"{str(error).removesuffix('.')}, or {_INSTEAD}.") from None
    names: tuple[str, ...] = runpy.run_path(str(_FOLDER / "__init__.py"))["FAMILIES"]
    return [family for name in names for family in _from_file(name, setting, scope, lies, randomized)]


def _from_file(name: str, setting: Setting, scope: Scope, lies: Lies, randomized: bool) -> Iterator[Family]:
    text = (_FOLDER / f"{name}.py").read_text(encoding="utf-8")
    module = run_text(text, name)
    flags = {flag for flag, value in vars(module).items() if value is True}
    is_guarded = not any(lies.hides(part) for part in module.PUBLIC if part in ("location", "group"))
    space = setting.model.space
    ends = {"low": space.low, "high": space.high} if isinstance(space, Interval) else {}
    takes_ends = "low" in keywords_of(module.mechanism).defaults
    reasons_to_skip = (
        not is_guarded and "SOMETIMES" not in flags,
        "RANDOMIZED" in flags and not randomized,
        "LAST_RESORT" in flags and _prefers_nearer(setting),
        ("SEVERAL" in flags) != (setting.facilities > 1),
        module.PUBLIC == ("group",) and scope.groups[-1] == 1,  # There is no group to choose.
        not ends and (takes_ends or "{span}" in str(module.VARY)),
    )
    if any(reasons_to_skip):
        return
    blanks = {
        "gaps": min(max(scope.agents[-1] - 1, 1), _MOST_GAPS),
        "span": "..".join(map(str, ends.values())),
        "facilities": setting.facilities,
    }
    keywords = read_keywords([vary.format(**blanks) for vary in module.VARY], module.mechanism)
    by_construction = is_guarded and _prefers_nearer(setting) and lies == Lies(lies.private)
    for chosen in _fixed_keywords(module.PUBLIC, setting.model.attributes, lies):
        title = f"{name} ({' = '.join(map(str, chosen.values()))})" if chosen else name
        fixed = {**chosen, **ends} if takes_ends else chosen
        yield Family(title, module.mechanism, keywords, fixed, by_construction, text)


def _prefers_nearer(setting: Setting) -> bool:
    """Whether it is known that no agent gains when the facility moves away from it. Of a user's model it is not."""
    formula = setting.traits.formula
    return formula in ("distance", "congested") if setting.sense > 0 else formula == "nearness"


def _fixed_keywords(public: tuple[str, ...], attributes: Mapping[str, Domain], lies: Lies) -> list[dict[str, object]]:
    """What a family that reads an attribute may be told to read."""
    readable = {name: domain for name, domain in attributes.items() if not lies.hides(name)}
    if "attribute" in public:
        return [{"attribute": name} for name, domain in readable.items() if _has_numbers(domain)]
    if "label" in public:
        return [{"attribute": name, "label": label} for name, domain in readable.items() for label in _labels(domain)]
    return [{}]


def _has_numbers(domain: Domain) -> bool:
    if isinstance(domain, Choice):
        return all(map(is_finite_number, domain.values))
    return isinstance(domain, Interval | Line)


def _labels(domain: Domain) -> tuple[object, ...]:
    """The values to tell from the others. With two, one of them will do."""
    if not isinstance(domain, Choice) or _has_numbers(domain) or len(domain.values) > _MOST_LABELS:
        return ()
    return domain.values if len(domain.values) > 2 else domain.values[:1]
