"""Users' code: loading it, telling whether it has changed, and running it on each kind of number.

Loading        `loading` reads `file.py:name`. `neighbours` gives each folder its own imports, except for
               `shared_modules` and those on the `search_path`. `origins` tells users' code from a library's, and
               `user_modules` finds what a worker needs.
Identifying    `naming` names a function in a result. `identity/` hashes the code and the values that it reaches.
Calling        `calls` reports a failure with its profile, and `returned` checks the answer. `allowed` knows
               which outcomes a model allows. `bound_fractions` rounds a keyword's value for code that needs floats.
The copy       Floats go to the user's own function, and exact and tracing numbers to a copy: `function` holds both.
               `copying/` makes the copy, which computes with `reals`, `library/` and `draws/`.
The check      `confirm` runs the unchanged code on floats beside each exact run, both through `arithmetic`. `ties`
               says when they may differ, and `precision` by how much. `rounding` is for code that needs floats.

Start at `mechanism`, whose `replay` leads to the copy and the check.
"""
