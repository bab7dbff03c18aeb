"""The families that `adversary design` searches. To add one, write a file here, and name it in `FAMILIES`.

Each file has a function `mechanism`, whose keywords pick a member, and says:

    VARY        the keywords to search, as for --vary. {gaps} is the number of gaps between the agents, {span} the
                interval that they are in, and {facilities} the number to build.
    PUBLIC      what agents must not be able to lie about, for every member to be strategyproof. That holds wherever an
                agent's cost never falls as the facility moves away from it. "attribute" is one with numbers, and
                "label" one with other values: the family is searched once for each, with that keyword set.
    RANDOMIZED  True, if it returns lotteries.
    SOMETIMES   True, if some members may be strategyproof without PUBLIC. The family is then attacked with lies.
    LAST_RESORT True, if it is worth searching only in a model where medians may not be strategyproof.
    SEVERAL     True, if it is for two or more facilities. The others are for one.

The keywords `low` and `high` are set to the ends of the interval. A family that needs ends is left out on the line.

`verify` builds a saved design again from its family, so never change a released one's name, keywords or function.
"""

FAMILIES = (  # the simplest first: of two equally good members, the earlier one wins
    "clamped_point",
    "quantile",
    "phantom_median",
    "sloped_phantoms",
    "rank_weights",
    "sloped_weights",
    "chosen_group",
    "weights_by_group",
    "chosen_by_attribute",
    "weights_by_attribute",
    "weights_by_label",
    "vote",
    "quantiles",
    "left_middle_right",
    "random_rank",
    "random_sloped_rank",
    "random_point",
    "random_end",
    "random_by_load",
    "random_vote",
)
