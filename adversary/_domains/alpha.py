"""The cap on a group's α: Peng and Zhou's Consistency of Aversion, α · (size - 1) ≤ 1."""

from gmpy2 import mpq

from adversary._domains.profile import Profile, group_sizes
from adversary._numbers.types import Rational


def has_cap(size: int) -> bool:
    """Whether a group of this size has a cap. In a group of one or none, α changes no cost."""
    return size > 1


def alpha_cap(size: int) -> Rational:
    """The largest α of a group of this size. For a group without a cap it is 1, which is as far as a search goes."""
    return mpq(1, size - 1) if has_cap(size) else mpq(1)


def overfilled_group(profile: Profile[Rational]) -> int | None:
    """The first group whose α is above its cap, if there is one."""
    for group, size in enumerate(group_sizes(profile)):
        if has_cap(size) and profile.alphas[group] > alpha_cap(size):
            return group
    return None
