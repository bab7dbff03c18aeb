"""Deterministic lower bounds from a fixed set of profiles. A lie graph links those that differ in one agent's report.

`narrowing` is a fast filter that the search leans on, and `solver` decides. Both work on rationals.

Each `task` runs one of the `strategies`. These grow `chains` of lies against the places that the filter leaves, and
move their numbers by `tuning`. `argument` turns the best graph into the answer.
"""
