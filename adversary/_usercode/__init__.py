"""Users' code: loading it, telling whether it has changed, and running it on each kind of number.

Loading        `loading` reads `file.py:name`, and `importing/` finds what that file imports. `origins` tells users'
               code from a library's.
Identifying    `naming` names a function in a result. `identity/` hashes the code and the values that it reaches.
Calling        `calls` reports a failure with its profile, and `returned` checks the answer. `allowed` knows
               which outcomes a model allows. `bound_fractions` rounds a keyword's value for code that needs floats.
The copy       Floats go to the user's own function, and exact and tracing numbers to a copy: `function` holds both.
               `copying/` makes the copy, which computes with `reals`, `library/` and `draws/`.
The check      `confirm` runs the unchanged code on floats beside each exact run, both through `arithmetic`. `ties`
               says when they may differ, and `precision` by how much. `rounding` and `steadiness` are for code that
               needs floats.
What it reads  `observed` notes what a run did. `group_watch` and `blindfold` show that code ignores the groups, or
               the order of the agents.

Start at `mechanism`, whose `replay` leads to the copy and the check.
"""
