"""The hashes that release 0.1.0 gave to functions. Results and journals that hold one are compared by its rule."""

import hashlib
import inspect
import numbers
from collections.abc import Callable

from adversary._usercode.importing.sources import UNREADABLE, read_source
from adversary._usercode.introspection import closure_values
from adversary._usercode.naming import definition_of, is_built_in, source_file

# These covered a built-in function's text, annotations and all. Remove an entry if its function's meaning changes.
_BUILT_IN = {
    "med": "f67860ac91bc5c8f7d4e601ed2f8120bee11718b6763da6709b64e09accdb70e",
    "res": "46727b47bb74e0b5b269c59897b4387017d5ed3890f952e225b2295a253fc82c",
    "left": "13c14ab87b976d1b3d425963200ad56b89cf6e7f81e70548fa7d0f58091ddbab",
    "lof": "eb12fa3ea0d188da70b24925c63e561ccf093163b8dcdfc0ddfc7ef09cace438",
    "mid": "1da2c50107eca4d51f7301f548879f801c6c99a6263685c3ae652c35b14622d5",
    "half": "b974008a220123708f3ecd94caaf414ca0b91b8af24db1c0be95bc42c64aaebf",
    "golden": "ccff1e483f9154a213a560cd8b6200419d7ad6e525346e2eaac1d9e03804e415",
    "mean": "18f1a8ab3f2a9e4942f6fa43af37d5b0050c362565f9329f7e0405446e0c1ac5",
    "left_right_middle": "d2a33410321432f91470ddeec898038e53c55fceb0f9333f87ce0ac12976e319",
    "random_dictator": "242adde7f74b478cba1bcaccfb6a5acb0a5ed077e739f3d65d93ea57cf8acc4c",
    "extremes": "171b03b75f7911504c87f7d676947885b9d6fae180cf795cb3fdcdf852c59c23",
    "proportional": "50b2970fbbaec3b93820c8b30152aec9d0c874e1ae26bd18e8c25ec6cf9ce14b",
    "largest_group_median": "75b53c05b4338898191baa0a9821aae109d062a3f6506434e63872b06bfa014a",
    "far_end": "69c27985c9a03ca089640667a4557f38416b8b0a93a3aab29650b8c13813b6d3",
    "clamped_prediction": "4eb11bd87c6b62ab3060a0ae9a91b2a4cf273f5679de8e2c330d4b7701c75487",
    "single_group": "da4f95900c065f2189350b7486f0ec3432bae9a1ccacea349157169d8e1a1e76",
}


def released_hash(function: Callable[..., object]) -> str | None:
    """The hash of the function's whole file. For a built-in or in a notebook, of the function alone."""
    definition = definition_of(function)
    built_in = is_built_in(definition)
    if built_in and definition.__name__ in _BUILT_IN:
        return "sha256:" + _BUILT_IN[definition.__name__]
    path = None if built_in else source_file(definition)
    try:
        text = inspect.getsource(definition) if path is None else read_source(path).text
    except (TypeError, *UNREADABLE):
        return None
    return "sha256:" + hashlib.sha256((text + _captured(definition)).encode()).hexdigest()


def _captured(function: Callable[..., object]) -> str:
    """The numbers and words that a closure holds, which tell make(0.3) from make(0.4)."""
    return "".join(f"\n{value!r}" for value in closure_values(function) if isinstance(value, numbers.Number | str))
